// Each stratum's posterior from the chains that found it, with no refit. At each draw the cluster that holds most of the
// stratum's rows stands for it, so the intervals carry the partition's uncertainty.
import { Random } from "../../numeric/random.js";
import { evenlySpaced, extent, mean, sum } from "../../numeric/summaries.js";
import { blocksOf, drawAt } from "../../partition/draws.js";
import { type Dataset, subset } from "../../survival/dataset.js";
import { type FittedKernelName, fittedKernelNames, kernelsOfFit, standardQuantile } from "../../survival/kernels.js";
import { type Posterior, posteriorOf } from "../posterior.js";
import { alignerFor } from "./alignment.js";
import type { Sample } from "./memberships.js";
import {
  baselineCurve,
  countsOf,
  type InferenceOptions,
  parametersOf,
  type StratumInference,
  timeGrid,
} from "./stratum.js";

const CURVE_DRAWS = 1000;

/** A band holds the true curve at one of these percentiles exactly when that percentile's interval holds the true one. */
export const PERCENTILES = [10, 50, 90];

export interface ChainStratum extends StratumInference {
  /** It never has the event. It then has no coefficients or percentiles, and its μ is infinite. */
  cured?: true;
  /** The part of the population that is in it. */
  share: Posterior;
  /** The baseline log time at each of `PERCENTILES`. */
  logPercentiles: Posterior[];
  /** The posterior probability of each kernel that it has had. */
  kernels: Partial<Record<FittedKernelName, number>>;
}

/** What stands for the posterior of a stratum that never has the event. */
function curedStratum(time?: number[]) {
  const exactly = (value: number): Posterior => ({ ...posteriorOf([value], 0.5), sd: 0 });
  const ones = time?.map(() => 1) ?? [];
  return {
    cured: true as const,
    kernels: {},
    logPercentiles: [],
    mu: exactly(Infinity),
    zeta: exactly(0),
    theta: [],
    priorOnly: false,
    borrowedLocation: false,
    ess: null,
    curve: time ? { time, mean: ones, lower: ones, upper: ones } : null,
  };
}

/** The blocks of `labels` that have two rows or more, which must come first. */
export function strataFromChains(
  data: Dataset,
  sample: Sample,
  labels: readonly number[],
  { level, curves }: InferenceOptions,
): ChainStratum[] {
  const { states, chains } = sample;
  const strata = blocksOf(labels).filter((rows) => rows.length > 1);
  const align = alignerFor(labels, strata.length);
  const alignments = states.map(({ clusters }, draw) =>
    align(sample.lasting ?? drawAt(sample.draws, draw), clusters.length),
  );
  const laws = kernelsOfFit(sample.gammaShape);
  const standardPercentiles = PERCENTILES.map(
    (percent) => new Map(fittedKernelNames.map((name) => [name, standardQuantile(laws[name], percent / 100)])),
  );
  const random = new Random("shares");
  const weights = states.map(({ clusters, discount }) => clusters.map(({ size }) => random.gamma(size - discount)));

  strata.sort((a, b) => labels[a[0]] - labels[b[0]]);
  return strata.map((block, label) => {
    const rows = subset(data, block);
    const shares = weights.map(
      (own, draw) => sum(own.filter((_, j) => alignments[draw].stratumOf[j] === label)) / sum(own),
    );
    const counts = { label, ...countsOf(rows), share: posteriorOf(shares, level) };

    const mainClusters = states.map(({ clusters }, draw) => clusters[alignments[draw].mainClusterOf[label]]);
    const drawsOf = (value: (cluster: (typeof mainClusters)[number]) => number) =>
      Float64Array.from(mainClusters, value);
    const coefficients = mainClusters[0].theta.map((_, l) => drawsOf(({ theta }) => theta[l]));
    const series = [drawsOf(({ mu }) => mu), drawsOf(({ zeta }) => zeta), ...coefficients];
    const parameters = parametersOf(rows, series, chains, level);
    const { mu, zeta } = parameters;
    const times = timeGrid(extent(data.y), mu.median, zeta.median + (mu.sd ?? 0));
    if (mainClusters[0].cured) return { ...counts, ...curedStratum(curves ? times : undefined) };

    const kernels: ChainStratum["kernels"] = {};
    for (const { kernel } of mainClusters)
      kernels[kernel] ??= mean(drawsOf((other) => Number(other.kernel === kernel)));
    const logPercentiles = standardPercentiles
      .map((z) => drawsOf(({ kernel, mu, zeta }) => mu + zeta * (z.get(kernel) ?? 0)))
      .map((draws) => posteriorOf(draws, level));
    const measures = evenlySpaced(mainClusters, CURVE_DRAWS).map((cluster) => [{ ...cluster, weight: 1 }]);
    const curve = curves ? baselineCurve(measures, laws, times, level) : null;
    return { ...counts, kernels, logPercentiles, ...parameters, curve };
  });
}
