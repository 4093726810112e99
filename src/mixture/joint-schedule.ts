// How much of a sweep goes to moves on whole clusters. It affects how fast a chain mixes, never the posterior.
import type { ChainSettings } from "./chain-settings.js";

export interface JointSchedule {
  /** A cluster with less weight than this, in rows, is left to the other moves. */
  leastWeight: number;
  /** The chances that a sweep has a glide, a split or merge, a change of kernel, some hops, and a round of tempering. */
  glide: number;
  jump: number;
  kernel: number;
  hop: number;
  temper: number;
  /** The share of the hops that are crossovers. The rest are births and deaths. */
  crossover: number;
}

const COMMON = { leastWeight: 2, kernel: 0.5, crossover: 0.25 };
/** A long chain on many rows needs no more joint moves of a kind than this: so many, or so many ÷ rows. */
const ENOUGH_JOINT_MOVES = { fewest: 3000, timesRows: 2e7 };
/** With fewer rows single ones do much of the work. With more, a split or merge is seldom accepted. */
const BEST_FOR_JUMPS = 700;
const FEWEST_FOR_TEMPERING = 1000;

/**
 * A mixture of finite mixtures gains and loses large clusters by births and deaths, as single rows hardly ever open one.
 * Under the other priors a large cluster costs much more, and in a large table it takes tempering to find or lose one.
 */
function usualSchedule(n: number, { prior, iterations }: ChainSettings): JointSchedule {
  if (prior === "single") return { ...COMMON, glide: 1, jump: 0, hop: 0, temper: 0 };
  const size = n / BEST_FOR_JUMPS;
  const jump = Math.max(0.1, Math.min(1, 1 / (size * size)));
  if (prior === "mfm") return { ...COMMON, glide: Math.min(1, 0.5 + n / 2000), jump, hop: 1, temper: 0 };
  const most = Math.min(1, Math.max(ENOUGH_JOINT_MOVES.fewest, ENOUGH_JOINT_MOVES.timesRows / n) / iterations);
  const hop = Math.min(most, size * size);
  return {
    ...COMMON,
    glide: Math.min(most, 0.5 + n / 2000),
    jump: hop * jump,
    hop,
    temper: n < FEWEST_FOR_TEMPERING ? 0 : Math.min(0.15, most / 3),
  };
}

export function jointSchedule(n: number, settings: ChainSettings): JointSchedule {
  return { ...usualSchedule(n, settings), ...(settings.moves === "tempered" && { temper: 1 }) };
}
