// The numbers of the small tables that a run ends with.

import { groupBy } from "../collections.js";
import { sum } from "../numeric/summaries.js";
import { keyOn } from "../study/grid/levels.js";
import { leadingMetrics, metricOf } from "../study/metrics/metrics.js";
import { cellSummaries, type Mean, measured, numberMeans, sliceMeans } from "./aggregates.js";
import { coverages, wildCellsIn, wildEstimates } from "./coverage.js";
import type { Db } from "./database.js";
import { rejections } from "./rejections.js";
import { readStudy, type StoredCell } from "./stored-study.js";

const MOST_ROWS = 24;
const MOST_METRICS = 7;
/** The axes that are the last to be averaged over. */
const LEADING = ["generator", "dataset", "variant", "model"];

/** Means over groups of cells. */
export type Overview = Awaited<ReturnType<typeof readOverview>>;

/** The means of the cells with these labels. It averages over axes until the rows fit a screen. */
export async function readOverview(db: Db, labels: Set<string>) {
  const study = await readStudy(db);
  const summaries = await cellSummaries(db, study, [study.replicates.target?.metric ?? []].flat());
  const total = (cells: StoredCell[], what: "fits" | "failures"): number =>
    sum(cells.map(({ id }) => summaries[id - 1][what]));
  const cells = study.cells.filter(
    (cell) => labels.has(cell.label) && total([cell], "fits") + total([cell], "failures") > 0,
  );

  const all = study.axes;
  const ordered = [...LEADING.filter((axis) => all.includes(axis)), ...all.filter((axis) => !LEADING.includes(axis))];
  const axes = [...ordered];
  const groupsNow = (): StoredCell[][] => [...groupBy(cells, (cell) => keyOn(cell, axes)).values()];
  while (groupsNow().length > MOST_ROWS) axes.pop();
  const groups = groupsNow();

  const usual = [...leadingMetrics(study), "strata"];
  const asked = (study.layout.metrics ?? []).filter((name) => !usual.includes(name) && !metricOf(study, name).derived);
  const metrics = measured([...asked, ...usual], summaries).slice(0, MOST_METRICS);
  const slices = groups.map((group) => group.map(({ id }) => id));
  const columns: Mean[][] = [];
  for (const metric of metrics) columns.push(await sliceMeans(db, slices, metric));

  const rows = groups.map((group, i) => ({
    cell: group[0],
    fits: total(group, "fits"),
    failures: total(group, "failures"),
    means: columns.map((column) => column[i]),
  }));
  const ids = new Set(cells.map(({ id }) => id));
  const ofCells = <Row extends { cell: number }>(all: Row[]): Row[] => all.filter(({ cell }) => ids.has(cell));
  const coverage = ofCells(await coverages(db, study));
  return {
    study,
    summaries,
    /** The summaries of the cells that it is about. The lists that follow are of those cells too. */
    shown: ofCells(summaries),
    coverage,
    wild: await wildEstimates(db, study, wildCellsIn(coverage)),
    rejections: ofCells(await rejections(db, study)),
    numbers: metrics.length === 0 ? ofCells(await numberMeans(db)) : [],
    /** The axes that tell the rows apart, and those that the rows average over. */
    axes,
    averaged: ordered.slice(axes.length),
    metrics,
    rows,
  };
}
