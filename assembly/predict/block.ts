// Rows are predicted in blocks, two at a time, so that a draw is fetched once for many. No row's numbers depend on
// the others in its block.
import { plusProduct } from "../numeric/pairs";

/** The most rows in a block. src/survival/law.ts has the same number. */
export const ROWS = 16;

/** A number for each row of a block, or several such lists end to end. */
export type ByRow = StaticArray<f64>;

export function byRow(lists: i32 = 1): ByRow {
  return new StaticArray<f64>(lists * ROWS);
}

/** The two at `index` + `ahead`. A constant `ahead` takes no further instruction. */
export function loadPair(array: StaticArray<f64>, index: i32, ahead: i32 = 0): v128 {
  if (!ASC_NO_ASSERT) assert(index >= 0 && index + ahead + 2 <= array.length);
  return v128.load(changetype<usize>(array) + (usize(index) << 3) + (usize(ahead) << 3));
}

export function storePair(array: StaticArray<f64>, index: i32, pair: v128): void {
  if (!ASC_NO_ASSERT) assert(index >= 0 && index + 2 <= array.length);
  v128.store(changetype<usize>(array) + (usize(index) << 3), pair);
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
