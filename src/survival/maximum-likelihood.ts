import { log } from "../numeric/elementary.js";
import { cholesky, dot, solveLower } from "../numeric/linear.js";
import { mean, sum, variance } from "../numeric/summaries.js";
import { covariateColumn, type Dataset } from "./dataset.js";
import type { Kernel } from "./kernels.js";
import { type Climb, climb, type Regression, type RowKind } from "./newton.js";
import { observationAt } from "./observation.js";

/** The parameters of one population at the likelihood's peak. */
export interface PeakEstimate {
  exists: true;
  mu: number;
  zeta: number;
  theta: number[];
  /** Of the times, not of their logs. */
  logLikelihood: number;
  /** Of (μ, log ζ, θ₁, θ₂, …), in that order: the inverse of the observed information. */
  covariance: number[][];
}

/** An estimate, or a sentence on why there is none. */
export type MaximumLikelihood = PeakEstimate | { exists: false; reason: string };

interface Standardized {
  centre: number;
  spread: number;
  constant: boolean;
  values: Float64Array;
}

const COLLAPSED =
  "There are too few distinct events: the model can fit them exactly, so the scale ζ would shrink to zero.";
const UNBOUNDED = "Rows that were seen later had not failed more often, so the scale ζ would grow without bound.";
const BEFORE_ENTRY =
  "The likelihood has no peak: it rises as more and more of the population is taken to fail before it could enter.";
/** A variance of log ζ above this means that the likelihood has levelled off, with ζ on its way to zero or infinity. */
const FLAT_SCALE = 1e6;

/**
 * Fits one set of parameters to all the rows, of any kind, with z = (y − μ + θ′x) / ζ, each given survival to its entry.
 * R's `survreg` has the coefficients −θ, the scale ζ / slope and the intercept μ − shift × ζ / slope.
 */
export function maximumLikelihood(data: Dataset, kernel: Kernel): MaximumLikelihood {
  const { covariates } = data;
  const p = covariates.length;
  const { kinds, points, halfWidths } = locateRows(data);
  if (kinds.every((kind) => kind === "above")) return none("There are no events: every row is censored.");
  if (kinds.every((kind) => kind === "below")) return none("Every row is left-censored.");
  const y = standardize(points);
  if (y.constant) return none(COLLAPSED);

  const x = covariates.map((_, l) => standardize(covariateColumn(data, l)));
  const constant = x.findIndex((column) => column.constant);
  if (constant >= 0) return none(`The covariate "${covariates[constant]}" is constant in these rows.`);
  const repeated = firstFlat(p, (j, k) => dot(x[j].values, x[k].values) / points.length);
  if (repeated >= 0) {
    return none(`The covariate "${covariates[repeated]}" is a linear combination of the others in these rows.`);
  }

  const columns = [points.map(() => 1), ...x.map((column) => column.values), y.values];
  const regression = { columns, kinds, halfWidths: halfWidths.map((half) => half / y.spread), kernel };
  let peak = climb(regression);
  const fault = whyNoPeak(peak, covariates);
  if (fault) return none(fault);
  if (data.entry) {
    // With entries the likelihood need not be concave, so the search starts from the peak that ignores them.
    const entries = data.entry.map((logTime) => (logTime - y.centre) / y.spread);
    peak = climb(withEntries(regression, entries), peak.beta);
    if (whyNoPeak(peak, covariates)) return none(BEFORE_ENTRY);
  }
  const factor = cholesky(peak.information, p + 2);
  if (!factor) return none(COLLAPSED);

  const { mu, zeta, theta, gradients } = inOwnUnits(peak.beta, y, x, kernel);
  // The delta method: with information LL′, the covariance of two parameters with gradients a and b is L⁻¹a · L⁻¹b.
  const whitened = gradients.map((gradient) => solveLower(factor, gradient));
  const covariance = whitened.map((a) => whitened.map((b) => dot(a, b)));
  if (covariance[1][1] > FLAT_SCALE)
    return none(zeta < 100 * y.spread ? COLLAPSED : data.entry ? BEFORE_ENTRY : UNBOUNDED);

  // An exact time's density changes with the unit, from standardised log times to times. A probability does not.
  const exactPoints = points.filter((_, row) => kinds[row] === "exact");
  const logLikelihood = peak.logLikelihood - exactPoints.length * log(y.spread) - sum(exactPoints);
  return { exists: true, mu, zeta, theta, logLikelihood, covariance };
}

/** Each row as one log time, which for an interval is midway between its ends, and the half-width about it. */
function locateRows(data: Dataset): { kinds: RowKind[]; points: Float64Array; halfWidths: Float64Array } {
  const points = data.y.slice();
  const halfWidths = new Float64Array(points.length);
  const kinds = Array.from(points, (_, row): RowKind => {
    const observation = observationAt(data, row);
    if (observation.kind === "exact") return "exact";
    if (observation.kind === "right-censored") return "above";
    const { lower, upper } = observation;
    if (lower === -Infinity) {
      points[row] = upper;
      return "below";
    }
    points[row] = (lower + upper) / 2;
    halfWidths[row] = (upper - lower) / 2;
    return "interval";
  });
  return { kinds, points, halfWidths };
}

/** Adds a row for each late entry, with its subject's covariates. `entries` are in the last column's unit. */
function withEntries({ columns, kinds, halfWidths, kernel }: Regression, entries: Float64Array): Regression {
  const late = [...entries.keys()].filter((row) => entries[row] > -Infinity);
  const extended = (column: Float64Array, added = column) =>
    Float64Array.from([...column, ...late.map((row) => added[row])]);
  return {
    columns: columns.map((column, j) => extended(column, j === columns.length - 1 ? entries : column)),
    kinds: [...kinds, ...late.map((): RowKind => "entry")],
    halfWidths: extended(halfWidths),
    kernel,
  };
}

/** Why the climb's end is no peak, if it is none. */
function whyNoPeak({ outcome, beta, information }: Climb, covariates: string[]): string | undefined {
  const size = beta.length;
  const flat = firstFlat(size - 1, (j, k) => information[j * size + k]);
  if (outcome === "collapsed") return COLLAPSED;
  if (beta[size - 1] <= 0) return UNBOUNDED;
  // Not even the location matters when the fit passes well inside every interval.
  if (flat === 0) return COLLAPSED;
  if (flat > 0) {
    return (
      `The covariate "${covariates[flat - 1]}", alone or with others, sets apart rows that are all censored, ` +
      "so the likelihood has no peak at a finite coefficient."
    );
  }
  if (outcome === "stalled") return "The search for the likelihood's peak did not converge.";
}

/** μ, ζ and θ from the climb's coefficients β, with the gradients in β of μ, log ζ and each θ. */
function inOwnUnits(beta: Float64Array, y: Standardized, x: Standardized[], kernel: Kernel) {
  const inverseScale = beta[beta.length - 1];
  const scale = y.spread / inverseScale;
  const theta = x.map((column, l) => (scale * beta[l + 1]) / column.spread);
  const mu = y.centre + scale * (kernel.shift - beta[0]) + sum(x.map((column, l) => theta[l] * column.centre));

  const gradients = [
    [-scale, ...x.map((column) => (scale * column.centre) / column.spread), (y.centre - mu) / inverseScale],
    [0, ...x.map(() => 0), -1 / inverseScale],
    ...x.map((column, l) => [0, ...x.map((_, k) => (k === l ? scale / column.spread : 0)), -theta[l] / inverseScale]),
  ];
  return { mu, zeta: scale * kernel.slope, theta, gradients };
}

function none(reason: string): MaximumLikelihood {
  return { exists: false, reason };
}

function standardize(column: Float64Array): Standardized {
  const centre = mean(column);
  const spread = Math.sqrt(variance(column));
  const constant = column.every((value) => Math.abs(value - column[0]) <= 1e-14 * Math.abs(value));
  return { centre, spread, constant, values: column.map((value) => (value - centre) / spread) };
}

// The first index at which the leading block of a symmetric matrix has an eigenvalue near zero, or −1.
function firstFlat(size: number, entry: (row: number, column: number) => number): number {
  const matrix = new Float64Array(size * size);
  for (let j = 0; j < size; j++) {
    for (let k = 0; k <= j; k++) matrix[j * size + k] = entry(j, k) - (j === k ? 1e-8 : 0);
  }
  if (cholesky(matrix, size)) return -1;
  for (let m = 1; m < size; m++) {
    const block = Float64Array.from({ length: m * m }, (_, at) => matrix[Math.floor(at / m) * size + (at % m)]);
    if (!cholesky(block, m)) return m - 1;
  }
  return size - 1;
}
