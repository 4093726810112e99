// The targets of parallel tempering. From the coolest to the hottest, the likelihood counts less and less, and the
// priors turn into ones under which a further component costs little: those of the robust preset.
//
// Tempering the likelihood alone would not do. A component that the data no longer pay for would vanish on the way up,
// and hardly ever be found again on the way down. Nothing here affects the posterior, only how fast a chain mixes.
import { exp, log } from "../../numeric/elementary";
import { muMean, muVariance, thetaVariance } from "../../sampler/base-measure";
import { spreadOf } from "../../sampler/coefficient-steps";
import { commonTheta } from "../../sampler/common-move";
import { covariateCount, rowCount } from "../../sampler/rows";
import { mixingMeasure } from "../../sampler/state";
import { MOST_COMPONENTS } from "../components";
import { Tile } from "../surrogate/tiles";
import { Target } from "../target";

export const TEMPERATURES = 10;
/** The hottest target's power of the likelihood, and the log of the factor by which it favours each component. */
const LEAST_POWER: f64 = 0.35;
const LOG_FAVOUR: f64 = 1;

/** From nearly 0 for the first temperature, which must above all be like the chain, to 1 for the last. */
function heatOf(temperature: i32): f64 {
  return (f64(temperature) + 0.1) / (TEMPERATURES - 0.9);
}

/** A share of the way from one positive number to another, on the log scale. */
function between(from: f64, to: f64, share: f64): f64 {
  return from * exp(share * log(to / from));
}

/** The target at a temperature. The hottest one's μ has this mean and variance, and its coefficients can explain about as much. */
export function targetOf(temperature: i32, tiles: Tile[], leastRoot: f64, mean: f64, variance: f64): Target {
  let covariateVariance: f64 = 0;
  for (let l = 0; l < covariateCount; l++) covariateVariance += spreadOf(l) * spreadOf(l);
  const heat = heatOf(temperature);
  const target = new Target(tiles);
  target.power = between(1, LEAST_POWER, heat);
  target.muVariance = between(muVariance, variance, heat);
  target.muShift = (heat * (mean - muMean) * target.muVariance) / variance;
  target.thetaVariance = between(thetaVariance, min(thetaVariance, variance / covariateVariance), heat);
  // The hottest target's weights are uniform.
  target.weightPower = heat * (1 + mixingMeasure.discount);
  target.leastRoot = leastRoot;
  target.movesCommon = commonTheta.length > 0;
  return target;
}

/** Moves what depends on the chain's small clusters a share of the way to what suits them as they are now. */
export function suitToChain(temperature: i32, target: Target, chain: Target, rowsLeftOut: i32, share: f64): void {
  const heat = heatOf(temperature);
  const forLighterWeights = (mixingMeasure.discount - target.weightPower) * log(target.power);
  for (let others = 1; others < MOST_COMPONENTS; others++) {
    // About a new cluster's weight in a mixture of finite mixtures.
    const last = LOG_FAVOUR + log(f64(others + 1) / f64(2 * rowCount));
    const suited = (1 - heat) * chain.logNewWeights[others] + heat * last + forLighterWeights;
    target.logNewWeights[others] += share * (suited - target.logNewWeights[others]);
  }
  target.background += share * (target.power * f64(rowsLeftOut) - target.background);
}
