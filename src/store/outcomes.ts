// How the ends of fits get into the store: from a journal, or from another store.

import { resolve } from "node:path";
import { version } from "@duckdb/node-api";
import { groupBy } from "../collections.js";
import { extent } from "../numeric/summaries.js";
import type { Result } from "../study/fitting/result.js";
import type { MetricValues } from "../study/metrics/metrics.js";
import { toStoredJson } from "../table/json.js";
import { addColumns, columnsOf, MEASURED, metricTypes, TABLES, textColumns } from "./columns.js";
import { type Db, identifier, jsonRows, literal } from "./database.js";
import { type ResultRow, type StoredValues, storedValuesOf } from "./result-row.js";

/** A fit that gave no result. Its kind is `data` when a user's generator gave it nothing to fit. */
export interface Failure {
  key: string;
  replicate: number;
  kind: "error" | "timeout" | "crash" | "data";
  message: string;
  /** The command that replays it. */
  command: string;
}

/** Metrics that were computed later, for the stored fit that has this digest. */
type Measurement = MetricValues & Pick<Result, "key" | "replicate" | "digest">;

/** A forced result supersedes a stored one that differs. */
export type Ending = { row: ResultRow; forced?: boolean } | { failure: Failure } | { measurement: Measurement };

/** A line of the journal. */
export type Outcome = Ending & {
  run_id: string;
  /** It comes with a run's first line, and again when it changes, so that no kill can lose it. */
  run?: Run;
  /** The line as it was read, which saves writing it anew. */
  text?: string;
};

/** Where a run's numbers came from. */
export interface Run {
  run_id: string;
  started: string;
  command: string;
  version: string;
  engine: number;
  node: string;
  platform: string;
  commit: string | null;
  /** The resolved study, as JSON. */
  settings: string;
  /** The versions of the languages and packages that users' code ran on, as JSON. */
  software?: string;
}

/** Records a run once, and what it has since learned of its software. */
export async function saveRun(db: Db, run: Run): Promise<void> {
  await db.run(`INSERT INTO runs BY NAME FROM ${jsonRows(1, TABLES.runs)} ANTI JOIN runs USING (run_id)`, [
    toStoredJson([{ ...run, duckdb: version() }]),
  ]);
  if (run.software) await db.run("UPDATE runs SET software = $2 WHERE run_id = $1", [run.run_id, run.software]);
}

/** SQL that adds the rows of `from` that `results` lacks. A `filter` spares it a look at every stored row. */
const addResults = (from: string, filter = "true"): string =>
  `INSERT INTO results BY NAME SELECT * FROM ${from} incoming
   ANTI JOIN (SELECT key, replicate FROM results WHERE NOT superseded AND ${filter}) USING (key, replicate)`;

/** SQL that keeps the latest failure of each fit, in whatever order they come. Runs' ids sort by time. */
const addFailures = (from: string): string =>
  `DELETE FROM failed_attempts old USING ${from} new
   WHERE old.key = new.key AND old.replicate = new.replicate AND old.run_id <= new.run_id;
   INSERT INTO failed_attempts BY NAME SELECT * FROM ${from} incoming ANTI JOIN failed_attempts USING (key, replicate)`;

/** Fills a temporary table with the last of the rows for each fit. */
async function stage(
  db: Db,
  rows: { key: string; replicate: number }[],
  columns: Record<string, string>,
): Promise<void> {
  const last = new Map(rows.map((row) => [`${row.key} ${row.replicate}`, row]));
  await db.run(`CREATE OR REPLACE TEMP TABLE batch AS FROM ${jsonRows(1, columns)}`, [
    toStoredJson([...last.values()]),
  ]);
}

const columnsIn = (measured: Iterable<string>): string[] =>
  [...new Set([...new Set(measured)].flatMap((columns) => columns.split(" ")))].filter((column) => column !== "");

/** The metrics that an outcome has computed, for the fit with its digest. */
type MeasuredFit = StoredValues & Pick<Result, "key" | "replicate" | "digest">;

export function metricsIn(ending: Exclude<Ending, { failure: Failure }>): MeasuredFit {
  if ("row" in ending) return ending.row;
  const { key, replicate, digest } = ending.measurement;
  return { key, replicate, digest, ...storedValuesOf(ending.measurement) };
}

/** A batch has one result of a fit at most, since it comes from one run. */
async function saveResults(db: Db, outcomes: Extract<Outcome, { row: ResultRow }>[]): Promise<void> {
  if (outcomes.length === 0) return;
  // A column in which no row has a value is left to be null.
  const valued = new Set<string>();
  for (const { row } of outcomes) for (const column in row.values) valued.add(column);
  const values = valued.size > 0 ? { values: metricTypes(valued) } : {};
  const { run_id, superseded, ...ofRow } = TABLES.results;
  const types = { run_id, forced: "BOOLEAN", row: { ...ofRow, ...values } };
  const columns = [
    ...Object.keys(ofRow).map((name) => `line."row".${identifier(name)}`),
    ...[...valued].map((name) => `line."row"."values".${identifier(name)}`),
  ];
  await db.run(
    `CREATE OR REPLACE TEMP TABLE batch AS
     SELECT run_id, forced, false AS superseded, ${columns.join(", ")} FROM ${jsonRows(1, types)} line`,
    [`[${outcomes.map((outcome) => outcome.text ?? toStoredJson(outcome)).join()}]`],
  );
  if (outcomes.some(({ forced }) => forced)) {
    await db.run(`UPDATE results old SET superseded = true FROM batch new
      WHERE new.forced AND old.key = new.key AND old.replicate = new.replicate AND old.digest <> new.digest`);
  }
  // A run goes replicate by replicate, so few stored rows lie in a batch's range.
  const [first, last] = extent(outcomes.map(({ row }) => row.replicate));
  await db.run(addResults("(SELECT * EXCLUDE (forced) FROM batch)", `replicate BETWEEN ${first} AND ${last}`));
}

async function saveMeasurements(db: Db, measurements: MeasuredFit[]): Promise<void> {
  // One statement for each set of columns.
  for (const [measured, alike] of groupBy(measurements, (one) => one.measured)) {
    const columns = columnsIn([measured]);
    const rows = alike.map(({ key, replicate, digest, values }) => ({ key, replicate, digest, ...values }));
    await stage(db, rows, { ...textColumns("key digest"), replicate: "INTEGER", ...metricTypes(columns) });
    await db.run(
      `UPDATE results old
       SET ${columns.map((column) => `${identifier(column)} = new.${identifier(column)}`).join(", ")},
         measured = array_to_string(list_sort(list_distinct(string_split(${MEASURED} || ' ' || $1, ' '))), ' ')
       FROM batch new WHERE old.key = new.key AND old.replicate = new.replicate AND old.digest = new.digest`,
      [measured],
    );
  }
}

/**
 * Stores batches of outcomes, such as a journal's segments, which are read one at a time. Storing an outcome again
 * changes nothing, so journals and rival runs cannot duplicate a row. Only the `strangers` among the batches may have
 * metrics for which the store has no column yet.
 */
export async function saveOutcomes<Batch>(
  db: Db,
  batches: Batch[],
  read: (batch: Batch) => Outcome[],
  strangers = batches,
): Promise<void> {
  const measuredIn = (batch: Batch): string[] =>
    read(batch).flatMap((outcome) => ("failure" in outcome ? [] : metricsIn(outcome).measured));
  await addColumns(db, "results", metricTypes(strangers.flatMap((batch) => columnsIn(measuredIn(batch)))));
  for (const batch of batches) {
    const outcomes = read(batch);
    for (const { run } of outcomes) if (run) await saveRun(db, run);
    const results = outcomes.filter((outcome) => "row" in outcome);
    await saveResults(db, results);
    // A forced fit that came back the same keeps its row, and renews its metrics.
    const renewed = outcomes.flatMap((one) => ("measurement" in one || ("row" in one && one.forced) ? one : []));
    await saveMeasurements(db, renewed.map(metricsIn));
    const failures = outcomes.flatMap((one) => ("failure" in one ? { ...one.failure, run_id: one.run_id } : []));
    if (failures.length === 0) continue;
    await stage(db, failures, TABLES.failed_attempts);
    await db.run(addFailures("batch"));
  }
}

/** The name under which the other store is attached. DuckDB names this one after its file, which cannot hold a slash. */
const OTHER = '"other/store"';

/** Copies what another store has and this one lacks. Counts the fits that both have, with different numbers. */
export async function importStore(db: Db, other: string): Promise<number> {
  await db.run(`ATTACH ${literal(resolve(other))} AS ${OTHER} (READ_ONLY)`);
  // Whatever columns the other has beyond this store's are metrics.
  await addColumns(db, "results", metricTypes(await columnsOf(db, `${OTHER}.results`)));
  const incoming = `(FROM ${OTHER}.results WHERE NOT superseded)`;
  const { conflicts } = await db.one<{ conflicts: number }>(`
    SELECT count(*) FILTER (here.digest <> there.digest)::INTEGER AS conflicts
    FROM ${incoming} there JOIN (FROM results WHERE NOT superseded) here USING (key, replicate)`);
  await db.run(`
    ${addResults(incoming)};
    ${addFailures(`${OTHER}.failed_attempts`)};
    INSERT INTO runs BY NAME FROM ${OTHER}.runs ANTI JOIN runs here USING (run_id);
    INSERT INTO known_cells BY NAME FROM ${OTHER}.known_cells ANTI JOIN known_cells here USING (key)`);
  return conflicts;
}

/** The keys of every cell that a store has known, the runs that wrote to it, and how many fits it holds. */
export function contentsOf(db: Db): Promise<{ keys: string[]; runs: string[]; fits: number }> {
  return db.one(`
    SELECT (SELECT coalesce(list(key), []) FROM known_cells) AS keys, (SELECT coalesce(list(run_id), []) FROM runs) AS runs,
      (SELECT count(*)::INTEGER FROM results WHERE NOT superseded) AS fits`);
}
