// One row for a subject that has several: rows that agree or fill each other's gaps, as REDCap's do, or the
// (start, stop] pieces of a counting-process table.

import { groupBy } from "../../collections.js";
import { counted } from "../../text.js";
import { statusKey } from "../cells/status-words.js";
import type { FitReading } from "../columns.js";
import { decideStatus, statusReader } from "../outcomes/status.js";
import { quote } from "../phrases.js";
import { firstOf, type Row, type TableReading } from "../reading.js";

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
function mergedRow(group: Row[], columns: number[], { lacks }: TableReading): Row | undefined {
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

/** A subject's several rows, and the one that stands for them. */
interface Merge {
  group: Row[];
  row: Row;
}

/** Merges each subject's rows if they agree in these columns. The other subjects' are `conflicts`. */
export function mergeEach(repeats: Row[][], columns: number[], reading: TableReading) {
  const merges: Merge[] = [];
  const conflicts: Row[][] = [];
  for (const group of repeats) {
    const row = mergedRow(group, columns, reading);
    if (row) merges.push({ group, row });
    else conflicts.push(group);
  }
  return { merges, conflicts };
}

/** The rows with each group replaced by its one row, which stands where the row that it was made from stood. */
export function withMerged(rows: Row[], merges: Merge[]): Row[] {
  const repeated = new Set(merges.flatMap(({ group }) => group));
  const replacements = new Map(merges.map(({ row }) => [repeated.has(row) ? row : row.source, row]));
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

/** A subject's pieces from the first to the last, if each starts where the one before stopped. */
function inSequence(pieces: Row[], entry: number, exit: number[], reading: TableReading): Row[] | undefined {
  // As keys, 4 and 4.0 are one time.
  const starts = pieces.map(({ cells }) => statusKey(cells[entry]));
  const stops = firstOf(pieces, exit, reading).cells.map(statusKey);
  const order = new Set<number>();
  let next = starts.findIndex((start) => !stops.includes(start));
  for (; next >= 0 && !order.has(next); next = starts.indexOf(stops[next])) order.add(next);
  return order.size === pieces.length ? [...order].map((i) => pieces[i]) : undefined;
}

/**
 * With `id` and `entry`: the rows with each subject's pieces as one, from its first entry to its last time. Pieces stay
 * apart if they leave a gap, if a covariate changes, or if any but the last has an event.
 */
export function withPiecesJoined(rows: Row[], reading: FitReading): Row[] {
  const { id, entry, status, times } = reading.roles;
  if (id === undefined || entry === undefined || status === undefined || times.kind === "interval") return rows;
  const exit = times.kind === "span" ? times.end : times.time;
  const sequences = repeatsOf(rows, id, reading)
    .map((pieces) => inSequence(pieces, entry, exit, reading))
    .filter((pieces) => pieces !== undefined);
  if (sequences.length === 0) return rows;

  const aside = { ...reading, notes: [], warnings: [] };
  const eventOf = statusReader(decideStatus(status, rows, rows, aside), status, reading);
  const ofLastPiece = [...exit, status];
  const fixed = reading.roles.used.filter((column) => column !== entry && !ofLastPiece.includes(column));
  const subjects = sequences.flatMap((pieces) => {
    const [first, last] = [pieces[0], pieces[pieces.length - 1]];
    const merged = mergedRow(pieces, fixed, reading);
    if (!merged || pieces.some((piece) => piece !== last && eventOf(piece) !== false)) return [];
    const cells = merged.cells.map((cell, j) => (ofLastPiece.includes(j) ? last.cells[j] : cell));
    return { group: pieces, row: { line: last.line, cells: cells.with(entry, first.cells[entry]), source: last } };
  });
  if (subjects.length === 0) return rows;

  reading.notes.push(
    `Joined the pieces of follow-up of ${counted(subjects.length, "subject")} in ${quote(reading.table.header[id])}, ` +
      "each from its first entry to its last time.",
  );
  return withMerged(rows, subjects);
}
