// Moves a mixture along a path of Hamiltonian or Langevin dynamics.
//
// Each velocity is standard normal, and moves its coordinate at the width that the coordinate would have if the labels
// were known. No width depends on its own coordinate, so every step keeps volume and can be retraced. Then, whatever the
// forces, a path is accepted by the ratio of the densities at its ends, less the kinetic energy that the forces added
// (Nilmeier, Crooks, Minh and Chodera, 2011). So the forces may change along the way, as those of a spring do.
import { scaleInformation } from "../../sampler/base-measure";
import { covariateCount, ownThetaCount } from "../../sampler/rows";
import { chainRandom } from "../../sampler/state";
import { CENTRE, Component, LOG_ZETA, Mixture, ROOT, SLOPES } from "../components";
import { logPriorOf, setPriorForces } from "../prior";
import { addLikelihoodForces, chooseSplines } from "../surrogate/surrogate";
import { activeTarget } from "../target";
import { addSpringForces, gapLooseness } from "./spring";

@final
export class Path {
  steps: i32 = 0;
  stepSize: f64 = 0;
  /** The share of the velocities that each step keeps. 1 is Hamiltonian. */
  persistence: f64 = 1;
  /** The components that a spring joins, or −1. */
  first: i32 = -1;
  second: i32 = -1;
  /** Whether the spring is tightened, and not let go. */
  tightens: bool = false;
  /** The log density at its start and at its end, once it has been followed. */
  startLogDensity: f64 = 0;
  endLogDensity: f64 = 0;

  /** How far the spring is let go at a point of the path. */
  released(progress: f64): f64 {
    return this.tightens ? 1 - progress : progress;
  }
}

function zetaWidth(component: Component): f64 {
  return 1 / sqrt(2 * component.weight + scaleInformation());
}

function locationWidth(component: Component): f64 {
  return component.zeta / component.position[ROOT];
}

function commonWidth(mixture: Mixture): f64 {
  let information: f64 = 0;
  for (let j = 0; j < mixture.count; j++) {
    const width = locationWidth(mixture.components[j]);
    information += 1 / (width * width);
  }
  return 1 / sqrt(information);
}

const ROOT_WIDTH: f64 = 0.5;

/** Sets the forces at a point of the path, from 0 to 1. Returns the log density if it is wanted. */
function setForces(mixture: Mixture, path: Path, progress: f64, wantsValue: bool): f64 {
  chooseSplines(mixture, progress);
  setPriorForces(mixture);
  const logLikelihood = addLikelihoodForces(mixture, wantsValue);
  if (path.first >= 0)
    addSpringForces(mixture.components[path.first], mixture.components[path.second], path.released(progress));
  return wantsValue ? logPriorOf(mixture) + logLikelihood : 0;
}

/** Stretches the pair's `change` in some coordinates along the direction that opens their gap, which is that much wider. */
function loosenGap(mixture: Mixture, path: Path, progress: f64, from: i32, to: i32): void {
  if (path.first < 0) return;
  const a = mixture.components[path.first];
  const b = mixture.components[path.second];
  const widthA = from === LOG_ZETA ? zetaWidth(a) : locationWidth(a);
  const widthB = from === LOG_ZETA ? zetaWidth(b) : locationWidth(b);
  const extra = (gapLooseness(a, b, path.released(progress)) - 1) / (widthA * widthA + widthB * widthB);
  for (let i = from; i < to; i++) {
    const along = extra * (widthA * a.change[i] - widthB * b.change[i]);
    a.change[i] += along * widthA;
    b.change[i] -= along * widthB;
  }
}

/** Lets the forces act for a time, and returns the gain in kinetic energy. */
function kick(mixture: Mixture, path: Path, progress: f64, time: f64): f64 {
  // Each force, in units of its coordinate's width.
  for (let j = 0; j < mixture.count; j++) {
    const component = mixture.components[j];
    const width = locationWidth(component);
    component.change[ROOT] = ROOT_WIDTH * component.force[ROOT];
    component.change[LOG_ZETA] = zetaWidth(component) * component.force[LOG_ZETA];
    for (let i = CENTRE; i < SLOPES + covariateCount; i++)
      component.change[i] = i < SLOPES + ownThetaCount ? width * component.force[i] : 0;
  }
  loosenGap(mixture, path, progress, LOG_ZETA, CENTRE);
  loosenGap(mixture, path, progress, CENTRE, SLOPES + ownThetaCount);
  if (activeTarget.movesCommon) {
    const width = commonWidth(mixture);
    for (let j = 0; j < mixture.count; j++)
      for (let i = SLOPES; i < SLOPES + covariateCount; i++)
        mixture.components[0].change[i] += width * mixture.components[j].force[i];
  }

  let gain: f64 = 0;
  for (let j = 0; j < mixture.count; j++) {
    const velocity = mixture.components[j].velocity;
    const change = mixture.components[j].change;
    for (let i = 0; i < SLOPES + covariateCount; i++) {
      const push = time * change[i];
      gain += push * (velocity[i] + 0.5 * push);
      velocity[i] += push;
    }
  }
  return gain;
}

/** A weight that reaches the least one bounces back. */
function driftRoot(component: Component, time: f64): void {
  const clearance = component.position[ROOT] + time * ROOT_WIDTH * component.velocity[ROOT] - activeTarget.leastRoot;
  component.position[ROOT] = activeTarget.leastRoot + abs(clearance);
  if (clearance < 0) component.velocity[ROOT] = -component.velocity[ROOT];
}

/** Moves log ζ, or the location, of every component. */
function driftShape(mixture: Mixture, path: Path, progress: f64, time: f64, from: i32, to: i32): void {
  for (let j = 0; j < mixture.count; j++)
    for (let i = from; i < to; i++) mixture.components[j].change[i] = mixture.components[j].velocity[i];
  loosenGap(mixture, path, progress, from, to);
  for (let j = 0; j < mixture.count; j++) {
    const component = mixture.components[j];
    const width = from === LOG_ZETA ? zetaWidth(component) : locationWidth(component);
    for (let i = from; i < to; i++) component.position[i] += time * width * component.change[i];
    if (from === LOG_ZETA) component.derive();
  }
}

function driftCommon(mixture: Mixture, time: f64): void {
  const width = commonWidth(mixture);
  for (let i = SLOPES; i < SLOPES + covariateCount; i++) {
    const slope = mixture.components[0].position[i] + time * width * mixture.components[0].velocity[i];
    for (let j = 0; j < mixture.count; j++) mixture.components[j].position[i] = slope;
  }
}

/** Moves the coordinates for one step, in an order that reads the same backwards. */
function drift(mixture: Mixture, path: Path, progress: f64): void {
  const time = path.stepSize;
  for (let j = 0; j < mixture.count; j++) driftRoot(mixture.components[j], time / 2);
  driftShape(mixture, path, progress, time / 2, LOG_ZETA, CENTRE);
  driftShape(mixture, path, progress, time, CENTRE, SLOPES + ownThetaCount);
  if (activeTarget.movesCommon) driftCommon(mixture, time);
  driftShape(mixture, path, progress, time / 2, LOG_ZETA, CENTRE);
  for (let j = 0; j < mixture.count; j++) driftRoot(mixture.components[j], time / 2);
}

/** Keeps a share of each velocity, and makes up its variance with noise. */
function refresh(mixture: Mixture, kept: f64): void {
  const noise = sqrt(1 - kept * kept);
  for (let j = 0; j < mixture.count; j++) {
    const velocity = mixture.components[j].velocity;
    for (let i = 0, end = SLOPES + (j === 0 ? covariateCount : ownThetaCount); i < end; i++)
      velocity[i] = (kept > 0 ? kept * velocity[i] : 0) + noise * chainRandom.normal();
  }
}

/** Follows a path by leapfrog steps, and returns its log acceptance ratio. */
export function follow(mixture: Mixture, path: Path): f64 {
  refresh(mixture, 0);
  path.startLogDensity = setForces(mixture, path, 0, true);
  let kineticGain: f64 = 0;
  for (let step = 1; step <= path.steps; step++) {
    if (step > 1 && path.persistence < 1) refresh(mixture, path.persistence);
    const from = f64(step - 1) / f64(path.steps);
    const to = f64(step) / f64(path.steps);
    kineticGain += kick(mixture, path, from, path.stepSize / 2);
    drift(mixture, path, (from + to) / 2);
    path.endLogDensity = setForces(mixture, path, to, step === path.steps);
    kineticGain += kick(mixture, path, to, path.stepSize / 2);
  }
  for (let j = 0; j < mixture.count; j++) mixture.components[j].formerKernel = mixture.components[j].kernel;
  return path.endLogDensity - path.startLogDensity - kineticGain;
}
