// A stratum's posterior, summarised in the same way whether its draws come from the whole data's chains or from a refit.
import { effectiveSampleSize } from "../../mixture/diagnostics.js";
import { MixtureLaw } from "../../mixture/predictive.js";
import type { Atom } from "../../mixture/random-measure.js";
import { exp, log } from "../../numeric/elementary.js";
import { mean, quantiles, rounded, spaced, sum } from "../../numeric/summaries.js";
import { covariateColumn, type Dataset } from "../../survival/dataset.js";
import type { FittedKernelName, Kernel } from "../../survival/kernels.js";
import { finite, type Posterior, posteriorOf, tails } from "../posterior.js";

/** The posterior mean of a baseline survival function, and its pointwise credible band, at rising times. */
export interface BaselineCurve {
  time: number[];
  mean: number[];
  lower: number[];
  upper: number[];
}

/** The least and the greatest log time of the whole data. */
export type Span = [number, number];

/** The posterior of the block whose rows have this `label`. */
export interface StratumInference {
  label: number;
  size: number;
  events: number;
  censored: number;
  mu: Posterior;
  zeta: Posterior;
  /** Empty under M0. `priorOnly` also holds for a covariate that is constant in the stratum. */
  theta: (Posterior & { priorOnly: boolean })[];
  /** There is no event: the data bound the times from below, and the prior supplies the rest. */
  priorOnly: boolean;
  /** μ's prior comes from the whole data, as the stratum's times have no spread or are all censored. */
  borrowedLocation: boolean;
  /** The least effective sample size of μ, ζ and θ. */
  ess: number | null;
  curve: BaselineCurve | null;
}

export interface InferenceOptions {
  /** The probability of the intervals and bands. */
  level: number;
  /** Whether to compute the baseline survival curves, which can cost more than the refit. */
  curves: boolean;
}

export function countsOf({ event }: Dataset): Pick<StratumInference, "size" | "events" | "censored"> {
  const events = sum(event);
  return { size: event.length, events, censored: event.length - events };
}

/** `series` has the draws of μ, of ζ and of each θ, with so many equally long chains end to end. */
export function parametersOf(rows: Dataset, series: Float64Array[], chains: number, level: number) {
  const priorOnly = sum(rows.event) === 0;
  const isConstant = (l: number): boolean => covariateColumn(rows, l).every((value) => value === rows.x[l]);
  const [mu, zeta, ...coefficients] = series.map((draws) => posteriorOf(draws, level));
  const theta = coefficients.map((posterior, l) => ({ ...posterior, priorOnly: priorOnly || isConstant(l) }));

  const length = series[0].length / chains;
  const byChain = (draws: Float64Array) =>
    Array.from({ length: chains }, (_, chain) => draws.subarray(chain * length, (chain + 1) * length));
  const ess = finite(Math.min(...series.map((draws) => effectiveSampleSize(byChain(draws)))));
  return { mu, zeta, theta, priorOnly, borrowedLocation: false, ess };
}

/** Times that suit both a linear and a log axis over the span, and are dense within 4 × `spread` of `centre`. */
export function timeGrid([first, last]: Span, centre: number, spread: number): number[] {
  const dense = spaced(centre - 4 * spread, centre + 4 * spread, 45).filter((y) => y > first - 2 && y < last);
  const times = [...[...spaced(first - 2, last, 35), ...dense].map(exp), ...spaced(0, exp(last), 25).slice(1)];
  return [...new Set(times.map((time) => rounded(time, 6)))].filter((time) => time > 0).sort((a, b) => a - b);
}

/** The mean and the quantiles of S(t) at x = 0, over draws of the mixing measure. */
export function baselineCurve(
  measures: Iterable<Atom[]>,
  kernels: Record<FittedKernelName, Kernel>,
  time: number[],
  level: number,
): BaselineCurve {
  const logTimes = time.map(log);
  const curves = Array.from(measures, (measure) => logTimes.map(new MixtureLaw(measure, kernels).survival([])));
  return curveOfDraws(curves, time, level);
}

/** The pointwise mean and band of some survival curves at these times, to five decimals. */
export function curveOfDraws(curves: readonly ArrayLike<number>[], time: number[], level: number): BaselineCurve {
  const points = time.map((_, at) => {
    const values = curves.map((curve) => curve[at]);
    return [mean(values), ...quantiles(values, tails(level))].map((value) => Math.round(value * 1e5) / 1e5);
  });
  const column = (j: number): number[] => points.map((point) => point[j]);
  return { time, mean: column(0), lower: column(1), upper: column(2) };
}
