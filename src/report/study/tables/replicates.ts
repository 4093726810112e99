// A table of single fits, for a study whose few replicates mean something each, as folds do.

import { MOST_LISTED, type StudyResults } from "../../../store/study-results.js";
import { metricOf } from "../../../study/metrics/metrics.js";
import { fixed } from "../../../text.js";
import type { Block } from "../../page/document.js";
import type { Page } from "../page.js";
import { MOST_TABLE_ROWS } from "./method-table.js";

/** A row for each cell that has any of the metrics, in which each metric's values are listed by replicate. */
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
  const cut = isCut
    ? ` At most ${MOST_LISTED} replicates of ${MOST_TABLE_ROWS} cells are shown; the view "fits" has all.`
    : "";
  const headings = [...axes.map((axis) => names.axis(axis)), ...columns.map(({ metric }) => names.metric(metric))];
  const caption = `The values of replicates 1, 2 and so on, in that order. A dash stands for no value.${cut}`;
  return [page.table(["replicates"], axes.length, { columns: headings, rows }, caption)];
}
