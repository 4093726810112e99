// Parallel tempering of the large clusters, for a posterior with many modes.
//
// Each replica is a finite mixture at a higher temperature than the last. Neighbours exchange their mixtures, first the even
// pairs and then the odd ones, which carries a mixture through the temperatures without diffusing (Syed, Bouchard-Côté,
// Deligiannidis and Doucet, 2022). The chain exchanges with the coolest replica, and so reaches what the hottest one found.
import { log } from "../../numeric/elementary";
import { drawKernel, mixesKernels, muVariance } from "../../sampler/base-measure";
import { observedLogTimes } from "../../sampler/common-move";
import { covariateCount, rowCount } from "../../sampler/rows";
import { chainRandom } from "../../sampler/state";
import { LOG_ZETA, ROOT } from "../components";
import { Move, Walker } from "../moves/walker";
import { logDensityOf } from "../surrogate/density";
import { poolRows } from "../surrogate/pooled";
import { activate, Target } from "../target";
import { suitToChain, TEMPERATURES, targetOf } from "./temperatures";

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
  for (let j = 0; j < mixture.count; j++) {
    const component = mixture.components[j];
    component.setKernel(drawKernel(chainRandom));
    component.position[ROOT] =
      replica.target.leastRoot + sqrt((replica.target.power * f64(rowCount)) / f64(mixture.count));
    component.position[LOG_ZETA] = log(0.4 * sqrt(muVariance));
    component.derive();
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
