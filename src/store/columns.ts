// The columns of the tables. Each version of a metric has one in `results`, which is added when it is first needed.
import { builtInMetrics } from "../study/metrics/built-in-metrics.js";
import { FORMAT_1_METRICS } from "../study/metrics/metrics.js";
import { type Db, identifier, literal } from "./database.js";

/** Column names and types, as CREATE TABLE takes them. */
export const declared = (columns: Record<string, string>): string =>
  Object.entries(columns)
    .map(([name, type]) => `${identifier(name)} ${type}`)
    .join(", ");

/** The type of a list of records with these fields. */
const listOf = (fields: string): string => `STRUCT(${fields})[]`;

/** Columns of text, with spaces between their names. */
export const textColumns = (names: string): Record<string, string> =>
  Object.fromEntries(names.split(" ").map((name) => [name, "VARCHAR"]));

const FIT = { key: "VARCHAR", replicate: "INTEGER", run_id: "VARCHAR" };

/** The tables that only ever grow, with the type of each column that is no metric's. */
export const TABLES = {
  meta: textColumns("key value"),
  runs: {
    ...textColumns("run_id started command version"),
    engine: "INTEGER",
    ...textColumns("node duckdb platform commit settings software"),
  },
  known_cells: textColumns("key label identity settings"),
  results: {
    ...FIT,
    superseded: "BOOLEAN",
    digest: "VARCHAR",
    seconds: "DOUBLE",
    labels: "INTEGER[]",
    estimates: listOf(
      "stratum INTEGER, parameter VARCHAR, truth DOUBLE, estimate DOUBLE, sd DOUBLE, lower DOUBLE, upper DOUBLE, df DOUBLE, p_value DOUBLE",
    ),
    // `measured` names the metric columns that have been computed for the row, with spaces between them.
    ...textColumns("analysis measured output"),
    numbers: listOf("name VARCHAR, value DOUBLE"),
    warnings: "VARCHAR[]",
    chosen_kernel: "VARCHAR",
    tests: listOf("name VARCHAR, p DOUBLE"),
  },
  failed_attempts: { ...FIT, ...textColumns("kind message command") },
};

/** A parameter's column in `cells`, where no name of the user's can clash with the table's own. */
export const parameterColumn = (name: string): string => `with_${name}`;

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

/** Those of the columns that a table lacks, each with its type. */
export async function lackedBy(db: Db, table: string, columns: Record<string, string>): Promise<[string, string][]> {
  const present = await columnsOf(db, table);
  return Object.entries(columns).filter(([name]) => !present.includes(name));
}

/** Adds those of the columns that a table lacks. DuckDB wants this done before a transaction updates that table. */
export async function addColumns(db: Db, table: string, columns: Record<string, string>): Promise<void> {
  for (const [name, type] of await lackedBy(db, table, columns))
    await db.run(`ALTER TABLE ${table} ADD COLUMN ${identifier(name)} ${type}`);
}
