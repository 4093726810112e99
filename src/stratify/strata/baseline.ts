import { MixtureLaw } from "../../mixture/predictive.js";
import type { Atom } from "../../mixture/random-measure.js";
import { exp, log } from "../../numeric/elementary.js";
import { mean, quantiles, rounded, spaced } from "../../numeric/summaries.js";
import type { FittedKernelName, Kernel } from "../../survival/kernels.js";
import { tails } from "../posterior.js";

/** The posterior mean of a baseline survival function, and its pointwise credible band, at rising times. */
export interface BaselineCurve {
  time: number[];
  mean: number[];
  lower: number[];
  upper: number[];
}

/** The least and the greatest log time of the whole data. */
export type Span = [number, number];

type Kernels = Record<FittedKernelName, Kernel>;

/** Times that suit both a linear and a log axis over the span, and are dense within 4 × `spread` of `centre`. */
export function timeGrid([first, last]: Span, centre: number, spread: number): number[] {
  const dense = spaced(centre - 4 * spread, centre + 4 * spread, 45).filter((y) => y > first - 2 && y < last);
  const times = [...[...spaced(first - 2, last, 35), ...dense].map(exp), ...spaced(0, exp(last), 25).slice(1)];
  return [...new Set(times.map((time) => rounded(time, 6)))].filter((time) => time > 0).sort((a, b) => a - b);
}

/** The mean and the quantiles of S(t) at x = 0, over draws of the mixing measure. */
export function baselineCurve(
  measures: Iterable<Atom[]>,
  kernels: Kernels,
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
