// The model against the observed survival of all the rows.

import { rounded } from "../../numeric/summaries.js";
import type { Dataset } from "../../survival/dataset.js";
import { recordedTime } from "../../survival/kaplan-meier.js";
import { withCommas } from "../../text.js";
import { colourOfGroup, LEGEND, layer, logTicks } from "../page/chart.js";
import { type Block, type Blocks, table } from "../page/document.js";
import { curveEncoding, observedPoints, posteriorPoints, STEPS, type TimeAxis, timeAxis } from "./curves.js";
import { bandedCurve, plot, WIDTH } from "./plots.js";
import { intervalRemark } from "./rows.js";
import type { Subject } from "./subject.js";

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
