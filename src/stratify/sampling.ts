// All the sampling of one analysis, in order: the verdict, the reported model's chains, and a refit to each stratum.
import type { Dataset } from "../survival/dataset.js";
import { type Fitted, fitModels, verdictOn, withPartition } from "./fitted.js";
import { Interrupted } from "./job.js";
import type { AnalysisSettings, ReportedSettings } from "./plan.js";
import { inParts, longerBy, type OnProgress } from "./progress.js";
import { type ChainStratum, strataFromChains } from "./strata/chain-strata.js";
import { inOrder } from "./strata/partition.js";
import { refitStrata } from "./strata/refit.js";
import type { StratumInference } from "./strata/stratum.js";
import type { Threads } from "./threads.js";
import type { Means, Verdict } from "./verdict/verdict.js";

export interface Sampled extends Fitted {
  verdict: Verdict;
  /** Those that the results follow. A refit that was interrupted leaves the intervals to the chains. */
  settings: ReportedSettings;
  posteriors: (StratumInference & Partial<ChainStratum>)[];
}

/** What the refits take, as a share of the threads' time for the first chains, and how much of that the largest takes. */
const REFITS = { cost: 0.2, largest: 0.65 };

/** Adds the refits to the time that the first chains have left. */
function withRefits(onProgress: OnProgress, { chains }: AnalysisSettings, threads: Threads): OnProgress {
  const ratio = (REFITS.cost * Math.max(REFITS.largest, threads.waitFor(2, 1))) / threads.waitFor(chains, 1);
  let ofChains = 0;
  return (share, stage, isOpenEnded, { left } = {}) => {
    if (left && share < 0.99 && !isOpenEnded) ofChains = left.seconds / (1 - share);
    onProgress(share, stage, isOpenEnded, { left: longerBy(ratio * ofChains, left) });
  };
}

/** A refit to each stratum's rows alone, if the settings ask for one and it is not interrupted. */
async function refits(fitted: Fitted, planned: AnalysisSettings, threads: Threads, onProgress: OnProgress) {
  const { settings } = fitted.reported;
  if (settings.intervals === "chain" || settings.prior === "single" || threads.isStopped) return undefined;
  const length = planned.stop === "converged" ? settings : { ...planned, model: settings.model };
  const options = { level: settings.level, curves: true };
  return refitStrata(fitted.data, fitted.partition.labels, length, options, threads, (share, { left }) =>
    onProgress(share, "fitting each stratum", false, {
      left: share > 0.02 ? { seconds: left, isLeast: false } : undefined,
    }),
  ).catch((error) => void Interrupted.resultsOf(error));
}

/** A verdict that does not choose the model comes first, so that it can be shown while the longer chains run. */
export async function sample(
  original: Dataset,
  planned: AnalysisSettings,
  means: Means,
  known?: Verdict,
): Promise<Sampled> {
  const { threads } = means;
  // The parts of the work end at these rough shares of the whole.
  const part = inParts(means.onProgress);
  const judged = planned.choose === "verdict" || known ? 0 : 0.1;
  const sampled = planned.intervals === "chain" ? 1 : 0.8;

  // The verdict's own forecast would leave out all that follows it.
  const onVerdict: OnProgress = (share, stage, _, { verdict } = {}) =>
    part(0, judged)(share, `the verdict: ${stage}`, true, { verdict });
  const first = judged > 0 ? await verdictOn(original, planned, { ...means, onProgress: onVerdict }) : known;

  const onChains = part(judged, sampled);
  const onProgress = planned.choose === "model" && sampled < 1 ? withRefits(onChains, planned, threads) : onChains;
  const models = withPartition(await fitModels(original, planned, { ...means, onProgress }), planned.estimator);
  const fitted = {
    ...models,
    partition: inOrder(models.data, models.partition),
    verdict: (models.verdict ?? first) as Verdict,
  };

  const { settings, sample } = fitted.reported;
  const refitted = await refits(fitted, planned, threads, part(sampled, 1));
  part(1, 1)(1, "summarising the draws", true);
  if (refitted) return { ...fitted, settings, posteriors: refitted };
  const posteriors = strataFromChains(fitted.data, sample, fitted.partition.labels, {
    level: settings.level,
    curves: true,
  });
  return { ...fitted, settings: { ...settings, intervals: "chain" }, posteriors };
}
