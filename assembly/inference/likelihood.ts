// What every model with a gradient has in common. src/stratify/models/engine-likelihood.ts calls it, and is handed each
// object as its address.
import { Predictor } from "../numeric/vectors";

/** Standardised log times, in the order of assembly/sampler/rows.ts: exact, interval, left-censored, right-censored. */
@final
export class Times {
  constructor(
    readonly y: StaticArray<f64>,
    readonly halfWidths: StaticArray<f64>,
    /** −∞ for a row that was at risk from the start. */
    readonly entries: StaticArray<f64>,
    readonly firstLeft: i32,
    readonly firstRight: i32,
  ) {}
}

export abstract class Likelihood {
  /** The log likelihood. It writes its gradient, and each row's part. */
  abstract evaluate(parameters: StaticArray<f64>, gradient: StaticArray<f64>, pointwise: StaticArray<f64>): f64;
  /** Writes an estimate of the Fisher information in every `stride`-th row. Unlike the Hessian, it is never indefinite. */
  abstract information(
    parameters: StaticArray<f64>,
    stride: i32,
    scratch: StaticArray<f64>,
    matrix: StaticArray<f64>,
  ): void;
}

export function createTimes(
  y: StaticArray<f64>,
  halfWidths: StaticArray<f64>,
  entries: StaticArray<f64>,
  firstLeft: i32,
  firstRight: i32,
): Times {
  return new Times(y, halfWidths, entries, firstLeft, firstRight);
}

export function createPredictor(matrix: StaticArray<f64>, stride: i32, width: i32, start: i32): Predictor {
  return new Predictor(matrix, stride, width, start);
}

export function evaluateLikelihood(
  model: Likelihood,
  parameters: StaticArray<f64>,
  gradient: StaticArray<f64>,
  pointwise: StaticArray<f64>,
): f64 {
  return model.evaluate(parameters, gradient, pointwise);
}

export function estimateInformation(
  model: Likelihood,
  parameters: StaticArray<f64>,
  stride: i32,
  scratch: StaticArray<f64>,
  matrix: StaticArray<f64>,
): void {
  model.information(parameters, stride, scratch, matrix);
}
