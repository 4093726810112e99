// What src/stratify/models/finite/likelihood.ts calls.
import { Times } from "../inference/likelihood";
import { kernels } from "../kernels";
import { Predictor } from "../numeric/vectors";
import { Component } from "./component";
import { FiniteLikelihood } from "./likelihood";

/** A negative kernel makes a cured stratum. */
export function createComponent(kernel: i32, start: i32, onTime: Predictor, onOdds: Predictor): Component {
  return new Component(kernels[max(0, kernel)], kernel < 0, start, onTime, onOdds);
}

export function createFinite(times: Times, onTime: Predictor, components: StaticArray<Component>): FiniteLikelihood {
  return new FiniteLikelihood(times, onTime, components);
}

export function finiteMemberships(
  model: FiniteLikelihood,
  parameters: StaticArray<f64>,
  before: StaticArray<f64>,
  after: StaticArray<f64>,
): void {
  model.memberships(parameters, before, after);
}
