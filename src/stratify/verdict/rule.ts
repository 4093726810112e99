// The rule that turns the models' scores into a graded finding.
import { sum, variance } from "../../numeric/summaries.js";
import type { Grouping } from "../models/family.js";

export type Evidence = "none" | "suggestive" | "strong";

/** How much higher one model's leave-one-out log score is than another's, with the SE of that over the rows. */
export interface Gain {
  gain: number;
  se: number;
}

export function gainOf(scores: Float64Array, over: Float64Array): Gain {
  const differences = scores.map((score, row) => score - over[row]);
  return { gain: sum(differences), se: Math.sqrt(differences.length * variance(differences)) };
}

/** A gain counts if it exceeds twice its SE, and also this: the SE of a smaller one is itself unreliable. */
const LEAST_GAIN = 4;
/**
 * The distinctness that strata need if their model beats the flexible population, is ahead of it, or is behind it. Even
 * the first is not zero: strata that the covariates alone decide are only a regression.
 */
export const LEAST_DISTINCTNESS = { beating: 0.2, ahead: 0.35, behind: 0.55 };
const DISTINCTNESS_MARGIN = 0.05;

/** A model with strata, as the rule sees it. Its grouping is costly, and is asked for only if its gains allow strata. */
export interface Contender {
  overPlain: Gain;
  overFlexible: Gain;
  /** Each row's log score. */
  scores: Float64Array;
  grouping(): Grouping;
}

/** By how many margins of doubt a quantity is moved, to see whether the finding is close. */
type Nudge = number;

const nudged = ({ gain, se }: Gain, nudge: Nudge): number => gain + nudge * Math.max(1.5, se / 2);

export const beats = (result: Gain, nudge: Nudge = 0): boolean =>
  nudged(result, nudge) > Math.max(2 * result.se, LEAST_GAIN);

/** Whether its gains leave room for strata: it beats the plain regression, and the flexible population is not clearly better. */
export function isInPlay({ overPlain, overFlexible }: Contender, nudge: Nudge = 0): boolean {
  return beats(overPlain, nudge) && nudged(overFlexible, nudge) > -2 * overFlexible.se;
}

export function gradeOf(contender: Contender, nudge: Nudge = 0): Evidence {
  if (!isInPlay(contender, nudge)) return "none";
  const { count, distinctness, isImitator } = contender.grouping();
  const isDistinct = (least: number): boolean => count > 1 && distinctness + nudge * DISTINCTNESS_MARGIN >= least;
  if (beats(contender.overFlexible, nudge) && isDistinct(LEAST_DISTINCTNESS.beating)) return "strong";
  if (isImitator) return "none";
  const isAhead = nudged(contender.overFlexible, nudge) > 0;
  return isDistinct(isAhead ? LEAST_DISTINCTNESS.ahead : LEAST_DISTINCTNESS.behind) ? "suggestive" : "none";
}

/** The simplest contender with evidence that no later one with evidence beats. */
function winnerOf(contenders: readonly Contender[], evidenceNudge: Nudge, choiceNudge: Nudge): Contender | undefined {
  let winner: Contender | undefined;
  for (const contender of contenders) {
    if (winner && !beats(gainOf(contender.scores, winner.scores), choiceNudge)) continue;
    if (gradeOf(contender, evidenceNudge) !== "none") winner = contender;
  }
  return winner;
}

/** The winner, and every other that scores so many margins away would give. Undefined stands for one population. */
export function decide<Own extends Contender>(
  contenders: readonly Own[],
  margins = 1,
): { winner?: Own; rivals: (Own | undefined)[] } {
  const winner = winnerOf(contenders, 0, 0) as Own | undefined;
  const nudges = [-margins, margins];
  const nearby = nudges.flatMap((evidence) => nudges.map((choice) => winnerOf(contenders, evidence, choice)));
  return { winner, rivals: [undefined, ...contenders].filter((other) => other !== winner && nearby.includes(other)) };
}
