// A spring between the two halves of a split. It starts so stiff that they act as one cluster, and is let go slowly.
import { exp, log } from "../../numeric/elementary";
import { ownThetaCount } from "../../sampler/rows";
import { Component, LOG_ZETA, SLOPES } from "../components";

// These affect how often a split or merge is accepted, never the posterior.
/** The first stiffness, as a multiple of the one at which the likelihood starts to feel the gap. */
const FIRST_STIFFNESS: f64 = 0.6;
/** Below about this stiffness the spring is let go at an even pace. */
const SLACK_STIFFNESS: f64 = 2;
/** About the share of the labels' information that overlapping halves keep, and the stiffness at which it is halved. */
const OVERLAP_INFORMATION: f64 = 0.35;
const OVERLAP_STIFFNESS: f64 = 12;

/** The spring acts on log ζ and on every later coordinate that is a cluster's own. This is where those end. */
export function springEnd(): i32 {
  return SLOPES + ownThetaCount;
}

function harmonicWeight(a: Component, b: Component): f64 {
  return (a.weight * b.weight) / (a.weight + b.weight);
}

/** The precision of the halves' gap at the start, in units of ζ: the loosest at which the likelihood hardly sees it. */
export function firstStiffness(a: Component, b: Component): f64 {
  const weight = a.weight + b.weight;
  return max(1, harmonicWeight(a, b) * min(1, (FIRST_STIFFNESS * f64(springEnd() - LOG_ZETA)) / sqrt(weight)));
}

/** The precision of the gap in one coordinate, for each unit of stiffness. */
export function gapPrecision(coordinate: i32, zeta: f64): f64 {
  return coordinate === LOG_ZETA ? 2 : 1 / (zeta * zeta);
}

/** The stiffness when the spring is `released` of the way: it falls geometrically, and to 0 at the end. */
function stiffnessAt(a: Component, b: Component, released: f64): f64 {
  return SLACK_STIFFNESS * (exp((1 - released) * log(1 + firstStiffness(a, b) / SLACK_STIFFNESS)) - 1);
}

/**
 * How much wider the halves' gap is than it would be with their labels known. While they overlap the data hardly hold
 * it, and the spring decides.
 */
export function gapLooseness(a: Component, b: Component, released: f64): f64 {
  const stiffness = stiffnessAt(a, b, released);
  return max(1, 1 / sqrt(stiffness / harmonicWeight(a, b) + OVERLAP_INFORMATION / (1 + stiffness / OVERLAP_STIFFNESS)));
}

export function addSpringForces(a: Component, b: Component, released: f64): void {
  const stiffness = stiffnessAt(a, b, released);
  const zeta = (a.weight * a.zeta + b.weight * b.zeta) / (a.weight + b.weight);
  for (let i = LOG_ZETA; i < springEnd(); i++) {
    const pull = stiffness * gapPrecision(i, zeta) * (a.position[i] - b.position[i]);
    a.force[i] -= pull;
    b.force[i] += pull;
  }
}
