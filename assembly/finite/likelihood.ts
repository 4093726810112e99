// The log likelihood of a finite mixture with its labels summed out. docs/model.md has the model, and
// src/stratify/models/finite/layout.ts the order of its parameters.
import { Likelihood, Times } from "../inference/likelihood";
import { exp, log } from "../numeric/elementary";
import { addOuterProduct, Predictor } from "../numeric/vectors";
import { Component } from "./component";

/** A row whose likelihood underflows counts with this one, and pulls on no parameter. */
const LEAST_LIKELIHOOD: f64 = 1e-280;
const LARGEST_LOG_ODDS: f64 = 200;

@final
export class FiniteLikelihood extends Likelihood {
  /** The current row's sums over the strata of weight × `seen`, and of weight × `entered`. Its likelihood is their ratio. */
  private seen: f64 = 0;
  private entered: f64 = 0;

  /** Parameter 0 is the common part of log ζ. The first stratum is the reference, and has no parameter but its μ. */
  constructor(
    private readonly times: Times,
    private readonly onTime: Predictor,
    private readonly components: StaticArray<Component>,
  ) {
    super();
  }

  private set(parameters: StaticArray<f64>): void {
    for (let k = 0; k < this.components.length; k++) {
      const component = this.components[k];
      component.set(parameters[component.start], parameters[0] + (k > 0 ? parameters[component.start + 1] : 0));
    }
  }

  /** Lets every stratum see a row. Returns whether its likelihood can be told from 0. */
  private seeRow(parameters: StaticArray<f64>, row: i32): bool {
    const times = this.times;
    const y = times.y[row];
    const entry = times.entries[row];
    const common = this.onTime.valueIn(row, parameters);
    let seen: f64 = 0;
    let entered: f64 = 0;
    for (let k = 0; k < this.components.length; k++) {
      const component = this.components[k];
      if (k > 0) {
        const logOdds = parameters[component.start + 2] + component.onOdds.valueIn(row, parameters);
        component.weight = exp(logOdds < LARGEST_LOG_ODDS ? logOdds : LARGEST_LOG_ODDS);
      }
      if (component.isCured) {
        component.seen = f64(row >= times.firstRight);
      } else {
        component.mean = component.mu - common - component.onTime.valueIn(row, parameters);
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
    const perSeen = 1 / this.seen;
    const perEntered = 1 / this.entered;
    let byCommon: f64 = 0;
    for (let k = 0; k < this.components.length; k++) {
      const component = this.components[k];
      const start = component.start;
      const above = component.weight * perSeen;
      const below = component.weight * perEntered;
      if (k > 0) {
        const byLogOdds = above * component.seen - below * component.entered;
        gradient[start + 2] += byLogOdds;
        component.onOdds.addGradient(row, byLogOdds, gradient);
      }
      if (component.isCured) continue;

      // An effect shortens life, and so moves w as a later y would.
      const byEffect = component.rate * (above * component.seenByW - below * component.enteredByW);
      const byLogRate = above * component.seenByLogRate - below * component.enteredByLogRate;
      byCommon += byEffect;
      component.onTime.addGradient(row, byEffect, gradient);
      gradient[start] -= byEffect;
      gradient[0] += byLogRate * component.logRateByParameter;
      if (k > 0) gradient[start + 1] += byLogRate * component.logRateByParameter;
    }
    this.onTime.addGradient(row, byCommon, gradient);
  }

  evaluate(parameters: StaticArray<f64>, gradient: StaticArray<f64>, pointwise: StaticArray<f64>): f64 {
    this.set(parameters);
    gradient.fill(0);
    let total: f64 = 0;
    for (let row = 0; row < pointwise.length; row++) {
      const isPossible = this.seeRow(parameters, row);
      if (isPossible) this.addRow(row, gradient);
      pointwise[row] = log(isPossible ? this.seen / this.entered : LEAST_LIKELIHOOD);
      total += pointwise[row];
    }
    return total;
  }

  /** The sum of gg′, where g is a row's gradient. */
  information(parameters: StaticArray<f64>, stride: i32, scratch: StaticArray<f64>, matrix: StaticArray<f64>): void {
    this.set(parameters);
    matrix.fill(0);
    for (let row = 0; row < this.times.y.length; row += stride) {
      if (!this.seeRow(parameters, row)) continue;
      scratch.fill(0);
      this.addRow(row, scratch);
      addOuterProduct(matrix, scratch);
    }
  }

  /** For each stratum in turn, each row's probability of it: before its time is seen, and after. */
  memberships(parameters: StaticArray<f64>, before: StaticArray<f64>, after: StaticArray<f64>): void {
    this.set(parameters);
    const n = this.times.y.length;
    for (let row = 0; row < n; row++) {
      const isPossible = this.seeRow(parameters, row);
      for (let k = 0; k < this.components.length; k++) {
        const component = this.components[k];
        const chance = this.entered > 0 ? (component.weight * component.entered) / this.entered : f64(k === 0);
        before[k * n + row] = chance;
        after[k * n + row] = isPossible ? (component.weight * component.seen) / this.seen : chance;
      }
    }
  }
}
