import { mean, sum } from "../../numeric/summaries.js";
import {
  adjustedRandIndex,
  normalizedMutualInformation,
  randIndex,
  variationOfInformation,
} from "../../partition/agreement.js";
import { matchedAccuracy } from "../../partition/assignment.js";
import { blocksOf, canonical } from "../../partition/draws.js";
import { brierSkill, concordance, meanBrierScore } from "../../survival/prediction-scores.js";
import type { Replicate } from "../data/replicate.js";
import type { Fit, Output, Test } from "../fitting/output.js";
import { measureEstimates, type ScoredEstimate, scoredEstimates } from "./estimates.js";
import { matchStrata } from "./matching.js";

/** What a metric is computed from: a replicate's data, which can be made again, and a fit's stored output. */
export interface FitRecord extends Replicate {
  output: Output;
  labels?: Int32Array;
  estimates: ScoredEstimate[];
  tests: Test[];
  warnings: string[];
}

/** A fit's tests, and then those of its estimates for true strata. */
function testsOf({ tests = {} }: Output, estimates: ScoredEstimate[]): Test[] {
  const all = Object.entries(tests).map(([name, p]) => ({ name, p }));
  for (const { parameter, stratum, p_value: p } of estimates)
    if (stratum !== null && p !== undefined) all.push({ name: `${parameter} in stratum ${stratum}`, p });
  return all;
}

export function fitRecordOf(replicate: Replicate, { output, warnings = [] }: Omit<Fit, "seconds">): FitRecord {
  const labels = output.labels && Int32Array.from(output.labels);
  const estimates = scoredEstimates(output, replicate);
  return { output, labels, estimates, tests: testsOf(output, estimates), warnings, ...replicate };
}

/** What some data lack, so that no fit of them can have a metric. */
export type Need = "true strata" | "true parameters" | "held-out rows";

export interface BuiltInMetric {
  title: string;
  meaning: string;
  /** Decimals to show. */
  digits: number;
  integer?: true;
  /** Raise it, from 1, when `of` gives other values. Stored fits are then measured again, and none is refitted. */
  version?: number;
  needs?: Need;
  /** Undefined or NaN where the fit does not have the metric. */
  of(record: FitRecord): number | null | undefined;
}

const strataIn = (labels: Int32Array): number => blocksOf(labels).filter((rows) => rows.length > 1).length;

/** The parts of a metric that compares the labels with the true strata. */
const againstTruth = (compare: (labels: Int32Array, truth: Int32Array) => number) =>
  ({ needs: "true strata", of: ({ labels, truth }: FitRecord) => labels && truth && compare(labels, truth) }) as const;

/** The same for the labels that a method gave to the held-out rows. */
const againstHeldOutTruth = (compare: (labels: Int32Array, truth: Int32Array) => number) =>
  ({
    needs: "held-out rows",
    of: ({ output: { heldOutLabels }, heldOut }: FitRecord) =>
      heldOutLabels && heldOut?.truth && compare(canonical(heldOutLabels), heldOut.truth),
  }) as const;

/** Every built-in metric, by the name of its column in the views. */
export const builtInMetrics: Record<string, BuiltInMetric> = {
  rand: {
    title: "RAND",
    meaning: "The share of pairs of rows that the estimate and the true strata both join or both separate.",
    digits: 3,
    ...againstTruth(randIndex),
  },
  adjusted_rand: {
    title: "Adjusted RAND",
    meaning: "The RAND index, rescaled so that chance agreement is 0 and full agreement is 1.",
    digits: 3,
    ...againstTruth(adjustedRandIndex),
  },
  clusters: {
    title: "Clusters",
    meaning: "The number of blocks in the estimated partition, single rows included.",
    digits: 2,
    integer: true,
    of: ({ labels }) => labels && blocksOf(labels).length,
  },
  strata: {
    title: "Strata",
    meaning: "The number of estimated blocks that have two rows or more.",
    digits: 2,
    integer: true,
    of: ({ labels }) => labels && strataIn(labels),
  },
  oracle_rand: {
    title: "Known-parameter RAND",
    meaning: "The RAND index of giving each row to the true stratum under which its time is most likely.",
    digits: 3,
    needs: "true parameters",
    of: ({ oracle, truth }) => oracle && truth && randIndex(oracle, truth),
  },
  censored_share: {
    title: "Censored share",
    meaning: "The share of the fitted rows that are right-censored.",
    digits: 3,
    of: ({ data }) => (data.event.length - sum(data.event)) / data.event.length,
  },
  vi: {
    title: "VI to the truth",
    meaning: "The variation of information between the estimate and the true strata, in nats; 0 is full agreement.",
    digits: 3,
    ...againstTruth(variationOfInformation),
  },
  rand_shortfall: {
    title: "RAND shortfall",
    meaning: "The known-parameter RAND minus the fit's own.",
    digits: 3,
    needs: "true parameters",
    of: ({ labels, oracle, truth }) => labels && oracle && truth && randIndex(oracle, truth) - randIndex(labels, truth),
  },
  invents_strata: {
    title: "Share with too many strata",
    meaning: "The share of fits that have more strata than the data do.",
    digits: 2,
    integer: true,
    ...againstTruth((labels, truth) => Number(strataIn(labels) > blocksOf(truth).length)),
  },
  unmatched_true: {
    title: "Unmatched true strata",
    meaning: "The true strata without a match. Two strata match when each holds the most of the other's rows.",
    digits: 2,
    integer: true,
    ...againstTruth((labels, truth) => blocksOf(truth).length - matchStrata(labels, truth).size),
  },
  unmatched_estimated: {
    title: "Unmatched estimated strata",
    meaning: "The estimated strata without a match. Two strata match when each holds the most of the other's rows.",
    digits: 2,
    integer: true,
    ...againstTruth((labels, truth) => strataIn(labels) - matchStrata(labels, truth).size),
  },
  chain_clusters: {
    title: "Clusters in the chain",
    meaning: "The mean number of clusters over the chain's kept draws.",
    digits: 1,
    of: ({ output }) => output.numbers?.chain_clusters,
  },
  ess: {
    title: "ESS of the cluster count",
    meaning: "The effective sample size of the chain's number of clusters.",
    digits: 0,
    of: ({ output }) => output.numbers?.ess,
  },
  nmi: {
    title: "NMI",
    meaning: "The mutual information of the estimate and the true strata, over the mean of their entropies.",
    digits: 3,
    ...againstTruth(normalizedMutualInformation),
  },
  accuracy: {
    title: "Accuracy after matching",
    meaning: "The share of rows in the right stratum, once blocks and true strata are paired in the best way.",
    digits: 3,
    ...againstTruth(matchedAccuracy),
  },
  right_strata: {
    title: "Share with the right number of strata",
    meaning: "The share of fits that have as many strata as the data do.",
    digits: 2,
    integer: true,
    ...againstTruth((labels, truth) => Number(strataIn(labels) === blocksOf(truth).length)),
  },
  several_strata: {
    title: "Share with several strata",
    meaning: "The share of fits that have more than one stratum.",
    digits: 2,
    integer: true,
    of: ({ labels }) => labels && Number(strataIn(labels) > 1),
  },
  bayes_rand: {
    title: "RAND of Bayes' rule",
    meaning: "The RAND index of giving each row to its most probable true stratum, with the whole generator known.",
    digits: 3,
    needs: "true parameters",
    of: ({ bayesOracle, truth }) => bayesOracle && truth && randIndex(bayesOracle, truth),
  },
  bayes_accuracy: {
    title: "Accuracy of Bayes' rule",
    meaning: "The share of rows that the same rule puts in the right stratum.",
    digits: 3,
    needs: "true parameters",
    of: ({ bayesOracle, truth }) => bayesOracle && truth && matchedAccuracy(bayesOracle, truth),
  },
  coverage: {
    title: "Coverage",
    meaning: "The share of a fit's intervals that hold the true value.",
    digits: 3,
    of: ({ estimates }) => measureEstimates("coverage", estimates),
  },
  c_index: {
    title: "C-index",
    meaning: "Among pairs of held-out rows of which one is known to fail first, the share that are ranked rightly.",
    digits: 3,
    needs: "held-out rows",
    of: ({ heldOut, output }) => {
      const risk = output.risk ?? output.survival?.map((curve) => -mean(curve));
      return heldOut && risk && concordance(heldOut.data, risk);
    },
  },
  brier: {
    title: "Brier score",
    meaning:
      "The squared error of predicted survival at the event times' deciles or the study's own times, weighted for censoring.",
    digits: 4,
    needs: "held-out rows",
    of: ({ heldOut, output: { survival } }) =>
      heldOut && survival && meanBrierScore(heldOut.data, { times: heldOut.times, survival }, heldOut.followUp),
  },
  brier_skill: {
    title: "Brier skill (%)",
    meaning: "The percentage by which the Brier score is below that of the fitted rows' Kaplan–Meier curve.",
    digits: 1,
    needs: "held-out rows",
    of: ({ data, heldOut, output: { survival } }) =>
      heldOut && survival && brierSkill(heldOut.data, { times: heldOut.times, survival }, data, heldOut.followUp),
  },
  log_score: {
    title: "Log score",
    meaning: "The mean log predictive likelihood of a held-out row; higher is better.",
    digits: 3,
    needs: "held-out rows",
    of: ({ output: { logLikelihood } }) => logLikelihood && mean(logLikelihood),
  },
  warned: {
    title: "Share with a warning",
    meaning: "The share of finished fits that gave a warning.",
    digits: 2,
    integer: true,
    of: ({ warnings }) => Number(warnings.length > 0),
  },
  held_out_rand: {
    title: "Held-out RAND",
    meaning: "The RAND index of the held-out rows' labels against their true strata.",
    digits: 3,
    ...againstHeldOutTruth(randIndex),
  },
  held_out_adjusted_rand: {
    title: "Held-out adjusted RAND",
    meaning: "The adjusted RAND index of the held-out rows' labels against their true strata.",
    digits: 3,
    ...againstHeldOutTruth(adjustedRandIndex),
  },
  held_out_accuracy: {
    title: "Held-out accuracy",
    meaning:
      "The share of held-out rows in the right stratum, once their labels and true strata are paired in the best way.",
    digits: 3,
    ...againstHeldOutTruth(matchedAccuracy),
  },
};
