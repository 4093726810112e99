// Starts and ends on one scale, whether they are dates, months, times of day or plain numbers.

import { which } from "../../collections.js";
import { InputError } from "../../errors.js";
import { counted, isNumeral } from "../../text.js";
import { areWeeksOrQuarters, asDateText, type DateNumeral, findDateNumeral } from "../cells/date-numerals.js";
import { DATE_ORDERS, DAY, type DateOrder, type Period, parseDuration, parsePeriod } from "../cells/dates.js";
import { readNumbers } from "../cells/numbers.js";
import { isNumber } from "../cells/numerals.js";
import type { SpanUnit } from "../coding.js";
import { cellsAt, quote, shortList, spell, spellWith } from "../phrases.js";
import type { CellColumn, Reading, TableReading } from "../reading.js";

/** Each start, and each end that there is. Under the unit "days" they are milliseconds. */
interface Moments {
  from: Float64Array;
  to: Float64Array;
  unit: SpanUnit;
  dates?: Dates;
  numeral?: DateNumeral;
}

/** A column, and the days that each of its cells may stand for. */
interface DateColumn extends CellColumn {
  periods: Period[];
}

/** The dates of two columns. `order` is absent if they read alike in any. */
interface Dates {
  start: DateColumn;
  end: DateColumn;
  order?: DateOrder;
}

const isoDay = (moment: number) => new Date(moment).toISOString().slice(0, 10);
const yearOf = (moment: number) => new Date(moment).getUTCFullYear();
const hasShortYear = (cell: string) => !/\d{4}/.test(cell);
const isMostlyNumbers = ({ cells }: CellColumn) =>
  cells.filter((cell) => isNumber(cell) && !/^\d{8}$/.test(cell)).length > cells.length / 2;

function monthNumber({ first }: Period): number {
  const date = new Date(first);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

/** Reads the two columns, as the `fitted` ones were read if there are any. End i belongs to the start at `ended[i]`. */
export function readMoments(
  start: CellColumn,
  end: CellColumn,
  ended: number[],
  reading: TableReading,
  fitted = reading.fit?.times.kind === "span" ? reading.fit.times : undefined,
): Moments {
  const { unit: fitUnit = fitted?.dateOrder ? "days" : undefined } = fitted ?? {};
  const cells = [...start.cells, ...end.cells];
  const numeral =
    fitted?.numeral ?? findDateNumeral(cells) ?? findDateNumeral(start.cells.filter(() => !isMostlyNumbers(end)));
  const areNumbers = isMostlyNumbers(start) && (end.cells.length === 0 || isMostlyNumbers(end));
  if (fitted && !fitUnit && areNumbers && numeral) {
    throw new InputError(
      `Column ${quote(start.name)} holds dates as ${numeral}, which an earlier release subtracted as plain numbers ` +
        "when it made this fit. Run `fit` again.",
    );
  }
  if (fitUnit === "numbers" || (!fitUnit && areNumbers && !numeral)) return readPlainNumbers(start, end, reading);

  const [from, to] = [start, end].map((column) => Float64Array.from(column.cells, parseDuration));
  if (fitUnit !== "months" && !from.some(Number.isNaN) && !to.some(Number.isNaN)) return { from, to, unit: "days" };

  const dates = readDates(start, end, numeral, reading);
  const [starts, ends] = [dates.start.periods, dates.end.periods];
  const periods = [...starts, ...ends];
  const unit = fitUnit ?? (periods.some(({ known }) => known === "day") ? "days" : "months");
  if (unit === "months" && periods.every(({ known }) => known !== "year")) {
    return {
      from: Float64Array.from(starts, monthNumber),
      to: Float64Array.from(ends, monthNumber),
      unit,
      dates,
      numeral,
    };
  }

  // A partial start is put no later than its end, and a partial end no earlier than its start.
  checkPartialDates(dates, reading);
  const latest = new Map(ended.map((row, i) => [row, ends[i].last]));
  const begun = Float64Array.from(starts, (period, row) =>
    dayWithin(period, -Infinity, latest.get(row) ?? Infinity, reading),
  );
  const over = Float64Array.from(ends, (period, i) => dayWithin(period, begun[ended[i]], Infinity, reading));
  const inUnit = (first: number) => (unit === "months" ? monthNumber({ first, last: first, known: "day" }) : first);
  return { from: begun.map(inUnit), to: over.map(inUnit), unit, dates, numeral };
}

function readPlainNumbers(start: CellColumn, end: CellColumn, reading: TableReading): Moments {
  if (!reading.fit && areWeeksOrQuarters([...start.cells, ...end.cells])) {
    throw new InputError(
      `Column ${quote(start.name)} seems to hold a year and its week or quarter, as on ${cellsAt(start, [0])}. ` +
        "Differences of such numbers are no lengths of time. Write them as dates, such as 2020-01-31.",
    );
  }
  return { from: readNumbers(start, reading), to: readNumbers(end, reading), unit: "numbers" };
}

/** The closing date on the scale of the starts and ends; ∞ if there is none. */
export function readClosingDate({ unit, dates, numeral }: Moments, { options }: Reading): number {
  if (options.closingDate === undefined) return Infinity;
  const text = String(options.closingDate);
  const periods = (dates?.order ? [dates.order] : DATE_ORDERS).map((order) =>
    parsePeriod(asDateText(text, numeral), order, options.latestYear),
  );
  const readings = {
    numbers: [isNumeral(text) ? Number(text) : NaN],
    months: periods.filter(({ known }) => known !== "year").map(monthNumber),
    days: periods.filter(({ known }) => known === "day").map(({ first }) => first),
  };
  const meanings = [...new Set(readings[unit].filter(Number.isFinite))];
  if (meanings.length === 1) return meanings[0];
  const form = unit === "numbers" ? "a number, as the starts and ends are" : "a date such as 2020-01-31";
  throw new InputError(`${spell(options, "closingDate")} must be ${form}, not ${quote(text)}.`);
}

/** Reads both columns in the one order that fits them. Refuses a cell that is no date, and an order that is open. */
function readDates(start: CellColumn, end: CellColumn, numeral: DateNumeral | undefined, reading: Reading): Dates {
  const { options, notes } = reading;
  const columns = [start, end];
  const option = spell(options, "dateOrder");
  const trials = (options.dateOrder ? [options.dateOrder] : DATE_ORDERS).map((order) => {
    const periodOf = (cell: string) => parsePeriod(asDateText(cell, numeral), order, options.latestYear);
    const periods = columns.map(({ cells }) => cells.map(periodOf));
    const bad = periods.map((column) => which(column, ({ first }) => Number.isNaN(first)));
    return { order, periods, bad, failures: bad[0].length + bad[1].length };
  });
  const [best, ...others] = trials.sort((a, b) => a.failures - b.failures);
  const rivals = others.filter(({ failures }) => failures === 0);

  for (const [c, column] of columns.entries()) {
    const name = quote(column.name);
    if (best.bad[c].length > 0) {
      // The order is named only where another would have read the cell.
      const text = asDateText(column.cells[best.bad[c][0]], numeral);
      const isOrderToBlame = DATE_ORDERS.some((order) => !Number.isNaN(parsePeriod(text, order).first));
      const how = isOrderToBlame ? `, taking ${option} as ${best.order}` : numeral ? `, taking it as ${numeral}` : "";
      throw new InputError(
        `Column ${name} does not hold a date on ${cellsAt(column, best.bad[c])}${how}. ` +
          "Write the dates one way, best as 2020-01-31.",
      );
    }
    const open = which(best.periods[c], ({ first }, i) => rivals.some(({ periods }) => periods[c][i].first !== first));
    if (open.length > 0) {
      const orders = shortList([best, ...rivals].map(({ order }) => order));
      throw new InputError(
        `The order of day and month in column ${name} is ambiguous on ${cellsAt(column, open.slice(0, 3))}: ` +
          `${orders} fit every row. Choose one with ${option}.`,
      );
    }
  }

  const example = start.cells.findIndex((cell) => !/^\d{4}-/.test(cell));
  if (example >= 0) {
    const { first, known } = best.periods[0][example];
    const date = isoDay(first).slice(0, { year: 4, month: 7, day: 10 }[known]);
    notes.push(`In column ${quote(start.name)}, ${start.cells[example]} was read as ${date}.`);
  }
  return {
    start: { ...start, periods: best.periods[0] },
    end: { ...end, periods: best.periods[1] },
    order: rivals.length === 0 ? best.order : undefined,
  };
}

/** Refuses a date without its day, unless an option says which day to take. */
function checkPartialDates({ start, end }: Dates, { options, notes }: Reading): void {
  for (const column of [start, end]) {
    const partial = which(column.periods, ({ known }) => known !== "day");
    if (partial.length === 0) continue;
    const lacksMonth = partial.some((i) => column.periods[i].known === "year");
    const [lacking, period] = lacksMonth ? ["day or the month", "month or year"] : ["day", "month"];
    if (!options.partialDates) {
      throw new InputError(
        `In column ${quote(column.name)}, the ${lacking} is missing on ${cellsAt(column, partial)}. Complete those ` +
          `dates, or put each in the middle of its ${period} with ${spellWith(options, "partialDates", "middle")}.`,
      );
    }
    notes.push(
      `In column ${quote(column.name)}, took the ${options.partialDates} day of the ${period} for ` +
        `${counted(partial.length, "partial date")}, on ${cellsAt(column, partial)}.`,
    );
  }
}

/** The day to take of a period, among those from `earliest` to `latest` if it has any. A whole date is itself. */
function dayWithin({ first, last }: Period, earliest: number, latest: number, { options }: Reading): number {
  const isPossible = earliest <= last && latest >= first;
  const [from, to] = isPossible ? [Math.max(first, earliest), Math.min(last, latest)] : [first, last];
  if (options.partialDates === "first") return from;
  return options.partialDates === "last" ? to : from + DAY * Math.floor((to - from) / DAY / 2);
}

/** Warns of an end that two digits put in the future. */
export function warnOfCentury({ end }: Dates, { options, warnings }: Reading): void {
  const future = end.periods.findIndex(({ first }, i) => first > Date.now() && hasShortYear(end.cells[i]));
  if (future < 0 || options.latestYear !== undefined) return;
  warnings.push(
    `In column ${quote(end.name)}, the date on ${cellsAt(end, [future])} was read as ${isoDay(end.periods[future].first)}. ` +
      `If that is a century late, give the latest year that a date can be in with ${spell(options, "latestYear")}.`,
  );
}

/** If the start at this position is after its end for having a year of two digits: a sentence on that, with the remedy. */
export function centuryRemedy({ start, end }: Dates, position: number, reading: Reading): string | undefined {
  const { options } = reading;
  const year = yearOf(start.periods[position].first);
  const ends = end.periods.map(({ first }) => first).filter((moment) => moment <= Date.now());
  const closing = parsePeriod(String(options.closingDate), "ymd").first;
  const latest = yearOf(ends.reduce((a, b) => Math.max(a, b), closing || -Infinity));
  const digits = String(year).slice(2);
  const cell = start.cells[position];
  if (!cell.includes(digits) || cell.includes(String(year))) return undefined;
  const read = `The year ${digits} was read as ${year}.`;
  if (!(year > latest)) return `${read} Write years with four digits, and correct or remove any row that is wrong.`;
  const remedy = spellWith(options, "latestYear", String(latest));
  return `${read} If no date is after ${latest}, add ${remedy}, which makes it ${year - 100}.`;
}
