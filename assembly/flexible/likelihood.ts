// The flexible population's log likelihood, with its gradient and its information. docs/model.md has the model, and
// src/stratify/models/flexible/layout.ts the order of its parameters.
import { Likelihood, Times } from "../inference/likelihood";
import { exp, log, log1mexp } from "../numeric/elementary";
import { addOuterProduct, Predictor } from "../numeric/vectors";
import { Baseline, Point } from "./baseline";

/** An interval with a smaller half-width counts as its density times its width, where a difference would cancel. */
const NARROW: f64 = 1e-7;
/** The prior allows no steeper baseline. A wall could hold some events exactly, and no sampler gets off it again. */
const STEEPEST: f64 = 100;

@final
export class FlexibleLikelihood extends Likelihood {
  private readonly lower: Point = new Point();
  private readonly upper: Point = new Point();
  private readonly atCut: Point = new Point();
  /** The current row's shift of log time, and its factors: on w, on the hazard, and further on the hazard after the cut. */
  private shift: f64 = 0;
  private stretch: f64 = 0;
  private risk: f64 = 0;
  private lateRisk: f64 = 0;
  /** The log of the ratio of its hazard of y to the baseline's hazard of w, at its own time. */
  private logFactor: f64 = 0;
  /** Its log likelihood's derivatives in its four predictors. */
  private byHazard: f64 = 0;
  private byShift: f64 = 0;
  private bySpread: f64 = 0;
  private byLate: f64 = 0;

  constructor(
    private readonly times: Times,
    private readonly baseline: Baseline,
    private readonly onHazard: Predictor,
    private readonly onTime: Predictor,
    private readonly onSpread: Predictor,
    private readonly onLate: Predictor,
    private readonly cut: f64,
  ) {
    super();
  }

  private beginRow(parameters: StaticArray<f64>, row: i32): void {
    const logRisk = this.onHazard.valueIn(row, parameters);
    const logStretch = this.onSpread.valueIn(row, parameters);
    this.risk = exp(logRisk);
    this.shift = this.onTime.valueIn(row, parameters);
    this.stretch = exp(logStretch);
    this.logFactor = logRisk + logStretch;
    this.byHazard = this.byShift = this.bySpread = this.byLate = 0;
    if (this.times.y[row] + this.times.halfWidths[row] <= this.cut) return;
    const logLateRisk = this.onLate.valueIn(row, parameters);
    this.lateRisk = exp(logLateRisk);
    if (this.times.y[row] > this.cut) this.logFactor += logLateRisk;
    this.baseline.evaluate(this.atCut, (this.cut + this.shift) * this.stretch);
  }

  /** The row's cumulative hazard at y. It leaves the baseline there in `point`. */
  private cumulativeAt(point: Point, y: f64): f64 {
    this.baseline.evaluate(point, (y + this.shift) * this.stretch);
    if (y <= this.cut) return this.risk * point.cumulative;
    return this.risk * (this.atCut.cumulative + this.lateRisk * (point.cumulative - this.atCut.cumulative));
  }

  /** Notes that the row's log likelihood has this derivative in the baseline's cumulative hazard at a point. */
  private addBaseline(point: Point, derivative: f64): void {
    this.baseline.addCumulative(point, derivative);
    this.byHazard += derivative * point.cumulative;
    this.byShift += derivative * point.hazard * this.stretch;
    this.bySpread += derivative * point.hazard * point.w;
  }

  /** The same for the row's own cumulative hazard at y. */
  private addCumulative(point: Point, y: f64, derivative: f64): void {
    const early = derivative * this.risk;
    if (y <= this.cut) {
      this.addBaseline(point, early);
      return;
    }
    const late = early * this.lateRisk;
    this.addBaseline(point, late);
    this.addBaseline(this.atCut, early - late);
    this.byLate += late * (point.cumulative - this.atCut.cumulative);
  }

  /** Adds the derivatives of the row's log hazard at y in its predictors. */
  private addLogHazard(point: Point, y: f64): void {
    const slope = this.baseline.slopes[point.cell];
    this.byHazard += 1;
    this.byShift += slope * this.stretch;
    this.bySpread += slope * point.w + 1;
    if (y > this.cut) this.byLate += 1;
  }

  private addPredictors(row: i32, gradient: StaticArray<f64>): void {
    this.onHazard.addGradient(row, this.byHazard, gradient);
    this.onTime.addGradient(row, this.byShift, gradient);
    this.onSpread.addGradient(row, this.bySpread, gradient);
    if (this.byLate !== 0) this.onLate.addGradient(row, this.byLate, gradient);
  }

  private logSurvival(y: f64): f64 {
    const cumulative = this.cumulativeAt(this.lower, y);
    this.addCumulative(this.lower, y, -1);
    return -cumulative;
  }

  /** A row that entered late is known to have survived this much. */
  private hazardBeforeEntry(y: f64): f64 {
    const cumulative = this.cumulativeAt(this.lower, y);
    this.addCumulative(this.lower, y, 1);
    return cumulative;
  }

  private logDensity(y: f64): f64 {
    const logSurvival = this.logSurvival(y);
    this.baseline.addLogHazard(this.lower);
    this.addLogHazard(this.lower, y);
    return logSurvival + this.lower.logHazard + this.logFactor;
  }

  /** log S(from) + log(1 − exp(−the hazard that accrues between the two)). `from` may be −∞. */
  private logInterval(from: f64, to: f64): f64 {
    const before = from === -Infinity ? 0 : this.cumulativeAt(this.lower, from);
    const within = this.cumulativeAt(this.upper, to) - before;
    const logChance = log1mexp(within);
    const byWithin = exp(-within - logChance);
    this.addCumulative(this.upper, to, byWithin);
    if (from !== -Infinity) this.addCumulative(this.lower, from, -1 - byWithin);
    return logChance - before;
  }

  evaluate(parameters: StaticArray<f64>, gradient: StaticArray<f64>, pointwise: StaticArray<f64>): f64 {
    this.baseline.set(parameters);
    gradient.fill(0);
    for (let cell = 0; cell < this.baseline.slopes.length; cell++)
      if (!(this.baseline.slopes[cell] < STEEPEST)) return -Infinity;
    let total: f64 = 0;
    for (let row = 0; row < pointwise.length; row++) {
      this.beginRow(parameters, row);
      const y = this.times.y[row];
      const half = this.times.halfWidths[row];
      let value: f64;
      if (row >= this.times.firstRight) value = this.logSurvival(y);
      else if (row >= this.times.firstLeft) value = this.logInterval(-Infinity, y);
      else if (half > NARROW) value = this.logInterval(y - half, y + half);
      else value = this.logDensity(y) + (half > 0 ? log(2 * half) : 0);
      if (this.times.entries[row] > -Infinity) value += this.hazardBeforeEntry(this.times.entries[row]);
      pointwise[row] = value;
      total += value;
      this.addPredictors(row, gradient);
    }
    this.baseline.addGradient(gradient);
    return total;
  }

  /** The sum over the events of gg′, where g is the gradient of the log hazard, as for any counting process. */
  information(parameters: StaticArray<f64>, stride: i32, scratch: StaticArray<f64>, matrix: StaticArray<f64>): void {
    this.baseline.set(parameters);
    this.baseline.tabulateGradients();
    matrix.fill(0);
    const point = this.lower;
    for (let row = 0; row < this.times.firstRight; row += stride) {
      this.beginRow(parameters, row);
      this.cumulativeAt(point, this.times.y[row]);
      scratch.fill(0);
      this.baseline.writeLogHazardGradient(point, scratch);
      this.addLogHazard(point, this.times.y[row]);
      this.addPredictors(row, scratch);
      addOuterProduct(matrix, scratch);
    }
  }
}
