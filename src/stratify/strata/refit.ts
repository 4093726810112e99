import { type Location, locationOf } from "../../mixture/base-measure.js";
import { runChain } from "../../mixture/chain.js";
import type { ChainSettings } from "../../mixture/chain-settings.js";
import { effectiveSampleSize } from "../../mixture/diagnostics.js";
import type { Parameters } from "../../mixture/parameters.js";
import { drawMeasure } from "../../mixture/random-measure.js";
import { Random } from "../../numeric/random.js";
import { sum } from "../../numeric/summaries.js";
import { keptDraws } from "../../settings/rules.js";
import { covariateColumn, type Dataset } from "../../survival/dataset.js";
import { kernelsOfFit } from "../../survival/kernels.js";
import { finite, type Posterior, posteriorOf } from "../posterior.js";
import type { ThreadJob } from "../threads.js";
import { type BaselineCurve, baselineCurve, type Span, timeGrid } from "./baseline.js";

/** One stratum's rows, and what its refit needs to know of the whole data. */
export interface Refit {
  data: Dataset;
  settings: ChainSettings;
  seed: string;
  level: number;
  wholeLocation: Location;
  /** Without a span, no curve is computed. */
  span?: Span;
}

/** The posterior of one stratum, given the partition. */
export interface StratumPosterior {
  size: number;
  events: number;
  censored: number;
  mu: Posterior;
  zeta: Posterior;
  /** Empty under M0. `priorOnly` also holds for a covariate that is constant in the stratum. */
  theta: (Posterior & { priorOnly: boolean })[];
  /** There is no event: the data bound the times from below, and the prior supplies the rest. */
  priorOnly: boolean;
  /** μ's prior comes from the whole data, as the stratum's times have no spread or are all censored. */
  borrowedLocation: boolean;
  /** The least effective sample size of μ, ζ and θ. */
  ess: number | null;
  curve: BaselineCurve | null;
}

const CURVE_DRAWS = 2000;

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

/** Fits the mixture to one stratum alone. */
export function refit(
  { data, settings, seed, level, wholeLocation, span }: Refit,
  onSweep?: () => void,
): StratumPosterior {
  const size = data.y.length;
  const events = sum(data.event);
  const own = locationOf(data, settings);
  // A prior centred on censoring times would put the events just where they are known not to be.
  const borrowedLocation = events === 0 || !(own.variance > 1e-18);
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

  const [mu, zeta, ...coefficients] = series.map((draws) => posteriorOf(draws, level));
  const theta = coefficients.map((posterior, l) => {
    const constant = covariateColumn(data, l).every((value) => value === data.x[l]);
    return { ...posterior, priorOnly: events === 0 || constant };
  });
  function* measures() {
    const random = new Random(`${seed}/measure`);
    for (const state of states) yield drawMeasure(state, settings, location, random);
  }
  const times = span && timeGrid(span, mu.median, zeta.median + (mu.sd ?? 0));
  const curve = times ? baselineCurve(measures(), kernelsOfFit(), times, level) : null;
  const ess = finite(Math.min(...series.map((draws) => effectiveSampleSize([draws]))));
  return {
    size,
    events,
    censored: size - events,
    mu,
    zeta,
    theta,
    priorOnly: events === 0,
    borrowedLocation,
    ess,
    curve,
  };
}

export const job: ThreadJob<Refit, StratumPosterior> = {
  module: "stratify/strata/refit",
  sizeOf: ({ data, settings }) => ({ rows: data.y.length, sweeps: settings.iterations }),
  run: refit,
};
