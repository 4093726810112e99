// The mean of a row's time up to a horizon, ∫ S(t) dt, by Gander and Gautschi's adaptive Lobatto rule in log time. The
// rule looks at both ends of a panel, so no fall of S, however sudden, can hide from it.
import { exp } from "../numeric/elementary";
import { Draw } from "./draw";

/** The rules of 4 and 7 points may differ by this share of the whole. The second, which is used, errs by far less. */
const TOLERANCE: f64 = 1e-5;
/** Their inner nodes on (−1, 1): 1 / √5, and √(2 / 3). */
const INNER: f64 = 0.4472135954999579;
const OUTER: f64 = 0.816496580927726;

/** The integrand: t × S(t). */
function heightAt(draw: Draw, logTime: f64): f64 {
  return exp(logTime) * draw.survival(logTime);
}

function integrate(draw: Draw, from: f64, to: f64, atFrom: f64, atTo: f64, tolerance: f64): f64 {
  const middle = (from + to) / 2;
  const half = (to - from) / 2;
  const atMiddle = heightAt(draw, middle);
  const inner = heightAt(draw, middle - INNER * half) + heightAt(draw, middle + INNER * half);
  const outer = heightAt(draw, middle - OUTER * half) + heightAt(draw, middle + OUTER * half);
  const coarse = (half / 6) * (atFrom + atTo + 5 * inner);
  const fine = (half / 1470) * (77 * (atFrom + atTo) + 432 * outer + 625 * inner + 672 * atMiddle);
  if (!(abs(fine - coarse) > tolerance) || half < 1e-6) return fine;
  return (
    integrate(draw, from, middle, atFrom, atMiddle, tolerance) + integrate(draw, middle, to, atMiddle, atTo, tolerance)
  );
}

/** `logMedian` is the draw's own, and tells the size of the answer: S is above one half until then. */
export function restrictedMean(draw: Draw, logHorizon: f64, logMedian: f64): f64 {
  let to = logHorizon;
  let atTo = heightAt(draw, to);
  const tolerance = TOLERANCE * max(atTo, exp(min(logHorizon, logMedian)) / 2);
  let total: f64 = 0;
  // Go back from the horizon in ever wider panels. What is left before a time t lies between t × S(t) and t.
  for (let width: f64 = 1; exp(to) - atTo > tolerance; width = min(1.5 * width, 4)) {
    const atFrom = heightAt(draw, to - width);
    total += integrate(draw, to - width, to, atFrom, atTo, tolerance);
    to -= width;
    atTo = atFrom;
  }
  return total + (atTo + exp(to)) / 2;
}
