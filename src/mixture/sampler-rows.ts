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
