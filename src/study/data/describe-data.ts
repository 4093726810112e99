// A simulation's design in plain words, for the report. Every function returns plain text, in whole sentences.

import { groupBy } from "../../collections.js";
import { rounded } from "../../numeric/summaries.js";
import type { Marginal } from "../../survival/covariate-law.js";
import {
  allStrata,
  type Covariate,
  type Generator,
  hasMembershipModel,
  sharesOf,
  type TrueStratum,
} from "../../survival/generator.js";
import { kernelWords } from "../../survival/kernels.js";
import { pilotOfGenerator } from "../../survival/pilot.js";
import { counted, listed, percent } from "../../text.js";
import { type DataSettings, mechanismOf } from "./simulate.js";

const shown = (value: number): string => String(rounded(value, 6)).replace(/^-/, "−");

/** Such as "1.5 + 2 × age − 0.5 × dose". Terms of 0 are left out. */
function linearWords(constant: number, coefficients: number[], names: string[]): string {
  const terms = coefficients.map((value, l) =>
    value === 0 ? "" : ` ${value < 0 ? "−" : "+"} ${shown(Math.abs(value))} × ${names[l]}`,
  );
  return shown(constant) + terms.join("");
}

function marginalWords(marginal: Marginal): string {
  switch (marginal.distribution) {
    case "normal":
      return `normal with mean ${shown(marginal.mean)} and variance ${shown(marginal.variance)}`;
    case "uniform":
      return `uniform between ${shown(marginal.min)} and ${shown(marginal.max)}`;
    case "bernoulli":
      return `1 with probability ${shown(marginal.probability)} and otherwise 0`;
  }
}

/** A clause for each law, which names together the covariates that share it. */
function covariateClauses(covariates: Covariate[]): string[] {
  return [...groupBy(covariates, marginalWords)].map(
    ([law, alike]) => `${listed(alike.map(({ name }) => name))} ${alike.length > 1 ? "are each" : "is"} ${law}`,
  );
}

function correlationClause(matrix: number[][]): string {
  const first = matrix[0][1];
  const follows = (rule: (distance: number) => number): boolean =>
    matrix.every((row, k) => row.every((value, l) => k === l || Math.abs(value - rule(Math.abs(k - l))) < 1e-12));
  if (follows(() => first)) return `each pair of normal covariates has correlation ${shown(first)}`;
  if (follows((distance) => first ** distance))
    return `normal covariates that are k places apart have correlation ${shown(first)} to the power k`;
  const rows = matrix.map((row) => `(${row.map(shown).join(", ")})`);
  return `the correlation matrix of the normal covariates has the rows ${listed(rows)}`;
}

function sizesSentence(generator: Generator): string {
  const count = allStrata(generator).length;
  if (count === 1) return "There is one population.";
  const opening = `There are ${counted(count, "stratum", "strata")}`;
  if (hasMembershipModel(generator)) {
    const shares = pilotOfGenerator(generator).map(({ share }) => `${Math.round(100 * share)}%`);
    return `${opening}. Each row draws its stratum from a multinomial logit of its covariates, which gives them about ${listed(shares)} of the rows.`;
  }
  const shares = listed(sharesOf(generator).map((share) => percent(share, 3)));
  return generator.randomSizes
    ? `${opening}. Each row draws its stratum, with probabilities ${shares}.`
    : `${opening}, whose sizes are fixed at ${shares} of the rows.`;
}

function covariatesSentence(generator: Generator): string {
  const { covariates, correlation } = generator;
  if (covariates.length === 0) return "There are no covariates.";
  const clauses = covariateClauses(covariates);
  if (correlation) clauses.push(correlationClause(correlation));
  else if (covariates.length > 1) clauses.push("they are independent");
  const varies = allStrata(generator).some((stratum) => stratum.covariates || stratum.correlation);
  return `${varies ? "Except where a stratum differs" : "As for the covariates"}, ${clauses.join("; ")}.`;
}

function timesClause({ kernel, mu, zeta, theta }: TrueStratum, names: string[]): string {
  const effects = theta.map((value) => -value);
  const mean = linearWords(mu, effects, names);
  return `times are ${kernelWords[kernel]}, and the log time has mean ${mean} and standard deviation ${shown(zeta)}`;
}

function stratumSentence(generator: Generator, label: number): string {
  const names = generator.covariates.map(({ name }) => name);
  const strata = allStrata(generator);
  const { membership, covariates = [], correlation } = strata[label];
  const isCured = label === generator.strata.length;
  const clauses = [isCured ? "rows are cured and never have the event" : timesClause(generator.strata[label], names)];

  const predictor = membership ? linearWords(membership.intercept, membership.coefficients, names) : "0";
  if (hasMembershipModel(generator)) clauses.push(`the linear predictor of membership is ${predictor}`);
  const laws = covariates.map((marginal, l) => ({ ...marginal, name: names[l] }));
  const ownLaws = laws.filter((law, l) => marginalWords(law) !== marginalWords(generator.covariates[l]));
  clauses.push(...covariateClauses(ownLaws));
  if (correlation) clauses.push(correlationClause(correlation));
  return `In ${strata.length > 1 ? `stratum ${label + 1}` : "this population"}, ${clauses.join("; ")}.`;
}

/** A resolved generator: an entry on the strata's sizes, one on the covariates, and then one for each stratum. */
export function describeGenerator(generator: Generator): string[] {
  const strata = allStrata(generator).map((_, label) => stratumSentence(generator, label));
  return [sizesSentence(generator), covariatesSentence(generator), ...strata];
}

function censoringSentence(settings: DataSettings): string | undefined {
  const { censoring, followUp } = settings;
  if (!censoring) return followUp ? undefined : "The study adds no right-censoring.";
  const how = {
    "log-time": "Log times are censored by an exponential variable, which never censors a time below 1. Its rate",
    time: "Censoring times are exponential. Their rate",
    uniform: "Censoring times are uniform between 0 and an upper end, which",
    administrative: "Follow-up ends at the same time for every row. That time",
  }[mechanismOf(settings)];
  return `${how} is set so that ${percent(censoring, 3)} of the rows are censored on average${followUp ? ", counting those censored when the study closes" : ""}.`;
}

function closingSentence({ followUp, accrual }: DataSettings): string | undefined {
  if (!followUp) return undefined;
  const closes = `closes at time ${shown(followUp)}, when every row still at risk is censored.`;
  return accrual ? `Rows enter uniformly until time ${shown(accrual)}, and the study ${closes}` : `The study ${closes}`;
}

function recordingSentence({ rounding, rounded, visits, visitJitter }: DataSettings): string | undefined {
  if (rounding) {
    const isNearest = (rounded ?? "nearest") === "nearest";
    const how = isNearest ? "to the nearest multiple" : `${rounded} to a multiple`;
    const zeros = ` An event that rounds to 0 is left-censored at ${shown(isNearest ? rounding / 2 : rounding)}.`;
    return `Times are rounded ${how} of ${shown(rounding)} and recorded as if exact.${rounded === "up" ? "" : zeros}`;
  }
  if (!visits) return undefined;
  const jitter = visitJitter ? `, each up to ${shown(visitJitter * visits)} early or late` : "";
  return `Visits are ${shown(visits)} apart${jitter}, with a last one when follow-up ends. An event is known only to lie between two visits.`;
}

/** A cell's censoring, closing, and rounding or visits: an entry for each that it has. */
export function describeObservation(settings: DataSettings): string[] {
  const sentences = [closingSentence(settings), censoringSentence(settings), recordingSentence(settings)];
  return sentences.filter((sentence) => sentence !== undefined);
}
