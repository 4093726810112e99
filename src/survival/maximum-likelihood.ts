import { log } from "../numeric/elementary.js";
import { cholesky, dot, solveLower } from "../numeric/linear.js";
import { sum } from "../numeric/summaries.js";
import { covariateColumn, type Dataset, isConstant, type Standardized, standardized } from "./dataset.js";
import type { Kernel } from "./kernels.js";
import { maximise, type SearchEnd, type Term } from "./newton.js";
import { locate } from "./observation.js";

/** The parameters of one population at the likelihood's peak. */
interface PeakEstimate {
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
  const rows = Array.from(data.y, (_, row) => locate(data, row));
  const kinds = rows.map(({ kind }) => kind);
  const points = Float64Array.from(rows, ({ point }) => point);
  if (kinds.every((kind) => kind === "right-censored")) return none("There are no events: every row is censored.");
  if (kinds.every((kind) => kind === "left-censored")) return none("Every row is left-censored.");
  if (isConstant(points)) return none(COLLAPSED);

  const y = standardized(points);
  const x = covariates.map((_, l) => standardized(covariateColumn(data, l)));
  const constant = covariates.findIndex((_, l) => isConstant(covariateColumn(data, l)));
  if (constant >= 0) return none(`The covariate "${covariates[constant]}" is constant in these rows.`);
  const repeated = firstFlat(p, (j, k) => dot(x[j].values, x[k].values) / points.length);
  if (repeated >= 0) {
    return none(`The covariate "${covariates[repeated]}" is a linear combination of the others in these rows.`);
  }

  const terms = rows.map(({ kind, halfWidth }, row) => ({
    kind,
    values: [1, ...x.map(({ values }) => values[row]), y.values[row]],
    halfWidth: halfWidth / y.spread,
  }));
  let peak = maximise(terms, kernel);
  const fault = whyNoPeak(peak, covariates);
  if (fault) return none(fault);
  if (data.entry) {
    const entries = Array.from(data.entry).flatMap((logTime, row): Term[] => {
      const values = terms[row].values.with(-1, (logTime - y.centre) / y.spread);
      return logTime > -Infinity ? [{ kind: "entry", values, halfWidth: 0 }] : [];
    });
    // With entries the likelihood need not be concave, so the search starts from the peak that ignores them.
    peak = maximise([...terms, ...entries], kernel, peak.beta);
    if (whyNoPeak(peak, covariates)) return none(BEFORE_ENTRY);
  }
  const factor = cholesky(peak.information, p + 2);
  if (!factor) return none(COLLAPSED);

  const { mu, zeta, theta, gradients } = parametersAt(peak.beta, y, x, kernel);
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

/** Why the search's end is no peak, if it is none. */
function whyNoPeak({ outcome, beta, information }: SearchEnd, covariates: string[]): string | undefined {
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

/** μ, ζ and θ from the search's coefficients β, with the gradients in β of μ, log ζ and each θ. */
function parametersAt(beta: Float64Array, y: Standardized, x: Standardized[], kernel: Kernel) {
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
