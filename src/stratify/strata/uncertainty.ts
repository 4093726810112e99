// What the pooled chains say about the partition and its uncertainty.
import { mergeScores, predictiveScores, type ScoreState } from "../../mixture/scores.js";
import { evenlySpaced, sum, variance } from "../../numeric/summaries.js";
import { type CredibleBall, credibleBall } from "../../partition/credible-ball.js";
import { Distances } from "../../partition/distance.js";
import { viLoss } from "../../partition/losses.js";
import { similarity } from "../../partition/similarity.js";
import { type Diagnostics, diagnose } from "../chains/diagnostics.js";
import type { Segment } from "../chains/segment.js";
import type { Fitted } from "../fitted.js";
import { finite } from "../posterior.js";

/** Predictive scores of the log times. `lpmlError` is the Monte Carlo standard error, from the spread between chains. */
export type Scores = Record<"lpml" | "lpmlError" | "waic" | "waicPenalty", number | null>;

export interface Uncertainty {
  /** Each row's block, from 0. Label j is `strata[j]`; labels from `strata.length` on are single rows. */
  labels: number[];
  /** Each row's posterior probability of belonging to its block. */
  probabilities: number[];
  /** The estimate's posterior expected loss, in the estimator's own loss or else in variation of information. */
  expectedLoss: number;
  /** Entry k − 1 is P(K = k). */
  clusterCountPosterior: number[];
  /** The probability that two rows share a cluster, for evenly spaced rows in order of block and time. */
  similarity: { rows: number[]; values: number[][] };
  credibleBall: CredibleBall;
  scores: { marginal: Scores; conditional: Scores };
  diagnostics: Diagnostics;
}

const SIMILARITY_ROWS = 90;

function scoresOf(states: ScoreState[]): Scores {
  const { lpml, waic, waicPenalty } = predictiveScores(mergeScores(states));
  const error = Math.sqrt(variance(states.map((state) => predictiveScores(state).lpml)) / states.length);
  return { lpml: finite(lpml), lpmlError: finite(error), waic: finite(waic), waicPenalty: finite(waicPenalty) };
}

function countPosterior(chains: readonly Segment[]): number[] {
  const tally: number[] = [];
  for (const { traces } of chains) for (const k of traces.clusterCount) tally[k - 1] = (tally[k - 1] ?? 0) + 1;
  const counts = Array.from(tally, (count = 0) => count);
  const total = sum(counts);
  return counts.map((count) => count / total);
}

export function uncertaintyOf(fitted: Fitted, probabilities: number[]): Uncertainty {
  const { data, partition, reported } = fitted;
  const { segments: chains, settings } = reported;
  const { draws } = reported.sample;
  const { labels } = partition;
  const sorted = [...labels.keys()].sort((a, b) => labels[a] - labels[b] || data.y[a] - data.y[b]);
  const rows = evenlySpaced(sorted, SIMILARITY_ROWS);
  return {
    labels,
    probabilities: probabilities.map((share) => Math.round(share * 1e4) / 1e4),
    expectedLoss: partition.loss ?? new Distances(draws, viLoss).expected(Int32Array.from(labels)),
    clusterCountPosterior: countPosterior(chains),
    similarity: {
      rows,
      values: similarity(draws, rows).map((row) => row.map((share) => Math.round(share * 1e3) / 1e3)),
    },
    credibleBall: credibleBall(draws, labels, settings.level),
    scores: {
      marginal: scoresOf(chains.map(({ marginal }) => marginal)),
      conditional: scoresOf(chains.map(({ conditional }) => conditional)),
    },
    diagnostics: diagnose(fitted),
  };
}
