// The joint law of a simulated row's covariates: how to draw them, and how likely given values are.
import { log } from "../numeric/elementary.js";
import { cholesky, dot, solveLower } from "../numeric/linear.js";
import { normalQuantile } from "../numeric/normal.js";

/** The law of one covariate. */
export type Marginal =
  | { distribution: "normal"; mean: number; variance: number }
  | { distribution: "uniform"; min: number; max: number }
  | { distribution: "bernoulli"; probability: number };

/** The Cholesky factor of a correlation matrix, or undefined if the matrix is not positive definite. */
export function correlationFactor(correlation: number[][]): Float64Array | undefined {
  return cholesky(Float64Array.from(correlation.flat()), correlation.length);
}

/** Covariates that are independent, except that the normal ones may have a correlation matrix. */
export class CovariateLaw {
  private readonly factor?: Float64Array;
  private readonly normalCount: number;

  constructor(
    private readonly marginals: readonly Marginal[],
    correlation?: number[][],
  ) {
    this.normalCount = marginals.filter(({ distribution }) => distribution === "normal").length;
    this.factor = correlation && correlationFactor(correlation);
    if (correlation && !this.factor) throw new RangeError("The correlation matrix is not positive definite.");
  }

  /** The covariates that these uniforms give. `uniform` is called once for each covariate, in order. */
  draw(uniform: (covariate: number) => number): number[] {
    const independent: number[] = [];
    return this.marginals.map((marginal, l) => {
      const p = uniform(l);
      switch (marginal.distribution) {
        case "normal":
          independent.push(normalQuantile(p));
          return marginal.mean + Math.sqrt(marginal.variance) * this.correlateLast(independent);
        case "uniform":
          return marginal.min + (marginal.max - marginal.min) * p;
        default:
          return p < marginal.probability ? 1 : 0;
      }
    });
  }

  /** The log density of a row's covariates. */
  logDensity(x: ArrayLike<number>): number {
    let total = 0;
    const standardized: number[] = [];
    for (const [l, marginal] of this.marginals.entries()) {
      if (marginal.distribution === "normal") {
        standardized.push((x[l] - marginal.mean) / Math.sqrt(marginal.variance));
        total -= 0.5 * log(2 * Math.PI * marginal.variance);
      } else if (marginal.distribution === "uniform") {
        total += x[l] >= marginal.min && x[l] <= marginal.max ? -log(marginal.max - marginal.min) : -Infinity;
      } else {
        total += log(x[l] === 1 ? marginal.probability : 1 - marginal.probability);
      }
    }

    // Undo the correlation. The factor's diagonal is the Jacobian of that change.
    const independent = this.factor ? solveLower(this.factor, standardized) : standardized;
    for (const [k, z] of independent.entries()) {
      total -= 0.5 * z * z;
      if (this.factor) total -= log(this.factor[k * this.normalCount + k]);
    }
    return total;
  }

  /** The last entry of Lz. L is lower triangular, so it needs only the standard normals drawn so far. */
  private correlateLast(independent: number[]): number {
    const last = independent.length - 1;
    if (!this.factor) return independent[last];
    return dot(independent, this.factor.subarray(last * this.normalCount));
  }
}
