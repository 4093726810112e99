// Two arms, each with early and late events. Two parallel clusters explain them, and so do two that cross. No gradual
// path joins these modes, and the prior alone decides their odds.
import { expect, test } from "vitest";
import { defaultChainSettings } from "../../src/mixture/chain-settings.js";
import { Sampler } from "../../src/mixture/sampler.js";
import { mean } from "../../src/numeric/summaries.js";
import { datasetOfRows, rowOf } from "../support/engine/laws.js";

const GAP = 2;
const NOISE = [-0.6, -0.4, -0.25, -0.1, 0, 0, 0.1, 0.25, 0.4, 0.6];
const groups = [-1, 1].flatMap((arm) => [-GAP, GAP].map((logTime) => ({ arm, logTime })));
const data = datasetOfRows(
  groups.flatMap(({ arm, logTime }) =>
    NOISE.map((noise) => rowOf(Math.exp(logTime + noise), Math.exp(logTime + noise), arm)),
  ),
);

/** The share of draws in which the first arm's early rows are with the second's, among those with two large clusters. */
function parallelShare(temper: number, seed: string): number {
  const settings = {
    ...defaultChainSettings,
    kernel: "lognormal",
    prior: "dp",
    alpha: 0.1,
    moves: "joint",
    thetaVariance: 2,
    startClusters: 4,
  } as const;
  const joint = { splitMerge: 0, birthDeath: 0, crossover: 0, temper };
  const sampler = new Sampler(data, settings, seed, { location: { mean: 0, variance: 4 }, joint });
  for (let sweep = 0; sweep < 500; sweep++) sampler.sweep(true);
  let [parallel, all] = [0, 0];
  for (let sweep = 0; sweep < 12_000; sweep++) {
    if (sampler.sweep(false) !== 2) continue;
    const labels = sampler.labels();
    parallel += Number(labels[4] === labels[2 * NOISE.length + 4]);
    all++;
  }
  return parallel / all;
}

test("tempering gives each of two modes its share, where a chain without it keeps to one", () => {
  // The likelihoods are the same. Parallel clusters have μ = ±GAP and θ = 0, and crossing ones μ = 0 and θ = ±GAP.
  const odds = Math.exp(2 * ((GAP * GAP) / (2 * 2) - (GAP * GAP) / (2 * 4)));
  const seeds = ["a", "b", "c", "d"];
  // One chain's share has an SD of about 0.05.
  expect(Math.abs(mean(seeds.map((seed) => parallelShare(1, seed))) - odds / (1 + odds))).toBeLessThan(0.075);
  for (const seed of seeds) expect([0, 1]).toContain(parallelShare(0, seed));
});
