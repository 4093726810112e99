// For each row of a block, the search for the log time at which a falling function meets a goal.
import { ByRow, byRow, ROWS } from "./block";

/** Halley's step cubes the error, so one that moves no atom's w by more than this is the last. */
const LAST_STEP: f64 = 0.008;
/** No double is the exponential of a greater log time. */
export const FARTHEST: f64 = 1e4;
/** A bracket of log times is narrow enough at this width. */
export const NARROWEST: f64 = 1e-11;

@final
class RootSearch {
  readonly goals: ByRow = byRow();
  /** The function at each row's latest point, its derivative, and half of its second derivative. */
  readonly expansions: ByRow = byRow(3);
  /** Points that are known to lie below and above the root. */
  private readonly below: ByRow = byRow();
  private readonly above: ByRow = byRow();

  /** Moves a row's point on from its expansion, and returns whether it has reached the root. */
  advance(points: ByRow, row: i32, turn: i32, steepest: f64): bool {
    // Halley's step is Newton's, corrected for the bend. Where that correction is large, neither can be trusted.
    const excess = this.expansions[row] - this.goals[row];
    const slope = this.expansions[ROWS + row];
    const bend = excess * this.expansions[2 * ROWS + row];
    const step = (excess * slope) / (bend - slope * slope);
    const isSound = abs(bend) < -0.8 * slope * abs(slope);
    const at = points[row];
    points[row] = at + step;
    if (isSound && abs(step) * steepest < LAST_STEP) return true;

    if (turn === 0) {
      this.below[row] = -FARTHEST;
      this.above[row] = FARTHEST;
    }
    // The excess has either sign as often as not, so a branch on it would be slow.
    select(this.below, this.above, excess > 0)[row] = at;
    const below = this.below[row];
    const above = this.above[row];
    const reach = f64(1 << min(turn, 14));
    if (isSound && abs(step) < reach && at + step > below && at + step < above && turn < 30) return false;

    // Otherwise halve the bracket, but go no further than twice as far as the turn before could.
    points[row] = max(at - reach, min(at + reach, (below + above) / 2));
    return above - below < NARROWEST;
  }
}

/** All draws share it. */
export const search = new RootSearch();
