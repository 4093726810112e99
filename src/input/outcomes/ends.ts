// Rows' times as they were recorded, before any logarithm.
import type { TimeCoding } from "../coding.js";

/** Each event lies in (lower, upper]. Equal ends are an exact time, and an upper end of ∞ is a censored row. */
export interface TimeEnds {
  lower: Float64Array;
  upper: Float64Array;
  /** The time from which each row was at risk, which is not after its end. */
  entry?: Float64Array;
}

/** The times of some rows of a table. None is negative, but some may be zero. */
export interface RowTimes extends TimeEnds {
  timeName: string;
  coding: TimeCoding;
  /** Says where the times at these positions are zero, for a refusal. */
  zerosAt(positions: number[]): string;
}

/** Whether a time is that of entry, but for the error of arithmetic. */
export const isAt = (entry: number, time: number): boolean => Math.abs(time - entry) <= 1e-11 * entry;

/** Whether a row would have ended before this time of entry. */
export function entersTooLate(entry: number, { lower, upper }: TimeEnds, row: number): boolean {
  const end = upper[row] < Infinity ? upper[row] : lower[row];
  return isAt(entry, end) ? lower[row] < end : entry > end;
}

/** The ends of the given rows. */
export function endsAt({ lower, upper, entry }: TimeEnds, rows: number[]): TimeEnds {
  const pick = (values: Float64Array) => Float64Array.from(rows, (row) => values[row]);
  return { lower: pick(lower), upper: pick(upper), entry: entry && pick(entry) };
}
