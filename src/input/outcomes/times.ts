// Each row's time, from a column of times, from two dates, or from the two ends of an interval.

import { pick, scatter, which } from "../../collections.js";
import { InputError } from "../../errors.js";
import { counted } from "../../text.js";
import { areDateNumerals } from "../cells/date-numerals.js";
import { HOUR, isDate, parseDays, parseDuration } from "../cells/dates.js";
import { readNumbers } from "../cells/numbers.js";
import type { TimeColumns } from "../columns.js";
import { cellsAt, onLines, quote, refuseCells, spell, spellWith } from "../phrases.js";
import { type CellColumn, columnOf, firstOf, lacksAll, type Row, type TableReading } from "../reading.js";
import type { RowTimes } from "./ends.js";
import { readSpans } from "./spans.js";
import type { EventOf } from "./status.js";

const INFINITY = /^\+?(inf|infinity|∞)$/i;
const MINUS_INFINITY = /^[-−](inf|infinity|∞)$/i;

/** Which rows are events, going by the status column, or by the times where they show it. */
export function eventReader(times: TimeColumns, statusOf: EventOf | undefined, reading: TableReading): EventOf {
  if (times.kind === "interval") {
    return (row) => {
      if (lacksAll(row, [times.lower, times.upper], reading)) return undefined;
      return !reading.lacks(row, times.upper) && !INFINITY.test(row.cells[times.upper]);
    };
  }
  if (times.kind === "duration") return (row) => statusOf?.(row);
  const hasEnded = (row: Row) => !lacksAll(row, times.end, reading);
  if (!statusOf) return hasEnded;
  // A row that has not ended by the closing date is censored, and needs no status.
  const closes = reading.options.closingDate !== undefined;
  return (row) => statusOf(row) ?? (closes && !hasEnded(row) ? false : undefined);
}

/** The times of rows that have every needed value. */
export function readTimes(rows: Row[], times: TimeColumns, eventOf: EventOf, reading: TableReading): RowTimes {
  if (times.kind === "interval") return readIntervals(rows, times, eventOf, reading);
  if (times.kind === "span") return readSpans(rows, times, eventOf, reading);

  const column = firstOf(rows, times.time, reading);
  if (holdsDates(column, reading)) {
    const { options } = reading;
    throw new InputError(
      `Column ${quote(column.name)} holds dates, not lengths of time.` +
        (reading.fit ? "" : ` Name the two date columns with ${spell(options, "start")} and ${spell(options, "end")}.`),
    );
  }
  const time = readDurations(column, reading);
  noteSources(rows, times.time, eventOf, reading);
  if (!reading.fit) warnOfOrder(rows, times.time, eventOf, reading);
  return {
    lower: time,
    upper: time.map((value, i) => (eventOf(rows[i]) ? value : Infinity)),
    timeName: column.name,
    coding: { kind: "duration", time: times.time.map((j) => reading.table.header[j]) },
    zerosAt: (positions) => `Column ${quote(column.name)} is zero or negative on ${cellsAt(column, positions)}`,
  };
}

/** A few numbers may look like dates by chance, so those of new rows are taken as the fit's were. */
export function holdsDates({ cells }: CellColumn, { fit }: TableReading): boolean {
  return cells.length > 0 && (cells.every(isDate) || (!fit && cells.length > 2 && areDateNumerals(cells)));
}

/** A column of numbers, of days, or of hours and minutes. Refuses negative ones. */
export function readDurations(column: CellColumn, reading: TableReading): Float64Array {
  const time = readHours(column, reading) ?? readDays(column, reading) ?? readNumbers(column, reading);
  const negative = which(time, (value) => value < 0);
  const codes = [...new Set(negative.map((i) => column.cells[i]))].slice(0, 8).join(",");
  const scope = reading.table.header.includes(column.name) ? `${column.name}=` : "";
  const declaration = spellWith(reading.options, "missing", scope + codes);
  const remedy = `Correct or remove those rows, or declare such times missing with ${declaration}.`;
  refuseCells(column, negative, "is negative", remedy);
  return time;
}

/** Cells such as "426 days". Undefined if the column holds anything else. */
function readDays({ name, cells }: CellColumn, { notes }: TableReading): Float64Array | undefined {
  const days = Float64Array.from(cells, parseDays);
  if (cells.length === 0 || days.some(Number.isNaN)) return undefined;
  notes.push(`The durations in ${quote(name)} were read as days.`);
  return days;
}

/** Cells such as 36:30, in hours. Undefined if the column holds something else. */
function readHours(column: CellColumn, { notes }: TableReading): Float64Array | undefined {
  const { name, cells } = column;
  const hours = Float64Array.from(cells, (cell) => parseDuration(cell) / HOUR);
  const others = which(hours, Number.isNaN);
  if (others.length >= cells.length / 2) return undefined;
  // Beside 1:02:03, a cell such as 59:30 could be minutes and seconds.
  const parts = cells.map((cell) => cell.split(":").length);
  const unlike = others.length > 0 ? others : which(parts, (count) => count !== parts[0]);
  refuseCells(column, unlike, "holds hours and minutes, but in another form", "Write every time one way.");
  notes.push(`In column ${quote(name)}, ${cells[0]} was read as ${Number(hours[0].toPrecision(6))} hours.`);
  return hours;
}

/** As R's `Surv(lower, upper, type = "interval2")`: a missing or infinite end is open, and equal ends are exact. */
function readIntervals(
  rows: Row[],
  times: TimeColumns & { kind: "interval" },
  eventOf: EventOf,
  reading: TableReading,
) {
  const readEnds = (column: number, isOpen: (row: Row) => boolean, open: number): Float64Array => {
    const closed = which(rows, (row) => !isOpen(row));
    const cells = columnOf(pick(rows, closed), column, reading);
    if (holdsDates(cells, reading)) {
      throw new InputError(
        `Column ${quote(cells.name)} holds dates. Give each end as the time since the subject's start.`,
      );
    }
    return scatter(readDurations(cells, reading), closed, new Float64Array(rows.length).fill(open));
  };
  const hasNoLower = (row: Row) => reading.lacks(row, times.lower) || MINUS_INFINITY.test(row.cells[times.lower]);
  const lower = readEnds(times.lower, hasNoLower, 0);
  const upper = readEnds(times.upper, (row) => !eventOf(row), Infinity);

  const [from, to] = [times.lower, times.upper].map((column) => reading.table.header[column]);
  const places = (positions: number[]) =>
    onLines(positions.map((i) => `${rows[i].line} (${rows[i].cells[times.lower]} to ${rows[i].cells[times.upper]})`));
  const reversed = which(lower, (start, i) => start > upper[i]);
  if (reversed.length > 0) {
    throw new InputError(
      `Column ${quote(to)} is below ${quote(from)} on ${places(reversed)}. Correct those rows. ` +
        `A right-censored row has a blank in ${quote(to)}; a code for that is declared with ${spell(reading.options, "missing")}.`,
    );
  }
  return {
    lower,
    upper,
    timeName: `time between ${from} and ${to}`,
    coding: { kind: "interval", lower: from, upper: to },
    zerosAt: (positions) => `Column ${quote(to)} is zero on ${places(positions)}`,
  } satisfies RowTimes;
}

/** With several columns of times, says how many events and censored rows took theirs from each. */
function noteSources(rows: Row[], columns: number[], eventOf: EventOf, { table, lacks, notes }: TableReading): void {
  if (columns.length < 2) return;
  const sources = columns.map((column) => {
    const served = rows.filter((row) => columns.find((j) => !lacks(row, j)) === column);
    const events = served.filter((row) => eventOf(row)).length;
    const censored = served.length - events;
    return `${quote(table.header[column])} for ${counted(events, "event")} and ${counted(censored, "censored row")}`;
  });
  notes.push(`Time is from ${sources.join(", and from ")}.`);
}

// With the last contact named before the death, an event would be given the earlier time.
function warnOfOrder(rows: Row[], [first, ...later]: number[], eventOf: EventOf, reading: TableReading): void {
  const { table, options, warnings, lacks } = reading;
  for (const column of later) {
    const isEarly = (row: Row) =>
      !lacks(row, first) && !lacks(row, column) && Number(row.cells[first]) < Number(row.cells[column]);
    const early = rows.filter((row) => eventOf(row) && isEarly(row));
    // The events' own column is the one that censored rows leave blank.
    if (early.length === 0 || rows.some((row) => !eventOf(row) && !lacks(row, column))) continue;
    const [taken, other] = [table.header[first], table.header[column]];
    const order = [column, first, ...later.filter((j) => j !== column)].map((j) => table.header[j]);
    warnings.push(
      `The events on ${onLines(early)} take their time from ${quote(taken)}, but have a later ` +
        `one in ${quote(other)}. If that is the event's time, use ${spellWith(options, "time", order.join(","))}.`,
    );
  }
}
