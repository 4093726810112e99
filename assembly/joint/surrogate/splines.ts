// Each kernel's density and survival function of z as a cubic spline in single precision. A bin's four coefficients
// are one SIMD load, and give the derivative too.

import { CLUSTER_KERNELS, kernels } from "../../kernels";
import { Kernel } from "../../kernels/kernel";
import { exp } from "../../numeric/elementary";
import { addProduct, held, loadLanes, splat, storeLanes } from "../../numeric/lanes";

/** Bins are centred on the multiples of 1/16 from −16 up to 16. The first and the last are flat. */
export const BINS_PER_Z: f64 = 16;
export const BINS = 512;
/** Where the survival function's bins start in a table. The density's come first. */
export const SURVIVAL_BINS = BINS;
const TABLE_LENGTH = 2 * 4 * BINS;

function valueAt(kernel: Kernel, isSurvival: bool, bin: f64): f64 {
  const w = (kernel.slope * (bin - BINS / 2)) / BINS_PER_Z + kernel.shift;
  const value = isSurvival ? exp(kernel.logSurvival(w)) : kernel.slope * exp(kernel.logDensity(w));
  // Smaller values would make subnormal numbers, which are slow.
  return value < 1e-18 ? 0 : value;
}

/** In each bin, the cubic in t ∈ [−1/2, 1/2] through the curve at t = ±1/2 and ±1/4. */
function tabulate(kernel: Kernel): StaticArray<f32> {
  const table = new StaticArray<f32>(TABLE_LENGTH);
  for (let entry = 0; entry < 2 * BINS; entry++) {
    const isSurvival = entry >= SURVIVAL_BINS;
    const bin = entry % BINS;
    const reach: f64 = bin === 0 || bin === BINS - 1 ? 0 : 0.5;
    const first = valueAt(kernel, isSurvival, f64(bin) - reach);
    const second = valueAt(kernel, isSurvival, f64(bin) - reach / 2);
    const third = valueAt(kernel, isSurvival, f64(bin) + reach / 2);
    const fourth = valueAt(kernel, isSurvival, f64(bin) + reach);
    table[4 * entry] = f32((4 * (second + third) - (first + fourth)) / 6);
    table[4 * entry + 1] = f32((8 * (third - second) - (fourth - first)) / 3);
    table[4 * entry + 2] = f32((8 * (first + fourth - second - third)) / 3);
    table[4 * entry + 3] = f32((16 * (fourth - first - 2 * (third - second))) / 3);
  }
  return table;
}

const splineTables = new StaticArray<StaticArray<f32> | null>(CLUSTER_KERNELS);

/** A kernel's table, made when it is first needed. */
export function splineOf(kernel: i32): StaticArray<f32> {
  const known = splineTables[kernel];
  if (known) return known;
  const table = tabulate(kernels[kernel]);
  splineTables[kernel] = table;
  return table;
}

const blendedTable = new StaticArray<f32>(TABLE_LENGTH);

/** A table that lies `share` of the way from one kernel's to another's. It is valid until the next call. */
export function blendOf(from: i32, to: i32, share: f64): StaticArray<f32> {
  const start = splineOf(from);
  const end = splineOf(to);
  const startWeight = held(splat(1 - share));
  const endWeight = held(splat(share));
  for (let at = 0; at < TABLE_LENGTH; at += 4)
    storeLanes(
      blendedTable,
      at,
      addProduct(f32x4.mul(startWeight, loadLanes(start, at)), endWeight, loadLanes(end, at)),
    );
  return blendedTable;
}

/** Adding 1.5 × 2²³ rounds a number to an integer, which the sum's low bits then hold. */
const ROUNDER: f64 = 12582912;

/**
 * Looks up `count` points, which are given in bins from the middle, in the curve whose bins start at `firstBin`. Writes
 * the values, their derivatives with respect to the points, and those times the points.
 */
export function lookUp(
  table: StaticArray<f32>,
  firstBin: i32,
  points: StaticArray<f32>,
  values: StaticArray<f32>,
  derivatives: StaticArray<f32>,
  stretches: StaticArray<f32>,
  count: i32,
): void {
  const lowest = held(splat(-BINS / 2));
  const highest = held(splat(BINS / 2 - 1));
  const rounder = held(splat(ROUNDER + BINS / 2));
  const binMask = held(i32x4.splat(BINS - 1));
  const offset = held(i32x4.splat(firstBin));
  for (let at = 0; at < count; at += 4) {
    // Split each point into its bin and its place t in it. The mask keeps even a NaN within the table.
    const point = f32x4.pmin(f32x4.pmax(loadLanes(points, at), lowest), highest);
    const rounded = f32x4.add(point, rounder);
    const t = f32x4.sub(point, f32x4.sub(rounded, rounder));
    const entries = i32x4.shl(i32x4.add(v128.and(rounded, binMask), offset), 2);

    // Load each point's coefficients, and transpose them so that a vector holds one coefficient of all four.
    const a = loadLanes(table, i32x4.extract_lane(entries, 0));
    const b = loadLanes(table, i32x4.extract_lane(entries, 1));
    const c = loadLanes(table, i32x4.extract_lane(entries, 2));
    const d = loadLanes(table, i32x4.extract_lane(entries, 3));
    const lowAB = f32x4.shuffle(a, b, 0, 4, 1, 5);
    const lowCD = f32x4.shuffle(c, d, 0, 4, 1, 5);
    const highAB = f32x4.shuffle(a, b, 2, 6, 3, 7);
    const highCD = f32x4.shuffle(c, d, 2, 6, 3, 7);
    const constant = f64x2.shuffle(lowAB, lowCD, 0, 2);
    const linear = f64x2.shuffle(lowAB, lowCD, 1, 3);
    const quadratic = f64x2.shuffle(highAB, highCD, 0, 2);
    const cubic = f64x2.shuffle(highAB, highCD, 1, 3);

    // Horner's rule, for the cubic and for its derivative.
    const inner = addProduct(quadratic, cubic, t);
    const outer = addProduct(linear, inner, t);
    storeLanes(values, at, addProduct(constant, outer, t));
    const derivative = addProduct(outer, addProduct(inner, cubic, t), t);
    storeLanes(derivatives, at, derivative);
    storeLanes(stretches, at, f32x4.mul(derivative, point));
  }
}
