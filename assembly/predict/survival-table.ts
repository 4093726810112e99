// A kernel's survival function as a polynomial in each of many cells of w, with an absolute error below 1e-10.
import { Kernel } from "../kernels/kernel";
import { exp, ROUNDER } from "../numeric/elementary";

/** So many cells lie on each side of w = 0. */
const SIDE = 512;
const TERMS = 6;
/** Chebyshev's nodes in a cell, which reaches from −½ to ½. */
const NODES: StaticArray<f64> = [-0.483, -0.354, -0.129, 0.129, 0.354, 0.483];

/** The sum of some weighted survival functions at one log time, with its first two derivatives. */
@final
export class Expansion {
  value: f64 = 0;
  first: f64 = 0;
  second: f64 = 0;
}

@final
export class SurvivalTable {
  private readonly coefficients: StaticArray<f64> = new StaticArray<f64>((2 * SIDE + 1) * TERMS);
  private readonly cellsPerUnit: f64;

  constructor(readonly kernel: Kernel) {
    this.cellsPerUnit = 12 * kernel.slope;
    for (let cell = -SIDE; cell <= SIDE; cell++) this.interpolate(cell);
  }

  private interpolate(cell: i32): void {
    const c = this.coefficients;
    const at = (cell + SIDE) * TERMS;
    for (let k = 0; k < TERMS; k++) c[at + k] = exp(this.kernel.logSurvival((cell + NODES[k]) / this.cellsPerUnit));
    // Newton's divided differences.
    for (let order = 1; order < TERMS; order++)
      for (let k = TERMS - 1; k >= order; k--) c[at + k] = (c[at + k] - c[at + k - 1]) / (NODES[k] - NODES[k - order]);
    // Multiply his nested form out, from the inside.
    for (let node = TERMS - 2; node >= 0; node--)
      for (let k = node; k < TERMS - 1; k++) c[at + k] -= NODES[node] * c[at + k + 1];
  }

  survival(w: f64): f64 {
    const place = w * this.cellsPerUnit;
    if (!(abs(place) < SIDE)) return this.survivalOutside(w);
    const rounded = place + ROUNDER;
    const u = place - (rounded - ROUNDER);
    const c = this.coefficients;
    const at = (i32(reinterpret<i64>(rounded)) + SIDE) * TERMS;
    const square = u * u;
    return c[at] + u * c[at + 1] + square * (c[at + 2] + u * c[at + 3] + square * (c[at + 4] + u * c[at + 5]));
  }

  /** Adds the weighted survival at w to a sum. `rate` is the derivative of w in log time. */
  addTo(sum: Expansion, weight: f64, w: f64, rate: f64): void {
    const place = w * this.cellsPerUnit;
    if (!(abs(place) < SIDE)) {
      this.addOutside(sum, weight, w, rate);
      return;
    }
    const rounded = place + ROUNDER;
    const u = place - (rounded - ROUNDER);
    const c = this.coefficients;
    const at = (i32(reinterpret<i64>(rounded)) + SIDE) * TERMS;
    // Horner's rule, which carries the derivative and half of the second derivative along.
    let value = c[at + 5] * u + c[at + 4];
    let first = c[at + 5];
    let half = first;
    first = first * u + value;
    value = value * u + c[at + 3];
    for (let k = 2; k >= 0; k--) {
      half = half * u + first;
      first = first * u + value;
      value = value * u + c[at + k];
    }
    const speed = rate * this.cellsPerUnit;
    sum.value += weight * value;
    sum.first += weight * speed * first;
    sum.second += 2 * weight * speed * speed * half;
  }

  private survivalOutside(w: f64): f64 {
    return exp(this.kernel.logSurvival(w));
  }

  /** So far out, the second derivative is too small to guide a search. */
  private addOutside(sum: Expansion, weight: f64, w: f64, rate: f64): void {
    sum.value += weight * this.survivalOutside(w);
    sum.first -= weight * rate * exp(this.kernel.logDensity(w));
  }
}
