import { autocorrelation, bulkEss, effectiveSampleSize, geweke, rhat, tailEss } from "../../mixture/diagnostics.js";
import { evenlySpaced, mean, rounded } from "../../numeric/summaries.js";
import { adjustedRandIndex } from "../../partition/agreement.js";
import { blocksOf } from "../../partition/draws.js";
import type { Fitted } from "../fitted.js";
import { startClustersOf } from "../plan.js";
import { finite } from "../posterior.js";
import { partitionOf, probabilitiesOf } from "../strata/partition.js";
import { type Agreement, agreementOf } from "./agreement.js";
import type { Traces } from "./segment.js";

/** The convergence of one quantity. A statistic is null if the draws are constant or too few. */
export interface Convergence {
  mean: number | null;
  rhat: number | null;
  ess: number | null;
  bulkEss: number | null;
  tailEss: number | null;
  /** One z score for each chain. */
  geweke: (number | null)[];
  /** From lag 0, in kept draws, averaged over the chains. */
  autocorrelation: (number | null)[];
  /** Each chain's values at the draws `Diagnostics.traced`. */
  traces: (number | null)[][];
}

export interface Diagnostics {
  /** The kept draws, from 0, that the traces show. */
  traced: number[];
  clusterCount: Convergence;
  largestCluster: Convergence;
  logLikelihood: Convergence;
  /** `strata` and `clusters` count the blocks of the chain's own estimate, which `adjustedRand` compares with the pooled one. */
  chains: {
    startClusters: number;
    strata: number;
    clusters: number;
    adjustedRand: number;
    acceptance: Record<string, number>;
  }[];
  /** Null with one chain. */
  agreement: Agreement | null;
}

const TRACE_POINTS = 1600;
const LAGS = 40;

function convergenceOf(chains: ArrayLike<number>[], traced: number[]): Convergence {
  const correlations = chains.map((chain) => autocorrelation(chain, LAGS));
  return {
    mean: finite(mean(chains.map(mean))),
    rhat: finite(rhat(chains)),
    ess: finite(effectiveSampleSize(chains)),
    bulkEss: finite(bulkEss(chains)),
    tailEss: finite(tailEss(chains)),
    geweke: chains.map((chain) => finite(geweke(chain))),
    autocorrelation: correlations[0].map((_, lag) => finite(mean(correlations.map((values) => values[lag])))),
    traces: chains.map((chain) => traced.map((draw) => finite(rounded(chain[draw], 6)))),
  };
}

/** Every diagnostic of a fit's chains. */
export function diagnose({ data, reported, partition }: Fitted): Diagnostics {
  const { segments: chains, settings } = reported;
  const traced = evenlySpaced([...chains[0].states.keys()], Math.ceil(TRACE_POINTS / chains.length));
  const convergence = (name: keyof Traces) =>
    convergenceOf(
      chains.map(({ traces }) => traces[name]),
      traced,
    );
  const estimates = chains.map((segment, chain) => {
    const own = chains.length === 1 ? partition : partitionOf(reported, settings.estimator, chain);
    return { labels: own.labels, probabilities: probabilitiesOf(own, segment) };
  });
  return {
    traced,
    clusterCount: convergence("clusterCount"),
    largestCluster: convergence("largestCluster"),
    logLikelihood: convergence("logLikelihood"),
    chains: estimates.map(({ labels }, chain) => {
      const blocks = blocksOf(labels);
      return {
        startClusters: startClustersOf(settings, data.y.length, chain),
        strata: blocks.filter((rows) => rows.length > 1).length,
        clusters: blocks.length,
        adjustedRand: adjustedRandIndex(labels, partition.labels),
        acceptance: chains[chain].acceptance,
      };
    }),
    agreement: agreementOf(estimates),
  };
}
