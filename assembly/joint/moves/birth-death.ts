// Adds a light component from the prior to a mixture, or takes one away, with every label summed out.
// Each proposal changes the mixture, and returns the log of the reverse proposal's density over its own.
import { log } from "../../numeric/elementary";
import { drawKernel, drawZeta, logScaleDensity, muMean } from "../../sampler/base-measure";
import { scratchTheta } from "../../sampler/coefficient-steps";
import { covariateCount, ownThetaCount, rowCount } from "../../sampler/rows";
import { chainRandom } from "../../sampler/state";
import { unset } from "../../unset";
import { Component, LOG_ZETA, Mixture, MOST_COMPONENTS, ROOT, SLOPES } from "../components";
import { logLocationPrior, scaleGiven } from "../prior";
import { activeTarget } from "../target";

let dyingComponent = unset<Component>();

export function prepareDeaths(): void {
  dyingComponent = new Component();
}

/** The mean by which a newcomer's root exceeds the least. The data would hardly ever bear a weight far above √n. */
function meanClearance(): f64 {
  return sqrt(sqrt(activeTarget.power * f64(rowCount)));
}

/** The log density of proposing a newcomer to the others. Its kernel's chance cancels the prior's. */
function logBirthDensity(newcomer: Component, others: Mixture): f64 {
  const clearance = newcomer.position[ROOT] - activeTarget.leastRoot;
  const ofRoot = -log(meanClearance()) - clearance / meanClearance();
  return ofRoot + logScaleDensity(newcomer.position[LOG_ZETA], scaleGiven(others)) + logLocationPrior(newcomer);
}

export function proposeBirth(mixture: Mixture): f64 {
  if (mixture.count === MOST_COMPONENTS) return -Infinity;
  const first = mixture.components[0];
  const newcomer = mixture.components[mixture.count];
  const kernel = drawKernel(chainRandom);
  const root = activeTarget.leastRoot - meanClearance() * log(chainRandom.uniform());
  newcomer.start(kernel, root, drawZeta(chainRandom, scaleGiven(mixture)));

  // Under M1 it takes the common θ, to the last bit.
  first.readLocation(scratchTheta);
  for (let l = 0; l < ownThetaCount; l++) scratchTheta[l] = sqrt(activeTarget.thetaVariance) * chainRandom.normal();
  newcomer.locate(muMean + activeTarget.muShift + sqrt(activeTarget.muVariance) * chainRandom.normal(), scratchTheta);
  for (let i = SLOPES + ownThetaCount; i < SLOPES + covariateCount; i++) newcomer.position[i] = first.position[i];

  const logDensity = logBirthDensity(newcomer, mixture);
  mixture.count++;
  return -log(f64(mixture.count)) - logDensity;
}

export function proposeDeath(mixture: Mixture): f64 {
  const count = mixture.count;
  if (count < 2) return -Infinity;
  const index = chainRandom.below(count);
  dyingComponent.copy(mixture.components[index]);
  mixture.remove(index);
  return log(f64(count)) + logBirthDensity(dyingComponent, mixture);
}
