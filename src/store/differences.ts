import { pairsOf } from "../study/grid/comparison.js";
import { differingAxes, type Levelled, levelOn } from "../study/grid/levels.js";
import { inSlice } from "../study/grid/slices.js";
import { derivedName, significanceOf } from "../study/metrics/derived-metrics.js";
import { leadingMetrics, type MetricName, metricOf } from "../study/metrics/metrics.js";
import type { Comparison } from "../study/study.js";
import { type Mean, pairedMeans } from "./aggregates.js";
import type { Db } from "./database.js";
import { type Source, sourceOf, spelledOut, targetsIn, usualDerived, whyEmpty } from "./metric-values.js";
import type { StoredCell, StoredStudy } from "./stored-study.js";

/** The estimands, and the tests, that are compared where a study does not choose. */
const MOST_COMPARED = 4;

/** One comparison's results. */
export type Differences = Awaited<ReturnType<typeof readDifferences>>;

async function metricsToCompare(
  db: Db,
  study: StoredStudy,
  comparison: Comparison,
  cells: StoredCell[],
): Promise<MetricName[]> {
  const { metrics, ofTests } = comparison;
  if (ofTests)
    return metrics.length > 0
      ? metrics
      : significanceOf(study).map((significance) => derivedName({ measure: "rejection", significance }));
  if (metrics.length > 0) return spelledOut(db, study, metrics, cells);
  return [...usualDerived(study, await targetsIn(db, cells), MOST_COMPARED, true), ...leadingMetrics(study)];
}

/** Where the values of the two sides come from. */
function sourcesOf(study: StoredStudy, { ofTests, levels }: Comparison, metric: MetricName): Source[] {
  const { derived } = metricOf(study, metric);
  return levels.map((level) => (ofTests && derived ? { ...derived, name: String(level) } : sourceOf(study, metric)));
}

/** The paired differences of a comparison. */
export async function readDifferences(db: Db, study: StoredStudy, comparison: Comparison) {
  const pairs = comparison.ofTests
    ? inSlice(study.cells, comparison.where).map((cell) => [cell, cell])
    : pairsOf(study.cells, comparison);
  const [inFirst, inSecond] = [pairs.map(([first]) => first), pairs.map(([, second]) => second)].map((side) =>
    differingAxes(side, study.axes),
  );
  const axes = study.axes.filter((axis) => inFirst.includes(axis) || inSecond.includes(axis));

  const ids = pairs.map(([first, second]): [number, number] => [first.id, second.id]);
  const columns: { metric: MetricName; means: Mean[] }[] = [];
  const lacking: string[] = [];
  for (const metric of await metricsToCompare(db, study, comparison, pairs.flat())) {
    const [first, second] = sourcesOf(study, comparison, metric);
    const means = await pairedMeans(db, ids, first, second);
    if (means.some(({ count }) => count > 0)) columns.push({ metric, means });
    else if (comparison.metrics.length > 0 || comparison.ofTests)
      lacking.push(`No pair of fits has ${metric}.`, ...(await whyEmpty(db, [first, second])));
  }

  const rows = pairs.map((pair, i): Levelled & { means: Mean[] } => ({
    settings: Object.fromEntries(axes.map((axis) => [axis, levelOn(pair[inFirst.includes(axis) ? 0 : 1], axis)])),
    means: columns.map(({ means }) => means[i]),
  }));
  const averages = Object.entries(comparison.averages ?? {}).map(([slice, where]) => ({
    slice,
    members: rows.filter((_, i) => inSlice(pairs[i], where).length > 0),
  }));
  return {
    comparison,
    /** The ids of the cells that are paired. */
    cells: ids.flat(),
    /** Those of its metrics that there are differences of. */
    metrics: columns.map(({ metric }) => metric),
    /** Sentences on the metrics that were asked for, and that no pair has. */
    lacking: [...new Set(lacking)],
    /** The axes that tell the pairs apart. */
    axes,
    /** For each pair of cells, its levels on those axes and a mean difference for each of those metrics. */
    rows,
    /** The name of each slice to average over, and those of the rows that have a cell in it. */
    averages,
  };
}
