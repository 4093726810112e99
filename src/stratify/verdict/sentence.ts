// The verdict in words: what was found, how firmly, and what else could explain it.
import type { Spelling } from "../../settings/setting.js";
import type { Challenger, Contest } from "./contest.js";
import { beats, gainOf, gradeOf, isInPlay } from "./rule.js";

function forStrata(winner: Challenger): string[] {
  const found = `${winner.grouping().count} ${winner.model.title}`;
  if (gradeOf(winner) === "strong") {
    return [
      `There is strong evidence for ${found}.`,
      "They predict the times clearly better than one population does, even a flexible one.",
      "They could still reflect something that the table does not record, such as a covariate that was left out or a change in follow-up.",
    ];
  }
  return [
    `There is suggestive evidence for ${found}.`,
    "They can be told apart, and predict the times better than a plain model of one population.",
    "But one population with an unusual course of risk, or unusual effects, predicts about as well, so confirm them in other data before you rely on them.",
  ];
}

function forOnePopulation({ plain, flexible, challengers, data }: Contest): string[] {
  const needsFlexible = beats(gainOf(flexible.scores, plain.scores));
  const simpler = data.covariates.length > 0 ? "a plain regression" : "any one of the usual laws";
  const reason = challengers.some((challenger) => beats(challenger.overFlexible) && isInPlay(challenger))
    ? "A mixture predicts the times better, but its parts overlap too much to be told apart as strata."
    : needsFlexible
      ? `One flexible population fits better than ${simpler}, and no division into strata clearly improves on it.`
      : `No division into strata clearly improves on ${simpler}.`;
  return [
    "There is no evidence for strata: the data are consistent with one population.",
    reason,
    "Strata that are small or much alike could have gone unseen.",
  ];
}

/** What slightly different scores would give. Another number of strata is not named, so that the verdict gives only one. */
function closeCall({ winner, rivals }: Contest): string[] {
  const others = rivals.map((rival) => rival?.model.title ?? "one population");
  const { count = 1, rivalCount } = winner?.grouping() ?? {};
  const alternatives = winner ? others : others.slice(0, 1).map(() => "strata");
  if (rivalCount !== undefined) alternatives.push(rivalCount > count ? "more strata" : "fewer strata");
  return alternatives.length > 0
    ? [`It is close: slightly different data could show ${alternatives.join(", or ")}.`]
    : [];
}

/** `removedBy` is a direction of rounding under which the strata that were first found are gone. */
export function sentenceOf(contest: Contest, removedBy: string | undefined, spell: Spelling): string {
  if (removedBy) {
    const flag = spell("rounded");
    return (
      "There is no evidence for strata that does not rest on a guess. The times show strata if they were rounded to the " +
      `nearest unit, but one population if they were rounded ${removedBy}. Settle it with ${flag} ${removedBy} or ${flag} nearest.`
    );
  }
  const barred = contest.challengers.filter(
    (challenger) => !contest.mayWin(challenger) && gradeOf(challenger) !== "none",
  );
  const isBetter = ({ scores }: Challenger): boolean => !contest.winner || beats(gainOf(scores, contest.winner.scores));
  const ruledOut = barred
    .filter(isBetter)
    .map(({ model }) => `The data do support ${model.title}, which ${spell("model")} M1 rules out.`);
  const finding = contest.winner ? forStrata(contest.winner) : forOnePopulation(contest);
  if (!contest.winner && ruledOut.length > 0)
    return ["There is no evidence for strata that share their covariate effects.", ...ruledOut].join(" ");
  return [...finding, ...ruledOut, ...closeCall(contest)].join(" ");
}
