// The log likelihood of a finite mixture with its labels summed out. docs/model.md has the model, and
// src/stratify/models/finite/layout.ts the order of its parameters.
import { Likelihood, Times } from "../inference/likelihood";
import { TERM_ROWS, Terms } from "../inference/terms";
import { log } from "../numeric/elementary";
import { FiniteComponent } from "./component";

/** A row whose likelihood underflows counts with this one, and pulls on no parameter. */
const LEAST_LIKELIHOOD: f64 = 1e-280;
const LARGEST_ODDS: f64 = 1e100;

@final
export class FiniteLikelihood extends Likelihood {
  /** The current row's sums over the strata of weight × `seen`, and of weight × `entered`. Its likelihood is their ratio. */
  private seen: f64 = 0;
  private entered: f64 = 0;

  private readonly onTime: Terms;

  /**
   * Parameter 0 is the common part of log ζ. The first stratum is the reference, and has no parameter but its μ. `terms` has
   * the common effects, and then those of the other strata.
   */
  constructor(
    times: Times,
    terms: StaticArray<Terms>,
    private readonly components: StaticArray<FiniteComponent>,
  ) {
    super(times, terms);
    this.onTime = terms[0];
  }

  protected set(parameters: StaticArray<f64>): bool {
    this.components[0].set(parameters[this.components[0].start], parameters[0], 0);
    for (let k = 1; k < this.components.length; k++) {
      const start = this.components[k].start;
      this.components[k].set(parameters[start], parameters[0] + parameters[start + 1], parameters[start + 2]);
    }
    return true;
  }

  protected beginBlock(first: i32, parameters: StaticArray<f64>): void {
    super.beginBlock(first, parameters);
    for (let k = 1; k < this.components.length; k++) this.components[k].onOdds.exponentiate();
  }

  /** Lets every stratum see a row. Returns whether its likelihood can be told from 0. */
  private seeRow(row: i32): bool {
    const times = this.times;
    const y = times.y[row];
    const entry = times.entries[row];
    const place = row & (TERM_ROWS - 1);
    const common = this.onTime.values[place];
    let seen: f64 = 0;
    let entered: f64 = 0;
    for (let k = 0; k < this.components.length; k++) {
      const component = this.components[k];
      if (k > 0) {
        const odds = component.odds * component.onOdds.factors[place];
        component.weight = odds < LARGEST_ODDS ? odds : LARGEST_ODDS;
      }
      if (component.isCured) {
        component.seen = f64(row >= times.firstRight);
      } else {
        component.mean = component.mu - common - component.onTime.values[place];
        if (row >= times.firstLeft) component.seeCensored(y, row < times.firstRight);
        else component.seeEvent(y, times.halfWidths[row]);
        if (entry > -Infinity) component.seeEntry(entry);
        else component.seeNoEntry();
      }
      seen += component.weight * component.seen;
      entered += component.weight * component.entered;
    }
    this.seen = seen;
    this.entered = entered;
    return seen > LEAST_LIKELIHOOD;
  }

  /** Adds the current row's part of the gradient. */
  private addRow(row: i32, gradient: StaticArray<f64>): void {
    const place = row & (TERM_ROWS - 1);
    const perSeen = 1 / this.seen;
    const perEntered = 1 / this.entered;
    let byCommon: f64 = 0;
    for (let k = 0; k < this.components.length; k++) {
      const component = this.components[k];
      const start = component.start;
      const above = component.weight * perSeen;
      const below = component.weight * perEntered;
      component.size += above * component.seen;
      if (k > 0) {
        const byLogOdds = above * component.seen - below * component.entered;
        gradient[start + 2] += byLogOdds;
        component.onOdds.derivatives[place] = byLogOdds;
      }
      if (component.isCured) continue;

      // An effect shortens life, and so moves w as a later y would.
      const byEffect = component.rate * (above * component.seenByW - below * component.enteredByW);
      const byLogRate = above * component.seenByLogRate - below * component.enteredByLogRate;
      byCommon += byEffect;
      component.onTime.derivatives[place] = byEffect;
      gradient[start] -= byEffect;
      gradient[0] += byLogRate * component.logRateByParameter;
      if (k > 0) gradient[start + 1] += byLogRate * component.logRateByParameter;
    }
    this.onTime.derivatives[place] = byCommon;
  }

  protected addBlock(first: i32, end: i32, gradient: StaticArray<f64>, pointwise: StaticArray<f64>): void {
    for (let row = first; row < end; row++)
      pointwise[row] = log(this.inform(row, gradient) ? this.seen / this.entered : LEAST_LIKELIHOOD);
  }

  /** The row's own gradient. */
  protected inform(row: i32, vector: StaticArray<f64>): bool {
    const isPossible = this.seeRow(row);
    if (isPossible) this.addRow(row, vector);
    return isPossible;
  }

  /** The expected size of the largest stratum, after `evaluate`. */
  largestStratum(): f64 {
    let largest: f64 = 0;
    for (let k = 0; k < this.components.length; k++) largest = max(largest, this.components[k].size);
    return largest;
  }

  /** Each row's log likelihood, and for each stratum in turn its probability of it: before its time is seen, and after. */
  memberships(
    parameters: StaticArray<f64>,
    before: StaticArray<f64>,
    after: StaticArray<f64>,
    pointwise: StaticArray<f64>,
  ): void {
    this.set(parameters);
    const n = this.times.y.length;
    for (let row = 0; row < n; row++) {
      if (row % TERM_ROWS === 0) this.beginBlock(row, parameters);
      const isPossible = this.seeRow(row);
      pointwise[row] = log(isPossible ? this.seen / this.entered : LEAST_LIKELIHOOD);
      for (let k = 0; k < this.components.length; k++) {
        const component = this.components[k];
        const chance = this.entered > 0 ? (component.weight * component.entered) / this.entered : f64(k === 0);
        before[k * n + row] = chance;
        after[k * n + row] = isPossible ? (component.weight * component.seen) / this.seen : chance;
      }
    }
  }
}
