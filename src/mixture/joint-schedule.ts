// How much of a sweep goes to moves on whole clusters. It affects how fast a chain mixes, never the posterior.
import type { ChainSettings } from "./chain-settings.js";

export interface JointSchedule {
  /** A cluster with less weight than this, in rows, is left to the other moves. */
  leastWeight: number;
  /** The chances that a sweep has each kind of move, and a round of tempering. */
  hamiltonian: number;
  splitMerge: number;
  kernel: number;
  birthDeath: number;
  temper: number;
  /** The share of crossovers among the births and deaths, which come twenty at a time. */
  crossover: number;
}

const COMMON = { leastWeight: 2, kernel: 0.5, crossover: 0.25 };
/** A long chain on many rows needs no more joint moves of a kind than this: so many, or so many ÷ rows. */
const ENOUGH_JOINT_MOVES = { fewest: 3000, timesRows: 2e7 };
/** With fewer rows single ones do much of the work. With more, a split or merge is seldom accepted. */
const BEST_FOR_SPLITS = 700;
const FEWEST_FOR_TEMPERING = 1000;

/**
 * A mixture of finite mixtures gains and loses large clusters by births and deaths, as single rows hardly ever open one.
 * Under the other priors a large cluster costs much more, and in a large table it takes tempering to find or lose one.
 */
function usualSchedule(n: number, { prior, iterations }: ChainSettings): JointSchedule {
  const size = n / BEST_FOR_SPLITS;
  const splitMerge = Math.max(0.1, Math.min(1, 1 / (size * size)));
  if (prior === "mfm")
    return { ...COMMON, hamiltonian: Math.min(1, 0.5 + n / 2000), splitMerge, birthDeath: 1, temper: 0 };
  const most = Math.min(1, Math.max(ENOUGH_JOINT_MOVES.fewest, ENOUGH_JOINT_MOVES.timesRows / n) / iterations);
  const birthDeath = Math.min(most, size * size);
  return {
    ...COMMON,
    hamiltonian: Math.min(most, 0.5 + n / 2000),
    splitMerge: birthDeath * splitMerge,
    birthDeath,
    temper: n < FEWEST_FOR_TEMPERING ? 0 : Math.min(0.15, most / 3),
  };
}

export function jointSchedule(n: number, settings: ChainSettings): JointSchedule {
  return { ...usualSchedule(n, settings), ...(settings.moves === "tempered" && { temper: 1 }) };
}
