// Draws each row's cluster from its full conditional, by rejection.
//
// An attempt drops a random mark on a line that has a segment for a new cluster and one for each existing cluster, as
// long as its weight times an upper bound on its likelihood. The cluster that it lands on is accepted with probability
// likelihood / bound; a lower bound mostly decides that without an exp. After so many refusals the row goes to
// Algorithm 8. The line depends on the other rows alone, and so does the chance of that, which keeps the posterior.

import { log } from "../numeric/elementary";
import { addProduct, lastLane, loadLanes, loadSplat, runningSums, splat, storeLanes } from "../numeric/lanes";
import { Atom, NONE } from "./atom";
import { allocateOnLogScale } from "./auxiliary";
import { attemptBirth, birthBounds } from "./birth";
import {
  clearLane,
  END,
  FACTOR,
  groupLength,
  laneCovariates,
  laneGroups,
  laneLogTimes,
  laneOf,
  measureTimes,
  OFFSET,
  prepareLanes,
  resize,
  SIZE,
  SLOPE,
  TILTS,
  UPPER,
  writeLane,
} from "./cluster-lanes";
import { atomOf, atoms, close, clusterCount, compact, slotCount } from "./clusters";
import { Curve, tableOf } from "./envelope";
import { IntervalBounds, PointBounds } from "./row-bounds";
import {
  covariateCount,
  firstCovariate,
  firstInterval,
  firstLeft,
  firstRight,
  logKernelValue,
  ownThetaCount,
  rowCount,
  rowLogTimes,
} from "./rows";
import { chainRandom, mixingMeasure } from "./state";

/** 2⁻³¹. */
const UNIT: f32 = 1.0 / 2147483648.0;

const pointBounds = new PointBounds();
const intervalBounds = new IntervalBounds();
const laneDiscount = new StaticArray<f32>(1);
let attemptLimit = 0;

export function prepareAllocation(mostAttempts: i32): void {
  attemptLimit = mostAttempts;
  laneDiscount[0] = f32(mixingMeasure.discount);
  prepareLanes();
  measureTimes();
}

/** Allocates every row once. */
export function allocateRows(): void {
  if (ownThetaCount < covariateCount) measureTimes();
  allocate<PointBounds>(0, firstInterval, Curve.DENSITY, pointBounds);
  allocate<IntervalBounds>(firstInterval, firstLeft, Curve.DENSITY, intervalBounds);
  allocate<PointBounds>(firstLeft, firstRight, Curve.CDF, pointBounds);
  allocate<PointBounds>(firstRight, rowCount, Curve.SURVIVAL, pointBounds);
  compact();
}

function enter(atom: Atom, curve: Curve): void {
  // A wide interval is bounded by the survival function, so that table must be filled too.
  if (firstInterval < firstLeft) tableOf(atom.kernelIndex, Curve.SURVIVAL);
  writeLane(atom, curve);
}

/** Empties the lanes from this slot to the end of its group. */
function clearRestOfGroup(slot: i32): void {
  for (; (slot & 3) > 0; slot++) clearLane(slot);
}

/** Allocates rows of one kind. */
function allocate<Bounds>(from: i32, to: i32, curve: Curve, bounds: Bounds): void {
  if (from === to) return;
  for (let slot = 0; slot < slotCount; slot++) {
    if (atoms[slot].size > 0) enter(atoms[slot], curve);
    else clearLane(slot);
  }
  clearRestOfGroup(slotCount);
  let newWeight = mixingMeasure.newWeight(clusterCount);

  for (let row = from; row < to; row++) {
    // Take the row out of its cluster.
    const former = unchecked(atomOf[row]);
    if (former !== NONE) {
      resize(former, former.place, false);
      if (former.size === 0) {
        close(former);
        clearLane(former.place);
        newWeight = mixingMeasure.newWeight(clusterCount);
      }
    }

    // Choose another, which may be new.
    let slot = choose<Bounds>(row, newWeight * birthBounds[row], bounds);
    if (slot < 0) slot = allocateOnLogScale(row, former).place;
    const chosen = atoms[slot];
    if (chosen.size === 0) {
      enter(chosen, curve);
      clearRestOfGroup(slotCount);
      newWeight = mixingMeasure.newWeight(clusterCount);
    }
    atomOf[row] = chosen;
    resize(chosen, slot, true);
  }
}

/** The slot of the row's cluster, or −1 if every attempt is refused. */
function choose<Bounds>(row: i32, birthLength: f64, bounds: Bounds): i32 {
  const groupsEnd = ((slotCount + 3) >> 2) * groupLength;
  const lineLength = laySegments<Bounds>(row, groupsEnd, birthLength, bounds);
  for (let attempt = attemptLimit; attempt > 0; attempt--) {
    // One draw gives both the mark and the height at which the likelihood is tested.
    const bits = chainRandom.bits();
    const marks = f32x4.mul(lineLength, f32x4.splat(f32(i32(bits >> 33)) * UNIT));
    if (f32x4.extract_lane(marks, 0) < f32(birthLength)) {
      const newborn = attemptBirth(row);
      if (newborn !== NONE) return newborn.place;
      continue;
    }

    const slot = slotAt(marks, groupsEnd);
    // The rounding of the ends can leave a sliver to an empty slot, or past the last.
    if (slot >= slotCount || atoms[slot].size === 0) continue;
    const lane = laneOf(slot);
    const height = f32(i32(u32(bits) >> 1)) * UNIT * laneGroups[lane + UPPER];
    if (height < bounds.lower(lane) || isBelowLikelihood(height, atoms[slot], row)) return slot;
  }
  return -1;
}

function isBelowLikelihood(height: f64, atom: Atom, row: i32): bool {
  return log(height) < logKernelValue(atom.kernel, row, atom.w(row, rowLogTimes[row], firstCovariate[row]), atom.slope);
}

/** Lays the clusters' segments after the new cluster's, four at a time, and returns the line's length in every lane. */
function laySegments<Bounds>(row: i32, groupsEnd: i32, birthLength: f64, bounds: Bounds): v128 {
  // Globals are read once, into locals.
  const list = laneGroups;
  const stride = groupLength;
  const thetaCount = ownThetaCount;
  const logTime = loadSplat(laneLogTimes, row);
  const covariate = loadSplat(laneCovariates, row * thetaCount);
  const discount = loadSplat(laneDiscount, 0);
  let length = splat(birthLength);
  for (let group = 0; group < groupsEnd; group += stride) {
    let points = addProduct(loadLanes(list, group, OFFSET), loadLanes(list, group, SLOPE), logTime);
    points = addProduct(points, loadLanes(list, group, TILTS), covariate);
    if (thetaCount > 1) points = addLaterCovariates(points, group, row);
    const upper = bounds.upper(list, group, row, points);
    const weights = f32x4.sub(loadLanes(list, group, SIZE), discount);
    const segments = f32x4.mul(weights, f32x4.mul(upper, loadLanes(list, group, FACTOR)));
    const ends = f32x4.add(length, runningSums(segments));
    storeLanes(list, group + UPPER, upper);
    storeLanes(list, group + END, ends);
    length = lastLane(ends);
  }
  return length;
}

function addLaterCovariates(points: v128, group: i32, row: i32): v128 {
  const list = laneGroups;
  const covariates = laneCovariates;
  for (let l = 1, end = ownThetaCount, start = row * end; l < end; l++)
    points = addProduct(points, loadLanes(list, group + 4 * l, TILTS), loadSplat(covariates, start + l));
  return points;
}

/** Counts the segments that end before the mark: a search would have branches that cannot be predicted. */
function slotAt(marks: v128, groupsEnd: i32): i32 {
  const list = laneGroups;
  let slot = 0;
  for (let group = 0, stride = groupLength; group < groupsEnd; group += stride)
    slot += popcnt(i32x4.bitmask(f32x4.le(loadLanes(list, group, END), marks)));
  return slot;
}
