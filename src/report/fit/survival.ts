// The figures of survival: each stratum's, and the whole cohort's.

import type { Analysis, Stratum } from "../../stratify/analysis.js";
import type { KernelName } from "../../survival/kernels.js";
import { type Layer, layer, type Plot, palette } from "../page/chart.js";
import { type Blocks, prose, text } from "../page/document.js";
import { stratumName } from "./cells.js";
import {
  curveEncoding,
  meanAt,
  observedPoints,
  parametricPoints,
  posteriorPoints,
  STEPS,
  type TimeAxis,
  timeAxis,
} from "./curves.js";
import { baselineBlocks, boxplots, paleRemark, parameterTable } from "./parameters.js";
import {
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
  WIDTH,
} from "./plots.js";
import { intervalSentence } from "./sentences.js";
import { isRefitted, type Subject, uncured } from "./subject.js";

const DASHED_LINE = { type: "line", ...DASHED, strokeWidth: 1.3, clip: true } as const;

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
