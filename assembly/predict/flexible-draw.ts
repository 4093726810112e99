// One draw of the flexible population. docs/model.md has the model.
import { Baseline, Point } from "../flexible/baseline";
import { exp, log, log1p } from "../numeric/elementary";
import { expPair, pair } from "../numeric/pairs";
import { Predictor } from "../numeric/vectors";
import { Draw } from "./draw";

/** What all the draws of one layout share. Its predictors read the current row's columns. */
@final
export class Frame {
  readonly point: Point = new Point();

  /** y = (log time − `centre`) / `scale`. The baseline's `cells`, a power of two, begin at `start`. */
  constructor(
    readonly onHazard: Predictor,
    readonly onTime: Predictor,
    readonly onSpread: Predictor,
    readonly onLate: Predictor,
    readonly centre: f64,
    readonly scale: f64,
    readonly cut: f64,
    readonly start: f64,
    readonly width: f64,
    readonly cells: i32,
    readonly shapes: StaticArray<f64>,
  ) {}
}

@final
export class FlexibleDraw extends Draw {
  /** The current row's shift of y, and its factors: on w, on the hazard, and further on the hazard after the cut. */
  private shift: f64 = 0;
  private stretch: f64 = 0;
  private risk: f64 = 0;
  private lateRisk: f64 = 0;
  /** The baseline's cumulative hazard at the row's cut. */
  private atCut: f64 = 0;
  private readonly baseline: Baseline;
  /** The baseline's hazard and cumulative hazard at each cell's start, from which it is inverted. */
  private readonly hazards: StaticArray<f64>;
  private readonly cumulatives: StaticArray<f64>;

  constructor(
    private readonly frame: Frame,
    private readonly parameters: StaticArray<f64>,
  ) {
    super();
    this.baseline = new Baseline(
      frame.start,
      frame.width,
      frame.cells,
      frame.shapes,
      frame.shapes.length / frame.cells,
    );
    this.hazards = new StaticArray<f64>(frame.cells);
    this.cumulatives = new StaticArray<f64>(frame.cells);
    this.baseline.set(parameters);
    for (let cell = 0; cell < frame.cells; cell++) {
      this.baseline.evaluate(frame.point, frame.start + cell * frame.width);
      this.hazards[cell] = frame.point.hazard;
      this.cumulatives[cell] = frame.point.cumulative;
    }
  }

  beginRow(): void {
    const frame = this.frame;
    const parameters = this.parameters;
    const risks = expPair(pair(frame.onHazard.valueIn(0, parameters), frame.onLate.valueIn(0, parameters)));
    this.risk = f64x2.extract_lane(risks, 0);
    this.lateRisk = f64x2.extract_lane(risks, 1);
    this.shift = frame.onTime.valueIn(0, parameters);
    this.stretch = exp(frame.onSpread.valueIn(0, parameters));
    this.atCut = this.baselineAt(frame.cut).cumulative;
  }

  private baselineAt(y: f64): Point {
    this.baseline.evaluate(this.frame.point, (y + this.shift) * this.stretch);
    return this.frame.point;
  }

  logSurvival(logTime: f64): f64 {
    const y = (logTime - this.frame.centre) / this.frame.scale;
    const total = this.baselineAt(y).cumulative;
    // Far out in the last cell, an overflow is simply an infinite hazard.
    if (!(total < Infinity)) return -Infinity;
    return -this.risk * (y <= this.frame.cut ? total : this.atCut + this.lateRisk * (total - this.atCut));
  }

  survival(logTime: f64): f64 {
    return exp(this.logSurvival(logTime));
  }

  /** The log hazard of log time. */
  logHazard(logTime: f64): f64 {
    const y = (logTime - this.frame.centre) / this.frame.scale;
    const late = y > this.frame.cut ? log(this.lateRisk) : 0;
    return this.baselineAt(y).logHazard + log(this.risk) + log(this.stretch / this.frame.scale) + late;
  }

  halvingTime(logSoFar: f64, _guess: f64): f64 {
    const own = (Math.LN2 - logSoFar) / this.risk;
    const w = this.invertBaseline(own <= this.atCut ? own : this.atCut + (own - this.atCut) / this.lateRisk);
    return this.frame.centre + this.frame.scale * (w / this.stretch - this.shift);
  }

  /** The w at which the baseline has this cumulative hazard. */
  private invertBaseline(cumulative: f64): f64 {
    const frame = this.frame;
    const cumulatives = this.cumulatives;
    const slopes = this.baseline.slopes;
    if (cumulative < cumulatives[0]) return frame.start + log(cumulative / cumulatives[0]) / slopes[0];
    let cell = 0;
    for (let step = frame.cells >> 1; step > 0; step >>= 1) cell += step * i32(cumulatives[cell + step] <= cumulative);
    const rise = log1p((slopes[cell] * (cumulative - cumulatives[cell])) / this.hazards[cell]);
    return frame.start + cell * frame.width + rise / slopes[cell];
  }
}
