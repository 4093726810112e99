// A stretch of one chain, with all that an analysis reads from its draws.

import type { Parameters } from "../../mixture/parameters.js";
import type { Sampler } from "../../mixture/sampler.js";
import { addDraw, emptyScores, mergeScores, type ScoreState } from "../../mixture/scores.js";
import { sum } from "../../numeric/summaries.js";
import { type Draws, drawAt } from "../../partition/draws.js";
import { Interrupted } from "../job.js";
import type { Sample } from "../strata/memberships.js";

/** What is kept of a draw: its labels; also its parameters and running scores; or also each row's marginal log likelihood. */
export type Recording = "labels" | "parameters" | "pointwise";

/** How to go on: so many sweeps that tune the moves and are discarded, then so many draws, one in `thin` sweeps. */
export interface Stretch {
  burnIn: number;
  draws: number;
  thin: number;
  recording: Recording;
  /** Whether the moves are still tuned while it draws, as in a heat. */
  isTuning?: boolean;
  /** Whether every sweep is tempered from here on. */
  startsTempering?: boolean;
}

/** The quantities whose convergence is watched, at each draw. */
export type Traces = Record<"clusterCount" | "largestCluster" | "logLikelihood", number[]>;

/** The kept draws of a stretch. It is plain data, for passing between threads. */
export interface Segment {
  draws: Draws;
  states: Parameters[];
  traces: Traces;
  conditional: ScoreState;
  marginal: ScoreState;
  /** Row i's at draw s is `pointwise[s × n + i]`. Empty unless it was asked for. */
  pointwise: Float32Array;
  acceptance: Record<string, number>;
}

/** A stretch of n rows that is interrupted before it has so many draws goes on for them at once, one a sweep. */
const fewestDraws = (n: number): number => Math.max(20, Math.min(200, Math.floor(1e5 / n)));

/** Runs a sampler of n rows further. Reading it leaves its draws as `runChain` alone gives them. */
export function runSegment(
  sampler: Sampler,
  n: number,
  stretch: Stretch,
  onSweep: () => void,
): Segment & { sweeps: number } {
  const { burnIn, draws: count, thin, recording } = stretch;
  const labels = new Uint16Array(count * n);
  const pointwise = new Float32Array(recording === "pointwise" ? count * n : 0);
  const states: Parameters[] = [];
  const traces: Traces = { clusterCount: [], largestCluster: [], logLikelihood: [] };
  const conditional = emptyScores(n);
  const marginal = emptyScores(n);
  let clusters = 0;
  let made = 0;
  const advance = (sweeps: number, tuning: boolean): void => {
    for (let sweep = 0; sweep < sweeps; sweep++) {
      clusters = sampler.sweep(tuning);
      made++;
      onSweep();
    }
  };
  const addDrawAfter = (sweeps: number): void => {
    advance(sweeps, stretch.isTuning ?? false);
    const draw = traces.clusterCount.push(clusters) - 1;
    labels.set(sampler.labels(), draw * n);
    if (recording === "labels") return;
    const state = sampler.parameters();
    states.push(state);
    const rows = sampler.logLikelihoods();
    addDraw(conditional, rows.conditional);
    addDraw(marginal, rows.marginal);
    if (recording === "pointwise") pointwise.set(rows.marginal, draw * n);
    traces.largestCluster.push(state.clusters[0].size);
    traces.logLikelihood.push(sum(rows.conditional));
  };

  if (stretch.startsTempering) sampler.temper(1);
  try {
    advance(burnIn, true);
    while (traces.clusterCount.length < count) addDrawAfter(thin);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    while (traces.clusterCount.length < Math.min(count, fewestDraws(n))) addDrawAfter(1);
  }
  return {
    sweeps: made,
    draws: { n, count: traces.clusterCount.length, labels },
    states,
    traces,
    conditional,
    marginal,
    pointwise,
    acceptance: sampler.acceptance(),
  };
}

/** Some draws of one segment, by their places in it. */
export type Selection = [segment: Segment, draws: number[]];

/** Every `step`-th draw of a segment, ending with its last. */
export function every(step: number, segment: Segment): Selection {
  const { count } = segment.draws;
  return [segment, [...segment.states.keys()].filter((draw) => (count - 1 - draw) % step === 0)];
}

/** The selected draws as one segment. Its scores are those of all the segments' draws. */
export function joinSegments(selections: readonly Selection[]): Segment {
  const segments = selections.map(([segment]) => segment);
  const picks = selections.flatMap(([segment, draws]) => draws.map((draw) => ({ segment, draw })));
  const { n } = segments[0].draws;
  const labels = new Uint16Array(picks.length * n);
  const pointwise = new Float32Array(segments[0].pointwise.length > 0 ? picks.length * n : 0);
  for (const [at, { segment, draw }] of picks.entries()) {
    labels.set(drawAt(segment.draws, draw), at * n);
    if (pointwise.length > 0) pointwise.set(segment.pointwise.subarray(draw * n, (draw + 1) * n), at * n);
  }
  const trace = (name: keyof Traces): number[] => picks.map(({ segment, draw }) => segment.traces[name][draw]);
  return {
    draws: { n, count: picks.length, labels },
    states: picks.map(({ segment, draw }) => segment.states[draw]),
    traces: {
      clusterCount: trace("clusterCount"),
      largestCluster: trace("largestCluster"),
      logLikelihood: trace("logLikelihood"),
    },
    conditional: mergeScores(segments.map((segment) => segment.conditional)),
    marginal: mergeScores(segments.map((segment) => segment.marginal)),
    pointwise,
    acceptance: segments[segments.length - 1].acceptance,
  };
}

/** The draws of some chains, end to end. */
export function sampleOf(chains: readonly Segment[], { gammaShape }: { gammaShape?: number }): Sample {
  const withoutScores = (chain: Segment) => every(1, { ...chain, pointwise: new Float32Array() });
  const { draws, states } = chains.length === 1 ? chains[0] : joinSegments(chains.map(withoutScores));
  return { draws, states, gammaShape, chains: chains.length };
}
