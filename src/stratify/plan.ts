// From the options that a user gives to every setting of an analysis.
import { InputError } from "../errors.js";
import { type ChainSettings, chainSettingsOf } from "../mixture/chain-settings.js";
import { checkOptions, type StratifyOptions, withFitDefaults } from "../settings/options.js";
import { type ChainLength, chainLengthProblem } from "../settings/rules.js";
import type { Spelling } from "../settings/setting.js";
import { type Filled, type FitSettings, filled } from "../settings/table.js";
import type { FittedKernelName } from "../survival/kernels.js";
import { counted, withCommas } from "../text.js";

const ITERATIONS = 30_000;
/** `thin` is chosen to keep about so many draws of each chain. */
const DRAWS = 2000;
/** Limits on what the defaults ask of large data: sweeps × rows of a chain, and kept draws × rows of all chains. */
const LARGE = { rowUpdates: 1.5e8, fewestIterations: 1500, labels: 5e7, fewestDraws: 100 };
/** The first round of chains that run until they converge. */
const ROUNDS = { burnIn: 200, sweeps: 400 };
/** Limits on such chains: on sweeps × rows, and on their sweeps whatever the rows. */
const CAP = { rowUpdates: 8e7, fewestSweeps: 3000, mostSweeps: 52_000 };
/** The same for the tempered rounds that follow if they have not converged. Short ones could all miss a mode. */
const TEMPERED_ROUNDS = { burnIn: 400, sweeps: 1600 };
const TEMPERED_CAP = { rowUpdates: 2.1e8, fewestSweeps: 2000, mostSweeps: 52_000 };
const VERDICT_CAP = { rowUpdates: 5e6, fewestSweeps: 600, mostSweeps: 3000 };
/** The gradient sampler's warm-up, the draws of all its chains in a heat and in a first round, and the cap on each of four chains. */
const GRADIENT = { warmUp: 60, heat: 200, draws: 1200, fewest: 20, mostSweeps: 4600, rowUpdates: 1e7 };

/** Every setting of an analysis, resolved. Before chains that run until they converge, `iterations` is their cap. */
export interface AnalysisSettings
  extends ChainSettings,
    Pick<
      Filled,
      "preset" | "resolution" | "heaps" | "stop" | "choose" | "intervals" | "chains" | "standardize" | "level"
    > {
  estimator: FitSettings["estimator"];
  seed: string;
  /** The most sweeps with tempering that chains may add, if they do not converge without. */
  temperedSweeps: number;
}

/** The settings as they held for the reported model. One population has a kernel of its own, and no prior on partitions. */
export type ReportedSettings = { gammaShape?: number } & (
  | AnalysisSettings
  | (Omit<AnalysisSettings, "kernel" | "prior"> & { kernel: FittedKernelName; prior: "single" })
);

/** How many draws each of so many chains can keep of n rows. */
const affordableDraws = (n: number, chains: number): number => Math.max(LARGE.fewestDraws, LARGE.labels / n / chains);

/** The draws that a chain keeps of one round. Two rounds are held at a time. */
const drawsInRound = (n: number, chains: number): number =>
  [400, 200].find((draws) => 1.5 * draws <= affordableDraws(n, chains)) ?? 100;

/** The length of chains that run for a given number of sweeps. */
function givenLength(given: StratifyOptions, n: number, chains: number): ChainLength {
  const affordable = Math.max(LARGE.fewestIterations, 300 * Math.floor(LARGE.rowUpdates / n / 300));
  const iterations = given.iterations ?? Math.min(ITERATIONS, affordable);
  const burnIn = given.burnIn ?? Math.floor(iterations / 3);
  const draws = Math.min(DRAWS, affordableDraws(n, chains));
  return { iterations, burnIn, thin: given.thin ?? Math.max(1, Math.round((iterations - burnIn) / draws)) };
}

/** The cap on chains that run until they converge: the end of the last round that n rows can afford. */
function cappedLength(n: number, cap = CAP, rounds = ROUNDS): ChainLength {
  const most = Math.min(cap.mostSweeps, Math.max(cap.fewestSweeps, cap.rowUpdates / n));
  let iterations = rounds.burnIn + rounds.sweeps;
  for (let round = 2 * rounds.sweeps; iterations + round <= most; round *= 2) iterations += round;
  return { iterations, burnIn: rounds.burnIn, thin: 1 };
}

/** The first round of chains that run until they converge. A cap below the usual round shortens it. */
export function firstRound({ iterations: cap, chains }: AnalysisSettings, n: number): ChainLength {
  const iterations = Math.min(cap, ROUNDS.burnIn + ROUNDS.sweeps);
  const burnIn = Math.floor(iterations / 3);
  return { iterations, burnIn, thin: Math.min(ROUNDS.sweeps / drawsInRound(n, chains), iterations - burnIn) };
}

export function firstTemperedRound({ chains }: AnalysisSettings, n: number): ChainLength {
  const { burnIn, sweeps } = TEMPERED_ROUNDS;
  return { iterations: burnIn + sweeps, burnIn, thin: sweeps / drawsInRound(n, chains) };
}

/** The gradient sampler's draws are nearly independent. Of a given length it takes half. */
export function gradientLength({ stop, iterations, burnIn, chains }: AnalysisSettings, n: number) {
  const usual =
    2 * Math.floor(Math.max(GRADIENT.fewest, Math.min(GRADIENT.draws / chains, affordableDraws(n, chains))) / 2);
  const heatOf = (draws: number): number =>
    Math.min(draws, Math.max(GRADIENT.fewest, Math.floor(GRADIENT.heat / chains)));
  if (stop === "converged") {
    const { warmUp, mostSweeps, rowUpdates } = GRADIENT;
    const cap = Math.min(iterations, mostSweeps * (4 / chains), rowUpdates / n);
    return {
      warmUp,
      heat: heatOf(usual),
      draws: usual,
      thin: 1,
      mostSweeps: Math.max(warmUp + 2 * usual, Math.floor(cap)),
    };
  }
  const warmUp = Math.max(GRADIENT.fewest, Math.min(GRADIENT.warmUp, Math.floor(burnIn / 2)));
  const draws = Math.max(GRADIENT.fewest, Math.min(usual, Math.floor((iterations - burnIn) / 2)));
  const thin = Math.max(1, Math.floor((iterations - burnIn) / 2 / draws));
  return { warmUp, heat: heatOf(draws), draws, thin, mostSweeps: warmUp + (heatOf(draws) % thin) + draws * thin };
}

/** The settings for n rows, and a sentence for each default that n changed. Throws InputError. */
export function plan(
  options: StratifyOptions,
  n: number,
  name: Spelling = String,
): { settings: AnalysisSettings; notes: string[] } {
  const given = checkOptions(options, name);
  const all = filled(withFitDefaults(given));
  const { preset, resolution, heaps, stop, choose, intervals, chains, standardize, level } = all;
  const length = stop === "converged" ? cappedLength(n) : givenLength(given, n, chains);
  const problem = stop === "iterations" && chainLengthProblem(length, n, chains, name);
  if (problem) throw new InputError(problem);

  const isLengthOpen =
    stop === "converged" ||
    [given.stop, given.iterations, given.burnIn, given.thin].every((value) => value === undefined);
  const mayTemper = isLengthOpen && all.moves === "joint";
  const settings: AnalysisSettings = {
    preset,
    ...chainSettingsOf({ ...all, ...length }, n),
    resolution,
    heaps,
    stop,
    choose,
    intervals,
    estimator: all.estimator as AnalysisSettings["estimator"],
    chains,
    seed: String(given.seed ?? 1),
    standardize,
    level,
    temperedSweeps: mayTemper ? cappedLength(n, TEMPERED_CAP, TEMPERED_ROUNDS).iterations : 0,
  };
  const isShortened = stop === "iterations" && given.iterations === undefined && length.iterations < ITERATIONS;
  const shortened =
    `With ${counted(n, "row")}, each chain runs ${counted(length.iterations, "sweep")} instead of the usual ` +
    `${withCommas(ITERATIONS)}. Set ${name("iterations")} for more.`;
  return { settings, notes: isShortened ? [shortened] : [] };
}

/**
 * The settings behind the verdict on an analysis that does not itself follow it: the robust preset's, whatever the
 * analysis's priors. Its chains have a lower cap, as only their scores are used, and are no longer than the analysis's.
 */
export function verdictPlan({ model, chains, seed, iterations, resolution }: AnalysisSettings, n: number) {
  const given = { chains, seed, ...(model === "M0" && { model }), ...(resolution !== "none" && { resolution }) };
  const { settings } = plan({ preset: "robust", ...given }, n);
  return { ...settings, iterations: Math.min(iterations, cappedLength(n, VERDICT_CAP).iterations), temperedSweeps: 0 };
}

/** The settings that only the Gibbs sampler's mixtures heed. */
const GIBBS_ONLY = ["prior", "scalePrior", "scaleShape", "inverseGammaOn", "moves", "estimator", "intervals"] as const;

/** Whether any of those differs from the robust preset's. */
export function tunesGibbs(settings: AnalysisSettings): boolean {
  const robust = filled(withFitDefaults({ preset: "robust" }));
  return GIBBS_ONLY.some((name) => settings[name] !== robust[name]);
}

/** The second chain starts from one cluster. */
const START_DIVISORS = [1, Infinity, 3, 10, 30];

/** The seed of a chain, counted from 0. The first has the analysis's own. */
export const seedOfChain = ({ seed }: AnalysisSettings, chain: number): string =>
  chain === 0 ? seed : `${seed}/chain ${chain + 1}`;

/** The clusters that a chain starts with. The first has the analysis's own; the others start coarser. */
export function startClustersOf({ startClusters }: ReportedSettings, n: number, chain: number): number {
  return Math.max(1, Math.ceil(Math.min(startClusters, n) / START_DIVISORS[chain % START_DIVISORS.length]));
}

/** The seed and the settings of a chain. */
export function chainPlan(settings: AnalysisSettings, n: number, chain: number) {
  const startClusters = startClustersOf(settings, n, chain);
  return { seed: seedOfChain(settings, chain), settings: { ...settings, startClusters } };
}

/**
 * The settings of a stratum's refit: one chain, with as many sweeps after its burn-in as all the chains together. A
 * stratum is mostly one cluster, so it moves single rows.
 */
export function refitPlan(settings: AnalysisSettings): ChainSettings {
  const { iterations, burnIn, thin, chains, prior } = settings;
  const moves = prior === "mfm" ? settings.moves : "rows";
  return { ...settings, moves, iterations: burnIn + chains * (iterations - burnIn), thin: chains * thin };
}
