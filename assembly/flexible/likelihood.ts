// The flexible population's log likelihood, with its gradient and its information. docs/model.md has the model, and
// src/stratify/models/flexible/layout.ts the order of its parameters.
import { Likelihood, Times } from "../inference/likelihood";
import { TERM_ROWS, Terms } from "../inference/terms";
import { exp, log, log1mexp } from "../numeric/elementary";
import { Baseline, Point } from "./baseline";

/** An interval with a smaller half-width counts as its density times its width, to within about a millionth. */
const NARROW: f64 = 1e-3;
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
  private isTabulated: bool = false;

  private readonly onHazard: Terms;
  private readonly onTime: Terms;
  private readonly onSpread: Terms;
  private readonly onLate: Terms;

  /** `terms` has those four, in that order. */
  constructor(
    times: Times,
    private readonly baseline: Baseline,
    terms: StaticArray<Terms>,
    private readonly cut: f64,
  ) {
    super(times, terms);
    this.onHazard = terms[0];
    this.onTime = terms[1];
    this.onSpread = terms[2];
    this.onLate = terms[3];
  }

  protected set(parameters: StaticArray<f64>): bool {
    this.baseline.set(parameters);
    this.isTabulated = false;
    for (let cell = 0; cell < this.baseline.slopes.length; cell++)
      if (!(this.baseline.slopes[cell] < STEEPEST)) return false;
    return true;
  }

  protected beginBlock(first: i32, parameters: StaticArray<f64>): void {
    super.beginBlock(first, parameters);
    this.onHazard.exponentiate();
    this.onSpread.exponentiate();
    this.onLate.exponentiate();
  }

  private beginRow(row: i32): void {
    const place = row & (TERM_ROWS - 1);
    this.risk = this.onHazard.factors[place];
    this.shift = this.onTime.values[place];
    this.stretch = this.onSpread.factors[place];
    this.logFactor = this.onHazard.values[place] + this.onSpread.values[place];
    this.byHazard = this.byShift = this.bySpread = this.byLate = 0;
    if (this.times.y[row] + this.times.halfWidths[row] <= this.cut) return;
    this.lateRisk = this.onLate.factors[place];
    if (this.times.y[row] > this.cut) this.logFactor += this.onLate.values[place];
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

  private endRow(row: i32): void {
    const place = row & (TERM_ROWS - 1);
    this.onHazard.derivatives[place] = this.byHazard;
    this.onTime.derivatives[place] = this.byShift;
    this.onSpread.derivatives[place] = this.bySpread;
    this.onLate.derivatives[place] = this.byLate;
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

  protected addBlock(first: i32, end: i32, _gradient: StaticArray<f64>, pointwise: StaticArray<f64>): void {
    const times = this.times;
    for (let row = first; row < end; row++) {
      this.beginRow(row);
      const y = times.y[row];
      const half = times.halfWidths[row];
      let value: f64;
      if (row >= times.firstRight) value = this.logSurvival(y);
      else if (row >= times.firstLeft) value = this.logInterval(-Infinity, y);
      else if (half > NARROW) value = this.logInterval(y - half, y + half);
      else value = this.logDensity(y) + (half > 0 ? log(2 * half) : 0);
      if (times.entries[row] > -Infinity) value += this.hazardBeforeEntry(times.entries[row]);
      pointwise[row] = value;
      this.endRow(row);
    }
  }

  protected finish(gradient: StaticArray<f64>): void {
    this.baseline.addGradient(gradient);
  }

  /** The gradient of an event's log hazard, as for any counting process. */
  protected inform(row: i32, vector: StaticArray<f64>): bool {
    if (row >= this.times.firstRight) return false;
    if (!this.isTabulated) this.baseline.tabulateGradients();
    this.isTabulated = true;
    this.beginRow(row);
    this.cumulativeAt(this.lower, this.times.y[row]);
    this.baseline.writeLogHazardGradient(this.lower, vector);
    this.addLogHazard(this.lower, this.times.y[row]);
    this.endRow(row);
    return true;
  }
}
