import { resolve } from "node:path";
import { type DuckDBConnection, DuckDBInstance, type DuckDBValue } from "@duckdb/node-api";

/** An open database. */
export class Db {
  constructor(readonly connection: DuckDBConnection) {}

  async run(sql: string, values?: DuckDBValue[]): Promise<void> {
    await this.connection.run(sql, values);
  }

  /** The rows of a query. Queries cast their counts to INTEGER, so that none comes back as a BigInt. */
  async all<Row>(sql: string, values?: DuckDBValue[]): Promise<Row[]> {
    return (await this.connection.runAndReadAll(sql, values)).getRowObjectsJS() as Row[];
  }

  /** The row of a query that always has one. */
  async one<Row>(sql: string): Promise<Row> {
    return (await this.all<Row>(sql))[0];
  }
}

/** Text as an SQL string, for the few places that take no parameter. */
export const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** A name as an SQL identifier. */
export const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** A subquery that reads the JSON array in a parameter as rows with these columns. */
export function jsonRows(parameter: number, columns: Record<string, unknown>): string {
  return `(SELECT entry.* FROM (SELECT unnest(from_json($${parameter}, ${literal(JSON.stringify([columns]))})) AS entry))`;
}

/** Opens a file, or ":memory:", for one job. One thread adds floating-point numbers in one order. */
export async function withDatabase<T>(path: string, readOnly: boolean, job: (db: Db) => Promise<T>): Promise<T> {
  const instance = await DuckDBInstance.create(path === ":memory:" ? path : resolve(path), {
    access_mode: readOnly ? "READ_ONLY" : "READ_WRITE",
    autoinstall_known_extensions: "false",
    autoload_known_extensions: "false",
    threads: "1",
    memory_limit: "512MB",
  });
  const connection = await instance.connect();
  try {
    return await job(new Db(connection));
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

/** One of the few named texts in the table `meta`. */
export async function getMeta(db: Db, key: string): Promise<string | undefined> {
  return (await db.all<{ value: string }>("SELECT value FROM meta WHERE key = $1", [key]))[0]?.value;
}

export async function setMeta(db: Db, key: string, value: string): Promise<void> {
  await db.run("DELETE FROM meta WHERE key = $1", [key]);
  await db.run("INSERT INTO meta VALUES ($1, $2)", [key, value]);
}
