import { mean, variance } from "../numeric/summaries.js";

/** The most rows that a data set may have. */
export const MOST_ROWS = 200_000;

/** Survival data, as the engine reads it. `observationAt` says what is known of a row's time. */
export interface Dataset {
  /** Log times: of the event, of the end of follow-up, or of the middle of the event's interval. */
  y: Float64Array;
  /** 1 for an event, whether its time is exact or an interval; 0 for a right-censored row. */
  event: Uint8Array;
  /** The ends of every row's log time, which may be infinite. Absent when every event's time is exact. */
  bounds?: { lower: Float64Array; upper: Float64Array };
  /** The log time from which each row was at risk: −∞ if from the start. Absent when every row was. */
  entry?: Float64Array;
  /** Covariate l of row i is `x[i * covariates.length + l]`. */
  x: Float64Array;
  /** The covariates' names. */
  covariates: string[];
  /** Which way the times were rounded, if that was given. The events are then intervals already. */
  rounded?: "nearest" | "up" | "down";
  /** If it was not given and can matter: the same rows as they would be if their times were rounded up, or down. */
  otherReadings?: Partial<Record<"up" | "down", Dataset>>;
}

/** The values of covariate `l`. */
export function covariateColumn({ y, x, covariates }: Dataset, l: number): Float64Array {
  return y.map((_, i) => x[i * covariates.length + l]);
}

/** One row's covariates, as a view. */
export function covariatesAt({ x, covariates }: Pick<Dataset, "x" | "covariates">, row: number): Float64Array {
  return x.subarray(row * covariates.length, (row + 1) * covariates.length);
}

/** The given rows, as a data set of their own. */
export function subset({ y, event, bounds, entry, x, covariates }: Dataset, rows: readonly number[]): Dataset {
  const p = covariates.length;
  const pick = (values: Float64Array): Float64Array => Float64Array.from(rows, (i) => values[i]);
  return {
    y: pick(y),
    ...(bounds && { bounds: { lower: pick(bounds.lower), upper: pick(bounds.upper) } }),
    ...(entry && { entry: pick(entry) }),
    event: Uint8Array.from(rows, (i) => event[i]),
    x: Float64Array.from({ length: rows.length * p }, (_, at) => x[rows[Math.floor(at / p)] * p + (at % p)]),
    covariates,
  };
}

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
