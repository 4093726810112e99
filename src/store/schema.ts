import { messageOf, StorageError } from "../errors.js";
import { metricNames } from "../study/metrics/metrics.js";
import { addColumns, declared, lackedBy, metricTypes, TABLES } from "./columns.js";
import { type Db, getMeta, identifier, setMeta } from "./database.js";
import { createViews } from "./views.js";

/** Raise it, and add a migration, when the tables change in a way that older code could not use. */
const FORMAT_VERSION = 3;

/** The tables that later formats added columns to. Format 3 also gave each estimate two more fields. */
const WIDENED = ["results", "runs"] as const;

/** `cells` and the views are written with the study, by `saveStudy`. */
export async function createTables(db: Db): Promise<void> {
  await db.run("BEGIN");
  const tables = { ...TABLES, results: { ...TABLES.results, ...metricTypes(metricNames) } };
  for (const [name, columns] of Object.entries(tables)) await db.run(`CREATE TABLE ${name} (${declared(columns)})`);
  await db.run(`INSERT INTO meta VALUES ('format_version', '${FORMAT_VERSION}'); COMMIT; CHECKPOINT`);
}

/** Gives a stored study, if there is one, today's views. */
async function renewViews(db: Db, temporary: boolean): Promise<void> {
  const definition = await getMeta(db, "study");
  if (definition) await createViews(db, JSON.parse(definition), { temporary });
}

/** Gives an older store today's format, in one transaction. It only adds empty columns and fields. */
async function migrate(db: Db): Promise<void> {
  await db.run("BEGIN");
  await db.run(`ALTER TABLE results ALTER estimates TYPE ${TABLES.results.estimates}`);
  for (const table of WIDENED) await addColumns(db, table, TABLES[table]);
  await renewViews(db, false);
  await setMeta(db, "format_version", String(FORMAT_VERSION));
  await db.run("COMMIT");
}

/** Lets a reader see an older store in today's format, through temporary views. The file does not change. */
async function overlay(db: Db, catalog: string): Promise<void> {
  for (const table of WIDENED) {
    const stored = table === "results" ? `* REPLACE (estimates::${TABLES.results.estimates} AS estimates)` : "*";
    const empty = (await lackedBy(db, table, TABLES[table])).map(([name, type]) => `, NULL::${type} AS ${name}`);
    await db.run(
      `CREATE TEMP VIEW ${table} AS SELECT ${stored}${empty.join("")} FROM ${identifier(catalog)}.main.${table}`,
    );
  }
  await renewViews(db, true);
}

/** Refuses a database that is not a store, or is one of a newer format. An older one is made to look like today's. */
export async function checkFormat(db: Db, path: string): Promise<void> {
  // Another program's database lacks the table `meta`, or its columns.
  const format = await getMeta(db, "format_version").catch((error) => {
    if (!/^(Catalog|Binder|Conversion) Error/.test(messageOf(error))) throw error;
  });
  if (format === undefined)
    throw new StorageError(
      `${path} is a DuckDB file, but not a survstrata store. It has been left as it is. Move it, or use --results.`,
    );
  if (Number(format) === FORMAT_VERSION) return;
  if (format !== "1" && format !== "2")
    throw new StorageError(
      `${path} has store format ${format}, and this survstrata reads format 1 to ${FORMAT_VERSION}. Upgrade to a newer survstrata. The file has been left as it is.`,
    );
  const { catalog, readonly } = await db.one<{ catalog: string; readonly: boolean }>(
    "SELECT database_name AS catalog, readonly FROM duckdb_databases() WHERE database_name = current_database()",
  );
  await (readonly ? overlay(db, catalog) : migrate(db));
}
