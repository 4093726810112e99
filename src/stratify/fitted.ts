// The core of an analysis: from a data set to its models, its verdict and its partition.
import { evenlySpaced, sum } from "../numeric/summaries.js";
import { blocksOf } from "../partition/draws.js";
import type { Dataset } from "../survival/dataset.js";
import type { Rounds } from "./chains/rounds.js";
import type { Recording } from "./chains/segment.js";
import type { AnyCandidate } from "./models/families.js";
import { type StrataModel, type Tied, UNTIED } from "./models/family.js";
import { plainRegression } from "./models/finite/family.js";
import { type FlexibleModel, flexiblePopulation } from "./models/flexible/family.js";
import { MixtureModel } from "./models/mixture/family.js";
import { MODEL_FORMAT, type Model } from "./models/model.js";
import { type Prepared, prepare } from "./models/prepare.js";
import { stack, WORTH_AVERAGING } from "./models/stacking.js";
import { type AnalysisSettings, verdictPlan } from "./plan.js";
import { type Partition, partitionOf } from "./strata/partition.js";
import type { Entrant } from "./verdict/contest.js";
import { type Means, reachVerdict, type Verdict } from "./verdict/verdict.js";

/** A model's part in the predictions. */
export interface Weighted {
  weight: number;
  model: AnyCandidate;
}

/** The models of one data set, with their chains run. */
export interface Models extends Prepared {
  /** The model whose strata are reported. */
  reported: StrataModel;
  /** The flexible population, if it was fitted and there are no strata to report. */
  flexible?: FlexibleModel;
  /** The models that predict survival, unless the reported one does so alone. */
  average?: Weighted[];
  /** Present if it chose the model. */
  verdict?: Verdict;
}

export interface Fitted extends Models {
  /** Labels from `strata` on are single rows, once they are in order. */
  partition: Partition;
  strata: number;
}

/** The draws that a saved model keeps: at most so many of the reported model, and so many in all of an average. */
const SAVED_DRAWS = { reported: 1000, average: 600 };

/** The stacked average of the entrants, if it predicts better than the reported one. */
function averageOf(entrants: Entrant[], reported: Entrant<StrataModel>): Weighted[] | undefined {
  // A share of cures from one model could contradict survival from another.
  if (reported.model.hasCure) return undefined;
  const { weights, logScore } = stack(entrants.map(({ scores }) => scores));
  if (logScore < sum(reported.scores) + WORTH_AVERAGING) return undefined;
  return entrants.map(({ model }, k) => ({ model, weight: weights[k] })).filter(({ weight }) => weight > 0);
}

/** The verdict on data whose analysis has other settings than the verdict's own. */
export async function verdictOn(original: Dataset, settings: AnalysisSettings, means: Means): Promise<Verdict> {
  const own = verdictPlan(settings, original.y.length);
  return (await reachVerdict(original, prepare(original, own).data, own, means)).verdict;
}

/** Runs the chains of the model that the settings give, or of all that the verdict compares. */
export async function fitModels(
  original: Dataset,
  settings: AnalysisSettings,
  means: Means,
  recording: Recording = "parameters",
): Promise<Models> {
  const prepared = prepare(original, settings);
  const { data } = prepared;
  const run = (chains: Rounds, stage: string): Promise<void> =>
    chains.finish(means.threads, (sweeps) => {
      const { isOpenEnded, mostSweeps } = chains;
      const work = chains.timeToConverge();
      const left = work && { ...work, seconds: means.threads.waitFor(settings.chains, work.seconds) };
      means.onProgress(sweeps / mostSweeps, isOpenEnded ? `sampling, ${chains.extent(sweeps)}` : stage, isOpenEnded, {
        left,
      });
    });

  if (settings.choose === "verdict") {
    const { contest, verdict } = await reachVerdict(original, data, settings, means);
    const { entrants, plain, winner } = contest;
    const reported = winner ?? plain;
    return {
      ...prepared,
      reported: reported.model,
      flexible: winner ? undefined : contest.flexible.model,
      average: averageOf(
        entrants.filter((entrant) => contest.mayWin(entrant) && !entrant.model.chains.isBurningIn),
        reported,
      ),
      verdict,
    };
  }
  if (settings.choose === "flexible") {
    const [reported, flexible] = await Promise.all([
      plainRegression.start(data, settings, means.threads),
      flexiblePopulation.start(data, settings, means.threads),
    ]);
    for (const { chains } of [reported, flexible]) await run(chains, "sampling");
    return { ...prepared, reported, flexible, average: [{ weight: 1, model: flexible }] };
  }
  const reported = new MixtureModel(data, settings, recording);
  await run(reported.chains, "sampling partitions");
  return { ...prepared, reported };
}

/** Estimates the reported model's partition. */
export function withPartition(models: Models, estimator: AnalysisSettings["estimator"]): Fitted {
  const partition = partitionOf(models.reported, estimator);
  const strata = blocksOf(partition.labels).filter((rows) => rows.length > 1).length;
  return { ...models, partition, strata };
}

/** The model to save. Without a partition it can predict survival, and has no strata. */
export function modelOf({ reported, average, covariates, unit, data }: Models, tied: Tied = UNTIED): Model {
  const { form: _, ...mixture } = reported.save(SAVED_DRAWS.reported, tied);
  const { level } = reported.settings;
  const common = {
    covariates,
    strata: tied.strata,
    level,
    resolution: unit,
    ...(data.rounded && { rounded: data.rounded }),
  };
  // A model from which an earlier release predicts rightly keeps that release's format.
  const isNew = data.rounded || data.entry || mixture.draws[0].some(({ odds, cured }) => odds || cured);
  if (!average) return { format: isNew ? MODEL_FORMAT : 1, ...common, ...mixture };

  // A model with too few draws for its weight makes all the parts smaller.
  const parts = average.map(({ model, weight }) => model.save(Math.max(2, Math.ceil(weight * SAVED_DRAWS.average))));
  const total = Math.min(...parts.map(({ draws }, k) => draws.length / average[k].weight));
  const thinned = <Part extends { draws: unknown[] }>(part: Part, k: number): Part => ({
    ...part,
    draws: evenlySpaced(part.draws, Math.max(2, Math.round(average[k].weight * total))),
  });
  return { format: MODEL_FORMAT, ...common, ...mixture, stack: parts.map(thinned) };
}
