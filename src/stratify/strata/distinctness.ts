// How well the rows' times tell strata apart. Each stratum has a probability for each row, and those may add up to less than 1.
import { sum } from "../../numeric/summaries.js";
import { quickLog } from "../../numeric/wasm.js";

/** Of three strata or more, two that are less distinct than this are one stratum whose times no one kernel fits. */
export const LEAST_APART = 0.25;

/** The fewest rows of a cluster that counts: passing clusters grow with the data, but far more slowly. */
export const sizeable = (n: number): number => Math.max(3, Math.sqrt(n) / 2);

/** The entropy of some weights' proportions, times their total. */
function entropyOf(weights: number[]): number {
  const total = sum(weights);
  return sum(weights.map((weight) => (weight > 0 && weight < total ? weight * quickLog(total / weight) : 0)));
}

/**
 * The share of the entropy of a row's stratum that its time removes: 0 if it says nothing, and 1 if it settles it. If the
 * covariates remove some, `before` has the probabilities given them, and the time gets no credit for that part.
 */
export function distinctnessOf(after: readonly Float64Array[], before?: readonly Float64Array[]): number {
  const overRows = (memberships: readonly Float64Array[]): number =>
    sum(memberships[0].map((_, row) => entropyOf(memberships.map((chances) => chances[row]))));
  const whole = entropyOf(after.map(sum));
  return whole > 0 ? Math.max(0, (before ? overRows(before) : whole) - overRows(after)) / whole : 0;
}

/** The two strata that are least distinct from each other. */
export function closestPair(after: readonly Float64Array[], before?: readonly Float64Array[]) {
  const pairs = after.flatMap((_, j) =>
    after.slice(0, j).map((_, i) => ({
      pair: [i, j],
      distinctness: distinctnessOf([after[i], after[j]], before && [before[i], before[j]]),
    })),
  );
  return pairs.reduce((closest, other) => (other.distinctness < closest.distinctness ? other : closest));
}
