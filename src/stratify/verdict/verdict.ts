// Whether the data support strata at all: models compared by how well each predicts a row that it has not seen.
import { rounded, sum } from "../../numeric/summaries.js";
import type { Spelling } from "../../settings/setting.js";
import type { Dataset } from "../../survival/dataset.js";
import type { VerdictKind } from "../models/family.js";
import { differentEffects, sameEffects } from "../models/mixture/family.js";
import { prepare } from "../models/prepare.js";
import { type AnalysisSettings, verdictPlan } from "../plan.js";
import { finite } from "../posterior.js";
import { longerBy, type OnProgress, secondsSince } from "../progress.js";
import type { Threads } from "../threads.js";
import { Contest } from "./contest.js";
import { type Evidence, type Gain, gainOf, gradeOf, isInPlay } from "./rule.js";
import { sentenceOf } from "./sentence.js";

/** A model's score. Its gain is over the plain regression. */
export interface Rung extends Gain {
  kind: VerdictKind;
  /** The sum over the rows of each one's log predictive probability, given the others. A density is that of log time. */
  logScore: number;
  /** The rows whose importance weights have a Pareto k above 0.7, so that their scores are rough. */
  roughRows: number;
  /** Each chain's sweeps, and how well the chains had mixed by then. */
  sweeps: number;
  rhat: number | null;
  ess: number;
}

/** One of the models that the verdict compares. */
export interface ComparedModel extends Rung {
  family: string;
  title: string;
  /** Whether the verdict is for it. Under one population, that is the better of the two. */
  chosen: boolean;
  /** Whether a slightly different score of its could change the verdict. */
  matters: boolean;
  /** Whether it had only the short run with which every model starts, so that its score is rough. */
  isRough: boolean;
  /** Null for one population. */
  overFlexible: Gain | null;
  /** The share of the doubt about a row's stratum that its time removes. Null unless it could have won. */
  distinctness: number | null;
}

export interface Verdict {
  kind: VerdictKind;
  /** The evidence for strata. It is `none` exactly when `kind` is `one-population`. */
  evidence: Evidence;
  /** The verdict in plain words. */
  sentence: string;
  /** Whether slightly different scores could have given another kind, or another number of strata. */
  close: boolean;
  /** The number of strata under the model that the verdict names. */
  strata: number;
  /** The kernel of the plain regression. */
  kernel: string;
  models: ComparedModel[];
  /** Of those models, the plain regression and the paper's mixtures. */
  rungs: Rung[];
  /** The gain of different effects over the same effects. Null without covariates, or with late entry. */
  effects: Gain | null;
}

function comparedModels(contest: Contest): ComparedModel[] {
  const { entrants, plain, flexible, challengers, winner } = contest;
  const chosen = winner ?? (sum(flexible.scores) > sum(plain.scores) ? flexible : plain);
  return entrants.map((entrant) => {
    const { family, model, scores, roughRows } = entrant;
    const { sweeps, worst } = model.chains;
    const challenger = challengers.find((other) => other.model === model);
    return {
      family,
      title: model.title,
      kind: model.kind,
      chosen: model === chosen.model,
      matters: contest.matters(entrant),
      isRough: model.chains.isInHeat,
      logScore: sum(scores),
      ...gainOf(scores, plain.scores),
      overFlexible: challenger?.overFlexible ?? null,
      distinctness:
        challenger && isInPlay(challenger) && (!winner || contest.matters(entrant))
          ? challenger.grouping().distinctness
          : null,
      roughRows,
      sweeps,
      rhat: finite(worst.rhat),
      ess: worst.ess,
    };
  });
}

function verdictOf(contest: Contest, removedBy: string | undefined, spell: Spelling): Verdict {
  const { plain, challengers, winner, rivals } = contest;
  const models = comparedModels(contest);
  const papers = [sameEffects.name, differentEffects.name];
  const ofMixtures = models.filter(({ family }) => family === plain.family || papers.includes(family));
  const [same, different] = papers.map((name) => challengers.find(({ family }) => family === name));
  const { kernel, gammaShape } = plain.model.settings;
  const grouping = winner?.grouping();
  return {
    kind: winner?.model.kind ?? "one-population",
    evidence: winner ? gradeOf(winner) : "none",
    sentence: sentenceOf(contest, removedBy, spell),
    close: rivals.length > 0 || grouping?.rivalCount !== undefined,
    strata: grouping?.count ?? 1,
    kernel: gammaShape === undefined ? kernel : `generalised gamma, shape ${rounded(gammaShape, 2)}`,
    models,
    rungs: ofMixtures.map(({ kind, logScore, gain, se, roughRows, sweeps, rhat, ess }) => ({
      kind,
      logScore,
      gain,
      se,
      roughRows,
      sweeps,
      rhat,
      ess,
    })),
    effects: same && different ? gainOf(different.scores, same.scores) : null,
  };
}

/** The direction of rounding under which the data show no strata, if there is one. The heats tell, unless they are close. */
async function readingWithoutStrata(
  original: Dataset,
  settings: AnalysisSettings,
  threads: Threads,
  onProgress: OnProgress,
  heatSeconds: number,
) {
  const own = verdictPlan(settings, original.y.length);
  const readings = Object.entries(original.otherReadings ?? {});
  for (const [at, [direction, reading]] of readings.entries()) {
    const contest = await Contest.start(prepare(reading, own).data, own, threads);
    if (threads.isStopped) return undefined;
    const report: OnProgress = (_, stage, __, { left } = {}) => {
      const later = (readings.length - 1 - at) * heatSeconds;
      onProgress(0, `as if rounded ${direction}: ${stage}`, true, { left: longerBy(later, left) });
    };
    await contest.runRound(contest.entrants, threads, report);
    if (!contest.winner && contest.isOpen && !threads.isStopped) await contest.runRound(contest.due, threads, report);
    if (!contest.winner && !threads.isStopped) return direction;
  }
}

/** The verdict as it stands, in a few words. */
const inBrief = ({ winner }: Contest): string =>
  winner
    ? `${gradeOf(winner)} evidence for ${winner.grouping().count} ${winner.model.title}`
    : "no evidence for strata";

/** Compares the models on `data`, which is `original` as prepared under these settings. */
export async function reachVerdict(
  original: Dataset,
  data: Dataset,
  settings: AnalysisSettings,
  { threads, onProgress, optionName }: Means,
): Promise<{ contest: Contest; verdict: Verdict }> {
  const started = performance.now();
  onProgress(0, "finding where each model starts", true);
  const contest = await Contest.start(data, settings, threads);
  let isReadingChecked = false;
  let removedBy: string | undefined;
  let verdict: string | undefined;
  const report: OnProgress = (share, stage, isOpenEnded, outlook) =>
    onProgress(share, stage, isOpenEnded, { ...outlook, verdict });
  do {
    await contest.runRound(contest.due, threads, report);
    verdict = inBrief(contest);
    // As soon as there are strata, and before their chains run long, see whether they rest on a guess about rounding.
    if (!contest.winner || isReadingChecked || threads.isStopped) continue;
    isReadingChecked = true;
    removedBy = await readingWithoutStrata(original, settings, threads, report, secondsSince(started));
    if (removedBy) contest.ruleOutStrata();
    verdict = inBrief(contest);
  } while (contest.due.length > 0 && !threads.isStopped);
  report(1, "the models have been compared", true);
  const reached = verdictOf(contest, removedBy, optionName);
  if (threads.isStopped)
    reached.sentence = `This is provisional, as some models had a short run or none. ${reached.sentence}`;
  return { contest, verdict: reached };
}

/** What an analysis runs on and reports to. None of it changes a number. */
export interface Means {
  threads: Threads;
  onProgress: OnProgress;
  optionName: Spelling;
}
