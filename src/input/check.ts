import { tally, which } from "../collections.js";
import { InputError } from "../errors.js";
import { dot } from "../numeric/linear.js";
import { extent } from "../numeric/summaries.js";
import { covariateColumn, type Dataset, isConstant, standardized } from "../survival/dataset.js";
import { counted } from "../text.js";
import { checkLimit } from "./limits.js";
import { atRows, quote, shortList } from "./phrases.js";

/** A column is collinear if less than this share of its length is its own. */
const TOLERANCE = 1e-7;

/** Refuses a data set that cannot be fitted, naming the cause. Rows are counted from 1. */
export function checkDataset(data: Dataset): void {
  const { y, event, covariates } = data;
  checkSize(y.length, covariates.length);
  checkEach(y, Number.isFinite, "Every time must be positive and finite");
  if (!event.includes(1)) throw new InputError("There is no event to fit: every row is censored. Check the status.");
  if (isConstant(y)) throw new InputError("All times are equal, so there is nothing to fit. Check the time column.");
  checkCovariates(data);
}

/** Refuses too many rows or covariates, or too few rows for `p` covariates. */
export function checkSize(n: number, p: number): void {
  checkLimit("rows", n);
  checkLimit("covariates", p);
  const fewest = Math.max(3, p + 2);
  if (n >= fewest) return;
  const fit = p > 1 ? `a fit with ${counted(p, "covariate")}` : "a fit";
  throw new InputError(`Too few rows: the data have ${counted(n, "row")}, and ${fit} needs at least ${fewest}.`);
}

/** Refuses the values that break a rule, naming their rows. */
export function checkEach<T>(values: ArrayLike<T>, test: (value: T) => boolean, rule: string): void {
  const rows = which(values, (value) => !test(value));
  if (rows.length > 0) throw new InputError(`${rule}. Correct or remove ${atRows(rows)}.`);
}

function checkCovariates(data: Dataset): void {
  const names = data.covariates.map(quote);
  const [twice] = [...tally(data.covariates)].find(([, times]) => times > 1) ?? [];
  if (twice !== undefined) throw new InputError(`Two covariates are named ${quote(twice)}. Rename one.`);
  const columns = names.map((_, l) => covariateColumn(data, l));
  for (const [l, column] of columns.entries()) {
    checkEach(column, (value) => Math.abs(value) < 1e150, `Covariate ${names[l]} must be finite, and below 1e150`);
  }
  const constant = names.filter((_, l) => isConstant(columns[l]));
  if (constant.length === 1) throw new InputError(`Covariate ${constant[0]} is constant. Leave it out.`);
  if (constant.length > 1) throw new InputError(`Covariates ${shortList(constant)} are constant. Leave them out.`);
  const collinear = findCollinear(columns);
  if (!collinear) return;
  throw new InputError(
    `Covariate ${names[collinear.column]} is collinear with ${shortList(collinear.on.map((l) => names[l]))}, ` +
      "so their effects cannot be told apart. Leave one of them out.",
  );
}

/**
 * The first column that is a constant plus a linear combination of earlier ones, with those it depends on.
 * No column may be constant. Centring comes first, so a large offset does not hide a small spread.
 */
function findCollinear(columns: Float64Array[]): { column: number; on: number[] } | undefined {
  const basis: Float64Array[] = [];
  const triangle: number[][] = [];
  for (const [column, values] of columns.entries()) {
    const residual = directionOf(values);
    const loadings = basis.map((direction) => {
      const loading = dot(direction, residual);
      for (let i = 0; i < residual.length; i++) residual[i] -= loading * direction[i];
      return loading;
    });
    const length = Math.sqrt(dot(residual, residual));
    if (length < TOLERANCE) return { column, on: contributors(triangle, loadings) };
    basis.push(residual.map((value) => value / length));
    triangle.push([...loadings, length]);
  }
  return undefined;
}

/** A column's direction once it is centred, at length 1. It is shifted and scaled first, so that no digit is lost. */
function directionOf(column: Float64Array): Float64Array {
  const [least, most] = extent(column);
  const { values } = standardized(column.map((value) => (value - least) / (most - least)));
  return values.map((value) => value / Math.sqrt(values.length - 1));
}

// Back-substitution turns loadings on the orthogonal basis into weights on the columns themselves.
function contributors(triangle: number[][], loadings: number[]): number[] {
  const weights = [...loadings];
  for (let l = weights.length - 1; l >= 0; l--) {
    weights[l] /= triangle[l][l];
    for (let m = 0; m < l; m++) weights[m] -= weights[l] * triangle[l][m];
  }
  return weights.flatMap((weight, l) => (Math.abs(weight) > 10 * TOLERANCE ? [l] : []));
}
