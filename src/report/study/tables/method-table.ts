import { groupBy } from "../../../collections.js";
import type { StoredCell, StoredStudy } from "../../../store/stored-study.js";
import type { Table, Value } from "../../../table/table.js";
import { type Block, present, type Some } from "../../page/document.js";
import { contrastOf, split } from "../layout.js";
import { methodsOf, type Wording } from "../names.js";
import { commonDigits, countNote, type MeanWithSe, withCount } from "../numbers.js";
import type { Page } from "../page.js";

/** What a table holds at most, so that the page stays quick to open. The CSV files hold everything. */
export const MOST_TABLE_ROWS = 500;
const MOST_ACROSS = 6;

/** One of a cell's numbers. If the cell has several, `measure` and `keys` say which this is. */
export interface TableEntry extends MeanWithSe {
  measure?: string;
  keys?: Value[];
  /** The fits that it rests on. */
  count?: number;
  /** Its decimals, if it is not to share the table's. */
  digits?: number;
  /** Wild estimates may have moved it far. It gets a star, which the caption must explain. */
  wild?: boolean;
}

export interface MethodTable {
  /** The words of its LaTeX file's name. */
  file: string[];
  /** What its numbers are: the heading of their column, if there is only one method. */
  quantity: string;
  caption: string;
  /** The decimals, if there are no SEs for them to follow. The default is 3. */
  digits?: number;
  /** The entries' `measure`s in order. Each then has its rows together, under its name. */
  measures?: string[];
  /** Whether a few measures may take the columns instead, if there is only one method. */
  mayTurn?: boolean;
  /** The headings of the entries' `keys`. */
  keyNames?: string[];
  /** The study, with any further axis that the table has. */
  grid?: StoredStudy;
  entriesOf(cell: StoredCell): Some<TableEntry>;
}

/** Entries of one measure, or else with the same first key, are on one scale. The decimals that each scale calls for. */
function decimalsOf(entries: TableEntry[], otherwise: number): (entry: TableEntry) => number {
  const scaleOf = ({ measure, keys }: TableEntry): Value | undefined => measure ?? keys?.[0];
  const tame = entries.filter(({ wild }) => !wild);
  const digits = new Map(
    [...groupBy(tame, scaleOf)].map(([scale, members]) => [scale, commonDigits(members, otherwise)]),
  );
  return (entry) => entry.digits ?? digits.get(scaleOf(entry)) ?? otherwise;
}

/** What a table's columns stand for: their headings, and the place of an entry among them. */
interface Columns {
  headings: string[];
  placeOf(cell: StoredCell, entry: TableEntry): number;
  /** The measures that have rows of their own. */
  down?: string[];
  /** What the caption must add. */
  note?: string;
}

function columnsFor(wording: Wording, contents: MethodTable, cells: StoredCell[], entries: TableEntry[]): Columns {
  const { names, placeOf } = methodsOf(wording, contrastOf(wording.study).methods, cells);
  const present = new Set(entries.map(({ measure }) => measure));
  const measures = contents.measures?.filter((measure) => present.has(measure));
  if (!contents.mayTurn || !measures || measures.length > MOST_ACROSS || names.length > 1 || cells.length === 1)
    return { headings: names.map((name) => name || contents.quantity), placeOf, down: measures };
  const note = names[0] && ` The method is ${names[0]}.`;
  return { headings: measures, placeOf: (_, { measure = "" }) => measures.indexOf(measure), note };
}

/** A column for each method and a row for each condition, with the number of columns that say what a row is. */
export function tabulate(
  { study: whole, names, mostFits }: Wording,
  contents: MethodTable,
  mostRows = MOST_TABLE_ROWS,
): { table: Table; keys: number; caption: string } | undefined {
  const { keyNames = [], grid: study = whole } = contents;
  const entriesOf = (cell: StoredCell) => present<TableEntry>(contents.entriesOf(cell));
  const { conditions, methods } = contrastOf(study);
  const cells = study.cells.filter((cell) => entriesOf(cell).length > 0);
  if (cells.length === 0) return undefined;
  const entries = cells.flatMap(entriesOf);
  const { headings, placeOf, down, note = "" } = columnsFor({ study, names, mostFits }, contents, cells, entries);
  const digitsOf = decimalsOf(entries, contents.digits ?? 3);

  // Within a condition, the entries that have the same measure and keys share a row.
  const parts = split(cells, conditions, methods).slice(0, mostRows + 1);
  const found = parts.flatMap((part) => {
    const levels = names.levels(part, conditions);
    const own = new Map<string, { measure?: string; row: Value[] }>();
    for (const cell of part.cells) {
      for (const entry of entriesOf(cell)) {
        const [measure, { keys = [] }] = [down && entry.measure, entry];
        const id = JSON.stringify([measure, keys]);
        const row = own.get(id)?.row ?? [...levels, ...keys, ...headings.map(() => null)];
        const text = withCount(entry, digitsOf(entry), mostFits);
        row[levels.length + keys.length + placeOf(cell, entry)] = text && entry.wild ? `${text} *` : text;
        own.set(id, { measure, row });
      }
    }
    return [...own.values()];
  });

  const rowsOf = (measure?: string): Value[][] => found.filter((one) => one.measure === measure).map(({ row }) => row);
  const all = down?.flatMap((measure) => rowsOf(measure).map((row, i) => [i === 0 ? measure : "", ...row])) ?? rowsOf();
  const rows = all.slice(0, mostRows);
  const keyColumns = [...(down ? ["measure"] : []), ...conditions.map((axis) => names.axis(axis)), ...keyNames];
  const cut = all.length > mostRows ? ` These are the first ${mostRows} rows.` : "";
  return {
    table: { columns: [...keyColumns, ...headings], rows },
    keys: keyColumns.length,
    caption: contents.caption + note + countNote(rows) + cut,
  };
}

/** Such a table on a page. None if it would be empty. */
export function methodTable(page: Page, contents: MethodTable): Block[] {
  const tabulated = tabulate(page, contents);
  return tabulated ? [{ kind: "table", name: page.tableName(...contents.file), ...tabulated }] : [];
}
