import type { Analysis } from "../../stratify/analysis.js";
import { percent } from "../../text.js";
import { quantitative, tips } from "../page/chart.js";
import { significant, withInterval } from "./cells.js";
import {
  cutToFit,
  DASHED,
  drawnStrata,
  grid,
  layer,
  legendOf,
  type Plot,
  type PlotOptions,
  plot,
  WIDTH,
} from "./plots.js";

/** μ, ζ, or the coefficient of the covariate with this index. */
type Parameter = "mu" | "zeta" | number;

function pick<T>(from: { mu: T; zeta: T; theta: T[] }, parameter: Parameter): T {
  return typeof parameter === "number" ? from.theta[parameter] : from[parameter];
}

/** Each stratum's posterior of one parameter: median, quartiles, and whiskers to the ends of the credible interval. */
export function posteriorBoxplot(analysis: Analysis, parameter: Parameter, options: PlotOptions): Plot {
  const { entryOf } = legendOf(analysis);
  const isCoefficient = typeof parameter === "number";
  const boxes = drawnStrata(analysis)
    .filter(({ cured }) => !cured)
    .map((one) => {
      const { stratum, label } = one;
      const posterior = pick(one, parameter);
      const { priorOnly } = isCoefficient ? one.theta[parameter] : one;
      const [first, third] = posterior.quartiles;
      const summary = `median (${percent(analysis.settings.level)} interval); ${withInterval(posterior, significant)}`;
      const tip = `stratum ${stratum}; ${summary}${priorOnly ? "; prior only" : ""}`;
      return { stratum, ...posterior, first, third, colour: entryOf(label).colour, opacity: priorOnly ? 0.15 : 1, tip };
    });
  const truths = [...new Set(options.truth?.map((stratum) => pick(stratum, parameter) ?? 0))].map((at) => ({ at }));

  const title = isCoefficient
    ? `θ, ${cutToFit(analysis.covariates[parameter].name)}`
    : { mu: "location μ", zeta: "scale ζ" }[parameter];
  const x = { field: "stratum", type: "ordinal", axis: { labelAngle: 0, labelOverlap: true } } as const;
  const y = (field: string) => ({
    ...quantitative(field),
    title,
    scale: { zero: false, padding: 8 },
    axis: { tickCount: 6 },
  });
  const paint = { fill: { field: "colour", scale: null }, fillOpacity: { ...quantitative("opacity"), scale: null } };
  const box = { x, y: y("first"), y2: { field: "third" }, ...paint, ...tips };
  const size = Math.min(36, (0.7 * options.width) / boxes.length);
  return plot(options, [
    layer(isCoefficient ? [{ at: 0 }] : [], { type: "rule", color: "#999999", aria: false }, { y: y("at") }),
    layer(boxes, { type: "rule", aria: false }, { x, y: y("lower"), y2: { field: "upper" } }),
    layer(boxes, { type: "bar", size, stroke: "#333333", strokeWidth: 0.7 }, box),
    layer(
      boxes,
      { type: "tick", size, color: "black", thickness: 1.5, opacity: 1, aria: false },
      { x, y: y("median") },
    ),
    layer(truths, { type: "rule", color: "black", ...DASHED, aria: false }, { y: y("at") }),
  ]);
}

/** A plot for each of some parameters. Many strata need wider plots. */
export function boxplots(analysis: Analysis, parameters: Parameter[]) {
  const columns = analysis.strata.length > 4 ? 2 : 3;
  const plots = parameters.map((one) => posteriorBoxplot(analysis, one, { width: WIDTH[columns], height: 180 }));
  return grid(plots, columns);
}

/** A caption's remark, if some box is pale. */
export const paleRemark = (posteriors: { priorOnly: boolean }[]): string =>
  posteriors.some(({ priorOnly }) => priorOnly) ? " A pale box rests on the prior alone." : "";
