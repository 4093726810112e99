// One whole analysis: the fit, its verdict, each stratum's inference, and what a reader must be told.
import { InputError } from "../errors.js";
import { levelsWithoutEvents } from "../input/eventless.js";
import { expectedClusters } from "../mixture/expected-clusters.js";
import { mean, sum } from "../numeric/summaries.js";
import type { StratifyOptions } from "../settings/options.js";
import type { Spelling } from "../settings/setting.js";
import { type Dataset, subset } from "../survival/dataset.js";
import { type FittedKernelName, kernelsOfFit } from "../survival/kernels.js";
import { maximumLikelihood } from "../survival/maximum-likelihood.js";
import { plateauOf } from "../survival/plateau.js";
import { counted, withCommas } from "../text.js";
import type { Analysis, Stratum } from "./analysis.js";
import { hasConverged } from "./chains/convergence.js";
import { type Fitted, modelOf } from "./fitted.js";
import { effectsOf } from "./models/flexible/findings.js";
import { type Model, stackOf } from "./models/model.js";
import { type AnalysisSettings, plan, tunesGibbs } from "./plan.js";
import { finite } from "./posterior.js";
import type { OnProgress } from "./progress.js";
import { type Sampled, sample } from "./sampling.js";
import { effectOf } from "./strata/coefficients.js";
import { cohortSurvival, profileOf } from "./strata/cohort.js";
import { membershipsOf } from "./strata/memberships.js";
import { observedSurvival } from "./strata/observed.js";
import { probabilitiesOf } from "./strata/partition.js";
import { uncertaintyOf } from "./strata/uncertainty.js";
import { overallEffects, whoBelongs } from "./strata/who-belongs.js";
import { Threads } from "./threads.js";
import { doubtsAbout } from "./verdict/doubts.js";
import type { Verdict } from "./verdict/verdict.js";
import { warningsOf } from "./warnings.js";

/** How an analysis is run. None of it changes a number, unless the signal comes. */
export interface Hooks {
  /** Threads for the chains and the refits. With 1 and no signal, everything runs in the calling thread. */
  workers?: number;
  /** Hears the part of the work that is done, from 0 to 1, and what is under way. */
  onProgress?: OnProgress;
  /** Stops the sampling. The result is then that of the draws so far, and is marked `provisional`. */
  signal?: AbortSignal;
  optionName?: Spelling;
}

/** Adds to each stratum's posterior what its own rows say. */
function describeStrata(original: Dataset, fitted: Sampled, probabilities: number[]): Stratum[] {
  const { data, reported, covariates, strata, posteriors } = fitted;
  const { labels } = fitted.partition;
  const { kernel, gammaShape, intervals, model } = fitted.settings;
  const isShared = intervals === "chain" && model === "M1";
  const memberships =
    fitted.partition.memberships ??
    (intervals === "chain"
      ? membershipsOf(data, reported.sample, labels, strata).map(({ probabilities }) => probabilities)
      : undefined);
  return posteriors.map((posterior, label) => {
    const rows = [...labels.keys()].filter((row) => labels[row] === label);
    const chances = Object.entries(posterior.kernels ?? {}).sort(([, a], [, b]) => b - a);
    const likeliestKernel = (chances[0]?.[0] ?? (kernel === "mixed" ? "lognormal" : kernel)) as FittedKernelName;
    const lacking = levelsWithoutEvents(isShared ? original : subset(original, rows));
    return {
      stratum: label + 1,
      ...posterior,
      ...(!posterior.cured && { kernel: likeliestKernel }),
      meanProbability: mean(rows.map((row) => probabilities[row])),
      effects: posterior.theta.map((theta, l) => ({
        ...effectOf(theta, covariates[l]),
        ...(lacking[l] && { noEvents: true }),
      })),
      ...(memberships && { profile: profileOf(original, memberships[label]) }),
      maximumLikelihood: posterior.cured
        ? { exists: false, reason: "A cured stratum has no times." }
        : maximumLikelihood(subset(data, rows), kernelsOfFit(gammaShape)[likeliestKernel]),
      kaplanMeier: observedSurvival(subset(original, rows), fitted.unit),
    };
  });
}

/** For chains that run until they converge, a sentence on why they stopped. */
function endingOf({ reported: { chains: chainSet } }: Fitted): string[] {
  if (!chainSet.isOpenEnded) return [];
  const { temperedAfter, sweeps: iterations } = chainSet;
  const ending = hasConverged(chainSet.worst)
    ? `The chains converged after ${counted(iterations, "sweep")} each.`
    : `The chains reached their cap of ${withCommas(iterations)} sweeps each before they converged.`;
  if (temperedAfter === undefined) return [ending];
  return [`${ending} They were tempered after the first ${withCommas(temperedAfter)}, which had not been enough.`];
}

/** A note, if settings were given for the paper's mixtures and the verdict chose another model. */
function unusedSettings({ reported }: Fitted, planned: AnalysisSettings): string[] {
  if (!reported.sample.lasting || !tunesGibbs(planned)) return [];
  return [
    "The reported model is not one of the paper's mixtures, so the settings of their priors and moves do not act on it.",
  ];
}

/** All that follows from the draws. */
function findingsOf(original: Dataset, fitted: Sampled, notes: string[]) {
  const { verdict, settings, flexible, average } = fitted;
  const n = original.y.length;
  const probabilities = probabilitiesOf(fitted.partition, fitted.reported.sample);
  const strata = describeStrata(original, fitted, probabilities);
  const doubts = doubtsAbout(strata, verdict);
  const kaplanMeier = observedSurvival(original, fitted.unit);
  const model: Model = {
    ...modelOf(fitted, { labels: fitted.partition.labels, strata: fitted.strata }),
    lastTime: kaplanMeier.time.at(-1),
    ...(kaplanMeier.from && { firstEntry: kaplanMeier.from }),
  };
  const membership = whoBelongs(model, original);
  const events = sum(original.event);
  return {
    verdict,
    n,
    events,
    censored: n - events,
    settings,
    covariates: fitted.covariates,
    notes,
    strata: strata.map((stratum, label) => ({ ...stratum, doubt: doubts[label] })),
    singletons: n - sum(strata.map(({ size }) => size)),
    priorExpectedClusters: settings.prior === "single" ? 1 : expectedClusters(n, settings),
    kaplanMeier,
    cohortSurvival: cohortSurvival(model, fitted.data),
    ...(flexible && {
      flexible: {
        effects: effectsOf(flexible, fitted.data, fitted.covariates, settings.level),
        rhat: finite(flexible.chains.worst.rhat),
        ess: flexible.chains.worst.ess,
      },
    }),
    ...(fitted.reported.sample.lasting && fitted.strata > 1 && { isFiniteMixture: true as const }),
    ...(membership && { membership, overallEffects: overallEffects(model, original) }),
    plateau: plateauOf(fitted.data),
    ...(average && stackOf(model) && { average: average.map(({ model, weight }) => ({ model: model.title, weight })) }),
    ...uncertaintyOf(fitted, probabilities),
    model,
  };
}

/** One kernel's whole analysis of a checked data set. A verdict that another analysis of the same rows has reached can be handed on. */
export async function analyse(
  original: Dataset,
  options: StratifyOptions = {},
  { workers = 1, onProgress = () => {}, signal, optionName = String }: Hooks = {},
  knownVerdict?: Verdict,
): Promise<Analysis & { verdict: Verdict; model: Model }> {
  if (!Number.isInteger(workers) || workers < 1)
    throw new InputError(`${optionName("workers")} must be a whole number of at least 1, not ${workers}.`);
  if (signal !== undefined && !(signal instanceof AbortSignal)) throw new InputError("signal must be an AbortSignal.");
  const { settings: planned, notes } = plan(options, original.y.length, optionName);

  const threads = new Threads(
    Math.min(workers, Math.max(planned.chains, 4) * (planned.choose === "verdict" ? 2 : 1)),
    signal,
  );
  const fitted = await sample(original, planned, { threads, optionName, onProgress }, knownVerdict).finally(() =>
    threads.close(),
  );
  const ending = threads.isStopped ? [] : endingOf(fitted);
  const findings = {
    ...(threads.isStopped && { provisional: true as const }),
    ...findingsOf(original, fitted, [...notes, ...fitted.notes, ...ending, ...unusedSettings(fitted, planned)]),
  };
  return { warnings: warningsOf(findings, optionName), ...findings };
}
