// How well two partitions of the same rows agree.
import { log } from "../numeric/elementary.js";
import { type Labels, numbered } from "./draws.js";
import { viLoss } from "./losses.js";

/** Σ f(size) over the blocks. */
function blockSum(labels: Labels, f: (size: number) => number): number {
  const sizes = new Map<number | string, number>();
  for (let row = 0; row < labels.length; row++) sizes.set(labels[row], (sizes.get(labels[row]) ?? 0) + 1);
  return [...sizes.values()].reduce((sum, size) => sum + f(size), 0);
}

/** That sum for a, for b, and for their intersection. */
function blockSums(a: Labels, b: Labels, f: (size: number) => number): number[] {
  const [first, second] = numbered(a, b);
  const both = Array.from(first, (block, row) => block * a.length + second[row]);
  return [first, second, both].map((labels) => blockSum(labels, f));
}

const pairs = (size: number): number => (size * (size - 1)) / 2;

/** The share of pairs of rows on which two partitions agree. */
export function randIndex(a: Labels, b: Labels): number {
  const [inA, inB, inBoth] = blockSums(a, b, pairs);
  return 1 - (inA + inB - 2 * inBoth) / pairs(a.length);
}

/** Hubert and Arabie's adjusted RAND index; 1 for equal partitions, also when both are a single block. */
export function adjustedRandIndex(a: Labels, b: Labels): number {
  const [inA, inB, inBoth] = blockSums(a, b, pairs);
  if (inA === inBoth && inB === inBoth) return 1;
  const chance = inA * (inB / pairs(a.length));
  return (inBoth - chance) / ((inA + inB) / 2 - chance);
}

/** The variation of information between two partitions, in nats. */
export function variationOfInformation(a: Labels, b: Labels): number {
  const f = viLoss(a.length);
  const [inA, inB, inBoth] = blockSums(a, b, (size) => f[size]);
  return Math.max(0, inA + inB - 2 * inBoth);
}

/**
 * The mutual information of two partitions over the arithmetic mean of their entropies, as scikit-learn's default. It
 * is 0 for independent partitions and 1 for equal ones, also when both are a single block.
 */
export function normalizedMutualInformation(a: Labels, b: Labels): number {
  // The variation of information is the sum of the entropies less twice the mutual information.
  const variation = variationOfInformation(a, b);
  const entropy = (labels: Labels) => blockSum(labels, (size) => -(size / a.length) * log(size / a.length));
  const entropies = entropy(a) + entropy(b);
  return entropies === 0 ? 1 : Math.max(0, 1 - variation / entropies);
}
