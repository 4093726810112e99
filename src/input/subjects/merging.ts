// One row for a subject that has several, which agree or fill each other's gaps as REDCap's do.
import { groupBy } from "../../collections.js";
import type { Row } from "../reading.js";
import type { TableReading } from "../table-reading.js";

/** The rows that share each value of a column. */
export function byValue(rows: Row[], column: number): Row[][] {
  return [...groupBy(rows, ({ cells }) => cells[column]).values()];
}

/** The rows of each subject that has several. A row without an identifier is a subject of its own. */
export function repeatsOf(rows: Row[], id: number, { lacks }: TableReading): Row[][] {
  const identified = rows.filter((row) => !lacks(row, id));
  return byValue(identified, id).filter((group) => group.length > 1);
}

/** A subject's fullest row, with its gaps in these columns filled from the others. Undefined if the rows disagree. */
export function mergedRow(group: Row[], columns: number[], { lacks }: TableReading): Row | undefined {
  const filled = (row: Row) => columns.filter((column) => !lacks(row, column)).length;
  const fullest = group.reduce((best, row) => (filled(row) > filled(best) ? row : best));
  let merged = fullest;
  for (const column of columns) {
    const values = new Set(group.filter((row) => !lacks(row, column)).map(({ cells }) => cells[column]));
    if (values.size > 1) return undefined;
    if (values.size === 0 || !lacks(fullest, column)) continue;
    merged = { line: fullest.line, cells: merged.cells.with(column, [...values][0]), source: fullest };
  }
  return merged;
}

/** The rows with each of the `repeats` replaced by the one row in `merged`, which stands where its fullest row stood. */
export function withMerged(rows: Row[], repeats: Row[][], merged: Row[]): Row[] {
  const repeated = new Set(repeats.flat());
  const replacements = new Map(merged.map((row) => [repeated.has(row) ? row : row.source, row]));
  return rows.flatMap((row) => (repeated.has(row) ? (replacements.get(row) ?? []) : row));
}

/** The row whose cell in a column counts as this row's. */
export type HolderOf = (row: Row, column: number) => Row;

/**
 * Lets a filter on something that only a subject's form at entry has, such as the arm, hold for its other rows too.
 * A row that is `complete` by itself speaks for no other, as when a flag marks the one to analyse.
 */
export function sharedValues(id: number, isComplete: (row: Row) => boolean, reading: TableReading): HolderOf {
  const { table, lacks } = reading;
  const groups = new Map(repeatsOf(table.rows, id, reading).map((group) => [group[0].cells[id], group]));
  return (row, column) => {
    if (!lacks(row, column)) return row;
    const holders = groups.get(row.cells[id])?.filter((other) => !lacks(other, column)) ?? [];
    const isShared = holders.every((other) => !isComplete(other) && other.cells[column] === holders[0].cells[column]);
    return (isShared && holders[0]) || row;
  };
}
