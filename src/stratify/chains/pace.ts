// How fast some chains run, and how far their round has come.
import type { OnShare } from "../threads.js";

/** A round's first sweeps are slow, so its pace is not taken up before this share of it, or so many seconds. */
const SETTLING = { share: 0.1, seconds: 2 };

export class Pace {
  /** Of the threads' time, for one sweep of one chain. */
  secondsPerSweep?: number;
  /** The round that is under way, and how far it has come, in sweeps of each chain. */
  round = { to: 0, reached: 0, chains: 0 };

  /** Follows a round of so many chains. It returns the listener for its tasks. */
  follow(from: number, to: number, chains: number, onSweeps: (sweeps: number) => void): OnShare {
    this.round = { to, reached: from, chains };
    return (share, { spent }) => {
      this.round.reached = from + share * (to - from);
      if (share >= SETTLING.share || (share > 0 && spent >= SETTLING.seconds))
        this.secondsPerSweep = spent / (share * (to - from) * chains);
      onSweeps(this.round.reached);
    };
  }

  /** The threads' time until the chains have so many sweeps, or else until this round ends. */
  secondsUntil(end = this.round.to): number | undefined {
    const { reached, chains } = this.round;
    return this.secondsPerSweep && (end - reached) * chains * this.secondsPerSweep;
  }
}
