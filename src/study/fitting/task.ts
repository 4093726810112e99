import { cached } from "../../collections.js";
import { Random } from "../../numeric/random.js";
import { mean } from "../../numeric/summaries.js";
import type { Settings } from "../../settings/table.js";
import { PERCENTILES } from "../../stratify/strata/chain-strata.js";
import { allStrata, type Generator, hasMembershipModel } from "../../survival/generator.js";
import { kernels, standardQuantile } from "../../survival/kernels.js";
import { eventDeciles } from "../../survival/prediction-scores.js";
import type { Estimand, HeldOut, NamedDataset, Replicate, Rows } from "../data/replicate.js";
import { replicateOfDataset } from "../data/resampling.js";
import { type Streams, simulateReplicate, simulateTestSet } from "../data/simulate.js";
import { chainInputs, streamSource } from "../grid/cells.js";
import { streamSeed, streamSeeds } from "../identity.js";
import { type Cell, declaredGeneratorOf, type Study } from "../study.js";

/** One replicate of cells that share a data set and a chain. It is plain data, for a worker thread. */
export interface Task {
  cells: Cell[];
  replicate: number;
  /** Where its data come from. Those of a user's generator are drawn beforehand. */
  source: { generator: Generator } | { dataset: NamedDataset } | { drawn: Replicate };
}

/** The task of cells whose data need none of the user's code. */
export function taskOf(study: Study, cells: Cell[], replicate: number): Task {
  const { settings } = cells[0];
  const generator = declaredGeneratorOf(study, settings);
  if (generator) return { cells, replicate, source: { generator } };
  const dataset = settings.dataset === null ? undefined : study.datasets.get(settings.dataset);
  if (!dataset) throw new RangeError(`The data of ${settings.generator} have to be drawn by its code.`);
  return { cells, replicate, source: { dataset } };
}

/** Each cell's seeds, by their purpose. What they depend on is written out once, for all its replicates. */
const seeds = new WeakMap<Cell, Record<string, ((replicate: number) => string) | undefined>>();

function seedOf(cell: Cell, purpose: string, dependsOn: () => unknown, replicate: number): string {
  const known = cached(seeds, cell, () => ({}));
  known[purpose] ??= streamSeeds(cell.identity.seed, purpose, dependsOn());
  return known[purpose](replicate);
}

/** The seed of one of a replicate's streams of data. It depends on no fit setting, and on no censoring level. */
export function dataSeed(cell: Cell, replicate: number, purpose: string): string {
  return seedOf(cell, purpose, () => [streamSource(cell.identity), cell.settings.n], replicate);
}

export function streamsOf(cell: Cell, replicate: number): Streams {
  return (purpose) => new Random(dataSeed(cell, replicate, purpose));
}

/** The name of estimand l, from 0, among so many of its kind. */
function nameOf(kind: string, l: number, count: number): string {
  if (kind === "log_q") return `log_q${PERCENTILES[l]}`;
  return count > 1 ? `${kind}${l + 1}` : kind;
}

/** A stratum's values, true or estimated, each with its estimand's name. `log_q` are percentiles of the baseline log time. */
export function withEstimands<Value>(kinds: Partial<Record<"mu" | "zeta" | "theta" | "odds" | "log_q", Value[]>>) {
  return Object.entries(kinds).flatMap(([kind, values]) =>
    values.map((value, l) => ({ name: nameOf(kind, l, values.length), value })),
  );
}

/** One stratum's coefficients of membership, less the mean of the others'. That does not depend on which is the reference. */
export function oddsAgainstOthers(odds: number[][], stratum: number): number[] {
  const others = odds.filter((_, k) => k !== stratum);
  return odds[stratum].map((own, l) => own - mean(others.map((other) => other[l])));
}

/** Each stratum's μ, ζ and θ, its effects on membership, and some percentiles. */
function estimandsOf(generator: Generator): Estimand[] {
  const odds = allStrata(generator).map(
    ({ membership }) => membership?.coefficients ?? generator.covariates.map(() => 0),
  );
  const hasOdds = hasMembershipModel(generator) && odds.length > 1;
  return generator.strata.flatMap(({ kernel, mu, zeta, theta }, j) => {
    const log_q = PERCENTILES.map((percent) => mu + zeta * standardQuantile(kernels[kernel], percent / 100));
    const values = { mu: [mu], zeta: [zeta], theta, odds: hasOdds ? oddsAgainstOthers(odds, j) : [], log_q };
    return withEstimands(values).map(({ name, value }) => ({ name, stratum: j + 1, value }));
  });
}

/** A generator's test set, which gives its own times and its own law of censoring. */
export function asTestSet({ data, truth, further }: Rows): HeldOut {
  return { data, truth, further, times: eventDeciles(data), followUp: data };
}

/** A task's data. */
export function replicateOf({ cells: [cell], replicate, source }: Task): Replicate {
  if ("drawn" in source) return source.drawn;
  if ("dataset" in source) return replicateOfDataset(source.dataset, cell, replicate);

  const { generator } = source;
  const { n, testRows } = cell.settings;
  if (n === null) throw new RangeError("A generator needs n.");
  const streams = streamsOf(cell, replicate);
  const { data, truth, oracle, bayesOracle } = simulateReplicate(generator, { ...cell.settings, n }, streams);
  const test = testRows === null ? undefined : simulateTestSet(generator, cell.settings, testRows, streams);
  return { data, truth, oracle, bayesOracle, estimands: estimandsOf(generator), heldOut: test && asTestSet(test) };
}

/** The seed of a task's chain, or of its method. */
export function chainSeed(
  { cells: [cell], replicate }: Pick<Task, "cells" | "replicate">,
  settings: Settings = cell.settings,
): string {
  const inputs = () => chainInputs(cell.identity, settings);
  return settings === cell.settings
    ? seedOf(cell, "chain", inputs, replicate)
    : streamSeed(cell.identity.seed, "chain", inputs(), replicate);
}
