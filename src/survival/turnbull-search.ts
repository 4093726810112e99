// The search for Turnbull's curve. It alternates two steps, as Wellner and Zhan (1997) do, since each is quick where the
// other is slow: self-consistency suits exact and rounded times, and the iterative convex minorant suits wide intervals.
// A curve is an array whose entry j is the probability of an event at place j or later, so it runs from 1 to 0.
import { sum } from "../numeric/summaries.js";

/**
 * So many rows whose events lie at the places from `from` up to, but not including, `to`. A late entry divides the
 * likelihood by the probability of lasting until then, and so is a span to the end with −1 row.
 */
export interface PlaceSpan {
  from: number;
  to: number;
  rows: number;
}

/** The search ends when no curve can have a log likelihood that is higher by this much for each row. */
const TOLERANCE = 1e-9;
const MOST_ITERATIONS = 5000;

/** The curve over so many places under which the spans are likeliest. */
export function likeliestSurvival(
  spans: PlaceSpan[],
  places: number,
): { survival: Float64Array; iterations: number; converged: boolean } {
  const rows = sum(spans.map((span) => span.rows));
  const tolerance = TOLERANCE * sum(spans.map((span) => Math.max(0, span.rows)));
  const bounded = spans.filter((span) => span.to < places);
  const open = spans.filter((span) => span.to === places);

  let survival: Float64Array = Float64Array.from({ length: places + 1 }, (_, j) => 1 - j / places);
  for (let iterations = 1; ; iterations++) {
    survival = selfConsistencyStep(bounded, open, survival);
    // The likelihood has one peak, and this is it if moving mass to any one place gains nothing.
    const converged = massGradient(spans, survival).every((slope) => slope <= rows + tolerance);
    if (converged || iterations === MOST_ITERATIONS) return { survival, iterations, converged };
    survival = convexMinorantStep(spans, survival);
  }
}

/** The derivative of the spans' log likelihood in the mass at each place. */
function massGradient(spans: PlaceSpan[], survival: Float64Array): Float64Array {
  // Each span adds to a run of places: mark where the run starts and ends, and then accumulate.
  const gradient = new Float64Array(survival.length);
  for (const { from, to, rows } of spans) {
    const slope = rows / (survival[from] - survival[to]);
    gradient[from] += slope;
    gradient[to] -= slope;
  }
  for (let j = 1; j < gradient.length; j++) gradient[j] += gradient[j - 1];
  return gradient.subarray(0, -1);
}

/**
 * Shares each bounded span's rows among its places as the curve does, and returns the Kaplan–Meier curve of those events.
 * Spans that are open to the end stay censored, so heavy censoring does not slow the search.
 */
function selfConsistencyStep(bounded: PlaceSpan[], open: PlaceSpan[], survival: Float64Array): Float64Array {
  const places = survival.length - 1;
  const events = massGradient(bounded, survival).map((slope, j) =>
    Math.max(0, slope * (survival[j] - survival[j + 1])),
  );

  // The rows that outlive each place: those censored just after it, and all that reach the next.
  const outliving = new Float64Array(places);
  for (const { from, rows } of open) if (from > 0) outliving[from - 1] += rows;
  for (let j = places - 2; j >= 0; j--) outliving[j] += outliving[j + 1] + events[j + 1];

  const next = new Float64Array(places + 1);
  next[0] = 1;
  for (let j = 0; j < places - 1; j++) next[j + 1] = next[j] * (outliving[j] / (outliving[j] + events[j]));
  return next;
}

/** Takes a Newton step in each of the curve's values apart, and moves towards the nearest curve that never rises. */
function convexMinorantStep(spans: PlaceSpan[], survival: Float64Array): Float64Array {
  const slopes = new Float64Array(survival.length);
  const bends = new Float64Array(survival.length);
  for (const { from, to, rows } of spans) {
    const probability = survival[from] - survival[to];
    slopes[from] += rows / probability;
    slopes[to] -= rows / probability;
    // An entry bends the likelihood upward. Leaving that out only shortens the step.
    if (rows < 0) continue;
    bends[from] += rows / (probability * probability);
    bends[to] += rows / (probability * probability);
  }

  // The curve's two ends stay at 1 and 0.
  const wanted = survival.map((value, j) => value + slopes[j] / bends[j]);
  const inner = decreasingFit(wanted.subarray(1, -1), bends.subarray(1, -1));
  const goal = survival.slice();
  goal.set(
    inner.map((value) => Math.min(1, Math.max(0, value))),
    1,
  );

  // Go as far as the likelihood still rises.
  for (let share = 1; share > 1e-3; share *= 0.7) {
    const next = survival.map((value, j) => (1 - share) * value + share * goal[j]);
    if (slopeAlong(spans, survival, next) >= 0) return next;
  }
  return survival;
}

/** The log likelihood's slope at `end`, on the line from `start`. It is −∞ if `end` rules out a span. */
function slopeAlong(spans: PlaceSpan[], start: Float64Array, end: Float64Array): number {
  let slope = 0;
  for (const { from, to, rows } of spans) {
    const probability = end[from] - end[to];
    if (probability <= 0) return -Infinity;
    slope += (rows * (probability - (start[from] - start[to]))) / probability;
  }
  return slope;
}

/** The sequence that never rises and is nearest to the values in weighted least squares, by pooling adjacent violators. */
function decreasingFit(values: Float64Array, weights: Float64Array): Float64Array {
  const runs: { start: number; level: number; weight: number }[] = [];
  for (let j = 0; j < values.length; j++) {
    const run = { start: j, level: values[j], weight: weights[j] };
    // A run that is higher than the one before takes it in.
    for (let before = runs.at(-1); before && before.level < run.level; before = runs.at(-1)) {
      run.level = (before.level * before.weight + run.level * run.weight) / (before.weight + run.weight);
      run.weight += before.weight;
      run.start = before.start;
      runs.pop();
    }
    runs.push(run);
  }

  const fit = new Float64Array(values.length);
  for (const [r, { start, level }] of runs.entries()) fit.fill(level, start, runs[r + 1]?.start);
  return fit;
}
