import { toStoredJson } from "../table/json.js";
import type { Table, Value } from "../table/table.js";
import { type Db, identifier, jsonRows, literal, withDatabase } from "./database.js";

/** The views that can be exported, and the order of their rows. */
const orders = {
  fits: "cell, replicate",
  summary: "cell",
  failures: "cell, replicate",
  partitions: "cell, replicate",
  estimates: "cell, replicate, parameter, stratum",
  wild_estimates: "cell, replicate, parameter, stratum",
  coverage: "cell, parameter, stratum",
  p_values: "cell, replicate, name",
  tests: "cell, name, significance",
  warnings: "cell, replicate, message",
  numbers: "cell, replicate, name",
};
type ViewName = keyof typeof orders;
export const viewNames = Object.keys(orders) as ViewName[];

/** Which rows of a view. */
export interface Extract {
  view: ViewName;
  cells?: number[];
  replicate?: number;
}

function queryOf({ view, cells, replicate }: Extract): string {
  const conditions = [
    cells ? `cell IN (${cells.map(Number).join()})` : "true",
    replicate ? `replicate = ${Number(replicate)}` : "true",
  ];
  return `FROM ${view} WHERE ${conditions.join(" AND ")} ORDER BY ${orders[view]}`;
}

/** A view's rows, a few thousand at a time; at least one table, so that there is a header. A list is joined by spaces. */
export async function* tablesOf(db: Db, extract: Extract): AsyncGenerator<Table> {
  const result = await db.connection.stream(queryOf(extract));
  const columns = result.columnNames();
  yield { columns, rows: [] };
  for await (const rows of result.yieldRowsJs()) {
    yield {
      columns,
      rows: rows.map((row) => row.map((value) => (Array.isArray(value) ? value.join(" ") : value) as Value)),
    };
  }
}

/** Writes a view's rows as Parquet. */
export function writeParquet(db: Db, extract: Extract, file: string): Promise<void> {
  return db.run(`COPY (${queryOf(extract)}) TO ${literal(file)} (FORMAT parquet)`);
}

/** Writes a data set as Parquet. */
export function writeTableParquet({ columns, rows }: Table, file: string): Promise<void> {
  const typeAt = (j: number): string => {
    if (rows.some((row) => typeof row[j] === "string")) return "VARCHAR";
    return /^(event|true_stratum|held_out)$/.test(columns[j]) ? "INTEGER" : "DOUBLE";
  };
  // The JSON has the columns by their places, since its names would not tell "x" from "X".
  const types = Object.fromEntries(columns.map((_, j) => [j, typeAt(j)]));
  const selected = columns.map((name, j) => `"${j}" AS ${identifier(name)}`);
  return withDatabase(":memory:", false, async (db) => {
    await db.run(`CREATE TABLE data AS SELECT ${selected.join(", ")} FROM ${jsonRows(1, types)}`, [
      toStoredJson(rows.map((row) => ({ ...row }))),
    ]);
    await db.run(`COPY data TO ${literal(file)} (FORMAT parquet)`);
  });
}
