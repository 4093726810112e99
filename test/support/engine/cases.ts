// Runs a chain on a few rows, and compares it with the exact posterior.
import { expect } from "vitest";
import { type ChainSettings, defaultChainSettings } from "../../../src/mixture/chain-settings.js";
import { Sampler, type SamplerOptions } from "../../../src/mixture/sampler.js";
import { mean, variance } from "../../../src/numeric/summaries.js";
import type { Dataset } from "../../../src/survival/dataset.js";
import { finiteMixtures, inverseGaussian, type Law, pitmanYor } from "../enumeration.js";
import { answersOf, type ExactModel, exactPosterior, type Probabilities, Tally } from "./exact-posterior.js";
import { bestNormal, datasetOfRows, errorLaws, type Row, recordedTime, rowOf } from "./laws.js";

/** Rows of every kind, in no order: two exact, a narrow interval, a wide one, and one censored on each side. */
export const everyKind: Row[] = [
  rowOf(9, Infinity, 0.9),
  rowOf(2, 2, -0.6),
  rowOf(1.2, 16, 0.5),
  rowOf(0, 3.5, 1.3),
  rowOf(11, 11.4, -0.3),
  rowOf(14, 14, 0.7),
];

/** The parts of the robust preset that a chain sees. */
export const robustParts = {
  kernel: "mixed",
  prior: "mfm",
  scalePrior: "learned",
  scaleShape: 2,
  thetaVariance: "scaled",
  muPrior: "fitted",
} as const;

export interface Case {
  rows?: Row[];
  /** What the chain is given, if not those rows. */
  data?: Dataset;
  settings: Partial<ChainSettings>;
  options?: SamplerOptions;
  sweeps: number;
}

/** The paper's model with moves of single rows, but for a prior of θ that six rows can speak to. */
export function settingsOf(given: Partial<ChainSettings>): ChainSettings {
  return { ...defaultChainSettings, moves: "rows", thetaVariance: 1, ...given };
}

function partitionLawOf({ prior, alpha, discount }: ChainSettings): Law {
  if (prior === "nig") return inverseGaussian(alpha);
  if (prior === "mfm") return finiteMixtures();
  return pitmanYor(prior === "py" ? discount : 0, alpha);
}

/** The model that the settings stand for. */
export function modelOf(rows: Row[], settings: ChainSettings): ExactModel {
  const { kernel } = settings;
  const times = rows.map(recordedTime);
  const location = settings.muPrior === "fitted" ? bestNormal(rows) : { mean: mean(times), variance: variance(times) };
  return {
    model: settings.model,
    kernels: kernel === "mixed" ? Object.values(errorLaws) : [errorLaws[kernel]],
    partitionLaw: partitionLawOf(settings),
    location,
    thetaVariance: settings.thetaVariance === "scaled" ? location.variance : settings.thetaVariance,
    scale: {
      power: settings.inverseGammaOn === "variance" ? 2 : 1,
      shape: settings.scaleShape,
      learned: settings.scalePrior === "learned",
    },
  };
}

const knownTruths = new Map<string, Probabilities>();

/** A case's exact posterior. Cases that differ only in their moves share the work. */
export function truthOf({ rows = everyKind, settings }: Pick<Case, "rows" | "settings">): Probabilities {
  const key = JSON.stringify([rows, settingsOf({ ...settings, moves: "rows", auxiliaries: 1 })]);
  const truth = knownTruths.get(key) ?? exactPosterior(rows, modelOf(rows, settingsOf(settings))).probabilities();
  knownTruths.set(key, truth);
  return truth;
}

const BATCHES = 50;

export interface Estimates {
  /** The probabilities in each of the chain's consecutive batches. */
  batches: Probabilities[];
  acceptance: Record<string, number>;
}

export function estimatesOf({ rows = everyKind, data, settings: given, options, sweeps }: Case): Estimates {
  const settings = settingsOf(given);
  const model = modelOf(rows, settings);
  const kernelOrder = settings.kernel === "mixed" ? Object.keys(errorLaws) : [settings.kernel];
  const sampler = new Sampler(data ?? datasetOfRows(rows), settings, "exact", options);
  for (let sweep = 0; sweep < 2000; sweep++) sampler.sweep(true);

  // Reading a state costs more than a sweep of single rows, and far less than a joint move.
  const thin = settings.moves === "joint" ? 1 : 2;
  const batches = Array.from({ length: BATCHES }, () => {
    const tally = new Tally(rows.length);
    for (let sweep = 1; sweep <= sweeps / BATCHES; sweep++) {
      const count = sampler.sweep(false);
      if (sweep % thin !== 0) continue;
      const sets = new Array<number>(count).fill(0);
      const labels = sampler.labels();
      for (let row = 0; row < labels.length; row++) sets[labels[row]] |= 1 << row;
      tally.counts[count - 1]++;
      for (const [label, { kernel, mu, zeta, theta }] of sampler.parameters().clusters.entries())
        tally.addCluster(sets[label], answersOf(model, kernelOrder.indexOf(kernel), mu, zeta, theta[0] ?? 0), 1);
    }
    return tally.probabilities();
  });
  return { batches, acceptance: sampler.acceptance() };
}

/** The mean of the batches' values, with its Monte Carlo standard error. */
export function batchMean(values: number[]): { estimate: number; error: number } {
  return { estimate: mean(values), error: Math.sqrt(variance(values) / values.length) };
}

/** The probability that a chain misses by most, and the largest standard error of any. */
export function compare({ batches }: Estimates, truth: Probabilities): { name: string; gap: number; error: number } {
  const results = [...truth].map(([name, value]) => {
    const { estimate, error } = batchMean(batches.map((batch) => batch.get(name) as number));
    return { name, gap: Math.abs(estimate - value), error };
  });
  const gap = Math.max(...results.map((result) => result.gap));
  const name = results.find((result) => result.gap === gap)?.name ?? "a probability that is not a number";
  return { name, gap, error: Math.max(...results.map(({ error }) => error)) };
}

export const TOLERANCE = 0.01;

/** Expects every probability within the tolerance, from a chain so long that this is three standard errors or more. */
export function expectExact(example: Case): Estimates {
  const estimates = estimatesOf(example);
  const { name, gap, error } = compare(estimates, truthOf(example));
  expect(gap, name).toBeLessThan(TOLERANCE);
  expect(error, "the largest standard error").toBeLessThan(TOLERANCE / 3);
  return estimates;
}
