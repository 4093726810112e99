// Rows are predicted in blocks, two at a time, so that a draw is fetched once for many. No row's numbers depend on
// the others in its block.
import { loadPair, plusProduct, storePair } from "../numeric/pairs";

/** The most rows in a block. src/survival/law.ts has the same number. */
export const ROWS = 16;

/** A number for each row of a block, or several such lists end to end. */
export type ByRow = StaticArray<f64>;

export function byRow(lists: i32 = 1): ByRow {
  return new StaticArray<f64>(lists * ROWS);
}

/** Gives each row the sum of its `columns` times the coefficients from `start` to `end`, eight rows at a time. */
export function combine(
  columns: ByRow,
  coefficients: StaticArray<f64>,
  start: i32,
  end: i32,
  rows: i32,
  out: ByRow,
): void {
  for (let row = 0; row < rows; row += 8) {
    let first = f64x2.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let l = start, at = row; l < end; l++, at += ROWS) {
      const coefficient = f64x2.splat(coefficients[l]);
      first = plusProduct(first, coefficient, loadPair(columns, at));
      second = plusProduct(second, coefficient, loadPair(columns, at, 2));
      third = plusProduct(third, coefficient, loadPair(columns, at, 4));
      fourth = plusProduct(fourth, coefficient, loadPair(columns, at, 6));
    }
    storePair(out, row, first);
    storePair(out, row + 2, second);
    storePair(out, row + 4, third);
    storePair(out, row + 6, fourth);
  }
}

/** One posterior draw, as the law of the log time of each row of the current block. */
export abstract class Draw {
  protected rows: i32 = 0;
  /** The probability of never having the event. */
  readonly cures: ByRow = byRow();

  /** Takes up so many rows, whose covariates have been written. */
  abstract beginBlock(rows: i32): void;
  abstract survival(logTimes: ByRow, out: ByRow): void;
  /** It keeps its digits where survival is too small for a double. */
  abstract logSurvival(logTimes: ByRow, out: ByRow): void;
  /** The log time at which survival is half of e^`logSoFar`, or ∞ if it never is. A search starts at `guesses`. */
  abstract halvingTime(logSoFar: ByRow, guesses: ByRow, out: ByRow): void;
}
