// Parallel tempering of the large clusters, for a posterior with many modes.
//
// Each replica is a finite mixture at a higher temperature than the last. Neighbours exchange their mixtures, first the even
// pairs and then the odd ones, which carries a mixture through the temperatures without diffusing (Syed, Bouchard-Côté,
// Deligiannidis and Doucet, 2022). The chain exchanges with the coolest replica, and so reaches what the hottest one found.
//
// From the coolest target to the hottest, the likelihood counts less and less, and the priors turn into ones under
// which a further component costs little: those of the robust preset.
//
// Tempering the likelihood alone would not do. A component that the data no longer pay for would vanish on the way up,
// and hardly ever be found again on the way down. Nothing here affects the posterior, only how fast a chain mixes.
import { exp, log } from "../numeric/elementary";
import { drawKernel, mixesKernels, muMean, muVariance, thetaVariance } from "../sampler/base-measure";
import { spreadOf } from "../sampler/coefficient-steps";
import { commonTheta, observedLogTimes } from "../sampler/common-move";
import { covariateCount, rowCount } from "../sampler/rows";
import { chainRandom, mixingMeasure } from "../sampler/state";
import { MOST_COMPONENTS, ROOT } from "./components";
import { Move, Walker } from "./moves/walker";
import { logDensityOf } from "./surrogate/density";
import { poolRows } from "./surrogate/pooled";
import { Tile } from "./surrogate/tiles";
import { activate, Target } from "./target";

const TEMPERATURES = 10;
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
function targetOf(temperature: i32, tiles: Tile[], leastRoot: f64, mean: f64, variance: f64): Target {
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
function suitToChain(temperature: i32, target: Target, chain: Target, rowsLeftOut: i32, share: f64): void {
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

// These affect how fast a chain mixes, never the posterior.
/** A replica starts with so many components: it loses a spare one more easily than it finds a missing one. */
const FIRST_COMPONENTS = 12;
const LEAPFROG_STEPS: f64 = 24;
const KERNEL_CHANCE: f64 = 0.5;
/** While tuning, the targets follow about so many of the chain's latest states. */
const MEMORY: f64 = 20;

export const replicas: Walker[] = [];
let chainStatesSeen: f64 = 0;

/** Gives a replica equal components without effects, at random rows' times. */
function startReplica(replica: Walker): void {
  const mixture = replica.mixture;
  const noEffects = new StaticArray<f64>(covariateCount);
  mixture.count = min(FIRST_COMPONENTS, rowCount);
  const root = replica.target.leastRoot + sqrt((replica.target.power * f64(rowCount)) / f64(mixture.count));
  for (let j = 0; j < mixture.count; j++) {
    const component = mixture.components[j];
    component.start(drawKernel(chainRandom), root, 0.4 * sqrt(muVariance));
    component.locate(observedLogTimes[chainRandom.below(rowCount)], noEffects);
  }
}

/** See `targetOf`. */
export function createReplicas(leastRoot: f64, mean: f64, variance: f64): void {
  const tiles = poolRows();
  for (let r = 0; r < TEMPERATURES; r++) {
    replicas.push(new Walker(targetOf(r, tiles, leastRoot, mean, variance), LEAPFROG_STEPS));
    startReplica(replicas[r]);
  }
}

/** Makes one walker's mixture the proposal of another, and returns that one's part of the log acceptance ratio. */
function offer(from: Walker, to: Walker): f64 {
  const mixture = to.proposal;
  mixture.copy(from.mixture);

  // What a weight has beyond the least one is scaled with the power of the likelihood.
  const least = to.target.leastRoot * to.target.leastRoot;
  const scale = to.target.power / from.target.power;
  let jacobian: f64 = 1;
  for (let j = 0; j < mixture.count; j++) {
    const component = mixture.components[j];
    const root = sqrt(least + scale * (component.weight - least));
    jacobian *= (scale * component.position[ROOT]) / root;
    component.position[ROOT] = root;
  }
  activate(to.target);
  return logDensityOf(mixture) - logDensityOf(to.mixture) + log(jacobian);
}

/** Decides on an exchange. If it is accepted, the cooler walker has made it, and the hotter has yet to take its proposal. */
export function beginExchange(cooler: Walker, hotter: Walker, tuning: bool): bool {
  return cooler.decide(Move.EXCHANGE, offer(hotter, cooler) + offer(cooler, hotter), tuning);
}

/** Moves every replica, and lets neighbours exchange. The chain's state is read only at the first call, and while `tuning`. */
export function advanceReplicas(chain: Target, rowsLeftOut: i32, tuning: bool): void {
  if (tuning || chainStatesSeen === 0) {
    chainStatesSeen = min(chainStatesSeen + 1, MEMORY);
    for (let r = 0; r < TEMPERATURES; r++) suitToChain(r, replicas[r].target, chain, rowsLeftOut, 1 / chainStatesSeen);
  }
  for (let r = 0; r < TEMPERATURES; r++) {
    if (mixesKernels && chainRandom.uniform() < KERNEL_CHANCE) replicas[r].moveAlongPath(Move.KERNEL, tuning);
    replicas[r].moveDirectly(tuning);
    replicas[r].moveAlongPath(Move.HAMILTONIAN, tuning);
  }
  for (let first = 0; first < 2; first++)
    for (let r = first; r + 1 < TEMPERATURES; r += 2)
      if (beginExchange(replicas[r], replicas[r + 1], tuning)) replicas[r + 1].takeProposal();
}
