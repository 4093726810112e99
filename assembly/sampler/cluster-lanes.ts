// The clusters as the allocation reads them: in single precision, in groups of four slots, a slot to a SIMD lane.
import { loadLanes, storeLanes } from "../numeric/lanes";
import { unset } from "../unset";
import { Atom } from "./atom";
import { muMean } from "./base-measure";
import { ANY_CURVE, Curve, MARGIN, PER_UNIT, tableOf } from "./envelope";
import { halfWidths, ownThetaCount, rowCount, rowCovariates, rowLogTimes } from "./rows";

/** A group's fields, four numbers each. A row's point is offset + slope × (y − the prior mean of μ) + Σ tilt × x. */
export const OFFSET = 0;
export const SLOPE = 4;
/** Its table in envelope.ts. */
export const TABLE = 8;
export const SIZE = 12;
/** What its bounds are multiplied by: dw/dy for densities, else 1; 0 for an empty slot. */
export const FACTOR = 16;
/** For the present row: the upper bound, its entry in the table, and where the slot's segment ends. */
export const UPPER = 20;
export const ENTRY = 24;
export const END = 28;
export const TILTS = 32;

export let laneGroups = unset<StaticArray<f32>>();
export let groupLength = 0;
/** The centred log times, and the clusters' own covariates. */
export let laneLogTimes = unset<StaticArray<f32>>();
export let laneCovariates = unset<StaticArray<f32>>();
/** The largest size of the centred log times, and of each covariate. */
let timeReach: f64 = 0;
let covariateReach = unset<StaticArray<f64>>();

export function prepareLanes(): void {
  groupLength = TILTS + 4 * max(ownThetaCount, 1);
  laneGroups = new StaticArray<f32>(groupLength * (rowCount / 4 + 2));
  laneLogTimes = new StaticArray<f32>(rowCount);
  laneCovariates = new StaticArray<f32>(rowCount * ownThetaCount + 1);
  covariateReach = new StaticArray<f64>(ownThetaCount);
  for (let at = 0; at < rowCount * ownThetaCount; at++) {
    laneCovariates[at] = f32(rowCovariates[at]);
    covariateReach[at % ownThetaCount] = max(covariateReach[at % ownThetaCount], abs(rowCovariates[at]));
  }
}

/** Must follow every change of the log times. */
export function measureTimes(): void {
  let reach: f64 = 0;
  for (let row = 0, end = rowCount; row < end; row++) {
    const centred = rowLogTimes[row] - muMean;
    const size = abs(centred) + halfWidths[row];
    laneLogTimes[row] = f32(centred);
    if (size > reach) reach = size;
  }
  timeReach = reach;
}

/** The index of a slot's lane in its group's first field. */
export function laneOf(slot: i32): i32 {
  return (slot >> 2) * groupLength + (slot & 3);
}

/** Gives a slot's lane the bounds that hold for any atom. */
function writeAnyAtom(lane: i32): void {
  laneGroups[lane + OFFSET] = 0;
  laneGroups[lane + SLOPE] = 0;
  laneGroups[lane + TABLE] = ANY_CURVE;
  for (let l = 0; l < ownThetaCount; l++) laneGroups[lane + TILTS + 4 * l] = 0;
}

export function clearLane(slot: i32): void {
  const lane = laneOf(slot);
  writeAnyAtom(lane);
  laneGroups[lane + SIZE] = 0;
  laneGroups[lane + FACTOR] = 0;
}

/** Writes a cluster to its lane, for rows whose likelihood is this curve. */
export function writeLane(atom: Atom, curve: Curve): void {
  const lane = laneOf(atom.place);
  const slope = PER_UNIT * atom.slope;
  const offset = PER_UNIT * atom.offset + slope * muMean;
  laneGroups[lane + OFFSET] = f32(offset);
  laneGroups[lane + SLOPE] = f32(slope);
  laneGroups[lane + TABLE] = tableOf(atom.kernelIndex, curve);
  laneGroups[lane + SIZE] = f32(atom.size);
  laneGroups[lane + FACTOR] = curve === Curve.DENSITY ? f32(atom.slope) : 1;
  let reach = abs(offset) + slope * timeReach;
  for (let l = 0; l < ownThetaCount; l++) {
    laneGroups[lane + TILTS + 4 * l] = f32(slope * atom.theta[l]);
    reach += abs(slope * atom.theta[l]) * covariateReach[l];
  }
  // A cluster can be so narrow that single precision could miss a row's bin by more than the margin.
  if (!(f64(ownThetaCount + 6) * 6e-8 * reach < MARGIN)) writeAnyAtom(lane);
}

const ONE_HOT: StaticArray<f32> = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** Changes a cluster's size by one row. The whole field is written, as the processor can then read it back at once. */
export function resize(atom: Atom, slot: i32, joins: bool): void {
  const field = (slot >> 2) * groupLength + SIZE;
  const sizes = loadLanes(laneGroups, field);
  const oneRow = loadLanes(ONE_HOT, 4 * (slot & 3));
  storeLanes(laneGroups, field, joins ? f32x4.add(sizes, oneRow) : f32x4.sub(sizes, oneRow));
  atom.size += joins ? 1 : -1;
}
