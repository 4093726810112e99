// The covariates and the further columns that a user's generator returned.

import { type Column, type Columns, lengthOf } from "../../study/data/columns.js";
import { isRecord } from "../host/plain-data.js";
import { AnswerError, alone, inBrief, matrixFor, type Rule, recordIn, valuesFor } from "./fields.js";

const COLUMNS = "{ name: values }";
const TAKEN_NAMES = ["time", "event", "lower", "upper", "true_stratum"];

const FINITE_OR_MISSING: Rule = {
  words: "a finite number, or missing",
  allows: (value) => Math.abs(value) !== Infinity,
};

/** A table that came as a record for each row. */
export function columnsOfRecords(records: Record<string, unknown>[]): Record<string, unknown[]> {
  const names = new Set(records.flatMap((record) => Object.keys(record)));
  return Object.fromEntries([...names].map((name) => [name, records.map((record) => record[name] ?? null)]));
}

/** A column of numbers, of flags or of text, any of which may be missing. Numbers among text become text. */
export function readColumn(field: string, value: unknown, rows: number): Column {
  const given = valuesFor(field, value, rows);
  if (given.every((item) => typeof item === "number")) return given;
  // A factor is known by its array, which therefore stays the same one.
  if (given.every((item) => typeof item === "string" || item === null) && given.some((item) => item !== null))
    return given;

  const values = given.map((item) => (Number.isNaN(item) ? null : alone(item)));
  const odd = values.findIndex((item) => typeof item === "object" && item !== null);
  if (odd >= 0)
    throw new AnswerError(
      `"${field}" must have one value in each row, but has ${inBrief(values[odd])} in row ${odd + 1}.`,
    );
  if (values.some((item) => typeof item === "string"))
    return values.map((item) => (item === null ? null : String(item)));
  return values.some((item) => typeof item === "boolean")
    ? (values as Column)
    : values.map((item) => Number(item ?? Number.NaN));
}

function covariateColumns(value: unknown, rows: number): Columns {
  if (Array.isArray(value) && value.length === 0) return {};
  if (Array.isArray(value) && Array.isArray(value[0])) {
    const withGaps = value.map((row) => (Array.isArray(row) ? row.map((item) => item ?? Number.NaN) : row));
    const matrix = matrixFor("covariates", withGaps, rows, FINITE_OR_MISSING);
    return Object.fromEntries(matrix[0].map((_, l) => [`x${l + 1}`, matrix.map((row) => row[l])]));
  }

  const columns: Columns = {};
  for (const [name, given] of Object.entries(recordIn("covariates", value, COLUMNS))) {
    if (TAKEN_NAMES.includes(name.toLowerCase()))
      throw new AnswerError(`"covariates" has one named "${name}", and that name is taken.`);
    const column = readColumn(`covariates.${name}`, given, rows);
    // As a covariate, a flag is 1 or 0.
    columns[name] =
      column.includes(true) || column.includes(false) ? column.map((item) => Number(item ?? Number.NaN)) : column;
  }
  return columns;
}

/**
 * Covariates by name, or as a matrix whose columns are then x1, x2, …. `x` and `names` have those that are all finite
 * numbers and are not `leftOut`. `columns` has them all, and is there only if that is more.
 */
export function readCovariates(
  value: unknown,
  rows: number,
  leftOut: string[],
): { x: Float64Array; names: string[]; columns?: Columns } {
  const columns = covariateColumns(value, rows);
  const all = Object.keys(columns);
  const names = all.filter((name) => columns[name].every(Number.isFinite) && !leftOut.includes(name));
  const x = new Float64Array(rows * names.length);
  for (const [l, name] of names.entries()) {
    const column = columns[name] as number[];
    for (let i = 0; i < rows; i++) x[i * names.length + l] = column[i];
  }
  return { x, names, columns: names.length < all.length ? columns : undefined };
}

/** The field `table`, joined by the `loose` columns that stood beside the fields. */
export function readTable(value: unknown, loose: Columns): Columns | undefined {
  const given = Array.isArray(value) && value.every(isRecord) ? columnsOfRecords(value) : value;
  const table = { ...loose };
  for (const [name, column] of Object.entries(recordIn("table", given, COLUMNS))) {
    if (Object.hasOwn(loose, name)) throw new AnswerError(`It gave "${name}" both in "table" and beside it.`);
    table[name] = readColumn(`table.${name}`, column, lengthOf(table) ?? (Array.isArray(column) ? column.length : 1));
  }
  return lengthOf(table) === undefined ? undefined : table;
}
