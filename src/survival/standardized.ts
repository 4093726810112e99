import { mean, variance } from "../numeric/summaries.js";

/** A column is `centre + spread` × these values. */
export interface Standardized {
  centre: number;
  spread: number;
  values: Float64Array;
}

/** Values that differ by rounding alone, such as 0.3 and 0.1 + 0.2, count as equal. */
export function isConstant(values: Float64Array): boolean {
  return values.every((value) => Math.abs(value - values[0]) <= 1e-15 * Math.abs(values[0]));
}

/** A column with mean 0 and sample variance 1. A constant one is only centred. */
export function standardized(column: Float64Array): Standardized {
  const [centre, spread] = isConstant(column) ? [column[0], 1] : [mean(column), Math.sqrt(variance(column)) || 1];
  return { centre, spread, values: column.map((value) => (value - centre) / spread) };
}
