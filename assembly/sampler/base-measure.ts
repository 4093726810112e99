// G₀: a kernel, a normal μ, normal coefficients, and an inverse gamma on ζ² or ζ.
import { CLUSTER_KERNELS } from "../kernels";
import { exp, log } from "../numeric/elementary";
import { logGamma } from "../numeric/log-gamma";
import { Random } from "../numeric/random";
import { Atom } from "./atom";
import { atoms, clusterCount } from "./clusters";
import { ownThetaCount, rowCovariates } from "./rows";
import { chainRandom } from "./state";

export let muMean: f64 = 0;
export let muVariance: f64 = 1;
export let thetaVariance: f64 = 1;
/** The inverse gamma's scale, b. */
export let zetaPriorScale: f64 = 1;
/** Whether each cluster has a kernel of its own, uniform over those that it can have. */
export let mixesKernels = false;
/** Every cluster's kernel, or −1. */
export let onlyKernel = 0;
/** The inverse gamma's shape. */
export let zetaPriorShape: f64 = 1;
let logGammaOfShape: f64 = 0;
/** The inverse gamma is on ζ to this power. */
let zetaPriorPower: f64 = 2;
/** Whether b is learned, and not 1. */
export let learnsScale = false;

export function setBaseMeasure(mean: f64, variance: f64, coefficientVariance: f64): void {
  muMean = mean;
  muVariance = variance;
  thetaVariance = coefficientVariance;
}

export function setScalePrior(scaleShape: f64, isOnVariance: bool, isLearned: bool): void {
  zetaPriorShape = scaleShape;
  logGammaOfShape = logGamma(zetaPriorShape);
  zetaPriorPower = isOnVariance ? 2 : 1;
  learnsScale = isLearned;
  zetaPriorScale = learnsScale ? meanScale() : 1;
}

/** Gives every cluster this kernel, or with −1 lets each have its own. */
export function setKernel(index: i32): void {
  mixesKernels = index < 0;
  onlyKernel = index;
}

/** A learned b has an exponential prior with this mean. */
export function meanScale(): f64 {
  return zetaPriorPower === 2 ? muVariance : sqrt(muVariance);
}

/** The gamma-distributed variable: 1/ζ² or 1/ζ. */
export function precisionOf(zeta: f64): f64 {
  return 1 / (zetaPriorPower === 2 ? zeta * zeta : zeta);
}

/** About the prior's precision of log ζ. */
export function scaleInformation(): f64 {
  return zetaPriorPower * zetaPriorPower * zetaPriorShape;
}

export function drawKernel(stream: Random): i32 {
  return mixesKernels ? stream.below(CLUSTER_KERNELS) : onlyKernel;
}

export function drawZeta(stream: Random, b: f64 = zetaPriorScale): f64 {
  const value = b / stream.gamma(zetaPriorShape);
  return zetaPriorPower === 2 ? sqrt(value) : value;
}

/** Draws an atom's μ and θ. */
export function drawLocation(atom: Atom, stream: Random): void {
  atom.mu = muMean + sqrt(muVariance) * stream.normal();
  for (let l = 0; l < ownThetaCount; l++) atom.theta[l] = sqrt(thetaVariance) * stream.normal();
}

/** The prior variance of a row's mean log time, η = μ − θ′x, where θ is a cluster's own. */
export function etaVarianceOf(row: i32): f64 {
  let variance = muVariance;
  for (let at = row * ownThetaCount; at < (row + 1) * ownThetaCount; at++)
    variance += thetaVariance * rowCovariates[at] * rowCovariates[at];
  return variance;
}

/** The log prior density of log ζ, given b. */
export function logScaleDensity(logZeta: f64, b: f64): f64 {
  return (
    log(zetaPriorPower) +
    zetaPriorShape * (log(b) - zetaPriorPower * logZeta) -
    b * exp(-zetaPriorPower * logZeta) -
    logGammaOfShape
  );
}

/** The derivative of that. */
export function logScaleSlope(zeta: f64, b: f64): f64 {
  return zetaPriorPower * (b * precisionOf(zeta) - zetaPriorShape);
}

/** The log prior ratio, in (μ, log ζ, θ), of an atom's proposal, whose log ζ is larger by `logGrowth`. */
export function logPriorRatio(atom: Atom, logGrowth: f64): f64 {
  const to = atom.proposal;
  let squares = ((to.mu - atom.mu) * (to.mu + atom.mu - 2 * muMean)) / muVariance;
  for (let l = 0; l < ownThetaCount; l++)
    squares += (to.theta[l] * to.theta[l] - atom.theta[l] * atom.theta[l]) / thetaVariance;
  return (
    -zetaPriorPower * zetaPriorShape * logGrowth -
    zetaPriorScale * (precisionOf(to.zeta) - precisionOf(atom.zeta)) -
    0.5 * squares
  );
}

/** Draws a learned b from its conjugate law. */
export function updateScale(): void {
  if (!learnsScale) return;
  let rate = 1 / meanScale();
  for (let j = 0; j < clusterCount; j++) rate += precisionOf(atoms[j].zeta);
  zetaPriorScale = chainRandom.gamma(1 + f64(clusterCount) * zetaPriorShape) / rate;
}
