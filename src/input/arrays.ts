import { pick } from "../collections.js";
import { InputError } from "../errors.js";
import type { Dataset } from "../survival/dataset.js";
import type { Direction, Resolution } from "../survival/resolution.js";
import { counted } from "../text.js";
import { assemble } from "./assemble.js";
import { checkEach, checkSize } from "./check.js";
import type { CodedCovariate } from "./covariates.js";
import { checkOptionValues } from "./options.js";
import { entersTooLate, type TimeEnds } from "./outcomes/ends.js";
import { atRows, quote } from "./phrases.js";
import type { Reading } from "./reading.js";

/** Right-censored survival data, one array a column. */
export interface SurvivalData {
  /** Times, in any unit. */
  time: ArrayLike<number>;
  /** 1 or true for an event; 0 or false for a censored row. */
  event: ArrayLike<number | boolean>;
  /** The time from which each row was at risk, on the scale of the others. It is 0 unless given. */
  entry?: ArrayLike<number>;
  /** Numeric covariates by name, in their own units. */
  covariates?: Record<string, ArrayLike<number>>;
}

/** Interval-censored survival data, as in R's `interval2`. Equal ends are an exact time. */
export interface IntervalData {
  /** The last time known to be before the event. Null, NaN, −∞ or 0 for a left-censored row. */
  lower: ArrayLike<number | null>;
  /** The first time known to be after the event. Null, NaN or ∞ for a right-censored row. */
  upper: ArrayLike<number | null>;
  entry?: SurvivalData["entry"];
  covariates?: SurvivalData["covariates"];
}

export interface ArrayOptions {
  /** The unit that times were rounded to, which makes each event an interval. The default is "none". */
  resolution?: Resolution;
  /** Which way they were rounded. Without a `resolution`, it has their unit found. */
  rounded?: Direction;
}

/** A data set from arrays, which also says what was done to them, if anything was. */
interface ArrayDataset extends Dataset {
  /** If rows that were never at risk were left out, the index in the arrays of each row that is left. */
  used?: number[];
  /** Sentences on the rows left out and on the resolution. */
  notes?: string[];
  /** What may have been read in a way that the user did not mean. */
  warnings?: string[];
}

type NamedArray = [name: string, values: ArrayLike<unknown> | undefined];

const FLAGS = new Set<unknown>([0, 1, false, true]);

/**
 * A checked data set from plain arrays. Messages count rows from 1.
 *
 * @example
 * toDataset({ time: [5, 8, 12], event: [1, 0, 1] }, { resolution: 1 });
 * toDataset({ lower: [null, 6, 9], upper: [4, 8, null] });
 */
export function toDataset(arrays: SurvivalData | IntervalData, options: ArrayOptions = {}): ArrayDataset {
  const { resolution = "none", rounded } = options;
  const reading: Reading = { options: { resolution, rounded, optionName: String }, notes: [], warnings: [] };
  checkOptionValues(reading.options);
  const covariates = Object.entries(arrays.covariates ?? {});
  checkLengths(arrays, covariates);
  const areRounded = resolution !== "none" || rounded !== undefined;
  const ends = isIntervals(arrays) ? intervalEnds(arrays) : censoredEnds(arrays, areRounded);
  if (arrays.entry != null) ends.entry = entriesOf(arrays.entry, ends);
  for (const [name, values] of covariates) {
    checkEach(values, Number.isFinite, `Covariate ${quote(name)} must hold finite numbers`);
  }

  const covariatesOf = (kept: number[]): CodedCovariate[] =>
    covariates.map(([name, values]) => ({
      coding: { kind: "number", column: name },
      columns: [{ name, values: pick(values, kept) }],
    }));
  const zerosAt = (zeros: number[]) => `The time is zero in ${atRows(zeros)}`;
  const { data, kept } = assemble({ ends, where: atRows, zerosAt, covariatesOf }, reading);
  const { notes, warnings } = reading;
  return {
    ...data,
    ...(kept.length < ends.lower.length && { used: kept }),
    ...(notes.length > 0 && { notes }),
    ...(warnings.length > 0 && { warnings }),
  };
}

function isIntervals(arrays: Partial<SurvivalData & IntervalData>): arrays is IntervalData {
  if (arrays.lower === undefined && arrays.upper === undefined) return false;
  if (arrays.time === undefined && arrays.event === undefined) return true;
  throw new InputError('Give either "time" and "event", or "lower" and "upper".');
}

function checkLengths(arrays: SurvivalData | IntervalData, covariates: NamedArray[]): void {
  const times = isIntervals(arrays)
    ? { lower: arrays.lower, upper: arrays.upper }
    : { time: arrays.time, event: arrays.event };
  const { entry } = arrays;
  const columns = Object.entries({ ...times, ...(entry != null && { entry }) });
  checkSize(lengthOf(columns[0]), covariates.length);
  sharedLength([...columns, ...covariates]);
}

/** The length that some arrays share. Refuses one that is no array, or not as long as the first. */
export function sharedLength([first, ...others]: NamedArray[]): number {
  const n = lengthOf(first);
  const odd = others.find((column) => lengthOf(column) !== n);
  if (!odd) return n;
  throw new InputError(`${quote(odd[0])} has ${counted(lengthOf(odd), "value")}, but ${quote(first[0])} has ${n}.`);
}

function lengthOf([name, values]: NamedArray): number {
  if (typeof values === "object" && Number.isInteger(values?.length)) return values.length;
  throw new InputError(`${quote(name)} must be an array with one value for each row.`);
}

function entriesOf(given: ArrayLike<number>, ends: TimeEnds): Float64Array {
  checkEach(given, (start) => Number.isFinite(start) && start >= 0, '"entry" must hold times from 0');
  const entry = Float64Array.from(given);
  checkEach(
    [...entry.keys()],
    (row) => !entersTooLate(entry[row], ends, row),
    `"entry" must not be after the row's time`,
  );
  return entry;
}

function censoredEnds({ time, event }: SurvivalData, areRounded: boolean): TimeEnds {
  const isTime = (row: number) => Number.isFinite(time[row]) && time[row] >= 0;
  const rows = Array.from(time, (_, row) => row);
  if (!rows.every(isTime)) {
    // Name every row that stands in the way at once, events at zero included.
    const canBeFitted = (row: number) => isTime(row) && (time[row] > 0 || !event[row] || areRounded);
    checkEach(rows, canBeFitted, "Every time must be a positive, finite number");
  }
  checkEach(event, (value) => FLAGS.has(value), "Every event must be 0, 1, false or true");
  const lower = Float64Array.from(time);
  return { lower, upper: lower.map((value, row) => (event[row] ? value : Infinity)) };
}

function intervalEnds(arrays: IntervalData): TimeEnds {
  const isBlank = (end: number | null) => end === null || end === undefined || Number.isNaN(end);
  const isTime = (end: number | null) => Number.isFinite(end) && Number(end) >= 0;
  const rows = Array.from(arrays.lower, (_, row) => row);
  checkEach(arrays.lower, (end) => isBlank(end) || end === -Infinity || isTime(end), '"lower" must hold times from 0');
  checkEach(arrays.upper, (end) => isBlank(end) || end === Infinity || isTime(end), '"upper" must hold times from 0');
  checkEach(
    rows,
    (row) => !isBlank(arrays.lower[row]) || !isBlank(arrays.upper[row]),
    'A row needs "lower" or "upper"',
  );

  const lower = Float64Array.from(arrays.lower, (end) => (isTime(end) ? Number(end) : 0));
  const upper = Float64Array.from(arrays.upper, (end) => (isTime(end) ? Number(end) : Infinity));
  checkEach(rows, (row) => lower[row] <= upper[row], '"upper" must not be below "lower"');
  return { lower, upper };
}
