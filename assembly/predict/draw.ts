/** One posterior draw, as the law of the current row's log time. */
export abstract class Draw {
  /** The probability that the row never has the event. */
  cure: f64 = 0;

  /** Takes up the row whose covariates have been written. */
  abstract beginRow(): void;
  abstract survival(logTime: f64): f64;
  /** It keeps its digits where survival is too small for a double. */
  abstract logSurvival(logTime: f64): f64;
  /** The log time at which survival is half of e^`logSoFar`, or ∞ if it never is. A search starts at `guess`. */
  abstract halvingTime(logSoFar: f64, guess: f64): f64;
}
