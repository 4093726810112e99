// The figures of survival: each stratum's, and the whole cohort's.

import { MixtureLaw } from "../../mixture/predictive.js";
import { exp, log } from "../../numeric/elementary.js";
import { rounded } from "../../numeric/summaries.js";
import type { Analysis, Stratum } from "../../stratify/analysis.js";
import type { ObservedSurvival } from "../../stratify/strata/observed.js";
import type { BaselineCurve } from "../../stratify/strata/stratum.js";
import type { Dataset } from "../../survival/dataset.js";
import { recordedTime } from "../../survival/kaplan-meier.js";
import { type FittedKernelName, type KernelName, kernelsOfFit } from "../../survival/kernels.js";
import { withCommas } from "../../text.js";
import {
  colourOfGroup,
  type Layer,
  LEGEND,
  layer,
  logTicks,
  type Plot,
  palette,
  quantitative,
  tips,
} from "../page/chart.js";
import { type Block, type Blocks, prose, table, text } from "../page/document.js";
import { stratumName } from "./cells.js";
import { baselineBlocks, boxplots, paleRemark, parameterTable } from "./parameters.js";
import {
  across,
  bandedCurve,
  DASHED,
  grid,
  gridOf,
  onlyLargest,
  type PlotOptions,
  plot,
  type Size,
  strataColours,
  titled,
  usesLogTime,
  WIDTH,
} from "./plots.js";
import { intervalRemark } from "./rows.js";
import { intervalSentence } from "./sentences.js";
import { isRefitted, type Subject, uncured } from "./subject.js";

const STEPS = { type: "line", interpolate: "step-after", clip: true } as const;
const DASHED_LINE = { type: "line", ...DASHED, strokeWidth: 1.3, clip: true } as const;

/** The stretch of time that a survival plot shows. */
type TimeAxis = { from: number; to: number; isLog: boolean };

/** Which curve a point is of. `group` gives its colour, and `tip` tells it from the other curves. */
type Tag = { group?: string; tip: string };

/** The axis up to `to`, by default the last observed time. It starts at the first entry, or at or near 0. */
function timeAxis(analysis: Analysis, to?: number): TimeAxis {
  const { time, from } = analysis.kaplanMeier;
  const last = to ?? time[time.length - 1];
  const isLog = usesLogTime(analysis);
  return { from: from ?? (isLog ? Math.min(time[0], last / 10) / 1.5 : 0), to: last, isLog };
}

function curveEncoding({ from, to, isLog }: TimeAxis, timeName: string, width: number, title: string) {
  const y = { ...quantitative("survival"), scale: { domain: [0, 1] }, title, axis: { tickCount: 5 } };
  return { x: across("time", timeName, isLog, width, { domain: [from, to] }), y, detail: { field: "tip" }, ...tips };
}

/** A posterior mean and its band. */
function posteriorPoints(curve: BaselineCurve | null, { from }: TimeAxis, tag: Tag): object[] {
  if (!curve) return [];
  const { time, mean, lower, upper } = curve;
  const points = time.map((time, i) => ({ time, survival: mean[i], lower: lower[i], upper: upper[i], ...tag }));
  return from > 0 ? points : [{ time: 0, survival: 1, lower: 1, upper: 1, ...tag }, ...points];
}

/** The baseline survival of one set of parameters. */
function parametricPoints(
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
function observedPoints(curve: ObservedSurvival, { from }: TimeAxis, tag: Tag, start = 1): object[] {
  const steps = curve.time.map((time, at) => ({ time, survival: start * curve.survival[at], ...tag }));
  return [{ time: curve.from ?? Math.min(from, curve.time[0]), survival: start, ...tag }, ...steps];
}

/** A posterior mean at some time, between the times at which it is known. */
function meanAt({ time, mean }: BaselineCurve, at: number): number {
  const next = time.findIndex((known) => known >= at);
  if (next <= 0) return mean.at(next) ?? 1;
  return mean[next] + ((mean[next - 1] - mean[next]) * (time[next] - at)) / (time[next] - time[next - 1]);
}

/** Each stratum's posterior, and dashed: the true curves if they are known, or else those of maximum likelihood. */
function baselineLayers(analysis: Analysis, strata: Stratum[], axis: TimeAxis, options: PlotOptions): Layer[] {
  const { width, timeName = "time", truth = [], legend } = options;
  const { entryOf, color } = strataColours(analysis, { singles: false, legend });
  const encoding = curveEncoding(axis, timeName, width, "baseline survival");
  const tag = ({ stratum, label }: Stratum, of: string) => ({
    group: entryOf(label).name,
    tip: `stratum ${stratum}; ${of}`,
  });
  const posterior = strata.flatMap((stratum) => posteriorPoints(stratum.curve, axis, tag(stratum, "posterior")));
  const known = truth.flatMap((stratum, j) => parametricPoints(stratum, axis, { tip: `true stratum ${j + 1}` }));
  const fitted = (truth.length === 0 && isRefitted(analysis) ? strata : []).flatMap((stratum) => {
    const { maximumLikelihood: fit, kernel = analysis.settings.kernel as KernelName } = stratum;
    const { gammaShape } = analysis.settings;
    return fit.exists ? parametricPoints({ ...fit, kernel, gammaShape }, axis, tag(stratum, "maximum likelihood")) : [];
  });
  return [
    ...bandedCurve(posterior, { ...encoding, color }),
    layer(fitted, DASHED_LINE, { ...encoding, color }),
    layer(known, { ...DASHED_LINE, color: "black" }, encoding),
  ];
}

/** The time by which every stratum's baseline survival is below 0.02, if there is one. */
function horizon(strata: Stratum[]): number | undefined {
  const ends = strata.map(({ curve }) => curve?.time.find((_, at) => curve.mean[at] < 0.02) ?? Infinity);
  return ends.length > 0 && !ends.includes(Infinity) ? Math.max(...ends) : undefined;
}

/** The baseline survival of the ten largest strata, with credible bands, as far as the time `until`. */
export function survivalCurves(analysis: Analysis, options: PlotOptions & { until?: number }): Plot {
  const { coloured } = strataColours(analysis);
  const axis = timeAxis(analysis, options.until ?? horizon(coloured));
  return plot(options, baselineLayers(analysis, coloured, axis, options));
}

/** The Kaplan–Meier curves of the ten largest strata. */
function observedCurves({ analysis, timeName, curveName }: Subject, size: Size): Plot {
  const { coloured, color } = strataColours(analysis, { singles: false });
  const axis = timeAxis(analysis);
  const values = coloured.flatMap((stratum) =>
    observedPoints(stratum.kaplanMeier, axis, { group: stratumName(stratum), tip: stratumName(stratum) }),
  );
  const encoding = curveEncoding(axis, timeName, size.width, `${curveName} survival`);
  return plot(size, [layer(values, STEPS, { ...encoding, color })]);
}

/** One stratum's posterior, maximum likelihood and, in black, Kaplan–Meier, over the times in which they fall. */
function stratumPlot({ analysis, timeName, curveName }: Subject, stratum: Stratum, size: Size): Plot {
  const { kaplanMeier, curve } = stratum;
  const last = kaplanMeier.time[kaplanMeier.time.length - 1];
  const axis = timeAxis(analysis, Math.min(timeAxis(analysis).to, Math.max(last, horizon([stratum]) ?? Infinity)));
  const onset = curve?.time.find((_, at) => curve.mean[at] < 0.98) ?? last;
  if (axis.isLog) axis.from = Math.max(axis.from, Math.min(onset, kaplanMeier.time[0]) / 1.5);
  if (axis.to < 30 * axis.from) Object.assign(axis, { from: analysis.kaplanMeier.from ?? 0, isLog: false });
  // A curve that starts at a late entry is of those who survive to then, so it starts on the model's.
  const start = curve && kaplanMeier.from ? meanAt(curve, kaplanMeier.from) : 1;
  const encoding = curveEncoding(axis, timeName, size.width, "baseline survival");
  const observed = observedPoints(kaplanMeier, axis, { tip: curveName }, start);
  const layers = baselineLayers(analysis, [stratum], axis, { ...size, timeName, legend: false });
  layers.push(layer(observed, { ...STEPS, color: "black", strokeWidth: 1 }, encoding));
  return titled(stratumName(stratum) + (stratum.priorOnly ? " (prior only)" : ""), plot(size, layers));
}

export function survivalSection(subject: Subject): Blocks {
  const { analysis, timeName, level, curveName, figure } = subject;
  const { strata, kaplanMeier } = analysis;
  if (strata.length === 0) return [];
  const size = { width: WIDTH[2], height: 240 };
  const pair = [
    titled("The model", survivalCurves(analysis, { ...size, timeName, until: kaplanMeier.time.at(-1) })),
    titled("A description of the assigned rows", observedCurves(subject, size)),
  ];
  const dashed = isRefitted(analysis) ? "; dashed curves are maximum-likelihood fits, where they exist" : "";
  const ofPair =
    `Left: baseline survival, with pointwise ${level} credible bands${dashed}. Right: ${curveName} curves, which ignore the covariates. ` +
    "The rows were assigned by these same times, so those curves only describe them: the gaps between them are no evidence of strata.";
  const withCurve = uncured(analysis).filter(({ curve }) => curve);
  const each = gridOf(withCurve, (stratum, size) => stratumPlot(subject, stratum, size));
  const ofEach = `The same curves for each stratum, on its own time axis, with the ${curveName} description in black${kaplanMeier.from ? ", which starts on the model's at the first entry" : ""}.`;
  const ofBoxes = `Posterior medians and quartiles, with whiskers over the ${level} interval.`;
  const refit = isRefitted(analysis) && "The mixture is fitted again to each stratum alone.";
  return [
    text(prose(refit, intervalSentence(analysis))),
    baselineBlocks(analysis),
    figure("survival", grid(pair, 2), ofPair, onlyLargest(analysis, palette.length)),
    figure("survival-by-stratum", each, ofEach, onlyLargest(analysis)),
    parameterTable(analysis),
    withCurve.length > 1 &&
      figure("location-scale", boxplots(analysis, ["mu", "zeta"]), ofBoxes, paleRemark(strata), onlyLargest(analysis)),
  ];
}

/** The rows that have entered before a time, or are there from the start, and have not left before it. */
function atRisk({ y, entry }: Dataset, time: number): number {
  const hasEntered = (row: number): boolean => !entry || entry[row] === -Infinity || recordedTime(entry[row]) < time;
  return y.filter((end, row) => hasEntered(row) && recordedTime(end) >= time).length;
}

/** At most ten round times along an axis. */
function roundTimes({ from, to, isLog }: TimeAxis): number[] {
  if (isLog) return logTicks(from, to);
  const [step] = logTicks((to - from) / 9, to - from);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => rounded((first + i) * step, 12));
}

export function riskTable(data: Dataset, axis: TimeAxis, timeName: string): Block {
  const times = roundTimes(axis);
  const rows = [["rows at risk", ...times.map((time) => withCommas(atRisk(data, time)))]];
  const caption = `The curve is rough where few are at risk.${data.entry ? " A row counts from its entry on." : ""}`;
  return table({ columns: [timeName, ...times.map(String)], rows }, caption);
}

/** The Kaplan–Meier or Turnbull curve of all the rows, over the model's survival for them. Engine 1 stored only the former. */
export function checkOfFitSection({ analysis, data, timeName, level, curveName, figure }: Subject): Blocks {
  const { kaplanMeier, cohortSurvival = null } = analysis;
  const axis = timeAxis(analysis);
  const model = { name: "model", colour: "#0072b2" };
  const color = colourOfGroup([model, { name: curveName, colour: "black" }], { ...LEGEND, symbolType: "stroke" });
  const encoding = { ...curveEncoding(axis, timeName, WIDTH[1], "survival"), color };
  const fitted = posteriorPoints(cohortSurvival, axis, { group: model.name, tip: model.name });
  const observed = observedPoints(kaplanMeier, axis, { group: curveName, tip: curveName });
  const layers = [
    ...bandedCurve(fitted, encoding, { value: model.colour }),
    layer(observed, { ...STEPS, strokeWidth: 1.2 }, encoding),
  ];
  const caption = cohortSurvival
    ? `All the rows: the model's survival, averaged over their covariates, with its pointwise ${level} credible band, ` +
      `against the ${curveName} curve, which assumes no model. A long stretch of that curve outside the band is a sign of poor fit.`
    : `The ${curveName} curve of all the rows. This analysis was stored without the model's.`;
  const curves = plot({ width: WIDTH[1], height: 260 }, layers);
  if (curveName === "Turnbull") return figure("check-of-fit", curves, caption);
  return [figure("check-of-fit", curves, caption, intervalRemark(data)), riskTable(data, axis, timeName)];
}
