import { exp, log } from "../numeric/elementary.js";
import { cholesky, solveCholesky } from "../numeric/linear.js";
import { sum } from "../numeric/summaries.js";
import type { Kernel } from "./kernels.js";
import type { RowKind } from "./observation.js";

/** A late entry is a further row, which divides the likelihood by the probability of lying above its point. */
type TermKind = RowKind | "entry";

/**
 * A regression in which row i has the point w = Σⱼ βⱼ × `columns[j][i]`. The columns are standardised and the last holds
 * the log times, so its β is an inverse scale. In these terms a log-concave kernel has a concave log likelihood,
 * unless there are entries.
 */
export interface Regression {
  columns: Float64Array[];
  kinds: TermKind[];
  /** Half the width of each interval, in the last column's unit. */
  halfWidths: Float64Array;
  kernel: Kernel;
}

/** Where a search ended. `collapsed` means that the scale was on its way to zero. */
export interface SearchEnd {
  outcome: "converged" | "collapsed" | "stalled";
  beta: Float64Array;
  logLikelihood: number;
  /** Minus the Hessian: row-major, lower triangle only. */
  information: Float64Array;
}

/**
 * One row's first derivatives (slopes) and minus its second (bends): in its point w, in the inverse scale at fixed w, and
 * in both. Each derivative in the inverse scale is multiplied by the inverse scale.
 */
interface RowDerivatives {
  slope: number;
  bend: number;
  scaleSlope: number;
  scaleBend: number;
  crossBend: number;
}

const LARGEST_INVERSE_SCALE = 1e5;
const MOST_ITERATIONS = 200;
/** Below this half-width in w, an interval's derivatives are those of an exact time to about nine digits. */
const NARROW = 3e-5;

/** Maximises the log likelihood by Newton's method with step halving. */
export function maximise(regression: Regression, start = wideStart(regression)): SearchEnd {
  const size = regression.columns.length;
  const hasEntries = regression.kinds.includes("entry");
  // The gain that is left to make cannot be told from rounding errors below this.
  const tolerance = Math.max(1e-15, 1e-18 * regression.kinds.length);

  let beta = start;
  let logLikelihood = evaluate(regression, beta);

  for (let iteration = 0; ; iteration++) {
    const { gradient, information } = differentiate(regression, beta);
    const here = { beta, logLikelihood, information };
    if (beta[size - 1] > LARGEST_INVERSE_SCALE) return { outcome: "collapsed", ...here };

    // The ridge lets the other parameters move on once one direction has become flat.
    const largest = Math.max(...gradient.map((_, j) => Math.abs(information[j * size + j])));
    const damped = (ridge: number) =>
      information.map((value, at) => (at % (size + 1) ? value : value + ridge * largest));
    let factor = cholesky(damped(1e-13), size);
    // Where entries bend the likelihood upward, a larger ridge keeps the step uphill.
    for (let ridge = 1e-6; !factor && hasEntries && ridge < 1e3; ridge *= 4) factor = cholesky(damped(ridge), size);
    if (!factor || iteration === MOST_ITERATIONS) return { outcome: "stalled", ...here };
    const step = solveCholesky(factor, gradient);
    if (sum(step.map((change, j) => change * gradient[j])) < tolerance) return { outcome: "converged", ...here };

    // Halve the step until it loses no more than rounding can explain.
    const floor = logLikelihood - 1e-11 * (1 + Math.abs(logLikelihood));
    for (let share = 1; share > 1e-18; share /= 2) {
      beta = here.beta.map((value, j) => value + share * step[j]);
      logLikelihood = evaluate(regression, beta);
      if (logLikelihood >= floor) break;
    }
  }
}

/** A scale so wide that no row lies far in a tail. */
function wideStart({ columns }: Regression): Float64Array {
  const last = columns.length - 1;
  const beta = new Float64Array(columns.length);
  beta[last] = 3 / columns[last].reduce((top, y) => Math.max(top, Math.abs(y)), 3);
  return beta;
}

function pointOf(columns: Float64Array[], beta: Float64Array, row: number): number {
  let w = 0;
  for (let j = 0; j < beta.length; j++) w += beta[j] * columns[j][row];
  return w;
}

/** The log likelihood. It is NaN at a negative inverse scale, unless every row is censored on one side. */
function evaluate({ columns, kinds, halfWidths, kernel }: Regression, beta: Float64Array): number {
  const inverseScale = beta[beta.length - 1];
  const logInverseScale = log(inverseScale);
  let total = 0;
  for (let i = 0; i < kinds.length; i++) {
    const w = pointOf(columns, beta, i);
    if (kinds[i] === "exact") total += kernel.logDensity(w) + logInverseScale;
    else if (kinds[i] === "right-censored") total += kernel.logSurvival(w);
    else if (kinds[i] === "left-censored") total += kernel.logCdf(w);
    else if (kinds[i] === "entry") total -= kernel.logSurvival(w);
    else total += kernel.logInterval(w, inverseScale * halfWidths[i]);
  }
  return total;
}

function differentiate({ columns, kinds, halfWidths, kernel }: Regression, beta: Float64Array) {
  const size = beta.length;
  const last = size - 1;
  const inverseScale = beta[last];
  const gradient = new Float64Array(size);
  const information = new Float64Array(size * size);
  const values = new Float64Array(size);

  for (let i = 0; i < kinds.length; i++) {
    for (let j = 0; j < size; j++) values[j] = columns[j][i];
    const row = rowDerivatives(kernel, kinds[i], pointOf(columns, beta, i), inverseScale * halfWidths[i]);

    // Every coefficient moves the row's point.
    for (let j = 0; j < size; j++) {
      gradient[j] += row.slope * values[j];
      const weighted = row.bend * values[j];
      for (let k = 0; k <= j; k++) information[j * size + k] += weighted * values[k];
    }

    // The inverse scale also stretches an interval, or multiplies a density.
    if (kinds[i] !== "exact" && kinds[i] !== "interval-censored") continue;
    const cross = row.crossBend / inverseScale;
    gradient[last] += row.scaleSlope / inverseScale;
    for (let k = 0; k < size; k++) information[last * size + k] += cross * values[k];
    information[last * size + last] += cross * values[last] + row.scaleBend / (inverseScale * inverseScale);
  }
  return { gradient, information };
}

function rowDerivatives(kernel: Kernel, kind: TermKind, w: number, half: number): RowDerivatives {
  if (kind === "right-censored") return pointDerivatives(kernel.logSurvival, w, 0);
  if (kind === "entry") {
    const above = pointDerivatives(kernel.logSurvival, w, 0);
    return { ...above, slope: -above.slope, bend: -above.bend };
  }
  if (kind === "left-censored") return pointDerivatives(kernel.logCdf, w, 0);
  if (kind === "exact" || half < NARROW) return pointDerivatives(kernel.logDensity, w, 1);
  return intervalDerivatives(kernel, w, half);
}

/** For term(w) + power × log(inverse scale). Kernels supply no derivatives, so these are five-point differences. */
function pointDerivatives(term: (w: number) => number, w: number, power: number): RowDerivatives {
  const spacing = 0.004;
  const farLeft = term(w - 2 * spacing);
  const left = term(w - spacing);
  const right = term(w + spacing);
  const farRight = term(w + 2 * spacing);
  return {
    slope: (8 * (right - left) - (farRight - farLeft)) / (12 * spacing),
    bend: Math.max(0, (farLeft + farRight + 30 * term(w) - 16 * (left + right)) / (12 * spacing * spacing)),
    scaleSlope: power,
    scaleBend: power,
    crossBend: 0,
  };
}

/** For log P, where P = F(w + half) − F(w − half). P's derivatives are the density and its slope at the two ends. */
function intervalDerivatives(kernel: Kernel, w: number, half: number): RowDerivatives {
  const logProbability = kernel.logInterval(w, half);
  const atUpper = exp(kernel.logDensity(w + half) - logProbability);
  const atLower = exp(kernel.logDensity(w - half) - logProbability);
  // Where the density has vanished, its log may have no finite slope.
  const riseAtUpper = atUpper === 0 ? 0 : atUpper * logDensitySlope(kernel, w + half);
  const riseAtLower = atLower === 0 ? 0 : atLower * logDensitySlope(kernel, w - half);

  const slope = atUpper - atLower;
  const scaleSlope = half * (atUpper + atLower);
  return {
    slope,
    bend: slope * slope - (riseAtUpper - riseAtLower),
    scaleSlope,
    scaleBend: scaleSlope * scaleSlope - half * half * (riseAtUpper - riseAtLower),
    crossBend: slope * scaleSlope - half * (riseAtUpper + riseAtLower),
  };
}

function logDensitySlope(kernel: Kernel, w: number): number {
  const spacing = 1e-4;
  return (kernel.logDensity(w + spacing) - kernel.logDensity(w - spacing)) / (2 * spacing);
}
