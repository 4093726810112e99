// The prior of the large clusters' weights and parameters, in the coordinates of components.ts.
//
// A partition's prior has the factor Γ(nⱼ − d) / Γ(1 − d) for each cluster, where d is the discount. That is the
// integral over a weight J of Jⁿʲ × J^(−d−1) e^(−J) / Γ(1 − d). Given the weights the rows are independent, so their
// labels can be summed out. A learned b is integrated out too, so it must be drawn anew after a joint move.
import { log } from "../numeric/elementary";
import { logGamma } from "../numeric/log-gamma";
import { LOG_SQRT_2PI } from "../numeric/normal-tail";
import { learnsScale, logScaleDensity, logScaleSlope, precisionOf, zetaPriorShape } from "../sampler/base-measure";
import { covariateFactor, covariateMeans, scratchTheta, whiten } from "../sampler/coefficient-steps";
import { covariateCount, ownThetaCount } from "../sampler/rows";
import { mixingMeasure } from "../sampler/state";
import { CENTRE, Component, LOG_ZETA, Mixture, ROOT, SLOPES } from "./components";
import { activeTarget } from "./target";

/** The constants in the log densities of a component's root, and of its location. They matter when the count changes. */
let rootConstant: f64 = 0;
let locationConstant: f64 = 0;

export function preparePrior(): void {
  rootConstant = Math.LN2 - logGamma(1 - mixingMeasure.discount);
  locationConstant = -LOG_SQRT_2PI;
  for (let l = 0; l < ownThetaCount; l++)
    locationConstant -= LOG_SQRT_2PI + log(covariateFactor[l * covariateCount + l]);
}

/** The shape of a learned b's gamma law, given the components. */
function scaleShapeGiven(mixture: Mixture): f64 {
  return activeTarget.scaleShape + zetaPriorShape * f64(mixture.count);
}

/** The mean of b, given the components. */
export function scaleGiven(mixture: Mixture): f64 {
  if (!learnsScale) return 1;
  let rate = activeTarget.scaleRate;
  for (let j = 0; j < mixture.count; j++) rate += precisionOf(mixture.components[j].zeta);
  return scaleShapeGiven(mixture) / rate;
}

function rootPower(): f64 {
  return 2 * (activeTarget.weightPower - mixingMeasure.discount) - 1;
}

/** The log prior density of a component's μ and of its own coefficients. It leaves the whole θ in `scratchTheta`. */
export function logLocationPrior(component: Component): f64 {
  const mu = component.readLocation(scratchTheta) - activeTarget.muShift;
  let squares = (mu * mu) / activeTarget.muVariance;
  for (let l = 0; l < ownThetaCount; l++) squares += (scratchTheta[l] * scratchTheta[l]) / activeTarget.thetaVariance;
  const logVariances = log(activeTarget.muVariance) + f64(ownThetaCount) * log(activeTarget.thetaVariance);
  return locationConstant - 0.5 * (logVariances + squares);
}

/** The log prior density of a mixture. */
export function logPriorOf(mixture: Mixture): f64 {
  const b = scaleGiven(mixture);
  let logPrior: f64 = 0;
  for (let j = 0; j < mixture.count; j++) {
    const component = mixture.components[j];
    logPrior +=
      activeTarget.logNewWeights[j] + rootConstant + rootPower() * log(component.position[ROOT]) - component.weight;
    logPrior += logScaleDensity(component.position[LOG_ZETA], b) + logLocationPrior(component);
  }
  // Under M1 there is one θ.
  for (let l = ownThetaCount; l < covariateCount; l++)
    logPrior -= (0.5 * scratchTheta[l] * scratchTheta[l]) / activeTarget.thetaVariance;
  if (!learnsScale) return logPrior;

  // The integral over b is the joint density at any b, over b's density there given the components.
  const given = scaleShapeGiven(mixture);
  const logJoint = logPrior + activeTarget.scaleShape * log(b) - activeTarget.scaleRate * b;
  return logJoint - (given * (log(given) - 1) - logGamma(given));
}

/** Sets the components' forces to the log prior's gradient. */
export function setPriorForces(mixture: Mixture): void {
  const b = scaleGiven(mixture);
  for (let j = 0; j < mixture.count; j++) {
    const component = mixture.components[j];
    const root = component.position[ROOT];
    const force = component.force;
    force[ROOT] = rootPower() / root - 2 * root;
    force[LOG_ZETA] = logScaleSlope(component.zeta, b);
    force[CENTRE] = (activeTarget.muShift - component.readLocation(scratchTheta)) / activeTarget.muVariance;
    // With the centre held, a change of θ changes μ too. Under M1, the first component carries θ's prior.
    const thetaPrecision = ownThetaCount > 0 || j === 0 ? 1 / activeTarget.thetaVariance : 0;
    for (let l = 0; l < covariateCount; l++)
      scratchTheta[l] = force[CENTRE] * covariateMeans[l] - thetaPrecision * scratchTheta[l];
    whiten(scratchTheta);
    for (let l = 0; l < covariateCount; l++) force[SLOPES + l] = scratchTheta[l];
  }
}
