// Two doubles at once. Their exp and log go by the tables and polynomials of elementary.ts.
import { CENTRES, LN2_HIGH, LN2_LOW, POWERS, ROUNDER } from "./elementary";

/** Constants in both lanes. A load is quicker than V8's way to make one. */
const CONSTANTS = memory.data(16 * 16, 16);

enum Constant {
  LOWEST,
  HIGHEST,
  STEPS_PER_UNIT,
  ROUNDING,
  STEP_HIGH,
  STEP_LOW,
  ONE,
  HALF,
  THIRD,
  QUARTER,
  FIFTH,
  SIXTH,
  TWENTY_FOURTH,
  LN2,
}

const VALUES: StaticArray<f64> = [
  -700,
  700,
  256 / Math.LN2,
  ROUNDER,
  LN2_HIGH / 256,
  LN2_LOW / 256,
  1,
  0.5,
  1.0 / 3,
  0.25,
  0.2,
  1.0 / 6,
  1.0 / 24,
  Math.LN2,
];
for (let i = 0; i < VALUES.length; i++) v128.store(CONSTANTS + 16 * i, f64x2.splat(VALUES[i]));

function constant(which: Constant): v128 {
  return v128.load(CONSTANTS + 16 * which);
}

export function pair(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/** The two at `index` + `ahead`. A constant `ahead` takes no further instruction. */
export function loadPair(array: StaticArray<f64>, index: i32, ahead: i32 = 0): v128 {
  if (!ASC_NO_ASSERT) assert(index >= 0 && index + ahead + 2 <= array.length);
  return v128.load(changetype<usize>(array) + (usize(index) << 3) + (usize(ahead) << 3));
}

export function storePair(array: StaticArray<f64>, index: i32, pair: v128): void {
  if (!ASC_NO_ASSERT) assert(index >= 0 && index + 2 <= array.length);
  v128.store(changetype<usize>(array) + (usize(index) << 3), pair);
}

/** a + b × c. */
export function plusProduct(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}

/** eˣ, with x held within ±700. */
export function expPair(x: v128): v128 {
  const held = f64x2.pmin(f64x2.pmax(x, constant(Constant.LOWEST)), constant(Constant.HIGHEST));
  // x = k log(2) / 256 + r, and the table has 2^(k / 256).
  const rounded = plusProduct(constant(Constant.ROUNDING), held, constant(Constant.STEPS_PER_UNIT));
  const k = f64x2.sub(rounded, constant(Constant.ROUNDING));
  const coarse = f64x2.sub(held, f64x2.mul(k, constant(Constant.STEP_HIGH)));
  const r = f64x2.sub(coarse, f64x2.mul(k, constant(Constant.STEP_LOW)));
  const first = v128.load64_zero(POWERS + (usize(i8x16.extract_lane_u(rounded, 0)) << 3));
  const powers = v128.load64_lane(POWERS + (usize(i8x16.extract_lane_u(rounded, 8)) << 3), first, 1);
  const scale = i64x2.add(powers, i64x2.shl(rounded, 44));

  const square = f64x2.mul(r, r);
  const low = plusProduct(constant(Constant.HALF), r, constant(Constant.SIXTH));
  const series = plusProduct(r, square, plusProduct(low, square, constant(Constant.TWENTY_FOURTH)));
  return plusProduct(scale, scale, series);
}

/** log(1 + e^−|x|), with an absolute error below 1e-15. */
export function logOnePlusExpPair(x: v128): v128 {
  // The sum lies in [1, 2], where the leading bits of its fraction pick the nearest centre. 2 itself gets the last.
  const sum = f64x2.add(constant(Constant.ONE), expPair(f64x2.neg(f64x2.abs(x))));
  const places = i32x4.min_u(i64x2.shr_u(i64x2.sub(sum, constant(Constant.ONE)), 44), i32x4.splat(255));
  const first = v128.load(CENTRES + (usize(i32x4.extract_lane(places, 0)) << 4));
  const second = v128.load(CENTRES + (usize(i32x4.extract_lane(places, 2)) << 4));
  const r = f64x2.sub(f64x2.mul(sum, f64x2.shuffle(first, second, 1, 3)), constant(Constant.ONE));

  const square = f64x2.mul(r, r);
  const low = f64x2.sub(f64x2.mul(r, constant(Constant.THIRD)), constant(Constant.HALF));
  const high = f64x2.sub(f64x2.mul(r, constant(Constant.FIFTH)), constant(Constant.QUARTER));
  return f64x2.add(f64x2.shuffle(first, second, 0, 2), plusProduct(r, square, plusProduct(low, square, high)));
}
