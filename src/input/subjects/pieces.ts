// Counting-process tables, in which a subject's follow-up is cut into (start, stop] pieces.
import { counted } from "../../text.js";
import { statusKey } from "../cells/status-words.js";
import type { FitColumns } from "../columns.js";
import { decideStatus, statusReader } from "../outcomes/status.js";
import { quote } from "../phrases.js";
import type { Row } from "../reading.js";
import { firstOf, type TableReading } from "../table-reading.js";
import { mergedRow, repeatsOf, withMerged } from "./merging.js";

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
export function withPiecesJoined(rows: Row[], roles: FitColumns, reading: TableReading): Row[] {
  const { id, entry, status, times } = roles;
  if (id === undefined || entry === undefined || status === undefined || times.kind === "interval") return rows;
  const exit = times.kind === "span" ? times.end : times.time;
  const sequences = repeatsOf(rows, id, reading)
    .map((pieces) => inSequence(pieces, entry, exit, reading))
    .filter((pieces) => pieces !== undefined);
  if (sequences.length === 0) return rows;

  const aside = { ...reading, notes: [], warnings: [] };
  const eventOf = statusReader(decideStatus(status, rows, rows, aside), status, reading);
  const ofLastPiece = [...exit, status];
  const fixed = roles.used.filter((column) => column !== entry && !ofLastPiece.includes(column));
  const subjects = sequences.flatMap((pieces) => {
    const [first, last] = [pieces[0], pieces[pieces.length - 1]];
    const merged = mergedRow(pieces, fixed, reading);
    if (!merged || pieces.some((piece) => piece !== last && eventOf(piece) !== false)) return [];
    const cells = merged.cells.map((cell, j) => (ofLastPiece.includes(j) ? last.cells[j] : cell));
    return { pieces, row: { line: last.line, cells: cells.with(entry, first.cells[entry]), source: last } };
  });
  if (subjects.length === 0) return rows;

  reading.notes.push(
    `Joined the pieces of follow-up of ${counted(subjects.length, "subject")} in ${quote(reading.table.header[id])}, ` +
      "each from its first entry to its last time.",
  );
  return withMerged(
    rows,
    subjects.map(({ pieces }) => pieces),
    subjects.map(({ row }) => row),
  );
}
