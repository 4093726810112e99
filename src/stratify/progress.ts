// What a fit tells its caller while it runs. The clock goes into this and nothing else.

export const secondsSince = (moment: number): number => (performance.now() - moment) / 1000;

/** A forecast of the time left. `isLeast` says that it holds only the work that is certain, and that more may follow. */
export interface TimeLeft {
  seconds: number;
  isLeast: boolean;
  /** Chains that have not converged by then will go on, with tempering. */
  mayGrow?: boolean;
}

export const longerBy = (seconds: number, left?: TimeLeft): TimeLeft | undefined =>
  left && { ...left, seconds: left.seconds + seconds };

export interface Outlook {
  /** Absent while nothing is known of it. */
  left?: TimeLeft;
  /** What the verdict is so far, in a few words. Absent before the models' first scores. */
  verdict?: string;
}

/** `isOpenEnded` says that chains are running until they converge, so the share does not tell how much is left. */
export type OnProgress = (share: number, stage: string, isOpenEnded?: boolean, outlook?: Outlook) => void;

/**
 * Joins the parts of some work into one report. It returns a function that gives the listener for the part that lies
 * between two shares of the whole. The share never goes back, and the verdict so far stays until another comes.
 */
export function inParts(onProgress?: OnProgress): (from: number, to: number) => OnProgress {
  let reached = 0;
  let verdict: string | undefined;
  return (from, to) => (share, stage, isOpenEnded, outlook) => {
    reached = Math.max(reached, from + share * (to - from));
    verdict = outlook?.verdict ?? verdict;
    onProgress?.(reached, stage, isOpenEnded, { ...outlook, verdict });
  };
}
