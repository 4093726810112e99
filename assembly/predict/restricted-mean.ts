// The mean of a row's time up to a horizon, ∫ S(t) dt, by Gander and Gautschi's adaptive Lobatto rule in log time. The
// rule looks at both ends of a panel, so no fall of S, however sudden, can hide from it.
import { exp } from "../numeric/elementary";
import { loadPair, plusProduct, storePair } from "../numeric/pairs";
import { ByRow, byRow, Draw } from "./block";

/** The rules of 4 and of 7 points may differ by this share of the whole. The second, which is used, errs by far less. */
const TOLERANCE: f64 = 3e-5;
/** The nodes, from a panel's end to its start, and each rule's weights. */
const NODES: StaticArray<f64> = [1, Math.sqrt(2.0 / 3), Math.sqrt(0.2), 0, -Math.sqrt(0.2), -Math.sqrt(2.0 / 3), -1];
const COARSE: StaticArray<f64> = [1.0 / 6, 0, 5.0 / 6, 0, 5.0 / 6, 0, 1.0 / 6];
const FINE: StaticArray<f64> = [11.0 / 210, 72.0 / 245, 125.0 / 294, 16.0 / 35, 125.0 / 294, 72.0 / 245, 11.0 / 210];

/** The rows of a block share the panels, and each takes those that it needs. Sets of rows are bits. */
@final
export class RestrictedMean {
  private readonly logTimes: ByRow = byRow();
  private readonly survivals: ByRow = byRow();
  private readonly coarse: ByRow = byRow();
  private readonly fine: ByRow = byRow();
  /** What each answer is known to be about, at least. */
  private readonly sizes: ByRow = byRow();
  private readonly totals: ByRow = byRow();
  private rows: i32 = 0;

  private lookAt(draw: Draw, logTime: f64): void {
    for (let row = 0; row < this.rows; row += 2) storePair(this.logTimes, row, f64x2.splat(logTime));
    draw.survival(this.logTimes, this.survivals);
  }

  private addPanel(draw: Draw, middle: f64, half: f64, open: i32): void {
    this.coarse.fill(0);
    this.fine.fill(0);
    for (let k = 0; k < NODES.length; k++) {
      const logTime = middle + half * NODES[k];
      this.lookAt(draw, logTime);
      const scale = half * exp(logTime);
      const coarse = f64x2.splat(scale * COARSE[k]);
      const fine = f64x2.splat(scale * FINE[k]);
      for (let row = 0; row < this.rows; row += 2) {
        const survivals = loadPair(this.survivals, row);
        storePair(this.coarse, row, plusProduct(loadPair(this.coarse, row), coarse, survivals));
        storePair(this.fine, row, plusProduct(loadPair(this.fine, row), fine, survivals));
      }
    }
    let rough = 0;
    for (let left = open; left !== 0; left &= left - 1) {
      const row = ctz(left);
      this.sizes[row] = max(this.sizes[row], this.fine[row]);
      if (abs(this.fine[row] - this.coarse[row]) > TOLERANCE * this.sizes[row] && half > 1e-6) rough |= 1 << row;
      else this.totals[row] += this.fine[row];
    }
    if (rough === 0) return;
    this.addPanel(draw, middle + half / 2, half / 2, rough);
    this.addPanel(draw, middle - half / 2, half / 2, rough);
  }

  /** The rows' estimated `logMedians` tell the size of the answer, as S is above about one half until then. */
  under(draw: Draw, rows: i32, logHorizon: f64, logMedians: ByRow): ByRow {
    this.rows = rows;
    this.totals.fill(0);
    for (let row = 0; row < rows; row++) this.sizes[row] = exp(min(logHorizon, logMedians[row])) / 2;

    // Go back from the horizon in ever wider panels. What is left before a time t lies between t × S(t) and t.
    let open = (1 << rows) - 1;
    for (let end = logHorizon, width: f64 = 1; open !== 0; end -= width, width = min(1.5 * width, 4)) {
      this.addPanel(draw, end - width / 2, width / 2, open);
      // The last node that was looked at is the panel's start.
      const time = exp(end - width);
      for (let left = open; left !== 0; left &= left - 1) {
        const row = ctz(left);
        if (time * (1 - this.survivals[row]) > (TOLERANCE / 10) * this.sizes[row]) continue;
        this.totals[row] += (time * (1 + this.survivals[row])) / 2;
        open ^= 1 << row;
      }
    }
    return this.totals;
  }
}
