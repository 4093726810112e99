// Means with their Monte Carlo errors, as text and as intervals.

import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import { normalQuantile } from "../../numeric/normal.js";
import { extent, quantiles, rounded } from "../../numeric/summaries.js";
import type { Mean } from "../../store/aggregates.js";
import { counted, fixed, withCommas } from "../../text.js";

/** A number and its Monte Carlo SE. */
export type MeanWithSe = Pick<Mean, "mean" | "se">;

/** A number that would need more digits than these, after or before its point, is written with an exponent. */
const MOST_DECIMALS = 10;
const MOST_WHOLE = 1e9;

/** The SE, or 0 if it is only the rounding error of a mean of equal values. An infinite mean has none. */
function realSe({ mean, se }: MeanWithSe): number | null {
  if (se === null || !Number.isFinite(se) || !Number.isFinite(mean ?? 0)) return null;
  return se <= 1e-12 * Math.abs(mean ?? 0) ? 0 : se;
}

/** The decimals at which a number's first significant digit stands. */
function decimalsOf(value: number): number {
  return Math.max(0, Math.ceil(-Math.log10(value) - 1e-9));
}

/** A number of any size, with so many decimals if that is a way to write it. */
export function written(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  const needsExponent = value !== 0 && (Math.abs(value) >= MOST_WHOLE || decimals > MOST_DECIMALS);
  return needsExponent ? value.toExponential(2) : (fixed(value, Math.min(decimals, MOST_DECIMALS)) as string);
}

/**
 * "0.812 ± 0.004", or the mean alone when there is no SE. It has more than `digits` decimals if the SE would round to
 * nothing, and fewer if the SE would get five digits. An SE that is 0, since every replicate gave the same value, is
 * written "± 0".
 */
export function withSe(estimate: MeanWithSe, digits: number): string | null {
  const [mean, se] = [estimate.mean, realSe(estimate)];
  if (mean === null) return null;
  if (se === null) return written(mean, digits);
  if (se === 0) return `${written(mean, digits)} ± 0`;
  const isCoarse = se * 10 ** digits >= 1e4;
  const decimals = isCoarse ? decimalsOf(se / 10) : Math.max(digits, decimalsOf(rounded(se, 1)));
  const error = written(se, decimals);
  return `${written(mean, decimals)} ± ${Number(error) ? error : se.toExponential(0)}`;
}

/** The same, and in brackets the count behind it if that is below `whole`. */
export function withCount(estimate: MeanWithSe & { count?: number }, digits: number, whole: number): string | null {
  const [text, { count = whole }] = [withSe(estimate, digits), estimate];
  return text !== null && count < whole ? `${text} (${withCommas(count)})` : text;
}

/** The sentence that explains those brackets, after a space, if a table has any. */
export function countNote(rows: unknown[][], behind = "fits"): string {
  const isCounted = rows.some((row) => row.some((value) => /[\d∞] \([\d,]+\)( \*)?$/.test(String(value))));
  return isCounted ? ` A number that rests on fewer ${behind} has their count in brackets.` : "";
}

/** The decimals for a table: those that give its median SE one digit, or two if that would be 1 or 2. */
export function commonDigits(estimates: MeanWithSe[], otherwise: number): number {
  const errors = estimates.flatMap((estimate) => realSe(estimate) || []);
  return errors.length > 0 ? decimalsOf(quantiles(errors, [0.5])[0] / 3) : otherwise;
}

export type ConfidenceLimits = [low: number, high: number];

/** A mean's 95% t interval. It has no width if there is no SE. */
export function tLimits(estimate: Mean): ConfidenceLimits {
  const [mean, se] = [estimate.mean ?? 0, realSe(estimate)];
  const half = se === null || estimate.count < 2 ? 0 : se * tQuantile(0.975, estimate.count - 1);
  return [mean - half, mean + half];
}

/** Wilson's 95% limits for a share of `n` trials. They stay within 0 and 1, and have a width even at those ends. */
export function wilsonLimits(share: number, n: number): ConfidenceLimits {
  const z = normalQuantile(0.975);
  const centre = share + z ** 2 / (2 * n);
  const half = z * Math.sqrt((share * (1 - share)) / n + z ** 2 / (4 * n ** 2));
  const scale = 1 + z ** 2 / n;
  return [Math.max(0, (centre - half) / scale), Math.min(1, (centre + half) / scale)];
}

/** "50 fits", or "20 to 50 fits". */
export function fitsInWords(counts: number[]): string {
  const [fewest, most] = extent(counts);
  return `${fewest === most ? "" : `${fewest} to `}${counted(most, "fit")}`;
}

/** A number for a spec or a CSV file, to six significant digits. */
export function short<Value extends number | null>(value: Value): Value {
  return (value && rounded(value, 6)) as Value;
}
