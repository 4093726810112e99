// The data, and the one place that knows the four kinds of observation. src/survival/observation.ts is the other side.
// The rows come sorted by kind, so that no loop has to branch on it: exact, intervals from the narrowest to the widest,
// left-censored, right-censored.
import { Kernel } from "../kernels/kernel";
import { unset } from "../unset";

export let rowCount = 0;
/** Where each kind after the exact rows starts. */
export let firstInterval = 0;
export let firstLeft = 0;
export let firstRight = 0;
/** How many covariates the model uses. */
export let covariateCount = 0;
/** How many coefficients each cluster has of its own: all of them under M2, else 0. */
export let ownThetaCount = 0;
/** Log times: an interval's centre, a censored row's limit. Under M1 the common θ′x is added to them. */
export let rowLogTimes = unset<StaticArray<f64>>();
/** Half of each interval's width in log time. */
export let halfWidths = unset<StaticArray<f64>>();
/** Row-major covariates. */
export let rowCovariates = unset<StaticArray<f64>>();
/** The first covariate under M2, else zeros: the hot loops take it without an inner loop. */
export let firstCovariate = unset<StaticArray<f64>>();

export function setTimes(
  logTimes: StaticArray<f64>,
  halves: StaticArray<f64>,
  interval: i32,
  left: i32,
  right: i32,
): void {
  rowCount = logTimes.length;
  rowLogTimes = logTimes;
  halfWidths = halves;
  firstInterval = interval;
  firstLeft = left;
  firstRight = right;
}

export function setCovariates(covariates: StaticArray<f64>, perCluster: bool): void {
  rowCovariates = covariates;
  covariateCount = covariates.length / rowCount;
  ownThetaCount = perCluster ? covariateCount : 0;
  firstCovariate = new StaticArray<f64>(rowCount);
  if (ownThetaCount > 0)
    for (let row = 0; row < rowCount; row++) firstCovariate[row] = rowCovariates[row * covariateCount];
}

/**
 * Whether a row's likelihood is a density, and so has the factor dw/dy. An interval's is one too: its probability is
 * divided by its width, which no parameter changes.
 */
export function isDensity(row: i32): bool {
  return row < firstLeft;
}

/** Whether a log time is within what was observed of a row that is not exact. */
export function isInRange(row: i32, logTime: f64): bool {
  if (row < firstLeft) return abs(logTime - rowLogTimes[row]) < halfWidths[row];
  return row < firstRight ? logTime <= rowLogTimes[row] : logTime > rowLogTimes[row];
}

/** A row's log likelihood, without a density's log(slope), when the kernel's variable is w = slope × y + …. */
export function logKernelValue(kernel: Kernel, row: i32, w: f64, slope: f64): f64 {
  if (row < firstInterval) return kernel.logDensity(w);
  if (row < firstLeft) return kernel.logMeanDensity(w, slope * halfWidths[row]);
  return row < firstRight ? kernel.logCdf(w) : kernel.logSurvival(w);
}
