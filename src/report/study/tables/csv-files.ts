// The CSV files beside a study's page, which have every number that its tables round or leave out.

import { type CellSummary, measured } from "../../../store/aggregates.js";
import type { Coverage } from "../../../store/coverage.js";
import type { Differences } from "../../../store/differences.js";
import type { StudyResults } from "../../../store/study-results.js";
import { type Levelled, levelOn } from "../../../study/grid/levels.js";
import { metricNamesOf } from "../../../study/metrics/metrics.js";
import { performanceMeasureNames } from "../../../study/metrics/performance-measures.js";
import { toCsv } from "../../../table/csv.js";
import type { Value } from "../../../table/table.js";
import { type MeanWithSe, short } from "../numbers.js";
import { MAIN_MEASURES, measureOf } from "./performance.js";
import { asMean } from "./rejections.js";

type Column<Row> = [name: string, of: (row: Row) => Value];

/** Columns that are the rows' own fields. */
const fields = <Name extends string>(...names: Name[]) =>
  names.map((name): Column<Record<Name, Value>> => [name, (row) => row[name]]);

/** The columns of a mean and of its SE. */
function meanColumns<Row>(name: string, meanOf: (row: Row) => MeanWithSe | undefined): Column<Row>[] {
  const part = (row: Row, which: keyof MeanWithSe): Value => {
    const found = meanOf(row);
    return found?.mean == null ? null : short(found[which]);
  };
  return [
    [name, (row) => part(row, "mean")],
    [`${name}_se`, (row) => part(row, "se")],
  ];
}

/** A file whose lines begin with the levels of their cells. */
function csvOf<Row>(
  axes: string[],
  cellOf: (row: Row) => Levelled,
  rows: Row[],
  columns: Column<NoInfer<Row>>[],
): string {
  const all = [...axes.map((axis): Column<Row> => [axis, (row) => levelOn(cellOf(row), axis)]), ...columns];
  return toCsv({ columns: all.map(([name]) => name), rows: rows.map((row) => all.map(([, of]) => of(row))) });
}

/** Every metric's mean and SE. A metric that some fits lack also has its count. */
function summaryColumns({ study, summaries }: StudyResults): Column<CellSummary>[] {
  const metrics = measured(metricNamesOf(study), summaries);
  const isIncomplete = (name: string) => summaries.some(({ fits, means }) => (means.get(name)?.count ?? fits) < fits);
  return [
    ...fields("fits", "failures"),
    ...metrics.flatMap((name) => meanColumns<CellSummary>(name, ({ means }) => means.get(name))),
    ...meanColumns<CellSummary>("failure_rate", ({ failureRate }) => failureRate),
    ...metrics
      .filter(isIncomplete)
      .map((name): Column<CellSummary> => [`${name}_count`, ({ means }) => means.get(name)?.count ?? 0]),
  ];
}

const MEASURES = [...new Set([...MAIN_MEASURES, ...performanceMeasureNames])];

/** The files on a study's cells, by path. One that would have no line is left out. */
export function cellFiles(results: StudyResults): Record<string, string> {
  const { axes, cells } = results.study;
  const file = <Row extends { cell: number }>(name: string, rows: Row[], columns: Column<NoInfer<Row>>[]) =>
    rows.length > 0 && { [`tables/${name}.csv`]: csvOf(axes, ({ cell }) => cells[cell - 1], rows, columns) };
  return {
    ...file("summary", results.summaries, summaryColumns(results)),
    ...file("coverage", results.coverage, [
      ...fields("parameter", "stratum", "truth", "matched", "unmatched"),
      ...MEASURES.flatMap((name) => meanColumns<Coverage>(name, (row) => measureOf(row, name))),
      ...fields("se_count", "interval_count", "pair_count", "wild"),
    ]),
    ...file("tests", results.rejections, [
      ...fields("name", "significance", "tested"),
      ...meanColumns("rejection", asMean),
    ]),
    ...file("strata-counts", results.strataCounts, [
      ["true_strata", ({ truth }) => truth],
      ...fields("strata", "fits"),
    ]),
  };
}

/** A comparison's file. */
export function differencesCsv({ axes, metrics, rows }: Differences): string {
  const columns = metrics.flatMap((name, j): Column<(typeof rows)[number]>[] => [
    ...meanColumns(name, ({ means }: (typeof rows)[number]) => means[j]),
    [`${name}_pairs`, ({ means }) => means[j].count],
  ]);
  return csvOf(axes, (row) => row, rows, columns);
}
