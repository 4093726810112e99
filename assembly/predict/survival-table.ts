// A kernel's survival function as a polynomial in each of many cells of w, with an absolute error below 1e-10.
import { Kernel } from "../kernels/kernel";
import { exp, ROUNDER } from "../numeric/elementary";
import { loadPair, plusProduct, storePair } from "../numeric/pairs";
import { ByRow, ROWS } from "./block";

/** The table reaches so many standard deviations each way. Beyond them, a log-concave law has less than 1e-16. */
const REACH = 40;
const TERMS = 6;
/** Chebyshev's nodes in a cell, which reaches from −½ to ½. */
const NODES: StaticArray<f64> = [-0.483, -0.354, -0.129, 0.129, 0.354, 0.483];

@final
export class SurvivalTable {
  /** A row's _place_ is its w times this. The cells are centred on the whole places from −`side` to `side`. */
  readonly cellsPerUnit: f64;
  private readonly side: i32;
  private readonly coefficients: StaticArray<f64>;

  constructor(readonly kernel: Kernel) {
    // The slope is the standard deviation of w. The more skewed a law, the greater that is, and the steeper its edge.
    const cellsPerUnit = 12 * kernel.slope;
    const side = i32(REACH * kernel.slope * cellsPerUnit);
    this.cellsPerUnit = cellsPerUnit;
    this.side = side;
    this.coefficients = new StaticArray<f64>((2 * side + 1) * TERMS);
    for (let cell = -side; cell <= side; cell++) this.interpolate(cell);
  }

  private interpolate(cell: i32): void {
    const c = this.coefficients;
    const at = (cell + this.side) * TERMS;
    for (let k = 0; k < TERMS; k++) c[at + k] = exp(this.kernel.logSurvival((cell + NODES[k]) / this.cellsPerUnit));
    // Newton's divided differences.
    for (let order = 1; order < TERMS; order++)
      for (let k = TERMS - 1; k >= order; k--) c[at + k] = (c[at + k] - c[at + k - 1]) / (NODES[k] - NODES[k - order]);
    // Multiply his nested form out, from the inside.
    for (let node = TERMS - 2; node >= 0; node--)
      for (let k = node; k < TERMS - 1; k++) c[at + k] -= NODES[node] * c[at + k + 1];
  }

  /**
   * Adds each row's weight times its survival to `sums`, at w = `offsets` + `rate` × log time. With `derivatives`, the
   * next two lists of `sums` get the first derivative in log time, and half of the second.
   */
  addTo(sums: ByRow, weights: ByRow, offsets: ByRow, rate: f64, logTimes: ByRow, rows: i32, derivatives: bool): void {
    const c = this.coefficients;
    const side = this.side;
    const highest = f64x2.splat(side);
    const lowest = f64x2.neg(highest);
    const rounder = f64x2.splat(ROUNDER + side);
    const cellsPerUnit = f64x2.splat(this.cellsPerUnit);
    const speed = f64x2.splat(rate * this.cellsPerUnit);
    for (let row = 0; row < rows; row += 2) {
      // The rounded sum holds the cell's index in its low bits, and u is the place within the cell.
      const free = plusProduct(f64x2.mul(cellsPerUnit, loadPair(offsets, row)), speed, loadPair(logTimes, row));
      const place = f64x2.pmin(highest, f64x2.pmax(lowest, free));
      const rounded = f64x2.add(place, rounder);
      const u = f64x2.sub(place, f64x2.sub(rounded, rounder));
      const left = i32x4.extract_lane(rounded, 0) * TERMS;
      const right = i32x4.extract_lane(rounded, 2) * TERMS;

      // Horner's rule. Its partial sums are the coefficients from which the same rule gives the derivatives.
      const fifth = termOf(c, left, right, 5);
      const fourth = plusProduct(termOf(c, left, right, 4), u, fifth);
      const third = plusProduct(termOf(c, left, right, 3), u, fourth);
      const second = plusProduct(termOf(c, left, right, 2), u, third);
      const first = plusProduct(termOf(c, left, right, 1), u, second);
      const value = plusProduct(termOf(c, left, right, 0), u, first);
      const weight = loadPair(weights, row);
      storePair(sums, row, plusProduct(loadPair(sums, row), weight, value));
      if (!derivatives) continue;

      const inner = plusProduct(fourth, u, fifth);
      const middle = plusProduct(third, u, inner);
      const outer = plusProduct(second, u, middle);
      const slope = plusProduct(first, u, outer);
      const bend = plusProduct(outer, u, plusProduct(middle, u, plusProduct(inner, u, fifth)));
      const scale = f64x2.mul(weight, speed);
      storePair(sums, ROWS + row, plusProduct(loadPair(sums, row, ROWS), scale, slope));
      storePair(sums, 2 * ROWS + row, plusProduct(loadPair(sums, row, 2 * ROWS), f64x2.mul(scale, speed), bend));
    }
  }
}

/** One coefficient of each of two cells. */
function termOf(coefficients: StaticArray<f64>, left: i32, right: i32, term: i32): v128 {
  if (!ASC_NO_ASSERT) assert(min(left, right) >= 0 && max(left, right) + term < coefficients.length);
  const start = changetype<usize>(coefficients);
  const low = v128.load64_zero(start + (usize(left) << 3) + (usize(term) << 3));
  return v128.load64_lane(start + (usize(right) << 3) + (usize(term) << 3), low, 1);
}
