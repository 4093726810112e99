// What a run and a check read back of the stored fits.

import type { StoredOutput } from "../study/fitting/result.js";
import type { MetricName } from "../study/metrics/metrics.js";
import { columnsOf, MEASURED } from "./columns.js";
import { type Db, identifier, jsonRows } from "./database.js";
import type { Failure } from "./outcomes.js";
import { type OutputRow, outputOf } from "./result-row.js";
import { CURRENT } from "./sql.js";

/** Stored fits of one key that have the same metrics. The lists are in step with each other. */
interface StoredFits {
  key: string;
  /** The metric columns that have been computed, with spaces between them. */
  measured: string;
  replicates: number[];
  values?: (number | null)[];
  digests?: string[];
}

/** What is stored for these keys, with one column's values and the digests if they are wanted. */
export async function storedFits(
  db: Db,
  keys: string[],
  { column, digests }: { column?: string; digests?: boolean },
): Promise<StoredFits[]> {
  if (keys.length === 0) return [];
  const lists = ["list(replicate) AS replicates"];
  if (column && (await columnsOf(db, "results")).includes(column)) lists.push(`list(${identifier(column)}) AS values`);
  if (digests) lists.push("list(digest) AS digests");
  return db.all<StoredFits>(
    `SELECT key, ${MEASURED} AS measured, ${lists.join(", ")} FROM results
     WHERE NOT superseded AND key IN (SELECT unnest(from_json($1, '["VARCHAR"]'))) GROUP BY ALL`,
    [JSON.stringify(keys)],
  );
}

/** The replicates of each key that have failed, for each kind of failure. */
export function storedFailures(db: Db): Promise<(Pick<Failure, "key" | "kind"> & { replicates: number[] })[]> {
  return db.all("SELECT key, kind, list(replicate) AS replicates FROM failed_attempts GROUP BY key, kind");
}

/** The output of those of these fits that the store has. */
export async function storedOutputs(db: Db, fits: { key: string; replicate: number }[]): Promise<StoredOutput[]> {
  const rows = await db.all<OutputRow>(
    `SELECT key, replicate, digest, labels, numbers, output, warnings
     FROM results SEMI JOIN ${jsonRows(1, { key: "VARCHAR", replicate: "INTEGER" })} USING (key, replicate)
     WHERE NOT superseded`,
    [JSON.stringify(fits)],
  );
  return rows.map(outputOf);
}

/** The digest of every fit in view. One that has failed has none. */
export function digestsInView(db: Db): Promise<{ cell: number; replicate: number; digest: string | null }[]> {
  return db.all(
    `SELECT c.cell, r.replicate, r.digest FROM ${CURRENT} UNION ALL SELECT cell, replicate, NULL FROM failures`,
  );
}

/** For each cell, how many of its planned replicates are stored, and how many have failed. */
export function plannedCounts(db: Db): Promise<Record<"planned" | "fits" | "failures", number>[]> {
  const count = (view: string): string =>
    `(SELECT count(*)::INTEGER FROM ${view} v WHERE v.cell = c.cell AND v.replicate <= c.planned)`;
  return db.all(
    `SELECT planned, ${count("fits")} AS fits, ${count("failures")} AS failures FROM cells c ORDER BY cell`,
  );
}

/** Those of the metrics that no fit in view has a value of. With no fit at all, there are none. */
export async function emptyMetrics(db: Db, metrics: readonly MetricName[]): Promise<MetricName[]> {
  const tests = metrics.map((name) => `count(*) > 0 AND count(${identifier(name)}) = 0`);
  const { empty } = await db.one<{ empty: boolean[] }>(`SELECT [${tests.join(", ")}] AS empty FROM fits`);
  return metrics.filter((_, i) => empty[i]);
}

/** The names under which the fits in view have numbers and estimates. */
export function reportedNames(db: Db): Promise<Record<"numbers" | "estimates", string[]>> {
  const names = (column: string, view: string): string =>
    `(SELECT coalesce(list(DISTINCT ${column} ORDER BY ${column}), []) FROM ${view}) AS ${view}`;
  return db.one(`SELECT ${names("name", "numbers")}, ${names("parameter", "estimates")}`);
}
