// Step functions that enclose each kernel's density, distribution and survival functions, in one single-precision
// array. A point is a value of w in bins, and its entry holds an upper bound and a lower one.
import { CLUSTER_KERNELS, kernels } from "../kernels";
import { Kernel } from "../kernels/kernel";
import { exp } from "../numeric/elementary";

export enum Curve {
  DENSITY,
  CDF,
  SURVIVAL,
}

/** Bins are centred on the multiples of 1/32 from −32 to 32; the first and the last also hold the tails beyond. */
export const PER_UNIT: f64 = 32;
const SIDE = 1024;
const TABLE_BINS = 2 * SIDE + 1;
/** The bounds still hold for a point that is out by this much of a bin, as single precision may leave it. */
export const MARGIN: f64 = 0.0625;
/** Upper bounds are no smaller, and smaller lower bounds are 0, which keeps slow subnormal numbers away. */
const TINY: f64 = 1e-25;

/** The first table bounds any curve, by 1 and 0. One for each kernel and curve follows. */
const boundTables = new StaticArray<f32>(2 * TABLE_BINS * (1 + 3 * CLUSTER_KERNELS));
for (let bin = 0; bin < TABLE_BINS; bin++) boundTables[2 * bin] = 1;

/** Adding 1.5 × 2²³ rounds a point to an integer, which the sum's low bits then hold. */
const ROUNDER = 12582912;

/** A table is known by the number that turns a point into its bin there, when the two are added. */
export const ANY_CURVE = f32(ROUNDER + SIDE);
/** Add this to a density's table for that of the survival function. */
export const TO_SURVIVAL = f32((Curve.SURVIVAL - Curve.DENSITY) * TABLE_BINS);

function valueAt(kernel: Kernel, curve: Curve, point: f64): f64 {
  const w = point / PER_UNIT;
  if (curve === Curve.DENSITY) return exp(kernel.logDensity(w));
  return exp(curve === Curve.CDF ? kernel.logCdf(w) : kernel.logSurvival(w));
}

/** Each curve is monotone on either side of w = 0, so its extremes in a bin are at the bin's edges, or at 0. */
function tabulate(kernel: Kernel, curve: Curve, middle: i32): void {
  for (let bin = -SIDE; bin <= SIDE; bin++) {
    const left = valueAt(kernel, curve, bin > -SIDE ? f64(bin) - 0.5 - MARGIN : -1e300);
    const right = valueAt(kernel, curve, bin < SIDE ? f64(bin) + 0.5 + MARGIN : 1e300);
    const peak = bin === 0 ? valueAt(kernel, curve, 0) : TINY;
    const least = min(left, right);
    boundTables[2 * (middle + bin)] = f32(max(max(left, right), peak) * (1 + 1e-6));
    boundTables[2 * (middle + bin) + 1] = least < TINY ? 0 : f32(least * (1 - 1e-6));
  }
}

/** A kernel's table for a curve, which is filled when it is first needed. */
export function tableOf(kernel: i32, curve: Curve): f32 {
  const middle = (1 + 3 * kernel + curve) * TABLE_BINS + SIDE;
  if (boundTables[2 * middle] === 0) tabulate(kernels[kernel], curve, middle);
  return f32(ROUNDER + middle);
}

/** The least and the greatest point, and the mask of a sum's low bits. A load is quicker than V8's way to make a constant. */
const LIMITS = memory.data<f32>([-1024, -1024, -1024, -1024, 1024, 1024, 1024, 1024], 16);
const LOW_BITS = memory.data<i32>([0x1fffff8, 0x1fffff8, 0x1fffff8, 0x1fffff8], 16);

/** The entries of four points, each in its own table, in bytes. A NaN gets the first bin. */
export function entriesOf(points: v128, tables: v128): v128 {
  const inRange = f32x4.pmin(f32x4.pmax(v128.load(LIMITS), points), v128.load(LIMITS, 16));
  return v128.and(i32x4.shl(f32x4.add(inRange, tables), 3), v128.load(LOW_BITS));
}

function addressOf(entry: i32): usize {
  if (!ASC_NO_ASSERT) assert(entry >= 0 && entry < 4 * boundTables.length);
  return changetype<usize>(boundTables) + entry;
}

/** The four entries' pairs of bounds, two to a vector. */
function firstPairs(entries: v128): v128 {
  const first = v128.load64_zero(addressOf(i32x4.extract_lane(entries, 0)));
  return v128.load64_lane(addressOf(i32x4.extract_lane(entries, 1)), first, 1);
}

function lastPairs(entries: v128): v128 {
  const third = v128.load64_zero(addressOf(i32x4.extract_lane(entries, 2)));
  return v128.load64_lane(addressOf(i32x4.extract_lane(entries, 3)), third, 1);
}

export function upperBounds(entries: v128): v128 {
  return f32x4.shuffle(firstPairs(entries), lastPairs(entries), 0, 2, 4, 6);
}

export function lowerBounds(entries: v128): v128 {
  return f32x4.shuffle(firstPairs(entries), lastPairs(entries), 1, 3, 5, 7);
}

export function lowerBound(entry: i32): f32 {
  return load<f32>(addressOf(entry), 4);
}
