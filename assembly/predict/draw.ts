import { ByRow, byRow } from "./block";

/** One posterior draw, as the law of the log time of each row of the current block. */
export abstract class Draw {
  protected rows: i32 = 0;
  /** The probability of never having the event. */
  readonly cures: ByRow = byRow();

  /** Takes up so many rows, whose covariates have been written. */
  abstract beginBlock(rows: i32): void;
  abstract survival(logTimes: ByRow, out: ByRow): void;
  /** It keeps its digits where survival is too small for a double. */
  abstract logSurvival(logTimes: ByRow, out: ByRow): void;
  /** The log time at which survival is half of e^`logSoFar`, or ∞ if it never is. A search starts at `guesses`. */
  abstract halvingTime(logSoFar: ByRow, guesses: ByRow, out: ByRow): void;
}
