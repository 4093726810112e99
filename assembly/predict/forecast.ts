// What a model says of one row. Each quantity is computed under every draw, and then summarised.
import { exp } from "../numeric/elementary";
import { Draw } from "./draw";
import { MixtureDraw } from "./mixture-draw";
import { Quantiles } from "./quantiles";
import { restrictedMean } from "./restricted-mean";

@final
export class Forecast {
  private readonly quantiles: Quantiles;
  /** Under each draw: the row's log survival at the end of its follow-up, and its log median. */
  private readonly logSoFar: StaticArray<f64>;
  private readonly logMedians: StaticArray<f64>;
  /** The sum over the draws of each stratum's probability, after that of being in none. */
  private readonly strata: StaticArray<f64>;
  /** Where in `out` the next number goes. */
  private written: i32 = 0;

  /** `draws` predict survival, and `reported` give the strata. They may be one array. */
  constructor(
    private readonly draws: StaticArray<Draw>,
    private readonly reported: StaticArray<MixtureDraw>,
    strata: i32,
    private readonly logTimes: StaticArray<f64>,
    private readonly logHorizons: StaticArray<f64>,
    private readonly lowerTail: f64,
    private readonly upperTail: f64,
    private readonly out: StaticArray<f64>,
  ) {
    this.quantiles = new Quantiles(draws.length);
    this.logSoFar = new StaticArray<f64>(draws.length);
    this.logMedians = new StaticArray<f64>(draws.length);
    this.strata = new StaticArray<f64>(strata + 1);
  }

  /**
   * Fills `out` for the current row, whose log time is known to lie between these, in the order that
   * src/stratify/predict/forecast.ts reads. What needs a follow-up without the event is otherwise left out.
   */
  run(lower: f64, upper: f64): void {
    const draws = this.draws;
    const values = this.quantiles.values;
    this.written = 0;
    for (let d = 0; d < draws.length; d++) draws[d].beginRow();
    this.writeStrata(lower, upper);

    for (let k = 0; k < this.logTimes.length; k++) {
      for (let d = 0; d < draws.length; d++) values[d] = draws[d].survival(this.logTimes[k]);
      this.writeMean();
    }
    this.logSoFar.fill(0);
    this.writeCureAndMedian(-Infinity);
    for (let k = 0; k < this.logHorizons.length; k++) {
      for (let d = 0; d < draws.length; d++)
        values[d] = restrictedMean(draws[d], this.logHorizons[k], this.logMedians[d]);
      this.writeMean();
    }
    if (lower === -Infinity || upper < Infinity) return;

    for (let d = 0; d < draws.length; d++) this.logSoFar[d] = draws[d].logSurvival(lower);
    for (let k = 0; k < this.logTimes.length; k++) {
      const logTime = this.logTimes[k];
      for (let d = 0; d < draws.length; d++) values[d] = logTime <= lower ? 1 : this.survivalFromNow(d, logTime);
      this.writeMean();
    }
    this.writeCureAndMedian(lower);
  }

  private write(estimate: f64, lower: f64, upper: f64): void {
    this.out[this.written++] = estimate;
    this.out[this.written++] = lower;
    this.out[this.written++] = upper;
  }

  /** Writes the mean of the draws' values, with their interval. */
  private writeMean(): void {
    const mean = this.quantiles.count();
    this.write(mean, this.quantiles.at(this.lowerTail), this.quantiles.at(this.upperTail));
  }

  private writeStrata(lower: f64, upper: f64): void {
    const reported = this.reported;
    const isBegun = changetype<usize>(reported) === changetype<usize>(this.draws);
    const hasFollowUp = lower > -Infinity || upper < Infinity;
    this.strata.fill(0);
    for (let d = 0; d < reported.length; d++) {
      const draw = reported[d];
      if (!isBegun && hasFollowUp) draw.beginRow();
      else if (!isBegun && draw.hasOdds) draw.weigh();
      draw.addStrata(this.strata, lower, upper);
    }
    for (let k = 1; k < this.strata.length; k++) this.out[this.written++] = min(1, this.strata[k] / reported.length);
  }

  /** Survival under one draw, over that so far. It is 0 if both are. */
  private survivalFromNow(d: i32, logTime: f64): f64 {
    const ratio = exp(this.draws[d].logSurvival(logTime) - this.logSoFar[d]);
    return ratio > 0 ? min(1, ratio) : 0;
  }

  /** Writes the probability of cure, and the median of the time that is left, given survival until a log time. */
  private writeCureAndMedian(from: f64): void {
    const draws = this.draws;
    const quantiles = this.quantiles;
    const values = quantiles.values;
    let cure: f64 = 0;
    for (let d = 0; d < draws.length; d++) {
      values[d] = draws[d].cure > 0 ? min(1, draws[d].cure * exp(-this.logSoFar[d])) : 0;
      cure += values[d];
    }
    cure /= draws.length;
    if (cure > 0) this.writeMean();
    else this.write(0, 0, 0);

    // The draws' medians lie close together, so the mean of the first few is where each later search starts.
    let guess = from > -Infinity ? from : 0;
    for (let d = 0, found = 0; d < draws.length; d++) {
      const logMedian = this.logSoFar[d] > -Infinity ? draws[d].halvingTime(this.logSoFar[d], guess) : from;
      values[d] = this.logMedians[d] = logMedian;
      if (found < 8 && abs(logMedian) < 700) guess += (logMedian - guess) / ++found;
    }
    quantiles.count();
    // With a cure near one half, the middle draw and the mean can differ on whether there is a median. The mean decides.
    let estimate = cure >= 0.5 ? Infinity : quantiles.at(0.5);
    if (cure < 0.5 && estimate === Infinity) estimate = this.halvingTimeOfMean(from);
    const lower = min(estimate, quantiles.at(this.lowerTail));
    const upper = max(estimate, quantiles.at(this.upperTail));
    const soFar = exp(from);
    this.write(max(0, exp(estimate) - soFar), max(0, exp(lower) - soFar), max(0, exp(upper) - soFar));
  }

  /** The log time at which the mean over the draws of survival from now on is one half, by bisection. */
  private halvingTimeOfMean(from: f64): f64 {
    let below = max(from, -700);
    let above: f64 = 700;
    while (above - below > 1e-7) {
      const middle = (below + above) / 2;
      let total: f64 = 0;
      for (let d = 0; d < this.draws.length; d++) total += this.survivalFromNow(d, middle);
      if (total > 0.5 * this.draws.length) below = middle;
      else above = middle;
    }
    return above;
  }
}
