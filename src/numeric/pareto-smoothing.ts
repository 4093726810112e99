// Pareto-smoothed importance sampling (Vehtari, Simpson, Gelman, Yao and Gabry, 2024), with the choices of R's `loo`.

import { logSumExp } from "./log-sum.js";
import { sum } from "./summaries.js";
import { quickExp as exp, quickLog as log } from "./wasm.js";

/** How well the other rows predict one row. */
export interface LeaveOneOut {
  /** The log of the row's predictive density, given the other rows. */
  logScore: number;
  /**
   * The shape of the weights' tail. Above 0.7 the score is unreliable. It is ∞, and the weights are left as they are,
   * when no tail can be fitted: with 20 draws or fewer, or when a quarter of the tail ties with the weight below it.
   */
  paretoK: number;
}

const SHORTEST_TAIL = 5;

/**
 * A row's leave-one-out log score, from its log likelihood at each draw from the posterior given all the rows.
 * `relativeEfficiency` is `loo`'s `r_eff`: the effective number of draws over their number.
 */
export function leaveOneOut(logLikelihoods: ArrayLike<number>, relativeEfficiency = 1): LeaveOneOut {
  const draws = logLikelihoods.length;
  const tailLength = Math.ceil(Math.min(0.2 * draws, 3 * Math.sqrt(draws / relativeEfficiency)));

  // A draw's weight is the inverse of its likelihood. Weights are scaled so that the largest is 1.
  let least = Infinity;
  for (let s = 0; s < draws; s++) least = Math.min(least, logLikelihoods[s]);
  if (!Number.isFinite(least)) return { logScore: least, paretoK: Infinity };
  const { largest, others } = splitWeights(logLikelihoods, least, Math.min(tailLength + 1, draws));

  const weights = largest.map(exp);
  const cutoff = weights[0];
  const excesses = weights.subarray(1).map((weight) => weight - cutoff);
  const tail = tailLength < SHORTEST_TAIL ? undefined : fitPareto(excesses);
  if (!tail) return { logScore: least + log(draws / (others + sum(weights))), paretoK: Infinity };

  // The score is Σ weight × likelihood / Σ weight. Outside the tail each product is exp(least), the unit of these terms.
  const logProducts = new Float64Array(tailLength + 1);
  logProducts[0] = log(draws - tailLength);
  let totalWeight = others + cutoff;
  for (let rank = 1; rank <= tailLength; rank++) {
    // The tail's weights give way to the fitted law's quantiles, cut at the largest raw weight.
    const beyond = 1 - (rank - 0.5) / tailLength;
    const smoothed = Math.min(1, cutoff + (tail.scale * (exp(-tail.shape * log(beyond)) - 1)) / tail.shape);
    totalWeight += smoothed;
    logProducts[rank] = log(smoothed) - largest[rank];
  }
  return { logScore: least + logSumExp(logProducts) - log(totalWeight), paretoK: tail.shape };
}

/** The `count` largest log weights, in increasing order, and the sum of the other weights. */
function splitWeights(logLikelihoods: ArrayLike<number>, least: number, count: number) {
  const largest = new Float64Array(count);
  for (let s = 0; s < count; s++) largest[s] = least - logLikelihoods[s];
  largest.sort();

  let others = 0;
  for (let s = count; s < logLikelihoods.length; s++) {
    const logWeight = least - logLikelihoods[s];
    others += exp(Math.min(logWeight, largest[0]));
    if (logWeight <= largest[0]) continue;
    // This weight pushes out the smallest one kept. Few do, so inserting them costs less than sorting all.
    let at = 0;
    for (; at + 1 < count && largest[at + 1] < logWeight; at++) largest[at] = largest[at + 1];
    largest[at] = logWeight;
  }
  return { largest, others };
}

/** Zhang and Stephens's (2009) estimate of a generalised Pareto law, from values in increasing order. */
function fitPareto(values: Float64Array): { shape: number; scale: number } | undefined {
  const n = values.length;
  const quartile = values[Math.floor(n / 4 + 0.5) - 1];
  if (quartile === 0) return undefined;

  // Given θ = −shape / scale, the likeliest shape is known. θ is averaged over a grid, weighted by its likelihood.
  const points = 30 + Math.floor(Math.sqrt(n));
  const grid = new Float64Array(points).map(
    (_, j) => 1 / values[n - 1] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile),
  );
  const profile = grid.map((theta) => {
    const shape = likeliestShape(values, theta);
    return n * (log(-theta / shape) - shape - 1);
  });
  const total = logSumExp(profile);
  const theta = sum(grid.map((point, j) => point * exp(profile[j] - total)));

  const shape = likeliestShape(values, theta);
  if (!Number.isFinite(shape)) return undefined;
  // A prior worth ten values draws the shape towards 1/2.
  return { shape: (n * shape + 5) / (n + 10), scale: -shape / theta };
}

/** The mean of log(1 − θx). The factors are multiplied while their product stays in range, which saves most logs. */
function likeliestShape(values: Float64Array, theta: number): number {
  let logs = 0;
  let product = 1;
  for (let i = 0; i < values.length; i++) {
    const factor = 1 - theta * values[i];
    const next = product * factor;
    if (next > 1e-200 && next < 1e200) {
      product = next;
    } else {
      logs += log(product);
      product = factor;
    }
  }
  return (logs + log(product)) / values.length;
}
