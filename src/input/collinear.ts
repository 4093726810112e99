import { dot } from "../numeric/linear.js";
import { extent } from "../numeric/summaries.js";
import { standardized } from "../survival/standardized.js";

const TOLERANCE = 1e-7;

/**
 * The first column that is a constant plus a linear combination of earlier ones, with those it depends on.
 * No column may be constant. Centring comes first, so a large offset does not hide a small spread.
 */
export function findCollinear(columns: Float64Array[]): { column: number; on: number[] } | undefined {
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
