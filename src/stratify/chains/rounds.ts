// What the chains of every model have in common: they run in rounds, until they converge or may not go on.
import { counted, withCommas } from "../../text.js";
import type { TimeLeft } from "../progress.js";
import type { Threads } from "../threads.js";
import { hasConverged, LARGEST_RHAT, LEAST_ESS, type Worst } from "./convergence.js";
import { Pace } from "./pace.js";

/** R-hat passes its threshold at about this ESS. A heat's own R-hat says too little. */
const USUAL_ESS = 600;

let issued = 0;

export abstract class Rounds {
  /** The key under which a thread holds these chains. No number depends on it. */
  protected readonly id = String(issued++);
  readonly pace = new Pace();
  /** For forecasts: a sweep's rough cost against other samplers', and by what factor the last round overshoots convergence. */
  abstract readonly costs: { sweep: number; overshoot: number };
  /** How many sweeps of all the chains together the kept draws stand for. */
  protected abstract readonly keptSweeps: number;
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

  /** The threads' time that the chains are likely to need. R-hat − 1 falls, and the ESS grows, about in step with their length. */
  timeToConverge(): TimeLeft | undefined {
    const { to, chains } = this.pace.round;
    let end = to;
    if (this.isOpenEnded && this.sweeps > 0) {
      const { rhat, ess } = this.worst;
      const shortfall = this.isInHeat ? USUAL_ESS / ess : Math.max(LEAST_ESS / ess, (rhat - 1) / (LARGEST_RHAT - 1));
      const needed = this.sweeps + (this.keptSweeps * (shortfall - 1)) / chains;
      if (needed > to) end = needed * this.costs.overshoot;
    }
    const seconds = this.pace.secondsUntil(Math.max(to, Math.min(end, this.mostSweeps)));
    const isLeast = this.isOpenEnded && (this.sweeps === 0 || (end > this.mostSweeps && this.canTemper));
    return seconds === undefined ? undefined : { seconds, isLeast, ...(this.canTemper && { mayGrow: true }) };
  }

  /** Whether chains that have not converged by their end go on with tempering. */
  protected get canTemper(): boolean {
    return false;
  }

  /** For a progress line: how far the chains may run, and if that is only a cap, how far they have come. */
  extent(sweeps: number): string {
    const most = counted(this.mostSweeps, "sweep");
    const extent = this.isOpenEnded ? `${withCommas(Math.round(sweeps))} of at most ${most}` : most;
    return this.temperedAfter === undefined ? extent : `tempering, ${extent}`;
  }
}
