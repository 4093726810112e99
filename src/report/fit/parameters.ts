// Each stratum's parameters, as boxplots and as a table, and the baseline at which they hold.

import type { Analysis, Stratum } from "../../stratify/analysis.js";
import { percent } from "../../text.js";
import { layer, type Plot, quantitative, tips } from "../page/chart.js";
import { type Block, prose, table, text } from "../page/document.js";
import { besideSpread, decimals, significant, stratumCell, tableOf, withInterval } from "./cells.js";
import { cutToFit, DASHED, drawnStrata, grid, type PlotOptions, plot, strataColours, WIDTH } from "./plots.js";
import { kernelInWords } from "./sentences.js";
import { isComparable, isOnePopulation, uncured } from "./subject.js";

/** μ, ζ, or the coefficient of the covariate with this index. */
type Parameter = "mu" | "zeta" | number;

function pick<T>(from: { mu: T; zeta: T; theta: T[] }, parameter: Parameter): T {
  return typeof parameter === "number" ? from.theta[parameter] : from[parameter];
}

/** Each stratum's posterior of one parameter: median, quartiles, and whiskers to the ends of the credible interval. */
export function posteriorBoxplot(analysis: Analysis, parameter: Parameter, options: PlotOptions): Plot {
  const { entryOf } = strataColours(analysis);
  const isCoefficient = typeof parameter === "number";
  const boxes = uncured({ strata: drawnStrata(analysis) }).map((one) => {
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
  const scale = { zero: false, padding: 8 };
  const y = (field: string) => ({ ...quantitative(field), title, scale, axis: { tickCount: 6 } });
  const paint = { fill: { field: "colour", scale: null }, fillOpacity: { ...quantitative("opacity"), scale: null } };
  const box = { x, y: y("first"), y2: { field: "third" }, ...paint, ...tips };
  const size = Math.min(36, (0.7 * options.width) / boxes.length);
  const median = { type: "tick", size, color: "black", thickness: 1.5, opacity: 1, aria: false } as const;
  return plot(options, [
    layer(isCoefficient ? [{ at: 0 }] : [], { type: "rule", color: "#999999", aria: false }, { y: y("at") }),
    layer(boxes, { type: "rule", aria: false }, { x, y: y("lower"), y2: { field: "upper" } }),
    layer(boxes, { type: "bar", size, stroke: "#333333", strokeWidth: 0.7 }, box),
    layer(boxes, median, { x, y: y("median") }),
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
export const paleRemark = (posteriors: { priorOnly: boolean }[]) =>
  posteriors.some(({ priorOnly }) => priorOnly) && "A pale box rests on the prior alone.";

/** Where the baseline is, in words and, if it is at the covariates' means, in numbers. */
export function baselineBlocks(analysis: Analysis): Block[] {
  const { settings, covariates } = analysis;
  if (covariates.length === 0 || settings.model === "M0")
    return [text("No covariate enters the model, so the baseline is the stratum's whole survival.")];
  if (!settings.standardize) return [text("Baseline means every covariate at 0.")];
  const whose = isOnePopulation(analysis) ? "" : " over all the rows, not over the stratum's";
  const rows = covariates.map(({ name, baseline, scale }) => ({
    covariate: name,
    "baseline (mean)": besideSpread(baseline, scale, 4),
    SD: significant(scale, 4),
  }));
  return [text(`Baseline means every covariate at its mean${whose}.`), table(tableOf(rows))];
}

function remarksOn({ maximumLikelihood: fit, priorOnly, borrowedLocation }: Stratum): string {
  return prose(
    priorOnly && "Prior only.",
    borrowedLocation && "The prior of μ comes from the whole data.",
    !fit.exists && `No ML estimate. ${fit.reason}`,
  );
}

/** The law of a stratum's times or, if the draws differ, each law with its posterior probability. */
function kernelsOf({ kernels = {} }: Stratum): string {
  const likely = Object.entries(kernels).filter(([, chance]) => chance >= 0.005);
  likely.sort(([, a], [, b]) => b - a);
  return likely.map(([name, chance]) => kernelInWords(name) + (chance < 1 ? ` ${decimals(chance, 2)}` : "")).join(", ");
}

/** The posterior medians and intervals of μ and ζ, beside their maximum-likelihood estimates. */
export function parameterTable(analysis: Analysis): Block {
  const level = percent(analysis.settings.level);
  const hasOwnKernels = analysis.settings.kernel === "mixed";
  const rows = uncured(analysis).map((stratum) => {
    const { mu, zeta, maximumLikelihood: fit, ess } = stratum;
    return {
      stratum: stratumCell(stratum),
      kernel: hasOwnKernels ? kernelsOf(stratum) : undefined,
      [`μ (${level} interval)`]: withInterval(mu, decimals),
      [`ζ (${level} interval)`]: withInterval(zeta, decimals),
      "ML μ": fit.exists ? decimals(fit.mu) : null,
      "ML ζ": fit.exists ? decimals(fit.zeta) : null,
      ESS: decimals(ess, 0),
      remarks: remarksOn(stratum),
    };
  });
  const caption = prose(
    "The mean μ and the standard deviation ζ of log time at baseline: posterior medians, and maximum-likelihood (ML) estimates.",
    isComparable(analysis)
      ? "Where the two differ much, the prior is at work."
      : "Those fit the assigned rows alone, and so only describe them.",
    "ESS is the least effective sample size of the parameters.",
    hasOwnKernels && "A kernel is the law of a stratum's times, with its posterior probability if that is below 1.",
  );
  return table(tableOf(rows), caption);
}
