import { exp, log } from "../numeric/elementary.js";
import { cholesky, dot, solveCholesky } from "../numeric/linear.js";
import type { Kernel } from "./kernels.js";
import type { RowKind } from "./observation.js";

/**
 * One term of the log likelihood, whose point is w = β · `values`. The values are standardised and the last is a log
 * time, so its β is an inverse scale. A log-concave kernel then has a concave log likelihood, unless there are entries.
 */
export interface Term {
  /** A late entry is a further term, which divides the likelihood by the probability of lying above its point. */
  kind: RowKind | "entry";
  values: number[];
  /** Half the width of an interval, in the last value's unit. */
  halfWidth: number;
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
 * One term's first derivatives (slopes) and minus its second (bends): in its point w, in the inverse scale at fixed w, and
 * in both. Each derivative in the inverse scale is multiplied by the inverse scale.
 */
interface Derivatives {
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
export function maximise(terms: Term[], kernel: Kernel, start = wideStart(terms)): SearchEnd {
  const size = start.length;
  const hasEntries = terms.some(({ kind }) => kind === "entry");
  // The gain that is left to make cannot be told from rounding errors below this.
  const tolerance = Math.max(1e-15, 1e-18 * terms.length);

  let beta = start;
  let logLikelihood = evaluate(terms, kernel, beta);

  for (let iteration = 0; ; iteration++) {
    const { gradient, information } = differentiate(terms, kernel, beta);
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
    if (dot(step, gradient) < tolerance) return { outcome: "converged", ...here };

    // Halve the step until it loses no more than rounding can explain.
    const floor = logLikelihood - 1e-11 * (1 + Math.abs(logLikelihood));
    for (let share = 1; share > 1e-18; share /= 2) {
      beta = here.beta.map((value, j) => value + share * step[j]);
      logLikelihood = evaluate(terms, kernel, beta);
      if (logLikelihood >= floor) break;
    }
  }
}

/** A scale so wide that no row lies far in a tail. */
function wideStart(terms: Term[]): Float64Array {
  const last = terms[0].values.length - 1;
  const furthest = terms.reduce((top, { values }) => Math.max(top, Math.abs(values[last])), 3);
  return new Float64Array(last + 1).with(last, 3 / furthest);
}

/** The log likelihood. It is NaN at a negative inverse scale, unless every row is censored on one side. */
function evaluate(terms: Term[], kernel: Kernel, beta: Float64Array): number {
  const inverseScale = beta[beta.length - 1];
  const logInverseScale = log(inverseScale);
  let total = 0;
  for (const { kind, values, halfWidth } of terms) {
    const w = dot(beta, values);
    if (kind === "exact") total += kernel.logDensity(w) + logInverseScale;
    else if (kind === "right-censored") total += kernel.logSurvival(w);
    else if (kind === "left-censored") total += kernel.logCdf(w);
    else if (kind === "entry") total -= kernel.logSurvival(w);
    else total += kernel.logInterval(w, inverseScale * halfWidth);
  }
  return total;
}

function differentiate(terms: Term[], kernel: Kernel, beta: Float64Array) {
  const size = beta.length;
  const last = size - 1;
  const inverseScale = beta[last];
  const gradient = new Float64Array(size);
  const information = new Float64Array(size * size);

  for (const { kind, values, halfWidth } of terms) {
    const term = derivativesOf(kernel, kind, dot(beta, values), inverseScale * halfWidth);

    // Every coefficient moves the term's point.
    for (let j = 0; j < size; j++) {
      gradient[j] += term.slope * values[j];
      const weighted = term.bend * values[j];
      for (let k = 0; k <= j; k++) information[j * size + k] += weighted * values[k];
    }

    // The inverse scale also stretches an interval, or multiplies a density.
    if (kind !== "exact" && kind !== "interval-censored") continue;
    const cross = term.crossBend / inverseScale;
    gradient[last] += term.scaleSlope / inverseScale;
    for (let k = 0; k < size; k++) information[last * size + k] += cross * values[k];
    information[last * size + last] += cross * values[last] + term.scaleBend / (inverseScale * inverseScale);
  }
  return { gradient, information };
}

function derivativesOf(kernel: Kernel, kind: Term["kind"], w: number, half: number): Derivatives {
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
function pointDerivatives(term: (w: number) => number, w: number, power: number): Derivatives {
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
function intervalDerivatives(kernel: Kernel, w: number, half: number): Derivatives {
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
