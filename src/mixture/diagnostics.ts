// How well chains have mixed: autocorrelations, effective sample sizes, R-hat and Geweke's score, each as R gives it.

import { log } from "../numeric/elementary.js";
import { normalQuantile } from "../numeric/normal.js";
import { mean, quantiles, sum, variance } from "../numeric/summaries.js";

/** The autocovariance, with divisor n, as a function of the lag. Each call costs one pass over the values. */
function autocovariance(values: ArrayLike<number>): (lag: number) => number {
  const centre = mean(values);
  const centred = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) centred[i] = values[i] - centre;
  return (lag) => {
    let total = 0;
    for (let i = lag; i < centred.length; i++) total += centred[i] * centred[i - lag];
    return total / centred.length;
  };
}

/** Whether the chains hold finite values only, and at least two different ones. */
function varies(chains: readonly ArrayLike<number>[]): boolean {
  let differs = false;
  for (const chain of chains) {
    for (let i = 0; i < chain.length; i++) {
      if (!Number.isFinite(chain[i])) return false;
      if (chain[i] !== chains[0][0]) differs = true;
    }
  }
  return differs;
}

/** Autocorrelations at lags 0 to `maxLag` (n − 1 at most), as R's `acf`. All are NaN for constant values. */
export function autocorrelation(values: ArrayLike<number>, maxLag: number): number[] {
  const covariance = autocovariance(values);
  const spread = varies([values]) ? covariance(0) : Number.NaN;
  return Array.from({ length: Math.min(maxLag + 1, values.length) }, (_, lag) => covariance(lag) / spread);
}

/** Each chain's two halves, without the middle draw of an odd length. The chains must be equally long. */
function splitChains(chains: readonly ArrayLike<number>[]): Float64Array[] {
  return chains.flatMap((chain) => {
    if (chain.length !== chains[0].length) throw new RangeError("The chains must be equally long.");
    const draws = new Float64Array(chain);
    const half = Math.floor(draws.length / 2);
    return [draws.subarray(0, half), draws.subarray(draws.length - half)];
  });
}

/** The draws of all chains, end to end. */
function poolChains(chains: readonly ArrayLike<number>[]): Float64Array {
  return Float64Array.from(chains.flatMap((chain) => Array.from(chain)));
}

/** Each draw replaced by the normal score of its rank among all chains. Ties share their mean rank. */
function rankNormalize(chains: readonly Float64Array[]): Float64Array[] {
  const sorted = poolChains(chains).sort();
  const scores = new Map<number, number>();
  for (let first = 0, last = 0; first < sorted.length; first = ++last) {
    while (sorted[last + 1] === sorted[first]) last++;
    const rank = (first + last) / 2 + 1;
    scores.set(sorted[first], normalQuantile((rank - 3 / 8) / (sorted.length + 1 / 4)));
  }
  return chains.map((chain) => chain.map((draw) => scores.get(draw) ?? Number.NaN));
}

/**
 * The effective sample size for the mean, from split chains and Geyer's initial monotone sequence, as R's
 * `posterior::ess_basic`. NaN if the draws are constant or not finite, or if a chain has fewer than six.
 */
export function effectiveSampleSize(chains: readonly ArrayLike<number>[]): number {
  return sizeOfHalves(splitChains(chains));
}

/** The effective sample size of the rank-normalised draws, as `posterior::ess_bulk`. */
export function bulkEss(chains: readonly ArrayLike<number>[]): number {
  return varies(chains) ? sizeOfHalves(rankNormalize(splitChains(chains))) : Number.NaN;
}

/**
 * The lesser effective sample size of the 5% and 95% quantiles, as `posterior::ess_tail`. Also NaN when the 95%
 * quantile is the largest draw, as it can be for a count.
 */
export function tailEss(chains: readonly ArrayLike<number>[]): number {
  if (!varies(chains)) return Number.NaN;
  const halves = splitChains(chains);
  const sizes = quantiles(poolChains(chains), [0.05, 0.95]).map((cut) =>
    sizeOfHalves(halves.map((half) => half.map((draw) => (draw <= cut ? 1 : 0)))),
  );
  return Math.min(...sizes);
}

function sizeOfHalves(halves: Float64Array[]): number {
  if (!varies(halves) || halves[0].length < 3) return Number.NaN;
  const length = halves[0].length;
  const covariances = halves.map(autocovariance);
  const covariance = (lag: number) => mean(covariances.map((at) => at(lag)));
  const spread = covariance(0);
  const within = (spread * length) / (length - 1);
  const total = spread + variance(halves.map(mean));
  const time = autocorrelationTime((lag) => 1 - (within - covariance(lag)) / total, length);
  const draws = halves.length * length;
  return draws / Math.max(time, Math.LN10 / log(draws));
}

function autocorrelationTime(correlation: (lag: number) => number, length: number): number {
  let even = 1;
  let pair = even + correlation(1);
  // With no pair of lags to add up, the posterior package counts every second draw.
  if (length <= 5 || !(pair > 0)) return 2;
  let least = Infinity;
  let time = -1;
  for (let lag = 2; lag < length - 3 && pair > 0; lag += 2) {
    least = Math.min(least, pair);
    time += 2 * least;
    even = correlation(lag);
    pair = even + correlation(lag + 1);
  }
  return even > 0 || pair >= 0 ? time + even : time;
}

/**
 * Rank-normalised split R-hat (Vehtari et al. 2021), the larger of its plain and folded forms, as R's
 * `posterior::rhat`. NaN if the draws, or their distances from the median, are constant, too few or not finite.
 */
export function rhat(chains: readonly ArrayLike<number>[]): number {
  if (!varies(chains)) return Number.NaN;
  const halves = splitChains(chains);
  const sorted = poolChains(chains).sort();
  // Rounded as in R: the last bit decides whether the two middle draws tie once folded.
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const folded = halves.map((half) => half.map((draw) => Math.abs(draw - median)));
  return Math.max(scaleReduction(rankNormalize(halves)), scaleReduction(rankNormalize(folded)));
}

function scaleReduction(halves: Float64Array[]): number {
  if (!varies(halves)) return Number.NaN;
  const length = halves[0].length;
  return Math.sqrt(variance(halves.map(mean)) / mean(halves.map(variance)) + (length - 1) / length);
}

/**
 * Geweke's z score, which compares the means of a chain's first tenth and last half, as R's `coda::geweke.diag`.
 * NaN if the draws are constant or not finite, or if there are fewer than twelve.
 */
export function geweke(values: ArrayLike<number>): number {
  if (values.length < 12 || !varies([values])) return Number.NaN;
  const draws = new Float64Array(values);
  const n = draws.length;
  const early = draws.subarray(0, Math.ceil(1 + 0.1 * (n - 1)));
  const late = draws.subarray(Math.floor(n - 0.5 * (n - 1)) - 1);
  const gap = mean(early.map((draw) => draw - draws[0])) - mean(late.map((draw) => draw - draws[0]));
  return gap / Math.sqrt(spectrumAtZero(early) / early.length + spectrumAtZero(late) / late.length);
}

// Fits autoregressions of rising order by the Levinson–Durbin recursion, and keeps the one with the least AIC.
function spectrumAtZero(draws: Float64Array): number {
  if (!varies([draws])) return 0;
  const n = draws.length;
  const maxOrder = Math.min(n - 1, Math.floor((10 * log(n)) / Math.LN10 + 1e-9));
  const covariance = autocovariance(draws);
  const covariances = Array.from({ length: maxOrder + 1 }, (_, lag) => covariance(lag));
  let coefficients: number[] = [];
  let noise = covariances[0];
  let best = { aic: n * log(noise), noise, coefficients };
  for (let order = 1; order <= maxOrder; order++) {
    const partial = (covariances[order] - sum(coefficients.map((c, j) => c * covariances[order - 1 - j]))) / noise;
    coefficients = [...coefficients.map((c, j, all) => c - partial * all[order - 2 - j]), partial];
    noise *= 1 - partial * partial;
    const aic = n * log(noise) + 2 * order;
    if (aic < best.aic) best = { aic, noise, coefficients };
  }
  const gain = 1 - sum(best.coefficients);
  return (best.noise * n) / (n - best.coefficients.length - 1) / (gain * gain);
}
