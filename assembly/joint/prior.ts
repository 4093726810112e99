// The prior of the large clusters' weights and parameters, in the coordinates of components.ts.
//
// A partition's prior has the factor Γ(nⱼ − d) / Γ(1 − d) for each cluster, where d is the discount. That is the
// integral over a weight J of Jⁿʲ × J^(−d−1) e^(−J) / Γ(1 − d). Given the weights the rows are independent, so their
// labels can be summed out. A learned b is integrated out too, so it must be drawn anew after a joint move.
import { log } from "../numeric/elementary";
import { logGamma } from "../numeric/log-gamma";
import { LOG_SQRT_2PI } from "../numeric/normal-tail";
import { learned, logScaleDensity, logScaleSlope, precisionOf, shape } from "../sampler/base-measure";
import { covariateFactor, covariateMeans, whiten } from "../sampler/coefficient-steps";
import { own, p } from "../sampler/rows";
import { measure } from "../sampler/state";
import { unset } from "../unset";
import { CENTRE, Component, LOG_ZETA, Mixture, ROOT, SLOPES } from "./components";
import { target } from "./target";

/** The constants in the log densities of a component's root, and of its location. They matter when the count changes. */
let rootConstant: f64 = 0;
let locationConstant: f64 = 0;
let theta = unset<StaticArray<f64>>();

export function preparePrior(): void {
  theta = new StaticArray<f64>(p);
  rootConstant = Math.LN2 - logGamma(1 - measure.discount);
  locationConstant = -LOG_SQRT_2PI;
  for (let l = 0; l < own; l++) locationConstant -= LOG_SQRT_2PI + log(covariateFactor[l * p + l]);
}

/** The shape of a learned b's gamma law, given the components. */
function scaleShapeGiven(mixture: Mixture): f64 {
  return target.scaleShape + shape * f64(mixture.count);
}

/** The mean of b, given the components. */
export function scaleGiven(mixture: Mixture): f64 {
  if (!learned) return 1;
  let rate = target.scaleRate;
  for (let j = 0; j < mixture.count; j++) rate += precisionOf(mixture.components[j].zeta);
  return scaleShapeGiven(mixture) / rate;
}

function rootPower(): f64 {
  return 2 * (target.weightPower - measure.discount) - 1;
}

/** The log prior density of a component's μ and of its own coefficients. It leaves the whole θ in `theta`. */
export function logLocationPrior(component: Component): f64 {
  const mu = component.readLocation(theta) - target.muShift;
  let squares = (mu * mu) / target.muVariance;
  for (let l = 0; l < own; l++) squares += (theta[l] * theta[l]) / target.thetaVariance;
  return locationConstant - 0.5 * (log(target.muVariance) + f64(own) * log(target.thetaVariance) + squares);
}

/** The log prior density of a mixture. */
export function logPriorOf(mixture: Mixture): f64 {
  const b = scaleGiven(mixture);
  let logPrior: f64 = 0;
  for (let j = 0; j < mixture.count; j++) {
    const component = mixture.components[j];
    logPrior += target.logNewWeights[j] + rootConstant + rootPower() * log(component.position[ROOT]) - component.weight;
    logPrior += logScaleDensity(component.position[LOG_ZETA], b) + logLocationPrior(component);
  }
  // Under M1 there is one θ.
  for (let l = own; l < p; l++) logPrior -= (0.5 * theta[l] * theta[l]) / target.thetaVariance;
  if (!learned) return logPrior;

  // The integral over b is the joint density at any b, over b's density there given the components.
  const given = scaleShapeGiven(mixture);
  return logPrior + target.scaleShape * log(b) - target.scaleRate * b - (given * (log(given) - 1) - logGamma(given));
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
    force[CENTRE] = (target.muShift - component.readLocation(theta)) / target.muVariance;
    // With the centre held, a change of θ changes μ too. Under M1, the first component carries θ's prior.
    const thetaPrecision = own > 0 || j === 0 ? 1 / target.thetaVariance : 0;
    for (let l = 0; l < p; l++) theta[l] = force[CENTRE] * covariateMeans[l] - thetaPrecision * theta[l];
    whiten(theta);
    for (let l = 0; l < p; l++) force[SLOPES + l] = theta[l];
  }
}
