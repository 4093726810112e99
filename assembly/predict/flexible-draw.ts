// One draw of the flexible population. docs/model.md has the model.
import { Baseline, Point } from "../flexible/baseline";
import { log } from "../numeric/elementary";
import { expPair, loadPair, pair, plusProduct, storePair } from "../numeric/pairs";
import { ByRow, byRow, combine, Draw } from "./block";

/** A cell's cumulative hazard would lose its digits with a smaller slope, which differs too little from this to matter. */
const LEAST_SLOPE: f64 = 1e-7;

/** What all the draws of one layout share. */
@final
export class Frame {
  constructor(
    /** The current block's columns. */
    readonly main: ByRow,
    readonly side: ByRow,
    /** Where the parameters on the hazard, on time, on the spread and after the cut start, and where they end. */
    readonly places: StaticArray<i32>,
    /** y = (log time − centre) / scale. */
    readonly centre: f64,
    readonly scale: f64,
    readonly cut: f64,
    /** It tabulates each draw in turn. Its cells begin at `start`, and their number is a power of two. */
    readonly baseline: Baseline,
    readonly start: f64,
    readonly width: f64,
  ) {}
}

@final
export class FlexibleDraw extends Draw {
  /** Each row's shift of y, and its factors: on w, on the hazard, and further on the hazard after the cut. */
  private readonly shifts: ByRow = byRow();
  private readonly stretches: ByRow = byRow();
  private readonly risks: ByRow = byRow();
  private readonly lateRisks: ByRow = byRow();
  /** The baseline's cumulative hazard at each row's cut. */
  private readonly atCut: ByRow = byRow();
  /** In each cell that is base + exp(intercept + slope × w). It begins the cell at `cumulatives`. */
  private readonly bases: StaticArray<f64>;
  private readonly intercepts: StaticArray<f64>;
  private readonly slopes: StaticArray<f64>;
  private readonly cumulatives: StaticArray<f64>;

  constructor(
    private readonly frame: Frame,
    private readonly parameters: StaticArray<f64>,
  ) {
    super();
    const baseline = frame.baseline;
    const cells = baseline.slopes.length;
    this.bases = new StaticArray<f64>(cells);
    this.intercepts = new StaticArray<f64>(cells);
    this.slopes = new StaticArray<f64>(cells);
    this.cumulatives = new StaticArray<f64>(cells);
    const point = new Point();
    baseline.set(parameters);
    for (let cell = 0; cell < cells; cell++) {
      baseline.evaluate(point, frame.start + cell * frame.width);
      const slope = max(baseline.slopes[cell], LEAST_SLOPE);
      this.bases[cell] = cell === 0 ? 0 : point.cumulative - point.hazard / slope;
      this.intercepts[cell] = point.logHazard - log(slope) - slope * point.w;
      this.slopes[cell] = slope;
      this.cumulatives[cell] = point.cumulative;
    }
  }

  beginBlock(rows: i32): void {
    const frame = this.frame;
    const places = frame.places;
    this.rows = rows;
    combine(frame.main, this.parameters, places[0], places[1], rows, this.risks);
    combine(frame.main, this.parameters, places[1], places[2], rows, this.shifts);
    combine(frame.side, this.parameters, places[2], places[3], rows, this.stretches);
    combine(frame.side, this.parameters, places[3], places[4], rows, this.lateRisks);
    exponentiate(this.risks, rows);
    exponentiate(this.stretches, rows);
    exponentiate(this.lateRisks, rows);
    for (let row = 0; row < rows; row += 2) storePair(this.atCut, row, this.baselineAt(row, f64x2.splat(frame.cut)));
  }

  /** The cells of two values of w, in the first two of four lanes. */
  private cellsOf(w: v128): v128 {
    const places = f64x2.mul(f64x2.sub(w, f64x2.splat(this.frame.start)), f64x2.splat(1 / this.frame.width));
    const held = f64x2.pmin(f64x2.splat(this.slopes.length - 1), f64x2.pmax(f64x2.splat(0), places));
    return i32x4.trunc_sat_f64x2_s_zero(held);
  }

  /** The baseline's cumulative hazard for two rows, each at its y. */
  private baselineAt(row: i32, y: v128): v128 {
    const w = f64x2.mul(f64x2.add(y, loadPair(this.shifts, row)), loadPair(this.stretches, row));
    const cells = this.cellsOf(w);
    const left = i32x4.extract_lane(cells, 0);
    const right = i32x4.extract_lane(cells, 1);
    const intercepts = pair(this.intercepts[left], this.intercepts[right]);
    const rising = expPair(plusProduct(intercepts, pair(this.slopes[left], this.slopes[right]), w));
    return f64x2.add(pair(this.bases[left], this.bases[right]), rising);
  }

  logSurvival(logTimes: ByRow, out: ByRow): void {
    const centre = f64x2.splat(this.frame.centre);
    const perScale = f64x2.splat(1 / this.frame.scale);
    for (let row = 0; row < this.rows; row += 2) {
      const total = this.baselineAt(row, f64x2.mul(f64x2.sub(loadPair(logTimes, row), centre), perScale));
      const early = f64x2.pmin(total, loadPair(this.atCut, row));
      const own = plusProduct(early, loadPair(this.lateRisks, row), f64x2.sub(total, early));
      // A baseline that has overflowed gives NaN, which is simply an infinite hazard.
      storePair(out, row, f64x2.neg(f64x2.pmin(f64x2.splat(Infinity), f64x2.mul(loadPair(this.risks, row), own))));
    }
  }

  survival(logTimes: ByRow, out: ByRow): void {
    this.logSurvival(logTimes, out);
    // `expPair` goes no lower than e⁻⁷⁰⁰.
    for (let row = 0; row < this.rows; row += 2) {
      const logs = loadPair(out, row);
      storePair(out, row, v128.and(expPair(logs), f64x2.gt(logs, f64x2.splat(-700))));
    }
  }

  /** The log hazard of one row's log time. */
  logHazard(row: i32, logTime: f64): f64 {
    const y = (logTime - this.frame.centre) / this.frame.scale;
    const w = (y + this.shifts[row]) * this.stretches[row];
    const cell = i32x4.extract_lane(this.cellsOf(f64x2.splat(w)), 0);
    const ofBaseline = this.intercepts[cell] + this.slopes[cell] * w + log(this.slopes[cell]);
    const late = y > this.frame.cut ? log(this.lateRisks[row]) : 0;
    return ofBaseline + log(this.risks[row]) + log(this.stretches[row] / this.frame.scale) + late;
  }

  /** Undoes the steps of `logSurvival`, from the last to the first. */
  halvingTime(logSoFar: ByRow, _guesses: ByRow, out: ByRow): void {
    const rows = this.rows;
    for (let row = 0; row < rows; row += 2) {
      const own = f64x2.div(f64x2.sub(f64x2.splat(Math.LN2), loadPair(logSoFar, row)), loadPair(this.risks, row));
      const early = f64x2.pmin(own, loadPair(this.atCut, row));
      storePair(out, row, f64x2.add(early, f64x2.div(f64x2.sub(own, early), loadPair(this.lateRisks, row))));
    }
    const cumulatives = this.cumulatives;
    for (let row = 0; row < rows; row += 2) {
      // Two binary searches without a branch, side by side.
      let left = 0;
      let right = 0;
      for (let step = cumulatives.length >> 1; step > 0; step >>= 1) {
        left += step & -i32(cumulatives[left + step] <= out[row]);
        right += step & -i32(cumulatives[right + step] <= out[row + 1]);
      }
      const first = log(out[row] - this.bases[left]) - this.intercepts[left];
      const second = log(out[row + 1] - this.bases[right]) - this.intercepts[right];
      const slopes = f64x2.mul(pair(this.slopes[left], this.slopes[right]), loadPair(this.stretches, row));
      const y = f64x2.sub(f64x2.div(pair(first, second), slopes), loadPair(this.shifts, row));
      storePair(out, row, plusProduct(f64x2.splat(this.frame.centre), f64x2.splat(this.frame.scale), y));
    }
  }
}

function exponentiate(values: ByRow, rows: i32): void {
  for (let row = 0; row < rows; row += 2) storePair(values, row, expPair(loadPair(values, row)));
}
