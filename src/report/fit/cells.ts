// Numbers as a reader sees them, and the tables that hold them.

import { rounded } from "../../numeric/summaries.js";
import type { Stratum } from "../../stratify/analysis.js";
import type { Interval } from "../../stratify/posterior.js";
import type { Table, Value } from "../../table/table.js";
import { fixed } from "../../text.js";

/** A number to so many significant digits. */
export function significant(value: number | null, digits = 3): string {
  if (value === null) return "–";
  const size = Math.abs(value);
  if (value !== 0 && (size < 1e-4 || size >= 1e12)) return value.toExponential(digits - 1);
  const short = rounded(value, digits).toPrecision(digits);
  return size >= 10 ** digits || short.includes("e") ? value.toFixed(0) : short;
}

/** A number to so many decimals, or a dash. */
export const decimals = (value: number | null | undefined, digits = 3): string => fixed(value, digits) ?? "–";

/** A mean to `digits` digits, and as many more as it needs to be read beside its standard deviation. */
export function besideSpread(mean: number, sd: number, digits: number): string {
  const further = Math.floor(Math.log10(Math.abs(mean) / sd));
  return significant(mean, digits + (further > 0 && further < 12 ? further : 0));
}

/** "median (lower, upper)". */
export function withInterval({ median, lower, upper }: Interval<number | null>, show: typeof significant): string {
  return `${show(median)} (${show(lower)}, ${show(upper)})`;
}

/** A ratio and its interval, with the digits that tell its ends apart. */
export function ratioWithInterval(ratio: Interval): string {
  const digits = Math.min(6, Math.max(3, 2 - Math.floor(Math.log10(ratio.upper / ratio.lower - 1 || 1))));
  return withInterval(ratio, (value) => significant(value, digits));
}

/** The two values that an effect compares, without zeros or rounding error: "1 against 0". */
export function contrast([from, to]: number[]): string {
  const plainly = (value: number): number => (Math.abs(value) < 1e-9 * (to - from) ? 0 : Number(significant(value, 4)));
  return `${plainly(to)} against ${plainly(from)}`;
}

/** A stratum's number, marked if it is cured or if there is a doubt about it. */
export function stratumCell({ stratum, cured, doubt }: Stratum): Value {
  const marks = [cured && "cured", doubt && "doubtful"].filter(Boolean);
  return marks.length > 0 ? `${stratum} (${marks.join(", ")})` : stratum;
}

/** What legends and headings call a stratum. */
export const stratumName = (stratum: Stratum): string => `stratum ${stratumCell(stratum)}`;

/** A table from rows that have their cells under the columns' headings. A column that no row has a cell in is left out. */
export function tableOf(rows: Record<string, Value | undefined>[]): Table {
  const hasCell = (heading: string) => rows.some((row) => row[heading] !== undefined && row[heading] !== "");
  const columns = [...new Set(rows.flatMap(Object.keys))].filter(hasCell);
  return { columns, rows: rows.map((row) => columns.map((heading) => row[heading] ?? null)) };
}
