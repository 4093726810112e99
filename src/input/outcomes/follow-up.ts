// The follow-up so far of new subjects, read by a fit's coding.

import { pick, scatter, which } from "../../collections.js";
import { InputError } from "../../errors.js";
import { counted } from "../../text.js";
import { aliases, statusKey } from "../cells/status-words.js";
import type { Coding } from "../coding.js";
import { columnsNamed, findColumn, hasColumn, type TimeColumns } from "../columns.js";
import { cellsAt, onLines, quote, refuseCells, shortList } from "../phrases.js";
import { columnOf, type Row, type TableReading } from "../reading.js";
import { meets, timeNeeds } from "../subjects/dropping.js";
import type { TimeEnds } from "./ends.js";
import { readEntries } from "./entry.js";
import { whyNoZeros } from "./rounding.js";
import { type EventOf, statusReader } from "./status.js";
import { eventReader, readTimes } from "./times.js";

/** The columns of follow-up that the new table has. */
interface FollowUpColumns {
  times: TimeColumns;
  status?: number;
}

/** The names of a fit's columns of time and status. */
export function followUpNames({ times, status }: Coding): string[] {
  const names = status ? [status.column] : [];
  if (times.kind === "duration") return [...times.time, ...names];
  return times.kind === "span" ? [times.start, ...times.end, ...names] : [times.lower, times.upper];
}

/** Those columns in the new table. Warns if it has only some. */
export function findFollowUp(coding: Coding, reading: TableReading): FollowUpColumns | undefined {
  const isPresent = (name: string) => hasColumn(name, reading);
  const find = (...names: string[]) =>
    names.filter(isPresent).map((name) => findColumn(name, "the fit's follow-up", reading));

  const { times } = coding;
  const status = coding.status ? find(coding.status.column).at(0) : undefined;
  if (coding.status === null || status !== undefined) {
    if (times.kind === "duration" && times.time.some(isPresent)) {
      return { times: { kind: "duration", time: find(...times.time) }, status };
    }
    if (times.kind === "span" && isPresent(times.start) && times.end.some(isPresent)) {
      return { times: { kind: "span", start: find(times.start)[0], end: find(...times.end) }, status };
    }
    if (times.kind === "interval" && isPresent(times.lower) && isPresent(times.upper)) {
      return { times: { kind: "interval", lower: find(times.lower)[0], upper: find(times.upper)[0] } };
    }
  }

  const names = followUpNames(coding);
  if (names.some(isPresent)) {
    const present = shortList(names.filter(isPresent).map(quote));
    const absent = shortList(names.filter((name) => !isPresent(name)).map(quote));
    reading.warnings.push(`The table has ${present} but not ${absent}, so no follow-up is used.`);
  }
  return undefined;
}

/** What is known of each row's time so far. A row without follow-up is censored at its entry, or else at zero. */
export function readFollowUp(
  rows: Row[],
  columns: FollowUpColumns | undefined,
  coding: Coding,
  reading: TableReading,
): TimeEnds {
  const ends = { lower: entriesOrZero(rows, coding, reading), upper: new Float64Array(rows.length).fill(Infinity) };
  if (!columns) return ends;

  const eventOf = eventReader(columns.times, knownStatus(rows, columns, coding, reading), reading);
  const needs = timeNeeds(columns.times, reading);
  const followed = which(rows, (row) => eventOf(row) !== undefined && meets(row, needs, reading));
  const followedRows = pick(rows, followed);
  const recorded = readTimes(followedRows, columns.times, eventOf, reading);
  const zeros = which(recorded.upper, (end) => end === 0);
  const noZeros = whyNoZeros(coding);
  if (zeros.length > 0 && noZeros) throw new InputError(`${recorded.zerosAt(zeros)}. ${noZeros}.`);
  scatter(recorded.lower, followed, ends.lower);
  scatter(recorded.upper, followed, ends.upper);

  const isFollowed = new Set(followedRows);
  const others = rows.filter((row) => !isFollowed.has(row));
  if (others.length > 0) {
    reading.notes.push(
      `No follow-up is used for ${counted(others.length, "row")} without a time or a status: ${onLines(others)}.`,
    );
  }
  return ends;
}

/** Each row's time of entry, where the fit had such a column and the row has a value in it. */
function entriesOrZero(rows: Row[], { entry, times }: Coding, reading: TableReading): Float64Array {
  const entries = new Float64Array(rows.length);
  const names = entry === undefined ? [] : times.kind === "span" ? [entry, times.start] : [entry];
  const columns = names.map((name) => columnsNamed(name, reading.table)[0]);
  if (columns.length === 0 || columns.some((column) => column === undefined)) return entries;
  const entered = which(rows, (row) => !columns.some((column) => reading.lacks(row, column)));
  return scatter(readEntries(pick(rows, entered), columns[0], times, reading), entered, entries);
}

/** Reads the status by the fit's coding. Refuses a value that it gives no meaning. */
function knownStatus(
  rows: Row[],
  { status }: FollowUpColumns,
  coding: Coding,
  reading: TableReading,
): EventOf | undefined {
  if (status === undefined || coding.status === null) return undefined;
  const statusOf = statusReader(coding.status, status, reading);
  const unseen = which(rows, (row) => !reading.lacks(row, status) && statusOf(row) === undefined);
  const column = columnOf(rows, status, reading);
  const { events, censored, othersCensored } = coding.status;
  const seen = new Set([...events, ...censored].flatMap(aliases));
  const isNew = (row: Row) =>
    !reading.lacks(row, status) && !aliases(statusKey(row.cells[status])).some((key) => seen.has(key));
  const others = othersCensored ? which(rows, isNew) : [];
  if (others.length > 0) {
    reading.warnings.push(
      `Column ${quote(column.name)} has a status that the fit did not see, on ${cellsAt(column, others)}. ` +
        `It counts as censored, like all but ${shortList(events.map(quote))}.`,
    );
  }
  const [asEvent, asCensored] = [events, censored].map((keys) => shortList(keys.map(quote)));
  const seenValues = `It saw ${asEvent} for an event, and ${asCensored || "nothing"} for censored.`;
  refuseCells(column, unseen, "has a status that the fit did not see,", seenValues);
  return statusOf;
}
