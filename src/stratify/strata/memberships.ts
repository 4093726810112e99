// Each row's probability of each stratum, from a chain's parameters, and the stratum that a row is then given.

import { cached } from "../../collections.js";
import type { Parameters } from "../../mixture/parameters.js";
import { meanOf } from "../../mixture/predictive.js";
import { log } from "../../numeric/elementary.js";
import { evenlySpaced, mean, sum } from "../../numeric/summaries.js";
import { quickExp } from "../../numeric/wasm.js";
import { type Draws, drawAt } from "../../partition/draws.js";
import { covariatesAt, type Dataset } from "../../survival/dataset.js";
import { kernelsOfFit, logLikelihood } from "../../survival/kernels.js";
import { type Observation, observationAt } from "../../survival/observation.js";
import { alignerFor } from "./alignment.js";

/** The partitions of some equally long chains, end to end, with the parameters at each. */
export interface Sample {
  draws: Draws;
  states: Parameters[];
  gammaShape?: number;
  chains: number;
  /** If the clusters keep their places from draw to draw: each row's likeliest one. */
  lasting?: Uint16Array;
}

/** One stratum's posterior means for each row. */
export interface ClusterMembership {
  /** The row's probability of belonging to it. */
  probabilities: Float64Array;
  /** The mean log time that it gives a row with those covariates, if the row is censored. */
  meanLogTimes: Float64Array;
}

/** The means are over as many draws as give about so many draws × rows, within these limits. */
const AVERAGED = { rowDraws: 1e7, fewest: 200, most: 800 };
/** A censored row fits a stratum as well as its best if it does so within this factor. */
const AS_WELL = 0.95;

/** A search for the strata goes through the same draws many times, so up to so many of their chances are kept. */
const MOST_KEPT = 1.6e7;
const kept = new WeakMap<Sample, { count: number; chances: Map<number, Float64Array> }>();

/** For each row in turn, its weight × likelihood under each of one draw's clusters, relative to the largest. */
function chancesIn(sample: Sample, draw: number, rows: { seen: Observation; x: Float64Array }[]): Float64Array {
  const { clusters, discount } = sample.states[draw];
  const kernels = kernelsOfFit(sample.gammaShape);
  const logWeights = clusters.map(({ size }) => log(size - discount));
  const chances = new Float64Array(rows.length * clusters.length);
  for (let row = 0; row < rows.length; row++) {
    const { seen, x } = rows[row];
    const first = row * clusters.length;
    let top = -Infinity;
    for (let j = 0; j < clusters.length; j++) {
      const { kernel, zeta } = clusters[j];
      chances[first + j] = logWeights[j] + logLikelihood(kernels[kernel], seen, meanOf(clusters[j], x), zeta);
      if (chances[first + j] > top) top = chances[first + j];
    }
    for (let at = first; at < first + clusters.length; at++)
      chances[at] = chances[at] === top ? 1 : quickExp(chances[at] - top);
  }
  return chances;
}

/** Adds one of so many draws to the means. Each cluster's part goes to its stratum. */
function addChances(
  memberships: ClusterMembership[],
  chances: Float64Array,
  stratumOf: (number | null)[],
  draws: number,
): void {
  const count = stratumOf.length;
  const totals = new Float64Array(chances.length / count);
  for (let row = 0; row < totals.length; row++) for (let j = 0; j < count; j++) totals[row] += chances[row * count + j];
  for (const [j, stratum] of stratumOf.entries()) {
    if (stratum === null) continue;
    const { probabilities } = memberships[stratum];
    for (let row = 0; row < totals.length; row++)
      probabilities[row] += chances[row * count + j] / (totals[row] * draws);
  }
}

/** The memberships of the first `strata` blocks of `labels`, as means over the given draws or else over many. */
export function membershipsOf(
  data: Dataset,
  sample: Sample,
  labels: ArrayLike<number>,
  strata: number,
  draws?: number[],
): ClusterMembership[] {
  const n = data.y.length;
  const align = alignerFor(labels, strata);
  const affordable = Math.min(AVERAGED.most, Math.max(AVERAGED.fewest, Math.floor(AVERAGED.rowDraws / n)));
  const averaged = draws ?? evenlySpaced([...sample.states.keys()], affordable);
  const rows = Array.from(data.y, (_, row) => ({ seen: observationAt(data, row), x: covariatesAt(data, row) }));
  const memberships = Array.from({ length: strata }, () => ({
    probabilities: new Float64Array(n),
    meanLogTimes: new Float64Array(n),
  }));
  const censored = [...rows.keys()].filter((row) => !data.event[row]);
  const known = cached(kept, sample, () => ({ count: 0, chances: new Map<number, Float64Array>() }));

  for (const draw of averaged) {
    const { clusters } = sample.states[draw];
    const { stratumOf, mainClusterOf } = align(drawAt(sample.draws, draw), clusters.length);
    const chances = known.chances.get(draw) ?? chancesIn(sample, draw, rows);
    if (!known.chances.has(draw) && known.count + chances.length <= MOST_KEPT) {
      known.chances.set(draw, chances);
      known.count += chances.length;
    }
    addChances(memberships, chances, stratumOf, averaged.length);
    for (const [stratum, { meanLogTimes }] of memberships.entries()) {
      const main = clusters[mainClusterOf[stratum]];
      for (const row of censored) meanLogTimes[row] += meanOf(main, rows[row].x) / averaged.length;
    }
  }
  return memberships;
}

/**
 * The shares, moved towards equal ones in the manner of James and Stein: all the way if n rows cannot clearly tell them
 * from equal, and hardly at all if they can.
 */
function evenedShares(shares: number[], n: number): number[] {
  const count = shares.length;
  const chiSquared = n * count * sum(shares.map((share) => (share - 1 / count) * (share - 1 / count)));
  const retained = Math.max(0, 1 - (2 * (count + 1)) / chiSquared);
  return shares.map((share) => 1 / count + retained * (share - 1 / count));
}

/**
 * Each row's likeliest stratum. A row that is censored early fits several equally well, and the shares alone would send
 * all such rows to whichever stratum happens to be a little larger. So the shares are evened first, and a tie goes to
 * the stratum in which the row would live longest.
 */
export function likeliestLabels({ event }: Dataset, memberships: readonly ClusterMembership[]): Int32Array {
  const shares = memberships.map(({ probabilities }) => mean(probabilities));
  const factors = evenedShares(shares, event.length).map((evened, stratum) => evened / (shares[stratum] || 1));
  return Int32Array.from(event, (happened, row) => {
    const fits = memberships.map(({ probabilities }, stratum) => probabilities[row] * factors[stratum]);
    const best = Math.max(...fits);
    if (happened) return fits.indexOf(best);
    const meanLogTimes = memberships.map(({ meanLogTimes }, stratum) =>
      fits[stratum] >= AS_WELL * best ? meanLogTimes[row] : -Infinity,
    );
    return meanLogTimes.indexOf(Math.max(...meanLogTimes));
  });
}
