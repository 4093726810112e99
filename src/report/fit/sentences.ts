// What was fitted, what was found, and what follow-up can show, in words.

import { rounded } from "../../numeric/summaries.js";
import { keptDraws } from "../../settings/rules.js";
import type { Analysis } from "../../stratify/analysis.js";
import type { Dataset } from "../../survival/dataset.js";
import { type KernelName, kernelWords } from "../../survival/kernels.js";
import { counted, withCommas } from "../../text.js";
import { prose } from "../page/document.js";
import { decimals, significant } from "./cells.js";
import { isOnePopulation, isRefitted } from "./subject.js";

/** A kernel's name as it is written in a sentence. */
export const kernelInWords = (kernel: string): string => kernelWords[kernel as KernelName] ?? kernel;

/** What the reported partition is called. Only one that minimises a loss is optimal. */
export function partitionName({ settings }: Analysis): string {
  return settings.estimator === "likeliest" ? "estimated partition" : "optimal partition";
}

/** How the strata's intervals treat the partition. */
export function intervalSentence(analysis: Analysis): string {
  if (!isRefitted(analysis))
    return "The intervals and bands allow for the uncertainty about which rows are in which stratum.";
  return (
    "The intervals and bands take the partition as known. The strata were chosen from these same times, so the intervals " +
    "can be too narrow, and a test of a difference between the strata is not valid."
  );
}

/** What was found. */
export function findingSentence(analysis: Analysis): string {
  const { n, events, censored, strata, singletons } = analysis;
  const rows = `${counted(n, "row")} (${counted(events, "event")}, ${withCommas(censored)} censored)`;
  if (isOnePopulation(analysis)) return `The ${rows} are fitted as one stratum.`;
  const alone = singletons > 0 ? `, and ${counted(singletons, "single row")} in no stratum` : "";
  return `The ${partitionName(analysis)} of ${rows} has ${counted(strata.length, "stratum", "strata")}${alone}.`;
}

function kernelPhrase({ kernel, gammaShape = 1 }: Analysis["settings"]): string {
  if (kernel === "mixed") return "a kernel for each stratum";
  return kernel === "gamma"
    ? `generalised gamma kernel of shape ${rounded(gammaShape, 2)}`
    : `${kernelInWords(kernel)} kernel`;
}

const MODEL_WORDS: Record<string, string> = {
  M0: "no covariate effects",
  M1: "the strata share their covariate effects",
  M2: "each stratum has its own covariate effects",
};

function modelPhrase({ settings, covariates, isFiniteMixture, membership }: Analysis): string {
  if (isFiniteMixture)
    return `A finite mixture${membership ? ", whose shares are a multinomial logit of the covariates" : ""}`;
  const { model, prior, alpha, alphaPrior, discount } = settings;
  const meaning = covariates.length > 0 ? MODEL_WORDS[model] : "here without covariates";
  const mixture = `Model ${model} (${meaning}), ${kernelPhrase(settings)}`;
  const mass = alphaPrior ? `α ~ Gamma(${alphaPrior.shape}, ${alphaPrior.rate})` : `α = ${rounded(alpha, 4)}`;
  const regression = model === "M0" || covariates.length === 0 ? "" : ": an accelerated failure time regression";
  return {
    nig: `${mixture}, normalised inverse Gaussian prior (${mass})`,
    dp: `${mixture}, Dirichlet process prior (${mass})`,
    py: `${mixture}, Pitman–Yor prior (${mass}, σ = ${discount})`,
    mfm: `${mixture}, a prior on the number of strata`,
    single: `The plain model: one population, ${kernelPhrase(settings)}${regression}`,
  }[prior];
}

/** What was fitted, and for how long. */
export function modelSentence(analysis: Analysis): string {
  const { settings } = analysis;
  const { chains, iterations, burnIn, seed } = settings;
  return (
    `${modelPhrase(analysis)}. ` +
    `${counted(chains, "chain")} of ${counted(iterations, "sweep")}, ${withCommas(burnIn)} of them burn-in; ` +
    `${counted(keptDraws(settings) * chains, "draw")} kept; seed ${seed}.`
  );
}

/** Whether follow-up is long enough to show a plateau, and what "cured" means if a stratum is. */
export function plateauSentence({ plateau, strata, verdict }: Analysis): string {
  if (!plateau) return "";
  const { isShown, from, to, atRisk, events, survival } = plateau;
  const late = `between times ${significant(from)} and ${significant(to)}, with ${withCommas(atRisk)} at risk at first, there ${events === 1 ? "is" : "are"} ${counted(events, "event")}`;
  if (!isShown) return `Follow-up does not show a plateau, so no cure can be claimed${atRisk > 0 ? `: ${late}` : ""}.`;
  const shown = `Follow-up is long enough to show a plateau, at a survival of ${decimals(survival, 2)}: ${late}.`;
  const meaning = `"Cured" can only mean no event within follow-up: the data do not say what happens after time ${significant(to)}.`;
  // Under the paper's preset, the verdict can be for a cure that the strata do not have.
  const isClaimed =
    strata.some(({ cured }) => cured) || verdict?.models.some(({ chosen, family }) => chosen && family === "cure");
  return `${shown} ${isClaimed ? meaning : "But the reported model has no cured stratum."}`;
}

/** What delayed entry means for the results. */
export function entrySentence({ kaplanMeier: { from }, strata }: Analysis, { entry }: Dataset): string {
  if (!entry) return "";
  const late = entry.filter(Number.isFinite).length;
  return prose(
    `${late === entry.length ? "Every row enters late, and is" : `Of the rows, ${withCommas(late)} enter late. Each is`} at risk only from its entry.`,
    from &&
      `Nobody is seen before time ${significant(from)}: observed curves and medians are those of survivors to then, and what the model says of earlier times is extrapolated.`,
    strata.length > 1 &&
      "Shares are those among the rows, which survived to enter. Odds and probabilities of membership are those at time 0.",
  );
}
