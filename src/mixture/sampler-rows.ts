// A data set as the sampler takes it.

import { InputError } from "../errors.js";
import { cholesky } from "../numeric/linear.js";
import type { Dataset } from "../survival/dataset.js";
import { locate, ROW_KINDS, type RowKind } from "../survival/observation.js";

/** A data set's times as assembly/sampler/rows.ts takes them. */
export interface SamplerRows {
  /** The data's row at each of the sampler's. */
  order: number[];
  y: Float64Array;
  halfWidths: Float64Array;
  /** Where the intervals, the left-censored rows and the right-censored rows start. */
  starts: [number, number, number];
}

/** Sorts the rows by kind, and the intervals from the narrowest to the widest. */
export function samplerRows(data: Dataset): SamplerRows {
  const rows = Array.from(data.y, (_, row) => {
    const { kind, point, halfWidth } = locate(data, row);
    return { row, rank: ROW_KINDS.indexOf(kind), point, halfWidth };
  });
  // Widths are compared in single precision, so that the rounding of a change of unit does not reorder the rows.
  rows.sort((a, b) => a.rank - b.rank || Math.fround(a.halfWidth) - Math.fround(b.halfWidth) || a.row - b.row);
  const startOf = (kind: RowKind): number => rows.filter(({ rank }) => rank < ROW_KINDS.indexOf(kind)).length;
  return {
    order: rows.map(({ row }) => row),
    y: Float64Array.from(rows, ({ point }) => point),
    halfWidths: Float64Array.from(rows, ({ halfWidth }) => halfWidth),
    starts: [startOf("interval-censored"), startOf("left-censored"), startOf("right-censored")],
  };
}

/**
 * The means of n rows of covariates and the Cholesky factor of their covariance, which shape the sampler's steps in θ.
 * `ridge` is the prior variance of μ over that of a coefficient.
 */
export function covariateSpread(
  x: Float64Array,
  n: number,
  ridge: number,
): { means: Float64Array; factor: Float64Array } {
  const p = x.length / n;
  const means = new Float64Array(p);
  const spread = new Float64Array(p * p);
  for (let at = 0; at < n * p; at++) means[at % p] += x[at] / n;
  for (let row = 0; row < n; row++) {
    for (let l = 0; l < p; l++) {
      const gap = (x[row * p + l] - means[l]) / n;
      for (let m = 0; m < p; m++) spread[l * p + m] += gap * (x[row * p + m] - means[m]);
    }
  }
  // The priors of θ and μ bound a step where the data do not, as for a covariate that is constant in these rows.
  for (let l = 0; l < p; l++) spread[l * p + l] += (ridge + means[l] * means[l] + 1e-4 * spread[l * p + l]) / n;
  const factor = cholesky(spread, p);
  if (!factor) throw new InputError("The covariates are too large to be used without standardising.");
  return { means, factor };
}
