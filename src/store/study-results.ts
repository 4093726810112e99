// Everything that a study's report shows, read in one go, so that the store is free again before anything is drawn.

import { leadingMetrics, type MetricName } from "../study/metrics/metrics.js";
import * as query from "./aggregates.js";
import { coverages, pooledCoverages, wildCellsIn, wildEstimates, zipIntervals } from "./coverage.js";
import type { Db } from "./database.js";
import { type Differences, readDifferences } from "./differences.js";
import { judgeExpectations } from "./expectations.js";
import { sourceOf, spelledOut, valuesByCell } from "./metric-values.js";
import { rejections } from "./rejections.js";
import { readStudy, type StoredStudy } from "./stored-study.js";

const MOST_FAILURES = 50;
const MOST_WARNINGS = 10;
const MOST_ANALYSES = 24;
/** The replicates of a cell that a page lists one by one. */
export const MOST_LISTED = 10;

/** A study's numbers, aggregated over its replicates. */
export type StudyResults = Awaited<ReturnType<typeof readResults>>;

/** The metrics that get a table where a study does not choose. Time is worth one when methods of its own compete. */
function tabulatedMetrics(study: StoredStudy): MetricName[] {
  const competes = Object.keys(study.parts?.methods ?? {}).length > 0;
  const further = ["strata", "right_strata", "brier", "oracle_rand", "censored_share", "ess"];
  return [...leadingMetrics(study), ...(study.layout.metrics ?? []), ...further, ...(competes ? ["seconds"] : [])];
}

/** Reads the numbers of the study that a store holds. */
export async function readResults(db: Db) {
  const study = await readStudy(db);
  const { metrics, tableMetrics = tabulatedMetrics(study), byReplicate: listed = [] } = study.layout;
  const inFull = (names: MetricName[]): Promise<MetricName[]> => spelledOut(db, study, names, study.cells);
  // A metric that is asked for, to be drawn or to have a target SE, gets its table too.
  const target = [study.replicates.target?.metric ?? []].flat();
  const tabulated = [...new Set(await inFull([...tableMetrics, ...(metrics ?? []), ...target]))];
  const summaries = await query.cellSummaries(db, study, [...tabulated, ...target]);
  const coverage = await coverages(db, study);

  const boxes: [MetricName, query.Box[]][] = [];
  for (const metric of query.measured(await inFull(metrics ?? leadingMetrics(study)), summaries))
    boxes.push([metric, await query.boxes(db, sourceOf(study, metric))]);

  const differences: Differences[] = [];
  for (const comparison of study.comparisons) differences.push(await readDifferences(db, study, comparison));

  const byReplicate = [];
  for (const metric of await inFull(listed))
    byReplicate.push({ metric, byCell: await valuesByCell(db, sourceOf(study, metric), MOST_LISTED) });

  return {
    study,
    summaries,
    /** The metrics that get a table of means. */
    tableMetrics: query.measured(tabulated, summaries),
    /** The metrics that are drawn, each with its boxes. */
    boxes,
    differences,
    byReplicate,
    expectations: await judgeExpectations(db, study),
    strataCounts: await query.strataCounts(db),
    coverage,
    wild: await wildEstimates(db, study, wildCellsIn(coverage)),
    rejections: await rejections(db, study),
    pooledCoverage: await pooledCoverages(db, coverage),
    intervals: await zipIntervals(db),
    analyses: await query.analyses(db, MOST_ANALYSES),
    failures: await query.firstFailures(db, study.cells, MOST_FAILURES),
    warnings: await query.commonestWarnings(db, MOST_WARNINGS),
    numbers: await query.numberMeans(db),
    software: await query.usersSoftware(db),
    contributions: await query.contributions(db),
  };
}
