// Survival curves as the points of a plot.

import { MixtureLaw } from "../../mixture/predictive.js";
import { exp, log } from "../../numeric/elementary.js";
import { rounded } from "../../numeric/summaries.js";
import type { Analysis } from "../../stratify/analysis.js";
import type { ObservedSurvival } from "../../stratify/strata/observed.js";
import type { BaselineCurve } from "../../stratify/strata/stratum.js";
import { type FittedKernelName, kernelsOfFit } from "../../survival/kernels.js";
import { quantitative, tips } from "../page/chart.js";
import { across, usesLogTime } from "./plots.js";

export const STEPS = { type: "line", interpolate: "step-after", clip: true } as const;

/** The stretch of time that a survival plot shows. */
export type TimeAxis = { from: number; to: number; isLog: boolean };

/** Which curve a point is of. `group` gives its colour, and `tip` tells it from the other curves. */
type Tag = { group?: string; tip: string };

/** The axis up to `to`, by default the last observed time. It starts at the first entry, or at or near 0. */
export function timeAxis(analysis: Analysis, to?: number): TimeAxis {
  const { time, from } = analysis.kaplanMeier;
  const last = to ?? time[time.length - 1];
  const isLog = usesLogTime(analysis);
  return { from: from ?? (isLog ? Math.min(time[0], last / 10) / 1.5 : 0), to: last, isLog };
}

export function curveEncoding({ from, to, isLog }: TimeAxis, timeName: string, width: number, title: string) {
  const y = { ...quantitative("survival"), scale: { domain: [0, 1] }, title, axis: { tickCount: 5 } };
  return { x: across("time", timeName, isLog, width, { domain: [from, to] }), y, detail: { field: "tip" }, ...tips };
}

/** A posterior mean and its band. */
export function posteriorPoints(curve: BaselineCurve | null, { from }: TimeAxis, tag: Tag): object[] {
  if (!curve) return [];
  const { time, mean, lower, upper } = curve;
  const points = time.map((time, i) => ({ time, survival: mean[i], lower: lower[i], upper: upper[i], ...tag }));
  return from > 0 ? points : [{ time: 0, survival: 1, lower: 1, upper: 1, ...tag }, ...points];
}

/** The baseline survival of one set of parameters. */
export function parametricPoints(
  { kernel, mu, zeta, gammaShape }: { kernel: FittedKernelName; mu: number; zeta: number; gammaShape?: number },
  { from, to }: TimeAxis,
  tag: Tag,
): object[] {
  const around = Array.from({ length: 61 }, (_, i) => exp(mu + zeta * (i / 6 - 6)));
  const times = [from, ...around.filter((time) => time > from && time < to), to];
  const law = new MixtureLaw([{ weight: 1, kernel, mu, zeta, theta: [] }], kernelsOfFit(gammaShape));
  const values = times.map(log).map(law.survival([]));
  return times.map((time, at) => ({ time: rounded(time, 6), survival: time > 0 ? rounded(values[at], 5) : 1, ...tag }));
}

/** A Kaplan–Meier curve, to be drawn in steps from its first entry, where it has the value `start`. */
export function observedPoints(curve: ObservedSurvival, { from }: TimeAxis, tag: Tag, start = 1): object[] {
  const steps = curve.time.map((time, at) => ({ time, survival: start * curve.survival[at], ...tag }));
  return [{ time: curve.from ?? Math.min(from, curve.time[0]), survival: start, ...tag }, ...steps];
}

/** A posterior mean at some time, between the times at which it is known. */
export function meanAt({ time, mean }: BaselineCurve, at: number): number {
  const next = time.findIndex((known) => known >= at);
  if (next <= 0) return mean.at(next) ?? 1;
  return mean[next] + ((mean[next - 1] - mean[next]) * (time[next] - at)) / (time[next] - time[next - 1]);
}
