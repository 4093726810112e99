import { kernels } from "../kernels";
import { Kernel } from "../kernels/kernel";
import { log } from "../numeric/elementary";
import { unset } from "../unset";
import { firstCovariate, isDensity, logKernelValue, ownThetaCount, rowCovariates, rowLogTimes } from "./rows";

/** The places in `Atom.pairs`. There is a tilt for each of a cluster's own coefficients. */
export const PAIR_SUM = 0;
export const PAIR_OFFSET = 2;
export const PAIR_SLOPE = 4;
export const PAIR_PRODUCT = 6;
export const PAIR_TILTS = 8;

/** One cluster's parameters, and what the hot loops derive from them. */
@final
export class Atom {
  /** w = offset + slope × y + tilt × (the first covariate) + slope × (the later terms of θ′x). */
  offset: f64 = 0;
  slope: f64 = 0;
  tilt: f64 = 0;
  size: i32 = 0;
  /** Its index in the list of clusters. */
  place: i32 = 0;
  /** The Metropolis proposal for this atom. */
  proposal: Atom = unset<Atom>();
  /** How many of its rows have a density. */
  densityCount: i32 = 0;
  /** The sum over its rows, without the densities' log(slope). */
  logLikelihood: f64 = 0;
  /** A proposal's log acceptance ratio, without that sum. */
  logRatio: f64 = 0;
  kernelIndex: i32 = 0;
  kernel: Kernel = unset<Kernel>();
  mu: f64 = 0;
  zeta: f64 = 0;
  readonly theta: StaticArray<f64> = new StaticArray<f64>(max(ownThetaCount, 1));
  /** For likelihood.ts: its numbers, each beside its proposal's. */
  readonly pairs: StaticArray<f64> = new StaticArray<f64>(PAIR_TILTS + 2 * max(ownThetaCount, 1));

  /** Must follow every change of the kernel, μ, ζ or θ. */
  derive(): void {
    const kernel = kernels[this.kernelIndex];
    const slope = kernel.slope / this.zeta;
    this.kernel = kernel;
    this.slope = slope;
    this.offset = kernel.shift - slope * this.mu;
    this.tilt = slope * this.theta[0];
  }

  copyParameters(from: Atom): void {
    this.kernelIndex = from.kernelIndex;
    this.kernel = from.kernel;
    this.mu = from.mu;
    this.zeta = from.zeta;
    this.slope = from.slope;
    this.offset = from.offset;
    this.tilt = from.tilt;
    for (let l = 0; l < ownThetaCount; l++) this.theta[l] = from.theta[l];
  }

  /** The kernel's variable for a row, whose log time and first covariate the caller has at hand. */
  w(row: i32, logTime: f64, covariate: f64): f64 {
    const w = this.offset + this.slope * logTime + this.tilt * covariate;
    if (ownThetaCount < 2) return w;
    const theta = this.theta;
    const covariates = rowCovariates;
    let later: f64 = 0;
    for (let l = 1, end = ownThetaCount, start = row * end; l < end; l++) later += theta[l] * covariates[start + l];
    return w + this.slope * later;
  }

  /** A row's log likelihood. A density is that of y. */
  rowLogLikelihood(row: i32): f64 {
    const value = logKernelValue(this.kernel, row, this.w(row, rowLogTimes[row], firstCovariate[row]), this.slope);
    return isDensity(row) ? value + log(this.slope) : value;
  }
}

/** Stands for the cluster of a row that has none. */
export const NONE = unset<Atom>();
