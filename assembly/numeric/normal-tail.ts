import { exp, log, log1p } from "./elementary";
import { expPair, pair, plusProduct } from "./pairs";

/** log √(2π). */
export const LOG_SQRT_2PI: f64 = 0.9189385332046728;

const REACH = 8;
const PER_UNIT = 16;
const TERMS = 8;

/** Mills' ratio R = (1 − Φ)/φ by Laplace's continued fraction, which is quick only for large w. */
function continuedFraction(w: f64, depth: i32): f64 {
  let denominator = w;
  for (let m = depth; m > 0; m--) denominator = w + f64(m) / denominator;
  return 1 / denominator;
}

// Taylor series of R about each grid point, from R′ = wR − 1. Going leftwards, where that equation is stable, each series
// gives the next point's value.
const series = new StaticArray<f64>((REACH * PER_UNIT + 1) * TERMS);
for (let point = REACH * PER_UNIT, value = continuedFraction(REACH, 40); point >= 0; point--) {
  const w = f64(point) / PER_UNIT;
  let previous: f64 = -1;
  let coefficient = value;
  let power: f64 = 1;
  value = 0;
  for (let m = 0; m < 3 * TERMS; m++) {
    if (m < TERMS) series[point * TERMS + m] = coefficient;
    value += coefficient * power;
    power /= -PER_UNIT;
    const next = (w * coefficient + previous) / f64(m + 1);
    previous = coefficient;
    coefficient = next;
  }
}

/** Mills' ratio, for w ≥ 0. */
export function mills(w: f64): f64 {
  if (!(w < REACH)) return continuedFraction(w, 14);
  const point = i32(w * PER_UNIT + 0.5);
  const at = point * TERMS;
  const d = w - f64(point) / PER_UNIT;
  const low = series[at] + d * (series[at + 1] + d * (series[at + 2] + d * series[at + 3]));
  const high = series[at + 4] + d * (series[at + 5] + d * (series[at + 6] + d * series[at + 7]));
  return low + d * d * (d * d) * high;
}

/** log(1 − Φ(w)), with a relative error below 1e-12. */
export function logNormalTail(w: f64): f64 {
  const logDensity = -0.5 * w * w - LOG_SQRT_2PI;
  const ratio = mills(abs(w));
  return w > 0 ? logDensity + log(ratio) : log1p(-exp(logDensity) * ratio);
}

/** 1 − Φ of two values at once, with an absolute error below 1e-12. */
export function normalTails(w: v128): v128 {
  const densities = expPair(plusProduct(f64x2.splat(-LOG_SQRT_2PI), f64x2.splat(-0.5), f64x2.mul(w, w)));
  const ratios = pair(mills(abs(f64x2.extract_lane(w, 0))), mills(abs(f64x2.extract_lane(w, 1))));
  const outer = f64x2.mul(densities, ratios);
  return v128.bitselect(outer, f64x2.sub(f64x2.splat(1), outer), f64x2.gt(w, f64x2.splat(0)));
}
