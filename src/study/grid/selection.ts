import { pathTo } from "../file/blocks.js";
import { YamlFile } from "../file/yaml-file.js";
import type { Cell, Study } from "../study.js";
import { inSlice, parseSlice, SliceError } from "./slices.js";

function cellsNamed(study: Study, text: string): Cell[] {
  try {
    return inSlice(study.cells, parseSlice(study.cells, text));
  } catch (error) {
    if (!(error instanceof SliceError)) throw error;
    const yaml = new YamlFile(study.file);
    return yaml.fail(pathTo(yaml, error.setting), `--cell ${text}: ${error.message}`);
  }
}

/**
 * The cells that any of the --cell texts names, in the grid's order; all of them when there is no text.
 *
 * @example
 * await runStudy(study, { cells: selectCells(study, ["generator=D2,n=150"]) });
 */
export function selectCells(study: Study, texts: readonly string[] = []): Cell[] {
  if (texts.length === 0) return study.cells;
  const chosen = new Set(texts.flatMap((text) => cellsNamed(study, text)));
  return study.cells.filter((cell) => chosen.has(cell));
}

/** The --cell text that names this cell and no other: its label, and if need be the axes on which it is unset. */
export function selectorOf({ cells, axes }: Study, { label, settings }: Cell): string {
  const unset = axes.filter((axis) => settings[axis] === null);
  const isAmbiguous = unset.length > 0 && inSlice(cells, parseSlice(cells, label)).length > 1;
  return isAmbiguous ? [label, ...unset.map((axis) => `${axis}=`)].join() : label;
}
