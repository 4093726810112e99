// A study's tables of means, of single replicates, of failures and warnings, of expectations and of settings.

import { extent, rounded } from "../../../numeric/summaries.js";
import type { CellSummary, NumberMean } from "../../../store/aggregates.js";
import type { Judged } from "../../../store/expectations.js";
import type { StoredStudy } from "../../../store/stored-study.js";
import { MOST_LISTED, type StudyResults } from "../../../store/study-results.js";
import { levelsOn } from "../../../study/grid/levels.js";
import { type MetricName, metricOf } from "../../../study/metrics/metrics.js";
import { fromRecords, type Table } from "../../../table/table.js";
import { counted, fixed } from "../../../text.js";
import { type Block, type Blocks, folded, type Some, table } from "../../page/document.js";
import { contrastOf, rowsByCell } from "../layout.js";
import { commonDigits, countNote, type MeanWithSe, withCount, withSe } from "../numbers.js";
import type { Page } from "../page.js";
import { type MethodTable, MOST_TABLE_ROWS, methodTable } from "./method-table.js";

/** With one method, its metrics stand side by side. */
function metricsTable(page: Page, summaries: CellSummary[], metrics: MetricName[]): Block {
  const { study, names } = page;
  const columnOf = (name: MetricName) => summaries.flatMap(({ means }) => means.get(name) ?? []);
  const digits = metrics.map((name) => commonDigits(columnOf(name), metricOf(study, name).digits));
  const rows = summaries
    .slice(0, MOST_TABLE_ROWS)
    .map(({ cell, fits, means }) => [
      ...names.levels(study.cells[cell - 1], study.axes),
      fits,
      ...metrics.map((name, j) => withCount(means.get(name) ?? { mean: null, se: null }, digits[j], fits)),
    ]);
  const columns = [...study.axes.map((axis) => names.axis(axis)), "fits", ...metrics.map((name) => names.metric(name))];
  const caption = `Means ± 1 Monte Carlo SE.${countNote(rows)}`;
  const cut = summaries.length > rows.length && `These are the first ${rows.length} of ${summaries.length} rows.`;
  return page.table(["means"], study.axes.length, { columns, rows }, caption, cut);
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
      entriesOf: ({ id }) => summaries[id - 1].means.get(metric),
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
  const rows = expectations.map((row) => ({
    slice: row.slice.replaceAll(",", ", "),
    metric: names.metric(row.expectation.metric),
    expected: allowedRange(row),
    "mean ± SE": withSe(row, metricOf(study, row.expectation.metric).digits),
    fits: row.count,
    verdict: outcomeWords(row),
  }));
  return fromRecords(rows);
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

/** Each metric's values by replicate, in a row for each cell: for a few replicates that mean something each, as folds do. */
export function replicatesTable(page: Page, columns: StudyResults["byReplicate"]): Block[] {
  const { study, names } = page;
  const { axes } = study;
  const cells = study.cells.filter(({ id }) => columns.some(({ byCell }) => byCell.has(id)));
  if (cells.length === 0) return [];

  const written = (metric: string, value: number | undefined): string | null => {
    if (value === undefined) return "–";
    return fixed(value, Number.isInteger(value) ? 0 : metricOf(study, metric).digits);
  };
  const rows = cells.slice(0, MOST_TABLE_ROWS).map((cell) => [
    ...names.levels(cell, axes),
    ...columns.map(({ metric, byCell }) => {
      const values = byCell.get(cell.id);
      const length = Math.min(cell.last, MOST_LISTED);
      return Array.from({ length }, (_, i) => written(metric, values?.[i])).join(", ");
    }),
  ]);

  const isCut = cells.length > MOST_TABLE_ROWS || cells.some(({ last }) => last > MOST_LISTED);
  const cut = `At most ${MOST_LISTED} replicates of ${MOST_TABLE_ROWS} cells are shown; the view "fits" has all.`;
  const headings = [...axes.map((axis) => names.axis(axis)), ...columns.map(({ metric }) => names.metric(metric))];
  const caption = "The values of replicates 1, 2 and so on, in that order. A dash stands for no value.";
  return [page.table(["replicates"], axes.length, { columns: headings, rows }, caption, isCut && cut)];
}

/** For failures and for warnings, if there are any: each method's rate, and what the fits said. */
export function troubleBlocks(page: Page, { study, summaries, failures, warnings }: StudyResults): Blocks {
  const rates = (quantity: string, caption: string, rateOf: (summary: CellSummary) => Some<MeanWithSe>): Block[] =>
    methodTable(page, {
      file: [quantity],
      quantity,
      caption,
      digits: 2,
      entriesOf: ({ id }) => rateOf(summaries[id - 1]),
    });
  const said = (summary: string, view: string, contents: Table): Block[] =>
    folded(summary, table(contents, `The store's \`${view}\` view has all.`));

  const allowed = study.allowFailures ? ` The study allows a share of ${study.allowFailures} in a cell.` : "";
  const ofFailures = `The share of the fits that failed, ± 1 Monte Carlo SE.${allowed}`;
  const ofWarnings = "The share of the finished fits that gave a warning, ± 1 Monte Carlo SE.";
  return [
    failures.length > 0 && [
      rates("Failure rate", ofFailures, ({ failureRate }) => failureRate.mean !== null && failureRate),
      said("The first failures, and how to replay them", "failures", {
        columns: ["cell", "replicate", "kind", "message", "replay"],
        rows: failures.map(({ label, replicate, kind, message, command }) => [
          label,
          replicate,
          kind,
          message,
          command,
        ]),
      }),
    ],
    warnings.length > 0 && [
      rates("Warning rate", ofWarnings, ({ means }) => means.get("warned")),
      said("The commonest warnings", "warnings", {
        columns: ["warning", "fits", "first in the cell", "replicate"],
        rows: warnings.map(({ message, fits, cell, replicate }) => [
          message,
          fits,
          study.cells[cell - 1].label,
          replicate,
        ]),
      }),
    ],
  ];
}
