// A study's tables of means, of expectations and of settings.

import { extent, rounded } from "../../../numeric/summaries.js";
import type { CellSummary, NumberMean } from "../../../store/aggregates.js";
import type { Judged } from "../../../store/expectations.js";
import type { StoredStudy } from "../../../store/stored-study.js";
import { levelsOn } from "../../../study/grid/levels.js";
import { type MetricName, metricOf } from "../../../study/metrics/metrics.js";
import type { Table } from "../../../table/table.js";
import { counted } from "../../../text.js";
import type { Block } from "../../page/document.js";
import { contrastOf, rowsByCell } from "../layout.js";
import { commonDigits, countNote, withCount, withSe } from "../numbers.js";
import type { Page } from "../page.js";
import { type MethodTable, MOST_TABLE_ROWS, methodTable } from "./method-table.js";

/** With one method, its metrics stand side by side. */
function metricsTable(page: Page, summaries: CellSummary[], metrics: MetricName[]): Block {
  const { study, names } = page;
  const digits = metrics.map((name) => {
    const column = summaries.flatMap(({ means }) => means.get(name) ?? []);
    return commonDigits(column, metricOf(study, name).digits);
  });
  const rows = summaries
    .slice(0, MOST_TABLE_ROWS)
    .map(({ cell, fits, means }) => [
      ...names.levels(study.cells[cell - 1], study.axes),
      fits,
      ...metrics.map((name, j) => withCount(means.get(name) ?? { mean: null, se: null }, digits[j], fits)),
    ]);
  const columns = [...study.axes.map((axis) => names.axis(axis)), "fits", ...metrics.map((name) => names.metric(name))];
  const cut =
    summaries.length > MOST_TABLE_ROWS ? ` These are the first ${MOST_TABLE_ROWS} of ${summaries.length} rows.` : "";
  return page.table(
    ["means"],
    study.axes.length,
    { columns, rows },
    `Means ± 1 Monte Carlo SE.${countNote(rows)}${cut}`,
  );
}

/** A table for each metric with the methods in columns, and one of the counts of fits if those differ. */
export function meansTables(page: Page, summaries: CellSummary[], metrics: MetricName[]): Block[] {
  const { study, names } = page;
  if (metrics.length === 0) return [];
  if (contrastOf(study).methods.length === 0) return [metricsTable(page, summaries, metrics)];

  const tables = metrics.flatMap((metric) => {
    const means = summaries.flatMap((summary) => summary.means.get(metric) ?? []);
    const error = means.some(({ se }) => se !== null) ? ", ± 1 Monte Carlo SE" : "";
    return methodTable(page, {
      file: [metric],
      quantity: names.metric(metric),
      caption: `${names.metric(metric)}: means of ${counted(page.mostFits, "fit")}${error}.`,
      digits: metricOf(study, metric).digits,
      entriesOf: ({ id }) => [summaries[id - 1].means.get(metric) ?? []].flat(),
    });
  });
  const [fewest, most] = extent(summaries.map(({ fits }) => fits));
  if (fewest === most) return tables;
  const counts = methodTable(page, {
    file: ["fits"],
    quantity: "fits",
    caption: "The fits that each cell has.",
    digits: 0,
    entriesOf: ({ id }) => [{ mean: summaries[id - 1].fits, se: null }],
  });
  return [...tables, ...counts];
}

/** The means of the named numbers that methods return. Each has the decimals that its own SE calls for. */
export function numbersTable(numbers: NumberMean[], mostFits: number): MethodTable {
  const rowsOf = rowsByCell(numbers);
  return {
    file: ["numbers"],
    quantity: "mean",
    caption: `The numbers that the methods return: means of ${counted(mostFits, "fit")}, ± 1 Monte Carlo SE.`,
    digits: 3,
    keyNames: ["number"],
    entriesOf: (cell) => rowsOf(cell).map(({ name, ...mean }) => ({ keys: [name], ...mean })),
  };
}

/** The range that an expectation allows. It is not written with ±, which on a page always stands before an SE. */
function allowedRange({ min, max }: Judged): string {
  const [low, high] = [rounded(min, 12), rounded(max, 12)];
  if (low === -Infinity) return `at most ${high}`;
  if (high === Infinity) return `at least ${low}`;
  return low === high ? `${low}` : `${low} to ${high}`;
}

function outcomeWords({ holds, complete, count }: Judged): string {
  if (count === 0) return "no value";
  if (!complete) return `incomplete; ${holds ? "inside" : "outside"} so far`;
  return holds ? "holds" : "FAILS";
}

export function expectationsTable({ study, names }: Page, expectations: Judged[]): Table {
  return {
    columns: ["slice", "metric", "expected", "mean ± SE", "fits", "verdict"],
    rows: expectations.map((row) => [
      row.slice.replaceAll(",", ", "),
      names.metric(row.expectation.metric),
      allowedRange(row),
      withSe(row, metricOf(study, row.expectation.metric).digits),
      row.count,
      outcomeWords(row),
    ]),
  };
}

/** Every setting and parameter that applies, with its levels. */
export function settingsTable({ cells, seed }: StoredStudy): Table {
  const rows = Object.keys(cells[0].settings).map((name) => [name, levelsOn(cells, name).join(", ")]);
  return { columns: ["setting", "levels"], rows: [["seed", seed], ...rows.filter(([, levels]) => levels)] };
}

/** A sentence on the finished cells whose SE is still above the study's target, if there are any. */
export function missedTarget({ replicates: { target } }: StoredStudy, summaries: CellSummary[]): string[] {
  if (!target) return [];
  const finished = summaries.filter(({ fits, failures, planned }) => fits + failures >= planned);
  const missed = finished.filter(({ means }) => (means.get(target.metric)?.se ?? 0) > target.se).length;
  return missed > 0 ? [`${counted(missed, "cell")} reached the most replicates without meeting the target SE.`] : [];
}
