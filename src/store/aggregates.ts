// The report's numbers. All are aggregated in SQL, so the rows that come back grow with the cells and not with the fits.

import { findMetric, type MetricName, metricNamesOf } from "../study/metrics/metrics.js";
import { type Db, identifier, jsonRows } from "./database.js";
import { type Source, sourceOf, valuesQuery } from "./metric-values.js";
import type { Failure, Run } from "./outcomes.js";
import { standardError, unlessNaN } from "./sql.js";
import type { StoredStudy } from "./stored-study.js";

const MOST_OUTLIERS = 12;

/** SQL for the fields of a `Mean`. */
const meanOf = (value: string): string =>
  `${unlessNaN(`avg(${value})`)} AS mean, ${standardError(value)} AS se, count(*)::INTEGER AS count`;

/** A cell's counts, and the mean of each metric that it has. */
export interface CellSummary extends Record<"cell" | "fits" | "failures" | "planned", number> {
  means: Map<string, Mean>;
  failureRate: Pick<Mean, "mean" | "se">;
}

/** The `summary` view, without the settings. It also has the means of those of the `further` metrics that are derived. */
export async function cellSummaries(db: Db, study: StoredStudy, further: MetricName[] = []): Promise<CellSummary[]> {
  const metrics = metricNamesOf(study);
  const means = metrics.map(
    (name) => `{mean: s.${identifier(name)}, se: s.${identifier(`${name}_se`)}, "count": c.${identifier(name)}}`,
  );
  const counts = metrics.map((name) => `count(fits.${identifier(name)})::INTEGER AS ${identifier(name)}`);
  const rows = await db.all<Omit<CellSummary, "means"> & { means: Mean[] }>(`
    SELECT cell, s.fits, s.failures, s.planned, [${means.join(", ")}] AS means,
      {mean: s.failure_rate, se: s.failure_rate_se} AS "failureRate"
    FROM summary s LEFT JOIN (SELECT cell, ${counts.join(", ")} FROM fits GROUP BY cell) c USING (cell) ORDER BY cell`);
  const summaries = rows.map((row) => ({
    ...row,
    means: new Map(row.means.flatMap((mean, j) => (mean.mean === null ? [] : [[metrics[j], mean] as const]))),
  }));

  for (const metric of new Set(further.filter((name) => findMetric(study, name)?.derived))) {
    const means = await db.all<Mean & { cell: number }>(
      `SELECT cell, ${meanOf("value")} FROM ${valuesQuery(sourceOf(study, metric))} GROUP BY cell`,
    );
    for (const { cell, ...mean } of means) summaries[cell - 1].means.set(metric, mean);
  }
  return summaries;
}

/** Those of the metrics that some cell has. */
export function measured(metrics: readonly MetricName[], summaries: CellSummary[]): MetricName[] {
  return metrics.filter((metric) => summaries.some(({ means }) => means.has(metric)));
}

/** Tukey's boxplot: the whiskers reach the furthest values within 1.5 IQR of the box. */
export interface Box extends Record<"cell" | "fits" | "lower" | "q1" | "median" | "q3" | "upper", number> {
  /** The distinct values beyond the whiskers, or the most extreme of them. */
  outliers: number[];
  /** The first replicate that gave each of them. */
  outlierReplicates: number[];
  /** Whether every value is 0 or 1. */
  binary: boolean;
}

/** A box for each cell that has values of the metric. Those are kept within ±1e300, so that no fence overflows. */
export function boxes(db: Db, metric: Source): Promise<Box[]> {
  const furthest = (what: string): string => `list(${what} ORDER BY gap DESC, value)[1:${MOST_OUTLIERS}]`;
  return db.all(`
    WITH v AS (SELECT cell, replicate, greatest(-1e300, least(1e300, value)) AS value FROM ${valuesQuery(metric)}),
    q AS (SELECT cell, quantile_cont(value, [0.25, 0.5, 0.75]) AS q FROM v GROUP BY cell),
    marked AS (
      SELECT cell, replicate, value, q[1] AS q1, q[2] AS median, q[3] AS q3,
        value BETWEEN q[1] - 1.5 * (q[3] - q[1]) - 1e-12 AND q[3] + 1.5 * (q[3] - q[1]) + 1e-12 AS inside
      FROM v JOIN q USING (cell)),
    whiskers AS (
      SELECT cell, count(*)::INTEGER AS fits, q1, median, q3,
        min(value) FILTER (inside) AS lower, max(value) FILTER (inside) AS upper, bool_and(value IN (0, 1)) AS "binary"
      FROM marked GROUP BY cell, q1, median, q3),
    beyond AS (
      SELECT cell, value, abs(value - median) AS gap, min(replicate) AS replicate
      FROM marked WHERE NOT inside GROUP BY cell, value, median),
    far AS (SELECT cell, ${furthest("value")} AS outliers, ${furthest("replicate")} AS replicates FROM beyond GROUP BY cell)
    SELECT whiskers.*, coalesce(outliers, []) AS outliers, coalesce(replicates, []) AS "outlierReplicates"
    FROM whiskers LEFT JOIN far USING (cell) ORDER BY cell`);
}

/** A mean, its Monte Carlo SE, and the number of fits or pairs behind it. */
export interface Mean {
  mean: number | null;
  se: number | null;
  count: number;
}

const byIndex = (rows: (Mean & { i: number })[], length: number): Mean[] => {
  const means = Array.from({ length }, (): Mean => ({ mean: null, se: null, count: 0 }));
  for (const { i, ...mean } of rows) means[i] = mean;
  return means;
};

/**
 * The mean of the cell means over each list of cells. Cells share data sets within a replicate, so the SE takes the
 * replicate, not the fit, as its independent unit.
 */
export async function sliceMeans(
  db: Db,
  slices: number[][],
  metric: Source,
  { onlyPlanned = false } = {},
): Promise<Mean[]> {
  const members = slices.flatMap((cells, i) => cells.map((cell) => ({ i, cell })));
  const rows = await db.all<Mean & { i: number }>(
    `WITH v AS (
      SELECT cell, replicate, value FROM ${valuesQuery(metric)} JOIN (SELECT cell, planned FROM cells) USING (cell)
      ${onlyPlanned ? "WHERE replicate <= planned" : ""}),
    m AS (
      SELECT i, cell, mean, size, count(*) OVER (PARTITION BY i) AS cells
      FROM ${jsonRows(1, { i: "INTEGER", cell: "INTEGER" })} JOIN (SELECT cell, avg(value) AS mean, count(*) AS size FROM v GROUP BY cell) USING (cell)),
    influence AS (SELECT i, replicate, sum((value - mean) / (size * cells)) AS d FROM v JOIN m USING (cell) GROUP BY i, replicate)
    FROM (SELECT i, ${unlessNaN("avg(mean)")} AS mean, sum(size)::INTEGER AS count FROM m GROUP BY i)
    JOIN (SELECT i, count(*) * ${standardError("d")} AS se FROM influence GROUP BY i) USING (i)`,
    [JSON.stringify(members)],
  );
  return byIndex(rows, slices.length);
}

/** For each pair of cells, the mean difference over the replicates that both have. The second may take another metric. */
export async function pairedMeans(db: Db, pairs: [number, number][], metric: Source, other = metric): Promise<Mean[]> {
  const rows = await db.all<Mean & { i: number }>(
    `SELECT i, ${meanOf("a.value - b.value")}
    FROM ${jsonRows(1, { i: "INTEGER", one: "INTEGER", other: "INTEGER" })} p
    JOIN ${valuesQuery(metric)} a ON a.cell = p.one
    JOIN ${valuesQuery(other)} b ON b.cell = p.other AND b.replicate = a.replicate GROUP BY i`,
    [JSON.stringify(pairs.map(([one, other], i) => ({ i, one, other })))],
  );
  return byIndex(rows, pairs.length);
}

/** How many of a cell's fits found so many strata. */
export interface StrataCount extends Record<"cell" | "strata" | "fits", number> {
  /** The number of true strata in the data, if it is known. */
  truth: number | null;
}

/** The frequencies of the number of strata. The true strata are the matched estimated ones, and the unmatched true. */
export function strataCounts(db: Db): Promise<StrataCount[]> {
  return db.all(`
    SELECT cell, (strata - unmatched_estimated + unmatched_true)::INTEGER AS truth, strata::INTEGER AS strata,
      count(*)::INTEGER AS fits
    FROM (SELECT cell, strata, unmatched_estimated, unmatched_true FROM fits WHERE strata IS NOT NULL)
    GROUP BY ALL ORDER BY ALL`);
}

/** The first failures in some cells. */
export function firstFailures(
  db: Db,
  cells: { key: string }[],
  limit: number,
): Promise<(Omit<Failure, "key"> & { label: string })[]> {
  return db.all(
    `SELECT label, replicate, kind, message, command FROM failures JOIN cells USING (cell)
    SEMI JOIN ${jsonRows(1, { key: "VARCHAR" })} chosen ON chosen.key = cells.key ORDER BY cell, replicate LIMIT $2`,
    [JSON.stringify(cells.map(({ key }) => ({ key }))), limit],
  );
}

/** The commonest warnings, each with how many fits gave it and the first of them. */
export function commonestWarnings(db: Db, limit: number) {
  return db.all<{ message: string; fits: number; cell: number; replicate: number }>(
    `SELECT message, count(*)::INTEGER AS fits, min(cell) AS cell, first(replicate ORDER BY cell, replicate) AS replicate
    FROM (SELECT DISTINCT cell, replicate, message FROM warnings) GROUP BY message ORDER BY 2 DESC, message LIMIT $1`,
    [limit],
  );
}

/** The mean of one of the named numbers that a cell's method returns. */
export interface NumberMean extends Mean {
  cell: number;
  name: string;
}

export function numberMeans(db: Db): Promise<NumberMean[]> {
  return db.all(`
    SELECT cell, name, ${meanOf("value")}
    FROM numbers WHERE isfinite(value) GROUP BY cell, name ORDER BY cell, name`);
}

/** What users' code said of its language and packages, as JSON, in each run that computed present fits. */
export async function usersSoftware(db: Db): Promise<string[]> {
  const rows = await db.all<{ software: string }>(
    "SELECT DISTINCT software FROM runs SEMI JOIN fits USING (run_id) WHERE software IS NOT NULL ORDER BY software",
  );
  return rows.map(({ software }) => software);
}

type Software = Omit<Run, "run_id" | "command" | "settings" | "software"> & { duckdb: string };

/** The software that computed the present fits, with the first start and the fits of each combination. */
export function contributions(db: Db): Promise<(Software & { fits: number; seconds: number })[]> {
  return db.all(`
    SELECT min(started) AS started, version, engine, node, duckdb, platform, "commit", sum(fits)::INTEGER AS fits, sum(seconds) AS seconds
    FROM (SELECT run_id, count(*) AS fits, sum(seconds) AS seconds FROM fits GROUP BY run_id) LEFT JOIN runs USING (run_id)
    GROUP BY ALL ORDER BY ALL`);
}

/** The full analyses of each cell's first replicate. */
export function analyses(db: Db, limit: number): Promise<{ cell: number; analysis: string }[]> {
  return db.all(
    "SELECT cell, analysis FROM cells JOIN results USING (key) WHERE replicate = 1 AND NOT superseded AND analysis IS NOT NULL ORDER BY cell LIMIT $1",
    [limit],
  );
}
