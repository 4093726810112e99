import { Likelihood, Times } from "./likelihood";
import { Terms } from "./terms";

export function createTimes(
  y: StaticArray<f64>,
  halfWidths: StaticArray<f64>,
  entries: StaticArray<f64>,
  firstLeft: i32,
  firstRight: i32,
): Times {
  return new Times(y, halfWidths, entries, firstLeft, firstRight);
}

export function createTerms(matrix: StaticArray<f64>, columns: i32, width: i32, start: i32): Terms {
  return new Terms(matrix, columns, width, start);
}

export function evaluateLikelihood(
  model: Likelihood,
  parameters: StaticArray<f64>,
  gradient: StaticArray<f64>,
  pointwise: StaticArray<f64>,
): f64 {
  return model.evaluate(parameters, gradient, pointwise);
}

export function estimateInformation(model: Likelihood, parameters: StaticArray<f64>, stride: i32): StaticArray<f64> {
  return model.information(parameters, stride);
}
