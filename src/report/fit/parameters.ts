// Each stratum's location and scale, and the baseline at which they hold.
import type { Analysis, Stratum } from "../../stratify/analysis.js";
import { percent } from "../../text.js";
import { type Block, table, text } from "../page/document.js";
import { besideSpread, decimals, significant, stratumCell, tableOf, withInterval } from "./cells.js";
import { kernelInWords } from "./sentences.js";
import { isOnePopulation, isRefitted, uncured } from "./subject.js";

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
  const remarks = [
    priorOnly && "Prior only.",
    borrowedLocation && "The prior of μ comes from the whole data.",
    !fit.exists && `No ML estimate. ${fit.reason}`,
  ];
  return remarks.filter(Boolean).join(" ");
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
  const comparison =
    isRefitted(analysis) || isOnePopulation(analysis)
      ? "Where the two differ much, the prior is at work."
      : "Those fit the assigned rows alone, and so only describe them.";
  const caption =
    "The mean μ and the standard deviation ζ of log time at baseline: posterior medians, and maximum-likelihood (ML) estimates. " +
    `${comparison} ESS is the least effective sample size of the parameters.` +
    (hasOwnKernels
      ? " A kernel is the law of a stratum's times, with its posterior probability if that is below 1."
      : "");
  return table(tableOf(rows), caption);
}
