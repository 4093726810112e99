// Starts and ends on one scale, whether they are dates, months, times of day or plain numbers.

import { InputError } from "../../errors.js";
import { isNumeral } from "../../text.js";
import { areWeeksOrQuarters, asDateText, type DateNumeral, findDateNumeral } from "../cells/date-numerals.js";
import { DATE_ORDERS, type Period, parseDuration, parsePeriod } from "../cells/dates.js";
import { type NumberReading, readNumbers } from "../cells/numbers.js";
import { isNumber } from "../cells/numerals.js";
import type { SpanUnit } from "../coding.js";
import { cellsAt, quote, spell } from "../phrases.js";
import type { CellColumn, Reading } from "../reading.js";
import { checkPartialDates, type Dates, dayWithin, readDates } from "./span-dates.js";

/** Each start, and each end that there is. Under the unit "days" they are milliseconds. */
export interface Moments {
  from: Float64Array;
  to: Float64Array;
  unit: SpanUnit;
  dates?: Dates;
  numeral?: DateNumeral;
}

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
  reading: NumberReading,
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

function readPlainNumbers(start: CellColumn, end: CellColumn, reading: NumberReading): Moments {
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
