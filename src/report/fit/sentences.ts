// What was fitted and what was found, in words.
import { rounded } from "../../numeric/summaries.js";
import { keptDraws } from "../../settings/rules.js";
import type { Analysis } from "../../stratify/analysis.js";
import { type KernelName, kernelWords } from "../../survival/kernels.js";
import { counted, withCommas } from "../../text.js";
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
  return kernel === "gamma" ? `generalised gamma kernel of shape ${rounded(gammaShape, 2)}` : `${kernel} kernel`;
}

function modelPhrase({ settings, covariates, isFiniteMixture, membership }: Analysis): string {
  if (isFiniteMixture)
    return `A finite mixture${membership ? ", whose shares are a multinomial logit of the covariates" : ""}`;
  const { model, prior, alpha, alphaPrior, discount } = settings;
  const mixture = `Model ${model}, ${kernelPhrase(settings)}`;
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
