// The columns of `results`. Each version of a metric has one, which is added when it is first needed.
import { builtInMetrics } from "../study/metrics/built-in-metrics.js";
import { FORMAT_1_METRICS } from "../study/metrics/metrics.js";
import { type Db, identifier, literal } from "./database.js";

/** Column names and types, as CREATE TABLE takes them. */
export const declared = (columns: Record<string, string>): string =>
  Object.entries(columns)
    .map(([name, type]) => `${identifier(name)} ${type}`)
    .join(", ");

export const estimateColumns = {
  stratum: "INTEGER",
  parameter: "VARCHAR",
  truth: "DOUBLE",
  estimate: "DOUBLE",
  sd: "DOUBLE",
  lower: "DOUBLE",
  upper: "DOUBLE",
  df: "DOUBLE",
  p_value: "DOUBLE",
};

/** A parameter's column in `cells`, where no name of the user's can clash with the table's own. */
export const parameterColumn = (name: string): string => `with_${name}`;

export const numberColumns = { name: "VARCHAR", value: "DOUBLE" };

export const testColumns = { name: "VARCHAR", p: "DOUBLE" };

/** The type of a list of records with these fields. */
export const listOf = (fields: Record<string, string>): string => `STRUCT(${declared(fields)})[]`;

/** SQL for a row's `measured`, which a row from format 1 does not have. */
export const MEASURED = `coalesce(measured, ${literal(FORMAT_1_METRICS.join(" "))})`;

/** The type of each of these metric columns. Only the first version of a built-in count is stored as an integer. */
export function metricTypes(columns: Iterable<string>): Record<string, string> {
  const typeOf = (column: string): string => (builtInMetrics[column]?.integer ? "INTEGER" : "DOUBLE");
  return Object.fromEntries([...columns].map((column) => [column, typeOf(column)]));
}

/** The names of a table's columns. */
export async function columnsOf(db: Db, table: string): Promise<string[]> {
  const rows = await db.all<{ name: string }>(`SELECT column_name AS name FROM (DESCRIBE ${table})`);
  return rows.map(({ name }) => name);
}

/** Adds the metric columns that `results` lacks. DuckDB wants this done before a transaction updates that table. */
export async function addMetricColumns(db: Db, columns: Iterable<string>): Promise<void> {
  const present = await columnsOf(db, "results");
  const absent = [...new Set(columns)].filter((column) => !present.includes(column));
  for (const [column, type] of Object.entries(metricTypes(absent)))
    await db.run(`ALTER TABLE results ADD COLUMN ${identifier(column)} ${type}`);
}
