// When chains have run long enough.
import { bulkEss, rhat } from "../../mixture/diagnostics.js";

/** Vehtari et al.'s (2021) thresholds. */
export const LARGEST_RHAT = 1.01;
export const LEAST_ESS = 400;
/** A model that is not reported needs only to have settled this far. */
export const SETTLED_RHAT = 1.2;

/** The highest R-hat and the least bulk ESS of some quantities. */
export interface Worst {
  rhat: number;
  ess: number;
}

/** Each quantity has a trace for each chain. One that is constant is left out. */
export function worstOf(quantities: readonly number[][][]): Worst {
  const known = (values: number[]): number[] => values.filter((value) => !Number.isNaN(value));
  const draws = quantities[0].length * quantities[0][0].length;
  return { rhat: Math.max(1, ...known(quantities.map(rhat))), ess: Math.min(draws, ...known(quantities.map(bulkEss))) };
}

export const hasConverged = ({ rhat, ess }: Worst): boolean => rhat <= LARGEST_RHAT && ess >= LEAST_ESS;
