// What a model says of a block of rows. Each quantity is computed under every draw, and then summarised.
import { exp } from "../numeric/elementary";
import { ByRow, byRow, Draw, ROWS } from "./block";
import { MixtureDraw } from "./mixture-draw";
import { Quantiles } from "./quantiles";
import { RestrictedMean } from "./restricted-mean";

/** The draws' medians lie close together, so the mean of so many is where each later search starts. */
const GUIDING_DRAWS = 8;

@final
export class Forecast {
  private readonly quantiles: Quantiles;
  private readonly restrictedMean: RestrictedMean = new RestrictedMean();
  /** The log time that each row is taken to have survived, and under each draw its log survival then. */
  private readonly from: ByRow = byRow();
  private readonly logSoFar: StaticArray<ByRow>;
  private readonly zeros: ByRow = byRow();
  /** The latest estimates. */
  private readonly cures: ByRow = byRow();
  private readonly logMedians: ByRow = byRow();
  private readonly logTimes: ByRow = byRow();
  private readonly scratch: ByRow = byRow();
  /** Sums over the draws of the probability of being in no stratum and in each: by the covariates, and by follow-up. */
  private readonly weights: ByRow;
  private readonly posteriors: ByRow;
  private rows: i32 = 0;
  private isFromStart: bool = true;
  private hasCure: bool = false;
  /** Where in `out` the next list goes. */
  private written: i32 = 0;

  /** `draws` predict survival, and `reported` give the strata. They may be one array. */
  constructor(
    private readonly draws: StaticArray<Draw>,
    private readonly reported: StaticArray<MixtureDraw>,
    private readonly strata: i32,
    private readonly askedLogTimes: StaticArray<f64>,
    private readonly logHorizons: StaticArray<f64>,
    private readonly lowerTail: f64,
    private readonly upperTail: f64,
    private readonly out: ByRow,
  ) {
    this.quantiles = new Quantiles(draws.length);
    this.logSoFar = new StaticArray<ByRow>(draws.length);
    this.weights = byRow(strata + 1);
    this.posteriors = byRow(strata + 1);
    for (let d = 0; d < draws.length; d++) {
      this.logSoFar[d] = byRow();
      if (draws[d].cures[0] > 0) this.hasCure = true;
    }
  }

  /**
   * Fills `out` for rows whose log times are known to lie between these, in the order that src/stratify/predict/forecast.ts
   * reads. What holds from now on is meant only for a row that has follow-up and no event.
   */
  run(rows: i32, lowers: ByRow, uppers: ByRow): void {
    const draws = this.draws;
    const values = this.quantiles.values;
    this.rows = rows;
    this.written = 0;
    for (let d = 0; d < draws.length; d++) draws[d].beginBlock(rows);
    this.writeStrata(lowers, uppers);

    this.isFromStart = true;
    this.from.fill(-Infinity);
    this.writeOutlook();
    for (let k = 0; k < this.logHorizons.length; k++) {
      for (let d = 0; d < draws.length; d++) {
        const means = this.restrictedMean.under(draws[d], rows, this.logHorizons[k], this.logMedians);
        for (let row = 0; row < rows; row++) values[d][row] = means[row];
      }
      this.writeMeans();
    }

    for (let row = 0; row < rows; row++) {
      if (lowers[row] === -Infinity || uppers[row] < Infinity) continue;
      this.from[row] = lowers[row];
      this.isFromStart = false;
    }
    if (this.isFromStart) return;
    for (let d = 0; d < draws.length; d++) draws[d].logSurvival(this.from, this.logSoFar[d]);
    this.writeOutlook();
  }

  private writeStrata(lowers: ByRow, uppers: ByRow): void {
    let followed = 0;
    for (let row = 0; row < this.rows; row++)
      if (lowers[row] > -Infinity || uppers[row] < Infinity) followed |= 1 << row;
    const reported = this.reported;
    const isBegun = changetype<usize>(reported) === changetype<usize>(this.draws);
    this.weights.fill(0);
    this.posteriors.fill(0);
    for (let d = 0; d < reported.length; d++) {
      const draw = reported[d];
      if (!isBegun && followed !== 0) draw.beginBlock(this.rows);
      else if (!isBegun) draw.weigh(this.rows);
      draw.addWeights(this.weights);
      for (let left = followed; left !== 0; left &= left - 1) {
        const row = ctz(left);
        draw.addPosterior(this.posteriors, row, lowers[row], uppers[row]);
      }
    }
    for (let at = ROWS; at < (this.strata + 1) * ROWS; at++) {
      const totals = followed & (1 << (at % ROWS)) ? this.posteriors : this.weights;
      this.out[this.written++] = min(1, totals[at] / reported.length);
    }
  }

  /** Writes survival at each time, the probability of cure, and the median of the time that is left after `from`. */
  private writeOutlook(): void {
    const draws = this.draws;
    const values = this.quantiles.values;
    for (let k = 0; k < this.askedLogTimes.length; k++) {
      this.logTimes.fill(this.askedLogTimes[k]);
      for (let d = 0; d < draws.length; d++) this.survivalFromNow(d, values[d]);
      this.writeMeans();
    }
    if (this.hasCure) this.writeCures();
    else this.written += 3 * ROWS;
    this.writeMedians();
  }

  /** Survival at `logTimes` under one draw, over that so far. It is 0 if both are. */
  private survivalFromNow(d: i32, out: ByRow): void {
    if (this.isFromStart) {
      this.draws[d].survival(this.logTimes, out);
      return;
    }
    const logSoFar = this.logSoFar[d];
    this.draws[d].logSurvival(this.logTimes, out);
    for (let row = 0; row < this.rows; row++) {
      if (this.logTimes[row] <= this.from[row]) out[row] = 1;
      else out[row] = logSoFar[row] > -Infinity ? min(1, exp(out[row] - logSoFar[row])) : 0;
    }
  }

  private writeCures(): void {
    for (let d = 0; d < this.draws.length; d++) {
      const cures = this.draws[d].cures;
      const values = this.quantiles.values[d];
      for (let row = 0; row < this.rows; row++)
        values[row] =
          this.isFromStart || cures[row] === 0 ? cures[row] : min(1, cures[row] * exp(-this.logSoFar[d][row]));
    }
    this.writeMeans();
    for (let row = 0; row < this.rows; row++) this.cures[row] = this.quantiles.means[row];
  }

  private writeMedians(): void {
    const quantiles = this.quantiles;
    const guesses = this.scratch;
    for (let row = 0; row < this.rows; row++) guesses[row] = this.from[row] > -Infinity ? this.from[row] : 0;
    for (let d = 0; d < this.draws.length; d++) {
      const logMedians = quantiles.values[d];
      this.draws[d].halvingTime(this.isFromStart ? this.zeros : this.logSoFar[d], guesses, logMedians);
      for (let row = 0; row < this.rows && d < GUIDING_DRAWS; row++)
        if (abs(logMedians[row]) < 700) guesses[row] += (logMedians[row] - guesses[row]) / (d + 1);
      // Where not even the log of survival so far is a number, no time is left.
      for (let row = 0; row < this.rows && !this.isFromStart; row++)
        if (this.logSoFar[d][row] === -Infinity) logMedians[row] = this.from[row];
    }

    quantiles.count(this.rows);
    for (let row = 0; row < this.rows; row++) {
      // With a cure near one half, the middle draw and the mean can differ on whether there is a median. The mean decides.
      const isReached = this.cures[row] < 0.5;
      let estimate = isReached ? quantiles.at(row, 0.5) : Infinity;
      if (isReached && estimate === Infinity) estimate = this.halvingTimeOfMean(row);
      this.logMedians[row] = estimate;
      const lower = min(estimate, quantiles.at(row, this.lowerTail));
      const upper = max(estimate, quantiles.at(row, this.upperTail));
      const soFar = exp(this.from[row]);
      this.write(row, max(0, exp(estimate) - soFar), max(0, exp(lower) - soFar), max(0, exp(upper) - soFar));
    }
    this.written += 3 * ROWS;
  }

  /** The log time at which the mean over the draws of one row's survival from now on is one half, by bisection. */
  private halvingTimeOfMean(row: i32): f64 {
    let below = max(this.from[row], -700);
    let above: f64 = 700;
    while (above - below > 1e-7) {
      const middle = (below + above) / 2;
      this.logTimes.fill(middle);
      let total: f64 = 0;
      for (let d = 0; d < this.draws.length; d++) {
        this.survivalFromNow(d, this.scratch);
        total += this.scratch[row];
      }
      if (total > 0.5 * this.draws.length) below = middle;
      else above = middle;
    }
    return above;
  }

  /** Writes the mean of the draws' values, with their interval. */
  private writeMeans(): void {
    const quantiles = this.quantiles;
    quantiles.count(this.rows);
    for (let row = 0; row < this.rows; row++)
      this.write(row, quantiles.means[row], quantiles.at(row, this.lowerTail), quantiles.at(row, this.upperTail));
    this.written += 3 * ROWS;
  }

  private write(row: i32, estimate: f64, lower: f64, upper: f64): void {
    this.out[this.written + row] = estimate;
    this.out[this.written + ROWS + row] = lower;
    this.out[this.written + 2 * ROWS + row] = upper;
  }
}
