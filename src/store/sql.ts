// Pieces of SQL: the stored rows that the views show, and statistics that no value of a method's can make fail.

import { literal } from "./database.js";

/** The rows of a table, `r`, that belong to the study's cells, `c`, and are in view. */
export const inView = (table: string): string =>
  `cells c JOIN ${table} r ON r.key = c.key AND r.replicate <= c.last_replicate`;

export const CURRENT = `${inView("results")} WHERE NOT r.superseded`;

/** A row for each entry in one of the fits' lists, with its cell and replicate. */
const entriesOf = (list: string): string =>
  `(SELECT c.cell, r.replicate, unnest(r.${list}, recursive := true) FROM ${CURRENT})`;

export const ESTIMATES = `(SELECT *, truth BETWEEN lower AND upper AS covered FROM ${entriesOf("estimates")})`;
export const P_VALUES = entriesOf("tests");

/** SQL for the name of an estimand or a test. A method may put a NUL in it, which would end the query. */
export const nameLiteral = (name: string): string => `(${name.split("\0").map(literal).join(" || chr(0) || ")})`;

/**
 * The standard deviation, which is null if a value is infinite. DuckDB's own throws when a square overflows, so huge
 * values are scaled down first, and beside them the others count as 0.
 */
function deviation(value: string): string {
  const size = `abs(${value})`;
  return `CASE
    WHEN max(${size}) < 1e140 THEN stddev_samp(CASE WHEN ${size} < 1e140 THEN ${value} END)
    WHEN isfinite(max(${size})) THEN
      1e160 * stddev_samp(CASE WHEN ${size} < 1e120 THEN 0 WHEN isfinite(${value}) THEN (${value}) / 1e160 END) END`;
}

/** The Monte Carlo standard error of a mean. */
export const standardError = (value: string): string => `(${deviation(value)}) / sqrt(count(${value}))`;

/** The Monte Carlo standard error of a share among so many. One trial gives none. */
export const binomialError = (share: string, count: string): string =>
  `sqrt(${share} * (1 - ${share}) / CASE WHEN ${count} > 1 THEN ${count} END)`;

/** A value, or null in place of the NaN that comes of infinities or of 0 / 0. */
export const unlessNaN = (value: string): string => `nullif(${value}, 'NaN'::DOUBLE)`;
