// The figures of survival: each stratum's, and the whole cohort's.
import type { Analysis, Stratum } from "../../stratify/analysis.js";
import type { KernelName } from "../../survival/kernels.js";
import { type Block, text } from "../page/document.js";
import { palette } from "../page/theme.js";
import { boxplots, paleRemark } from "./boxplots.js";
import { stratumName } from "./cells.js";
import {
  curveEncoding,
  meanAt,
  observedPoints,
  parametricPoints,
  posteriorPoints,
  type TimeAxis,
  timeAxis,
} from "./curves.js";
import { riskTable } from "./follow-up.js";
import { baselineBlocks, parameterTable } from "./parameters.js";
import {
  bandedCurve,
  colourOfGroup,
  DASHED,
  grid,
  gridOf,
  type Layer,
  LEGEND,
  layer,
  legendOf,
  onlyLargest,
  type Plot,
  type PlotOptions,
  plot,
  type Size,
  titled,
  WIDTH,
} from "./plots.js";
import { intervalRemark } from "./scatter.js";
import { intervalSentence } from "./sentences.js";
import { isRefitted, type Subject, uncured } from "./subject.js";

const STEPS = { type: "line", interpolate: "step-after", clip: true } as const;
const DASHED_LINE = { type: "line", ...DASHED, strokeWidth: 1.3, clip: true } as const;

/** Each stratum's posterior, and dashed: the true curves if they are known, or else those of maximum likelihood. */
function baselineLayers(analysis: Analysis, strata: Stratum[], axis: TimeAxis, options: PlotOptions): Layer[] {
  const { width, timeName = "time", truth = [], legend } = options;
  const { entryOf, color } = legendOf(analysis, { singles: false, legend });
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
  const { coloured } = legendOf(analysis);
  return plot(
    options,
    baselineLayers(analysis, coloured, timeAxis(analysis, options.until ?? horizon(coloured)), options),
  );
}

/** The Kaplan–Meier curves of the ten largest strata. */
function observedCurves({ analysis, timeName, curveName }: Subject, size: Size): Plot {
  const { coloured, color } = legendOf(analysis, { singles: false });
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
  const layers = [
    ...baselineLayers(analysis, [stratum], axis, { ...size, timeName, legend: false }),
    layer(
      observedPoints(kaplanMeier, axis, { tip: curveName }, start),
      { ...STEPS, color: "black", strokeWidth: 1 },
      encoding,
    ),
  ];
  return titled(stratumName(stratum) + (stratum.priorOnly ? " (prior only)" : ""), plot(size, layers));
}

export function survivalSection(subject: Subject): Block[] {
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
  const ofBoxes = `Posterior medians and quartiles, with whiskers over the ${level} interval.${paleRemark(strata)}`;
  return [
    text(
      `${isRefitted(analysis) ? "The mixture is fitted again to each stratum alone. " : ""}${intervalSentence(analysis)}`,
    ),
    ...baselineBlocks(analysis),
    figure("survival", grid(pair, 2), ofPair + onlyLargest(analysis, palette.length)),
    figure("survival-by-stratum", each, ofEach + onlyLargest(analysis)),
    parameterTable(analysis),
    ...(withCurve.length > 1
      ? [figure("location-scale", boxplots(analysis, ["mu", "zeta"]), ofBoxes + onlyLargest(analysis))]
      : []),
  ];
}

/** The Kaplan–Meier or Turnbull curve of all the rows, over the model's survival for them. Engine 1 stored only the former. */
export function checkOfFitSection({ analysis, data, timeName, level, curveName, figure }: Subject): Block[] {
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
  const remark = curveName === "Turnbull" ? "" : intervalRemark(data);
  return [
    figure("check-of-fit", plot({ width: WIDTH[1], height: 260 }, layers), caption + remark),
    ...(curveName === "Turnbull" ? [] : [riskTable(data, axis, timeName)]),
  ];
}
