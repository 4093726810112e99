import { messageOf, StorageError } from "../errors.js";
import { metricNames } from "../study/metrics/metrics.js";
import { declared, estimateColumns, listOf, metricTypes, numberColumns, testColumns } from "./columns.js";
import { type Db, getMeta, identifier, setMeta } from "./database.js";
import { createViews } from "./views.js";

/** Raise it, and add a migration, when the tables change in a way that older code could not use. */
const FORMAT_VERSION = 3;

/** The columns that later formats added to the tables of format 1. Format 3 also gave each estimate two more fields. */
const ADDED_COLUMNS = [
  // The metric columns that have been computed for the row, with spaces between them.
  { format: 2, table: "results", name: "measured", type: "VARCHAR" },
  { format: 2, table: "results", name: "output", type: "VARCHAR" },
  { format: 2, table: "results", name: "numbers", type: listOf(numberColumns) },
  { format: 2, table: "results", name: "warnings", type: "VARCHAR[]" },
  { format: 2, table: "results", name: "chosen_kernel", type: "VARCHAR" },
  { format: 2, table: "runs", name: "software", type: "VARCHAR" },
  { format: 3, table: "results", name: "tests", type: listOf(testColumns) },
];
const ESTIMATES = listOf(estimateColumns);

/** The types of the columns that a table of this format lacks, by name. */
function addedSince(format: number, table: string): Record<string, string> {
  const added = ADDED_COLUMNS.filter((column) => column.format > format && column.table === table);
  return Object.fromEntries(added.map(({ name, type }) => [name, type]));
}

/** The tables that only ever grow. `cells` and the views are written with the study, by `saveStudy`. */
export async function createTables(db: Db): Promise<void> {
  await db.run(`
    BEGIN;
    CREATE TABLE meta (key VARCHAR, value VARCHAR);
    INSERT INTO meta VALUES ('format_version', '${FORMAT_VERSION}');
    CREATE TABLE runs (
      run_id VARCHAR, started VARCHAR, command VARCHAR, version VARCHAR, engine INTEGER, node VARCHAR, duckdb VARCHAR,
      platform VARCHAR, "commit" VARCHAR, settings VARCHAR, ${declared(addedSince(1, "runs"))});
    CREATE TABLE known_cells (key VARCHAR, label VARCHAR, identity VARCHAR, settings VARCHAR);
    CREATE TABLE results (
      key VARCHAR, replicate INTEGER, run_id VARCHAR, superseded BOOLEAN, digest VARCHAR, seconds DOUBLE, labels INTEGER[],
      estimates ${ESTIMATES}, analysis VARCHAR,
      ${declared(addedSince(1, "results"))}, ${declared(metricTypes(metricNames))});
    CREATE TABLE failed_attempts (key VARCHAR, replicate INTEGER, run_id VARCHAR, kind VARCHAR, message VARCHAR, command VARCHAR);
    COMMIT;
    CHECKPOINT`);
}

/** Gives a stored study, if there is one, today's views. */
async function renewViews(db: Db, temporary: boolean): Promise<void> {
  const definition = await getMeta(db, "study");
  if (definition) await createViews(db, JSON.parse(definition), { temporary });
}

/** Gives an older store today's format, in one transaction. It only adds empty columns and fields. */
async function migrate(db: Db, format: number): Promise<void> {
  await db.run("BEGIN");
  await db.run(`ALTER TABLE results ALTER estimates TYPE ${ESTIMATES}`);
  for (const { table, name, type } of ADDED_COLUMNS.filter((column) => column.format > format))
    await db.run(`ALTER TABLE ${table} ADD COLUMN ${identifier(name)} ${type}`);
  await renewViews(db, false);
  await setMeta(db, "format_version", String(FORMAT_VERSION));
  await db.run("COMMIT");
}

/** Lets a reader see an older store in today's format, through temporary views. The file does not change. */
async function overlay(db: Db, format: number, catalog: string): Promise<void> {
  const stored = { results: `* REPLACE (estimates::${ESTIMATES} AS estimates)`, runs: "*" };
  for (const [table, columns] of Object.entries(stored)) {
    const empty = Object.entries(addedSince(format, table)).map(
      ([name, type]) => `NULL::${type} AS ${identifier(name)}`,
    );
    await db.run(
      `CREATE TEMP VIEW ${table} AS SELECT ${[columns, ...empty].join(", ")} FROM ${identifier(catalog)}.main.${table}`,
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
  const [{ catalog, readonly }] = await db.all<{ catalog: string; readonly: boolean }>(
    "SELECT database_name AS catalog, readonly FROM duckdb_databases() WHERE database_name = current_database()",
  );
  await (readonly ? overlay(db, Number(format), catalog) : migrate(db, Number(format)));
}
