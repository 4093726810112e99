// The report's numbers on estimates and their intervals.

import { groupBy } from "../collections.js";
import { sum } from "../numeric/summaries.js";
import type { PerformanceMeasure } from "../study/metrics/performance-measures.js";
import { columnsOf } from "./columns.js";
import type { Db } from "./database.js";
import { marked, performanceQuery } from "./performance.js";
import { ESTIMATES, nameLiteral } from "./sql.js";
import type { StoredCell, StoredStudy } from "./stored-study.js";

const MOST_ZIP_INTERVALS = 100;
/** A zip plot's intervals are picked from so many replicates at most. More would move none by a visible amount. */
export const MOST_ZIP_REPLICATES = 20_000;

/** Medians need all their values in memory, and so many estimates fit DuckDB's limit with room to spare. */
const MOST_IN_BATCH = 1_200_000;

/** The names in runs whose sizes add up to `most` or less. A larger one stands alone. */
function packed(sizes: [name: string, size: number][], most: number): string[][] {
  const packs: string[][] = [];
  let room = 0;
  for (const [name, size] of sizes) {
    if (size > room || packs.length === 0) {
      packs.push([]);
      room = most;
    }
    packs[packs.length - 1].push(name);
    room -= size;
  }
  return packs;
}

/**
 * SQL conditions that share out these cells' estimates. Cells with the same data stay together, since their precision is
 * compared. If they have too many estimates, they are split by estimand.
 */
export async function estimateBatches(db: Db, cells: StoredCell[], most = MOST_IN_BATCH): Promise<string[]> {
  const dataKeys = new Map(cells.map(({ id, dataKey }) => [id, dataKey]));
  const all = await db.all<{ cell: number; parameter: string; size: number }>(
    `SELECT cell, parameter, count(*)::INTEGER AS size FROM ${ESTIMATES} GROUP BY ALL ORDER BY ALL`,
  );
  const counts = all.flatMap((count) => {
    const dataKey = dataKeys.get(count.cell);
    return dataKey === undefined ? [] : { ...count, dataKey };
  });
  const totals = (rows: typeof counts, by: "dataKey" | "parameter"): [string, number][] =>
    [...groupBy(rows, (row) => row[by])].map(([name, own]) => [name, sum(own.map(({ size }) => size))]);

  return packed(totals(counts, "dataKey"), most).flatMap((keys) => {
    const members = new Set(keys);
    const own = counts.filter(({ dataKey }) => members.has(dataKey));
    const inCells = `cell IN (${[...new Set(own.map(({ cell }) => cell))].join()})`;
    const estimands = packed(totals(own, "parameter"), most);
    if (estimands.length === 1) return inCells;
    return estimands.map((names) => `${inCells} AND parameter IN (${names.map(nameLiteral).join()})`);
  });
}

/** How one cell estimates one parameter. What needs the truth, or a method's SEs or intervals, is null without them. */
export interface Coverage extends Record<PerformanceMeasure | `${PerformanceMeasure}_se`, number | null> {
  cell: number;
  /** Null for a parameter of the whole population. */
  stratum: number | null;
  parameter: string;
  /** Its mean, if it varies. Where it is unknown, the measures take it as 0, so that `bias` is the mean estimate. */
  truth: number | null;
  truth_varies: boolean;
  /** The fits with an estimate, and those without. */
  matched: number;
  unmatched: number;
  /** The estimates with an SE, those with an interval, and the wild ones. */
  se_count: number;
  interval_count: number;
  wild: number;
  /** The cell that its precision is relative to, and the replicates in which both have an estimate. */
  reference: number | null;
  pair_count: number;
}

/** The `coverage` view, without the settings. If no truth is known, it has the whole population's estimates instead. */
export async function coverages(db: Db, study: StoredStudy, mostInBatch?: number): Promise<Coverage[]> {
  const stored = await columnsOf(db, "cells");
  const batches: Coverage[][] = [];
  for (const batch of await estimateBatches(db, study.cells, mostInBatch)) {
    const query = `
      SELECT * EXCLUDE (scored) FROM (${performanceQuery(study, stored, batch)})
      WHERE scored OR stratum IS NULL ORDER BY cell, parameter, stratum`;
    batches.push(await db.all(query));
  }
  const rows = batches.flat().sort((a, b) => a.cell - b.cell);
  const scored = rows.filter(({ truth }) => truth !== null);
  return scored.length > 0 ? scored : rows;
}

/** How many estimates are wild, and the first of them. */
export interface Wild extends Record<"count" | "replicate" | "estimate", number> {
  label: string;
  parameter: string;
  stratum: number | null;
  sd: number | null;
}

/** The wild estimates, if there are any: in all cells, or in those with these ids. */
export async function wildEstimates(db: Db, study: StoredStudy, ids?: number[]): Promise<Wild | undefined> {
  const cells = ids ? [...new Set(ids)].map((id) => study.cells[id - 1]) : study.cells;
  let wild: Wild | undefined;
  for (const batch of cells.length > 0 ? await estimateBatches(db, cells) : []) {
    const [first] = await db.all<Omit<Wild, "label"> & { cell: number }>(`
      WITH ${marked(batch)}, found AS MATERIALIZED (SELECT cell, replicate, parameter, stratum, estimate, sd FROM marked WHERE wild)
      SELECT (SELECT count(*)::INTEGER FROM found) AS count, *
      FROM found ORDER BY cell, replicate, parameter, stratum LIMIT 1`);
    if (!first) continue;
    const { label } = study.cells[first.cell - 1];
    wild = wild ? { ...wild, count: wild.count + first.count } : { ...first, label };
  }
  return wild;
}

/** The cells in which these rows count wild estimates. */
export const wildCellsIn = (rows: Coverage[]): number[] => rows.flatMap(({ cell, wild }) => (wild > 0 ? cell : []));

/** An interval less the truth. `centile` ranks it by its standardised error among those of its cell and parameter. */
export interface ZipInterval extends Record<"cell" | "centile" | "lower" | "upper", number> {
  parameter: string;
  covered: boolean;
}

/** The intervals of a zip plot, pooled over the strata, at evenly spaced ranks. Without an SE, the width stands for it. */
export function zipIntervals(db: Db): Promise<ZipInterval[]> {
  return db.all(`
    SELECT cell, parameter, round(100 * (place - 0.5) / size, 1) AS centile,
      lower - truth AS lower, upper - truth AS upper, covered
    FROM (
      SELECT cell, parameter, lower, upper, truth, covered, count(*) OVER (PARTITION BY cell, parameter) AS size,
        row_number() OVER (
          PARTITION BY cell, parameter ORDER BY abs(estimate - truth) / coalesce(sd, upper - lower), replicate, stratum
        ) AS place
      FROM ${ESTIMATES} WHERE covered IS NOT NULL AND replicate <= ${MOST_ZIP_REPLICATES})
    WHERE (place * ${MOST_ZIP_INTERVALS} + size // 2) // size > ((place - 1) * ${MOST_ZIP_INTERVALS} + size // 2) // size
    ORDER BY cell, parameter, place`);
}

/** The share of a cell's intervals for a parameter that cover, over all its strata. */
export interface PooledCoverage extends Record<"cell" | "intervals" | "replicates" | "coverage", number> {
  parameter: string;
  se: number | null;
}

/** The strata of one replicate share a data set and a partition, so the SE takes the replicate as its unit. */
export async function pooledCoverages(db: Db, rows: Coverage[]): Promise<PooledCoverage[]> {
  const stratified = new Set(rows.filter(({ stratum }) => stratum !== null).map(({ parameter }) => parameter));
  const unpooled = rows.flatMap(({ cell, parameter, coverage, coverage_se: se, interval_count: intervals }) =>
    coverage === null || stratified.has(parameter)
      ? []
      : { cell, parameter, coverage, se, intervals, replicates: intervals },
  );
  if (stratified.size === 0) return unpooled;
  const pooled = await db.all<PooledCoverage>(`
    WITH counts AS (
      SELECT cell, parameter, sum(covered::INTEGER)::DOUBLE AS hits, count(*)::DOUBLE AS tries
      FROM ${ESTIMATES} WHERE covered IS NOT NULL AND parameter IN (${[...stratified].map(nameLiteral).join()})
      GROUP BY cell, parameter, replicate),
    shares AS (SELECT cell, parameter, sum(hits) / sum(tries) AS coverage FROM counts GROUP BY cell, parameter)
    SELECT cell, parameter, coverage, sum(tries)::INTEGER AS intervals, count(*)::INTEGER AS replicates,
      stddev_samp(hits - coverage * tries) * sqrt(count(*)) / sum(tries) AS se
    FROM counts JOIN shares USING (cell, parameter) GROUP BY cell, parameter, coverage ORDER BY cell, parameter`);
  return [...unpooled, ...pooled];
}
