// A data set as users see it: with times in place of their logs.
import { exp, log } from "../../numeric/elementary.js";
import { rounded } from "../../numeric/summaries.js";
import { covariateColumn, type Dataset } from "../../survival/dataset.js";
import type { Table } from "../../table/table.js";
import { type Column, type FurtherColumns, lengthOf } from "./columns.js";
import type { Replicate, Rows } from "./replicate.js";

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A quick test, which every time passes that lies within some last bits of one with 12 digits, and few others do. */
function mayBeShort(time: number, logTime: number): boolean {
  const power = POWERS_OF_TEN[11 - Math.floor(logTime * Math.LOG10E - 1e-9)];
  // The digits before the point are now the first 12, or just above a power of ten the first 13.
  const scaled = time * power;
  return !(Math.abs(scaled - Math.round(scaled)) > scaled * (Math.abs(logTime) + 4) * 1e-15);
}

/** The time that has this log. One that was recorded as 5 comes back as 5, and not as 4.999999999999999. */
function timeOf(logTime: number): number {
  const time = exp(logTime);
  if (!mayBeShort(time, logTime)) return time;
  if (log(Math.round(time)) === logTime && time < 1e12) return Math.round(time);
  const short = rounded(time, 12);
  return log(short) === logTime ? short : time;
}

function timesOf(logTimes: Float64Array): Float64Array {
  const times = new Float64Array(logTimes.length);
  for (let row = 0; row < times.length; row++) times[row] = timeOf(logTimes[row]);
  return times;
}

/** A data set's entry times, as users' code gets them. */
export function entryColumn({ entry }: Dataset): FurtherColumns | undefined {
  return entry && { entry: Array.from(entry, timeOf) };
}

/** What is known of the rows' times. */
export interface Outcomes<Numbers = number[]> {
  /** Of the event, of the end of follow-up, or of the middle of the event's interval. */
  time: Numbers;
  /** 0 for a right-censored row. For an event it is 1, or the number of its cause if there are several. */
  event: Numbers;
  /** Only when some times are intervals: every row's ends, with Infinity above a right-censored one. */
  lower?: Numbers;
  upper?: Numbers;
}

/** These are typed arrays, which are quick to make and to send. They become plain ones on the way to users' code. */
export function outcomesOf({ data: { y, event, bounds }, further }: Rows): Outcomes<Float64Array> {
  const outcomes = { time: timesOf(y), event: new Float64Array(further?.causes ?? event) };
  return bounds ? { ...outcomes, lower: timesOf(bounds.lower), upper: timesOf(bounds.upper) } : outcomes;
}

export function covariatesOf({ data, further }: Rows): Record<string, Column | Float64Array> {
  return further?.covariates ?? Object.fromEntries(data.covariates.map((name, l) => [name, covariateColumn(data, l)]));
}

/** Every column of some rows, with the true strata, from 1, if they are known. `withEnds` gives exact times ends too. */
function columnsOf(rows: Rows, withEnds: boolean): [string, Column | Float64Array][] {
  const { data, truth, further = {} } = rows;
  const { time, event, lower = time, upper = time.map((t, i) => (event[i] ? t : Infinity)) } = outcomesOf(rows);
  const covariates = covariatesOf(rows);
  const columns = Object.entries<Column | Float64Array>({
    time,
    event,
    ...(withEnds && { lower, upper: Array.from(upper, (end) => (end === Infinity ? null : end)) }),
    ...(further.entry && !Object.hasOwn(covariates, "entry") && { entry: further.entry }),
  });
  for (const name of further.covariates ? Object.keys(covariates) : data.covariates)
    columns.push([name, covariates[name]]);
  for (const [name, column] of lengthOf(further.table) === time.length ? Object.entries(further.table ?? {}) : [])
    columns.push([columns.some(([taken]) => taken === name) ? `table.${name}` : name, column]);
  if (truth) columns.push(["true_stratum", Array.from(truth, (stratum) => stratum + 1)]);
  return columns;
}

/**
 * A replicate as a table, in which an infinite upper end and a missing value are left empty. If it has held-out rows,
 * they come last, and the column `held_out` marks them.
 */
export function replicateTable(sample: Rows & Pick<Replicate, "heldOut">): Table {
  const { heldOut } = sample;
  const parts = heldOut ? [sample, heldOut] : [sample];
  // A test set's times are exact even where the fitted ones are intervals.
  const withEnds = parts.some(({ data }) => data.bounds);
  const tables = parts.map((part) => columnsOf(part, withEnds));
  const rows = tables.flatMap((columns, mark) =>
    Array.from(columns[0][1], (_, i) => [
      ...columns.map(([, column]) => (Number.isNaN(column[i]) ? null : column[i])),
      ...(heldOut ? [mark] : []),
    ]),
  );
  return { columns: [...tables[0].map(([name]) => name), ...(heldOut ? ["held_out"] : [])], rows };
}

/** A data set as a table, with the true strata if they are given. */
export const dataTable = (data: Dataset, truth?: Int32Array): Table =>
  replicateTable({ data, truth, further: entryColumn(data) });
