// Steps in θ that follow the covariates' spread and correlation, whatever their units.
import { unset } from "../unset";
import { p } from "./rows";
import { random } from "./state";

export let covariateMeans = unset<StaticArray<f64>>();
/** The row-major lower triangular L for which LL′ is the covariates' covariance. */
export let covariateFactor = unset<StaticArray<f64>>();
/** The last step. */
export let step = unset<StaticArray<f64>>();

export function setCovariateSpread(means: StaticArray<f64>, lowerFactor: StaticArray<f64>): void {
  covariateMeans = means;
  covariateFactor = lowerFactor;
  step = new StaticArray<f64>(p);
}

/** About a covariate's SD. */
export function spreadOf(covariate: i32): f64 {
  let variance: f64 = 0;
  for (let at = covariate * p; at <= covariate * p + covariate; at++)
    variance += covariateFactor[at] * covariateFactor[at];
  return sqrt(variance);
}

/**
 * Turns coefficients of whitened covariates, in place, into those of the covariates themselves, by solving L′θ = values.
 * Returns θ′(the covariates' means): the change of μ that keeps the average row where it is.
 */
export function unwhiten(values: StaticArray<f64>): f64 {
  let atMeans: f64 = 0;
  for (let l = p - 1; l >= 0; l--) {
    let value = values[l];
    for (let m = l + 1; m < p; m++) value -= covariateFactor[m * p + l] * values[m];
    values[l] = value / covariateFactor[l * p + l];
    atMeans += values[l] * covariateMeans[l];
  }
  return atMeans;
}

/** Whitens a row of centred covariates, or a gradient in θ, in place, by solving Lv = values. */
export function whiten(values: StaticArray<f64>): void {
  for (let l = 0; l < p; l++) {
    let value = values[l];
    for (let m = 0; m < l; m++) value -= covariateFactor[l * p + m] * values[m];
    values[l] = value / covariateFactor[l * p + l];
  }
}

/** Draws `step` with covariance size² × covariance⁻¹, and returns the change of μ that goes with it. */
export function drawStep(size: f64): f64 {
  for (let l = 0; l < p; l++) step[l] = size * random.normal();
  return unwhiten(step);
}
