import type { TopLevelSpec } from "vega-lite";
import type { StoredStudy } from "../../store/stored-study.js";
import type { Levelled } from "../../study/grid/levels.js";
import type { Definition } from "../../study/study.js";
import type { Table } from "../../table/table.js";
import { counted } from "../../text.js";
import { type Block, folded, prose, type Some } from "../page/document.js";
import { DEFAULT_WIDTH, pixelsIn } from "../page/print-size.js";
import { wrap } from "../page/wrap.js";
import { namer } from "./file-names.js";
import { Names } from "./names.js";

/** What the theme's padding takes of a figure's width, and a little to spare. */
const MARGINS = 16;
const TITLE_FONT = 14;

/** A figure before it has a file. */
export interface Figure {
  /** The words of its file's name. */
  file: string[];
  title: string;
  spec: object;
  caption: string;
}

/** What every section of a study's page needs: the study, its words, the room for a figure, and names for files. */
export class Page<Study extends Definition = StoredStudy> {
  readonly names: Names;
  /** The pixels that a figure may take from side to side. */
  readonly width: number;
  /** Give names to the files of figures, and of LaTeX tables. */
  readonly figureName = namer();
  readonly tableName = namer();

  constructor(
    readonly study: Study,
    readonly mostFits = 0,
  ) {
    this.names = new Names(study);
    this.width = pixelsIn(study.layout.width ?? DEFAULT_WIDTH) - MARGINS;
  }

  /** A cell's levels for a file's name, which `labels` do not change. */
  fileWords(cell: Levelled, axes: readonly string[]): string {
    return new Names(this.study, {}).phrases(cell, axes);
  }

  /** A table as a block, with a LaTeX file. Its first `keys` columns say what a row is. */
  table(file: string[], keys: number, table: Table, ...caption: Some<string>[]): Block {
    return { kind: "table", name: this.tableName(...file), keys, table, caption: prose(caption) };
  }

  /** Some kinds of figure as blocks: the first of each kind in view, and the others folded away. */
  firstOfEach(kinds: Figure[][]): Block[] {
    const blocks = kinds.map((figures) => figures.map((figure) => this.figure(figure)));
    const firsts = blocks.flatMap((ofKind) => ofKind.slice(0, 1));
    return foldedAfter(firsts.length, "figure", [...firsts, ...blocks.flatMap((ofKind) => ofKind.slice(1))]);
  }

  /** A figure as a block. Its title goes above it, or under `titles: false` into its caption. */
  figure({ file, title, spec, caption }: Figure): Block {
    const name = this.figureName(...file);
    if (this.study.layout.titles === false)
      return { kind: "figure", name, spec: spec as TopLevelSpec, caption: `${title}. ${caption}` };
    const text = wrap(title, this.width, TITLE_FONT, true);
    return { kind: "figure", name, spec: { title: { text, frame: "bounds" }, ...spec } as TopLevelSpec, caption };
  }
}

/** "RAND: weibull", from those of the parts that are not empty. */
export function titleOf(...parts: string[]): string {
  return parts.filter(Boolean).join(": ");
}

/** The first so many blocks, and the others folded away under their count: "3 more figures". */
export function foldedAfter(count: number, noun: string, blocks: Block[]): Block[] {
  const rest = blocks.slice(count);
  return [...blocks.slice(0, count), ...folded(counted(rest.length, `more ${noun}`), rest)];
}
