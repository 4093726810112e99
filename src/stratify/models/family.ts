// What the verdict, predictions and studies know of a model. A family is a folder here, and a line in families.ts.
import { leaveOneOut } from "../../numeric/pareto-smoothing.js";
import type { Dataset } from "../../survival/dataset.js";
import type { Rounds } from "../chains/rounds.js";
import type { Segment } from "../chains/segment.js";
import type { AnalysisSettings, ReportedSettings } from "../plan.js";
import type { Likeliest } from "../strata/likeliest.js";
import type { Sample } from "../strata/memberships.js";
import type { Threads } from "../threads.js";
import type { SavedMixture } from "./mixture/saved.js";

/** What a verdict can find, from the simplest up. */
export const verdictKinds = ["one-population", "same-effects", "different-effects"] as const;
export type VerdictKind = (typeof verdictKinds)[number];

/** The strata that a model finds. */
export interface Grouping {
  count: number;
  /** Another count that is nearly as likely, if any is. */
  rivalCount?: number;
  /** The share of the doubt about a row's stratum that its time removes, beyond what its covariates do. */
  distinctness: number;
  /** Whether it could imitate almost any one population, so that to equal the flexible one shows nothing. */
  isImitator?: boolean;
}

/** Each row's leave-one-out log score, and how many of those are imprecise. */
export interface RowScores {
  scores: Float64Array;
  roughRows: number;
}

/** A family's model of one data set. All but `chains` speak of the latest round. */
export interface Candidate<Saved> {
  readonly chains: Rounds;
  /** What a verdict for it finds. Unless that is one population, it must be a `StrataModel`. */
  readonly kind: VerdictKind;
  /** What it is called in a sentence or a table. */
  readonly title: string;
  /** Of two models that predict about equally well, the earlier in `families` is reported, unless the later says this. */
  readonly goesFirst?: boolean;
  rowScores(): RowScores;
  /** At most so many of its draws, as plain JSON. */
  save(draws: number): Saved;
}

/** A partition whose first `strata` labels are strata. */
export interface Tied {
  labels: number[];
  strata: number;
}

export const UNTIED: Tied = { labels: [], strata: 0 };

/** A model that can be reported stratum by stratum. */
export interface StrataModel extends Candidate<SavedMixture> {
  /** The settings as they held for it, with the length that its chains have so far. */
  readonly settings: ReportedSettings;
  /** Each chain's draws, and all of them end to end. */
  readonly segments: Segment[];
  readonly sample: Sample;
  /** Whether one of its strata never has the event. */
  readonly hasCure?: boolean;
  grouping(): Grouping;
  /** The estimator `likeliest`, from all the chains or from one. */
  likeliest(chain?: number): Likeliest;
  /** With a partition, each atom is tied to one of its strata. */
  save(draws: number, tied?: Tied): SavedMixture;
}

export interface Family<Model> {
  name: string;
  /** Its model of some prepared data, before any round. There is none if it has nothing to add to a simpler family's. */
  start(data: Dataset, settings: AnalysisSettings, threads: Threads): Promise<Model | undefined>;
}

/** The title of a mixture of regressions with constant shares. */
export function plainTitleOf(kind: VerdictKind, { covariates }: Dataset): string {
  if (covariates.length === 0)
    return kind === "one-population" ? "one population, one kernel" : "strata with different survival";
  if (kind === "one-population") return "one population, plain regression";
  return `strata with ${kind === "same-effects" ? "the same" : "different"} covariate effects`;
}

const ROUGH_PARETO_K = 0.7;

/** Scores n rows by Pareto-smoothed importance sampling. Each chain has row i's log likelihood at draw s in place s × n + i. */
export function scoreRows(chains: readonly Float32Array[], n: number): RowScores {
  const count = chains[0].length / n;
  const values = new Float64Array(chains.length * count);
  let roughRows = 0;
  const scores = new Float64Array(n).map((_, row) => {
    for (const [chain, pointwise] of chains.entries())
      for (let draw = 0; draw < count; draw++) values[chain * count + draw] = pointwise[draw * n + row];
    const { logScore, paretoK } = leaveOneOut(values);
    // An infinite k means a tail of equal weights, which need no smoothing.
    if (paretoK > ROUGH_PARETO_K && paretoK < Infinity) roughRows++;
    // A row that some draw gives no probability at all gets the least that a double holds.
    return Number.isFinite(logScore) ? logScore : -745;
  });
  return { scores, roughRows };
}
