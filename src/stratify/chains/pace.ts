// How fast some chains run, and from that how long they will still take.
import type { TimeLeft } from "../progress.js";
import type { OnShare } from "../threads.js";

/** What a forecast needs to know of the chains' last round. */
interface Standing {
  /** By what factor they must grow to converge, as far as their draws tell. Absent before their first whole round. */
  shortfall?: number;
  mostSweeps: number;
}

/** A round's first sweeps are slow, so its pace is not taken up before this share of it, or so many seconds. */
const SETTLING = { share: 0.1, seconds: 2 };

export class Pace {
  /** Of the threads' time, for one sweep of one chain. */
  private secondsPerSweep?: number;
  /** The round that is under way, and how far it has come, in sweeps of each chain. */
  private round = { from: 0, to: 0, reached: 0, chains: 0 };

  /** Each round is `growth` times as long as the one before. */
  constructor(private readonly growth: number) {}

  /** Follows a round of so many chains. It returns the listener for its tasks. */
  follow(from: number, to: number, chains: number, onSweeps: (sweeps: number) => void): OnShare {
    this.round = { from, to, reached: from, chains };
    return (share, { spent }) => {
      this.round.reached = from + share * (to - from);
      if (share >= SETTLING.share || (share > 0 && spent >= SETTLING.seconds))
        this.secondsPerSweep = spent / (share * (to - from) * chains);
      onSweeps(this.round.reached);
    };
  }

  /** The threads' time until this round ends or, given their standing, until the chains are likely to have converged. */
  timeLeft(standing?: Standing): TimeLeft | undefined {
    if (this.secondsPerSweep === undefined) return undefined;
    const { from, to, reached, chains } = this.round;
    const { shortfall, mostSweeps = to } = standing ?? {};
    const needed = from * (shortfall ?? 0);
    // Chains stop only at the end of a round.
    let end = to;
    for (let length = this.growth * (to - from); end < needed && end + length <= mostSweeps; length *= this.growth)
      end += length;
    const isLeast = standing !== undefined && (shortfall === undefined || end < needed);
    return { seconds: (end - reached) * chains * this.secondsPerSweep, isLeast };
  }
}
