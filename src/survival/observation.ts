// What is known of one row's time. The sampler's side of this is assembly/sampler/rows.ts.
import { exp, log } from "../numeric/elementary.js";
import type { Dataset } from "./dataset.js";

/** One row's log time. A left-censored row is an interval whose lower end is −∞. */
export type Observation =
  | { kind: "exact"; at: number }
  | { kind: "right-censored"; lower: number }
  | { kind: "interval"; lower: number; upper: number };

/** The part of a data set that holds its times. */
export type Times = Pick<Dataset, "y" | "event" | "bounds" | "entry">;

/** The time from which a row was at risk, in the data's own unit. */
export function entryTime({ entry }: Pick<Times, "entry">, row: number): number {
  return entry ? exp(entry[row]) : 0;
}

/** A data set's `entry`, from times in the data's own unit. It has none if every row was at risk from 0. */
export function enteringAt(times: readonly number[] | Float64Array = []): Pick<Times, "entry"> {
  return times.some((time) => time > 0) ? { entry: Float64Array.from(times, log) } : {};
}

/** A copy of the ends of every row's log time, which are equal where it is exact. */
export function boundsOf({ y, event, bounds }: Times): { lower: Float64Array; upper: Float64Array } {
  if (bounds) return { lower: bounds.lower.slice(), upper: bounds.upper.slice() };
  return { lower: y.slice(), upper: y.map((logTime, row) => (event[row] ? logTime : Infinity)) };
}

/** An interval starts no earlier than its row's entry. */
export function observationAt({ y, event, bounds, entry }: Times, row: number): Observation {
  if (!event[row]) return { kind: "right-censored", lower: y[row] };
  if (!bounds || bounds.lower[row] === bounds.upper[row]) return { kind: "exact", at: y[row] };
  return { kind: "interval", lower: Math.max(bounds.lower[row], entry?.[row] ?? -Infinity), upper: bounds.upper[row] };
}

/** The kinds of row, in the order in which the sampler holds them. */
export const ROW_KINDS = ["exact", "interval-censored", "left-censored", "right-censored"] as const;
export type RowKind = (typeof ROW_KINDS)[number];

/** A row as one log time, which for an interval is midway between its ends, and the half-width about it. */
export function locate(times: Times, row: number): { kind: RowKind; point: number; halfWidth: number } {
  const seen = observationAt(times, row);
  if (seen.kind !== "interval") return { kind: seen.kind, point: times.y[row], halfWidth: 0 };
  const { lower, upper } = seen;
  if (lower === -Infinity) return { kind: "left-censored", point: upper, halfWidth: 0 };
  return { kind: "interval-censored", point: (lower + upper) / 2, halfWidth: (upper - lower) / 2 };
}

/**
 * The times of rows whose events lie in (lower, upper], in the data's own unit. Equal ends are an exact time, an upper
 * end of ∞ is right-censored, and a lower end of 0 is left-censored. An interval's `y` is the log of its middle.
 */
export function timesBetween(lower: ArrayLike<number>, upper: ArrayLike<number>): Times {
  const event = Uint8Array.from(upper, (end) => Number(end < Infinity));
  const y = Float64Array.from(lower, (start, row) => log(event[row] ? (start + upper[row]) / 2 : start));
  const hasInterval = event.some((happened, row) => happened === 1 && lower[row] < upper[row]);
  if (!hasInterval) return { y, event };
  return { y, event, bounds: { lower: Float64Array.from(lower, log), upper: Float64Array.from(upper, log) } };
}
