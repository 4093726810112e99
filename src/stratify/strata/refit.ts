// Each stratum's posterior from a chain of its own, on its rows alone. The intervals take the partition as known.
import { type Location, locationOf } from "../../mixture/base-measure.js";
import { runChain } from "../../mixture/chain.js";
import type { ChainSettings } from "../../mixture/chain-settings.js";
import type { Parameters } from "../../mixture/parameters.js";
import { drawMeasure } from "../../mixture/random-measure.js";
import { Random } from "../../numeric/random.js";
import { extent, sum } from "../../numeric/summaries.js";
import { blocksOf } from "../../partition/draws.js";
import { keptDraws } from "../../settings/rules.js";
import { type Dataset, subset } from "../../survival/dataset.js";
import { kernelsOfFit } from "../../survival/kernels.js";
import { type AnalysisSettings, refitPlan } from "../plan.js";
import type { OnShare, ThreadJob, Threads } from "../threads.js";
import {
  baselineCurve,
  countsOf,
  type InferenceOptions,
  parametersOf,
  type Span,
  type StratumInference,
  timeGrid,
} from "./stratum.js";

/** One stratum's rows, and what its refit needs to know of the whole data. */
interface Refit {
  label: number;
  data: Dataset;
  settings: ChainSettings;
  seed: string;
  level: number;
  wholeLocation: Location;
  /** Without a span, no curve is computed. */
  span?: Span;
}

/** How many strata get a baseline survival curve. */
export const MOST_CURVES = 30;
const CURVE_DRAWS = 2000;

/** At most so many of the largest strata, in their own order. */
export function largest<T>(strata: readonly T[], most: number, size: (stratum: T) => number): T[] {
  const kept = new Set(strata.toSorted((a, b) => size(b) - size(a)).slice(0, most));
  return strata.filter((stratum) => kept.has(stratum));
}

/** The median over the rows of a value that each cluster gives to all its rows. */
export function medianOverRows<T extends { size: number }>(
  clusters: readonly T[],
  value: (cluster: T) => number,
): number {
  const sorted = clusters.toSorted((a, b) => value(a) - value(b));
  const half = sorted.reduce((total, { size }) => total + size, 0) / 2;
  let j = 0;
  let below = sorted[0].size;
  while (below < half) below += sorted[++j].size;
  return below === half ? (value(sorted[j]) + value(sorted[j + 1])) / 2 : value(sorted[j]);
}

function refit({ label, data, settings, seed, level, wholeLocation, span }: Refit, onSweep: () => void) {
  const own = locationOf(data, settings);
  // A prior centred on censoring times would put the events just where they are known not to be.
  const borrowedLocation = sum(data.event) === 0 || !(own.variance > 1e-18);
  const location = borrowedLocation ? wholeLocation : own;
  const p = settings.model === "M0" ? 0 : data.covariates.length;
  const kept = keptDraws(settings);
  const series = Array.from({ length: 2 + p }, () => new Float64Array(kept));
  const stride = Math.max(1, Math.floor(kept / CURVE_DRAWS));
  const states: Parameters[] = [];
  runChain(data, settings, seed, {
    location,
    onSweep,
    onDraw(sampler, draw) {
      const state = sampler.parameters();
      series[0][draw] = medianOverRows(state.clusters, ({ mu }) => mu);
      series[1][draw] = medianOverRows(state.clusters, ({ zeta }) => zeta);
      for (let l = 0; l < p; l++) series[2 + l][draw] = medianOverRows(state.clusters, ({ theta }) => theta[l]);
      if (span && draw % stride === 0) states.push(state);
    },
  });

  const parameters = parametersOf(data, series, 1, level);
  const { mu, zeta } = parameters;
  function* measures() {
    const random = new Random(`${seed}/measure`);
    for (const state of states) yield drawMeasure(state, settings, location, random);
  }
  const times = span && timeGrid(span, mu.median, zeta.median + (mu.sd ?? 0));
  const curve = times ? baselineCurve(measures(), kernelsOfFit(), times, level) : null;
  return { label, ...countsOf(data), ...parameters, borrowedLocation, curve };
}

export const job: ThreadJob<Refit, StratumInference> = {
  module: "stratify/strata/refit",
  sizeOf: ({ data, settings }) => ({ rows: data.y.length, sweeps: settings.iterations }),
  run: refit,
};

/** Refits the mixture to each block of two rows or more, by rising label. A block's seed does not depend on its label. */
export async function refitStrata(
  data: Dataset,
  labels: ArrayLike<number>,
  settings: AnalysisSettings,
  { level, curves }: InferenceOptions,
  threads: Threads,
  onShare?: OnShare,
): Promise<StratumInference[]> {
  const wholeLocation = locationOf(data, settings);
  const blocks = blocksOf(labels)
    .filter((rows) => rows.length > 1)
    .sort((a, b) => labels[a[0]] - labels[b[0]]);
  const drawn = curves ? largest(blocks, MOST_CURVES, (rows) => rows.length) : [];
  const tasks = blocks.map((rows) => ({
    label: labels[rows[0]],
    data: subset(data, rows),
    settings: refitPlan(settings),
    seed: `${settings.seed}/stratum of row ${rows[0] + 1}`,
    level,
    wholeLocation,
    span: drawn.includes(rows) ? extent(data.y) : undefined,
  }));
  return threads.run(job, tasks, onShare);
}
