// What the chains of every model have in common: they run in rounds, until they converge or may not go on.
import { counted, withCommas } from "../../text.js";
import type { TimeLeft } from "../progress.js";
import type { Threads } from "../threads.js";
import { hasConverged, LARGEST_RHAT, LEAST_ESS, type Worst } from "./convergence.js";
import type { Pace } from "./pace.js";

let issued = 0;

export abstract class Rounds {
  /** The key under which a thread holds these chains. No number depends on it. */
  protected readonly id = String(issued++);
  abstract readonly pace: Pace;
  /** Each chain's sweeps so far, and the most that it may take. */
  abstract readonly sweeps: number;
  abstract readonly mostSweeps: number;
  /** Whether the first round is still to be finished, and whether the draws until then belong to a burn-in. */
  abstract readonly isInHeat: boolean;
  abstract readonly isBurningIn: boolean;
  /** Whether convergence, and not a given length, ends the chains. */
  abstract readonly isOpenEnded: boolean;
  /** Whether another round is allowed. */
  abstract readonly canGoOn: boolean;
  /** Of the kept draws. */
  abstract readonly worst: Worst;
  /** The sweeps that each chain had made when tempering began, if it has. */
  temperedAfter?: number;

  /**
   * A _heat_ is a short start of the first round, which is enough for a rough score. It changes no later draw.
   * However early the threads are stopped, the chains have some draws afterwards.
   */
  abstract runRound(threads: Threads, onSweeps: (sweeps: number) => void, isHeat?: boolean): Promise<void>;

  /** Runs the chains until they have converged or may not go on, or until the threads are stopped. */
  async finish(threads: Threads, onSweeps: (sweeps: number) => void): Promise<void> {
    while (this.sweeps === 0 || (!threads.isStopped && this.canGoOn && !hasConverged(this.worst)))
      await this.runRound(threads, onSweeps);
  }

  /** The threads' time that the chains need to converge. R-hat − 1 falls, and the ESS grows, about in step with their length. */
  timeToConverge(): TimeLeft | undefined {
    const { pace, isOpenEnded, isInHeat, mostSweeps } = this;
    if (!isOpenEnded) return pace.timeLeft();
    if (isInHeat) return pace.timeLeft({ mostSweeps });
    const { rhat, ess } = this.worst;
    return pace.timeLeft({ mostSweeps, shortfall: Math.max(LEAST_ESS / ess, (rhat - 1) / (LARGEST_RHAT - 1)) });
  }

  /** For a progress line: how far the chains may run, and if that is only a cap, how far they have come. */
  extent(sweeps: number): string {
    const most = counted(this.mostSweeps, "sweep");
    const extent = this.isOpenEnded ? `${withCommas(Math.round(sweeps))} of at most ${most}` : most;
    return this.temperedAfter === undefined ? extent : `tempering, ${extent}`;
  }
}
