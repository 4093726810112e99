// Each stratum's posterior from the chains that found it, with no refit. At each draw the cluster that holds most of the
// stratum's rows stands for it, so the intervals carry the partition's uncertainty.
import { effectiveSampleSize } from "../../mixture/diagnostics.js";
import { Random } from "../../numeric/random.js";
import { evenlySpaced, extent, sum } from "../../numeric/summaries.js";
import { blocksOf, drawAt } from "../../partition/draws.js";
import { covariateColumn, type Dataset, subset } from "../../survival/dataset.js";
import { type FittedKernelName, fittedKernelNames, kernelsOfFit, standardQuantile } from "../../survival/kernels.js";
import { finite, type Posterior, posteriorOf } from "../posterior.js";
import { alignerFor } from "./alignment.js";
import { baselineCurve, timeGrid } from "./baseline.js";
import type { Sample } from "./memberships.js";
import type { InferenceOptions, StratumInference } from "./refits.js";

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
  const strata = blocksOf(labels).filter((rows) => rows.length > 1).length;
  const align = alignerFor(labels, strata);
  const alignments = states.map(({ clusters }, draw) =>
    align(sample.lasting ?? drawAt(sample.draws, draw), clusters.length),
  );
  const laws = kernelsOfFit(sample.gammaShape);
  const standardPercentiles = PERCENTILES.map(
    (percent) => new Map(fittedKernelNames.map((name) => [name, standardQuantile(laws[name], percent / 100)])),
  );
  const random = new Random("shares");
  const weights = states.map(({ clusters, discount }) => clusters.map(({ size }) => random.gamma(size - discount)));
  const length = states.length / chains;
  const byChain = (values: number[]) =>
    Array.from({ length: chains }, (_, c) => values.slice(c * length, (c + 1) * length));

  return Array.from({ length: strata }, (_, label) => {
    const rows = subset(
      data,
      [...labels.keys()].filter((row) => labels[row] === label),
    );
    const events = sum(rows.event);
    const mainClusters = states.map(({ clusters }, draw) => clusters[alignments[draw].mainClusterOf[label]]);
    const series = [
      mainClusters.map(({ mu }) => mu),
      mainClusters.map(({ zeta }) => zeta),
      ...mainClusters[0].theta.map((_, l) => mainClusters.map(({ theta }) => theta[l])),
    ];
    const [mu, zeta, ...coefficients] = series.map((draws) => posteriorOf(draws, level));
    const shares = weights.map(
      (own, draw) => sum(own.filter((_, j) => alignments[draw].stratumOf[j] === label)) / sum(own),
    );
    const kernels: ChainStratum["kernels"] = {};
    for (const { kernel } of mainClusters)
      kernels[kernel] ??= mainClusters.filter((other) => other.kernel === kernel).length / mainClusters.length;

    const measures = evenlySpaced(mainClusters, CURVE_DRAWS).map((cluster) => [{ ...cluster, weight: 1 }]);
    const times = timeGrid(extent(data.y), mu.median, zeta.median + (mu.sd ?? 0));
    const counts = {
      label,
      size: rows.y.length,
      events,
      censored: rows.y.length - events,
      share: posteriorOf(shares, level),
    };
    if (mainClusters[0].cured) return { ...counts, ...curedStratum(curves ? times : undefined) };
    const isConstant = (l: number): boolean => covariateColumn(rows, l).every((value) => value === rows.x[l]);
    return {
      ...counts,
      kernels,
      logPercentiles: standardPercentiles.map((z) =>
        posteriorOf(
          mainClusters.map(({ kernel, mu, zeta }) => mu + zeta * (z.get(kernel) ?? 0)),
          level,
        ),
      ),
      mu,
      zeta,
      theta: coefficients.map((posterior, l) => ({ ...posterior, priorOnly: events === 0 || isConstant(l) })),
      priorOnly: events === 0,
      borrowedLocation: false,
      ess: finite(Math.min(...series.map((draws) => effectiveSampleSize(byChain(draws))))),
      curve: curves ? baselineCurve(measures, laws, times, level) : null,
    };
  });
}
