// The estimator `likeliest`: as many strata as the chain most often has sizeable clusters, and each row in its likeliest.
// Unlike a visited partition it averages over the draws, so it has none of one draw's accidents.
import type { Parameters } from "../../mixture/parameters.js";
import { evenlySpaced, sum } from "../../numeric/summaries.js";
import { blocksOf, drawAt } from "../../partition/draws.js";
import { viLoss } from "../../partition/losses.js";
import { screenedSearch } from "../../partition/visited.js";
import type { Dataset } from "../../survival/dataset.js";
import { closestPair, LEAST_APART, sizeable } from "./distinctness.js";
import { likeliestLabels, membershipsOf, type Sample } from "./memberships.js";

/** A second number of strata is nearly as likely if its probability is within this of the first's. */
const NEARLY = 0.1;
const FIRST_PASS_DRAWS = 60;

function sizeableCount({ clusters }: Parameters): number {
  const least = sizeable(sum(clusters.map(({ size }) => size)));
  return Math.max(1, clusters.filter(({ size }) => size >= least).length);
}

/** The commonest number of sizeable clusters, from `fewest` up; then the next commonest, if it is nearly as common. */
export function likeliestCounts(states: readonly Parameters[], fewest: number): number[] {
  const tally = new Map<number, number>();
  for (const count of states.map(sizeableCount)) if (count >= fewest) tally.set(count, (tally.get(count) ?? 0) + 1);
  const ranked = [...tally].sort(([a, first], [b, second]) => second - first || a - b);
  if (ranked.length === 0) return [fewest];
  const total = sum([...tally.values()]);
  return ranked.slice(0, 2).flatMap(([count, draws]) => (ranked[0][1] - draws < NEARLY * total ? [count] : []));
}

/** Each row's stratum, and every stratum's probability for every row. */
export interface Likeliest {
  labels: Int32Array;
  memberships: Float64Array[];
}

/** The estimate with `count` strata, or fewer if one is hardly any row's likeliest or two cannot be told apart. */
export function likeliestStrata(data: Dataset, sample: Sample, count: number): Likeliest {
  const { n } = sample.draws;
  const single = { labels: new Int32Array(n), memberships: [new Float64Array(n).fill(1)] };
  const typical = [...sample.states.keys()].filter((draw) => sizeableCount(sample.states[draw]) === count);
  if (count === 1 || typical.length === 0) return single;

  // Start from the most central of the draws with that many sizeable clusters.
  const picks = evenlySpaced(typical, FIRST_PASS_DRAWS);
  const joined = new Uint16Array(picks.length * n);
  for (const [at, draw] of picks.entries()) joined.set(drawAt(sample.draws, draw), at * n);
  const central = screenedSearch({ n, count: picks.length, labels: joined }, viLoss).labels;
  let labels = likeliestLabels(data, membershipsOf(data, sample, bySize(central), count, picks));

  // Then average over all the draws. While a stratum has too few rows, or two are alike, try again with one fewer.
  for (let strata = count; strata > 1; strata--) {
    const memberships = membershipsOf(data, sample, labels, strata);
    labels = likeliestLabels(data, memberships);
    const sizes = memberships.map((_, stratum) => labels.filter((label) => label === stratum).length);
    if (Math.min(...sizes) >= sizeable(n) / 2 && Math.min(...sizes) > 1) {
      const chances = memberships.map(({ probabilities }) => probabilities);
      const { pair, distinctness } = closestPair(chances);
      if (strata === 2 || distinctness >= LEAST_APART) return { labels, memberships: chances };
      labels = labels.map((label) => (label === pair[1] ? pair[0] : label));
    }
    labels = bySize(labels);
  }
  return single;
}

/** The same partition, with label 0 for its largest block, and so on. */
function bySize(labels: Int32Array): Int32Array {
  const blocks = blocksOf(labels).sort((a, b) => b.length - a.length);
  const ranks = new Map(blocks.map(([row], rank) => [labels[row], rank]));
  return labels.map((label) => ranks.get(label) ?? 0);
}
