// When chains have run long enough.
import { bulkEss, rhat } from "../../mixture/diagnostics.js";
import { counted, withCommas } from "../../text.js";
import type { TimeLeft } from "../progress.js";
import type { Threads } from "../threads.js";
import type { Pace } from "./pace.js";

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

/** A model's chains, which run in rounds. */
export interface Rounds {
  /**
   * A _heat_ is a short start of the first round, which is enough for a rough score. It changes no later draw.
   * However early the threads are stopped, the chains have some draws afterwards.
   */
  runRound(threads: Threads, onSweeps: (sweeps: number) => void, isHeat?: boolean): Promise<void>;
  /** Whether the first round is still to be finished. */
  readonly isInHeat: boolean;
  /** Each chain's sweeps so far, and the most that it may take. */
  readonly sweeps: number;
  readonly mostSweeps: number;
  /** Whether convergence, and not a given length, ends the chains. */
  readonly isOpenEnded: boolean;
  /** Whether another round is allowed. */
  readonly canGoOn: boolean;
  /** The sweeps that each chain had made when tempering began, if it has. */
  readonly temperedAfter?: number;
  /** Of the kept draws. */
  readonly worst: Worst;
  readonly pace: Pace;
  /** For a progress line: how far the chains may run, and if that is only a cap, how far they have come. */
  extent(sweeps: number): string;
}

/** Runs chains until they have converged or may not go on, or until the threads are stopped. */
export async function finish(chains: Rounds, threads: Threads, onSweeps: (sweeps: number) => void): Promise<void> {
  while (chains.sweeps === 0 || (!threads.isStopped && chains.canGoOn && !hasConverged(chains.worst)))
    await chains.runRound(threads, onSweeps);
}

/** The threads' time that chains need to converge. R-hat − 1 falls, and the ESS grows, about in step with their length. */
export function timeToConverge(chains: Rounds): TimeLeft | undefined {
  const { pace, isOpenEnded, isInHeat, mostSweeps } = chains;
  if (!isOpenEnded) return pace.timeLeft();
  if (isInHeat) return pace.timeLeft({ mostSweeps });
  const { worst } = chains;
  return pace.timeLeft({
    mostSweeps,
    shortfall: Math.max(LEAST_ESS / worst.ess, (worst.rhat - 1) / (LARGEST_RHAT - 1)),
  });
}

/** The usual `extent`. */
export function extentOf({ mostSweeps, isOpenEnded }: Rounds, sweeps: number): string {
  const most = counted(mostSweeps, "sweep");
  return isOpenEnded ? `${withCommas(Math.round(sweeps))} of at most ${most}` : most;
}
