// Steps in θ that follow the covariates' spread and correlation, whatever their units.
import { unset } from "../unset";
import { covariateCount } from "./rows";
import { chainRandom } from "./state";

export let covariateMeans = unset<StaticArray<f64>>();
/** The row-major lower triangular L for which LL′ is the covariates' covariance. */
export let covariateFactor = unset<StaticArray<f64>>();
/** The last step. */
export let thetaStep = unset<StaticArray<f64>>();
/** Room for one θ, for any function to work in. */
export let scratchTheta = unset<StaticArray<f64>>();

export function setCovariateSpread(means: StaticArray<f64>, lowerFactor: StaticArray<f64>): void {
  covariateMeans = means;
  covariateFactor = lowerFactor;
  thetaStep = new StaticArray<f64>(covariateCount);
  scratchTheta = new StaticArray<f64>(covariateCount);
}

/** About a covariate's SD. */
export function spreadOf(covariate: i32): f64 {
  let variance: f64 = 0;
  for (let at = covariate * covariateCount; at <= covariate * covariateCount + covariate; at++)
    variance += covariateFactor[at] * covariateFactor[at];
  return sqrt(variance);
}

/**
 * Turns coefficients of whitened covariates, in place, into those of the covariates themselves, by solving L′θ = values.
 * Returns θ′(the covariates' means): the change of μ that keeps the average row where it is.
 */
export function unwhiten(values: StaticArray<f64>): f64 {
  let atMeans: f64 = 0;
  for (let l = covariateCount - 1; l >= 0; l--) {
    let value = values[l];
    for (let m = l + 1; m < covariateCount; m++) value -= covariateFactor[m * covariateCount + l] * values[m];
    values[l] = value / covariateFactor[l * covariateCount + l];
    atMeans += values[l] * covariateMeans[l];
  }
  return atMeans;
}

/** Whitens a row of centred covariates, or a gradient in θ, in place, by solving Lv = values. */
export function whiten(values: StaticArray<f64>): void {
  for (let l = 0; l < covariateCount; l++) {
    let value = values[l];
    for (let m = 0; m < l; m++) value -= covariateFactor[l * covariateCount + m] * values[m];
    values[l] = value / covariateFactor[l * covariateCount + l];
  }
}

/** Draws `thetaStep` with covariance size² × covariance⁻¹, and returns the change of μ that goes with it. */
export function drawStep(size: f64): f64 {
  for (let l = 0; l < covariateCount; l++) thetaStep[l] = size * chainRandom.normal();
  return unwhiten(thetaStep);
}
