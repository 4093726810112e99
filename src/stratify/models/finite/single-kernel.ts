// The kernel that suits all the rows as one population.
import { kernelNames } from "../../../survival/kernels.js";
import { highest, type Mode, type ModeFinder, NO_EFFECTS, partsAt } from "./modes.js";

/** The range of 1/√shape in which a generalised gamma is sought: from nearly log-normal to well past the Weibull. */
const SKEWS: [number, number] = [0.08, 2.5];
const SEARCH_STEPS = 6;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** What the fitted shape of a generalised gamma costs in log likelihood, as in Akaike's criterion. */
export const SHAPE_PENALTY = 1;

/** The highest mode along a line with one peak, by golden-section search. */
function peakOf(modeAt: (at: number) => Mode, [from, to]: [number, number]): Mode {
  const probe = (at: number) => ({ at, ...modeAt(at) });
  let left = probe(to - GOLDEN * (to - from));
  let right = probe(from + GOLDEN * (to - from));
  for (let step = 0; step < SEARCH_STEPS; step++) {
    // Drop the side beyond the lower probe. The higher one is then a probe of what is left.
    if (left.height >= right.height) {
      [to, right] = [right.at, left];
      left = probe(to - GOLDEN * (to - from));
    } else {
      [from, left] = [left.at, right];
      right = probe(from + GOLDEN * (to - from));
    }
  }
  return left.height >= right.height ? left : right;
}

const ROUNDS = 12;

/** One population under the best of the three kernels. */
export function usualPopulation(finder: ModeFinder): Mode {
  const layout = { ...finder.scales, hasOwnEffects: false };
  // The logistic law's tails are the heaviest, so no row is impossible under it at the start.
  const start = partsAt(finder.climb({ ...layout, kernels: ["loglogistic"] }, NO_EFFECTS, ROUNDS));
  return highest(kernelNames.map((kernel) => finder.climb({ ...layout, kernels: [kernel] }, start, ROUNDS)));
}

/**
 * That, or a generalised gamma if it does better by more than its shape costs. Without one, a large gamma population would
 * be taken for a mixture.
 */
export function bestPopulation(finder: ModeFinder): Mode {
  const usual = usualPopulation(finder);
  let latest = usual;
  const gamma = peakOf((skew) => {
    const gammaShape = 1 / (skew * skew);
    latest = finder.climb({ ...usual.layout, kernels: ["gamma"], gammaShape }, partsAt(latest), ROUNDS);
    return latest;
  }, SKEWS);
  return gamma.height - SHAPE_PENALTY > usual.height ? gamma : usual;
}
