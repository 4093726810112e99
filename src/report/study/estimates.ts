// The section on estimates: their bias, their spread, and the coverage of their intervals.

import type { Coverage } from "../../store/coverage.js";
import type { StudyResults } from "../../store/study-results.js";
import { type PerformanceMeasure, performanceMeasures } from "../../study/metrics/performance-measures.js";
import { attempted, type Block, folded, prose, section, text } from "../page/document.js";
import { dotFigures } from "./figures/dots.js";
import { meansGroups } from "./figures/means.js";
import type { Quantity } from "./figures/quantity.js";
import { zipFigures } from "./figures/zip.js";
import { nominalOf, numericAxisOf } from "./layout.js";
import { type Figure, foldedAfter, type Page } from "./page.js";
import { methodTable } from "./tables/method-table.js";
import {
  byEstimand,
  MAIN_MEASURES,
  measureOf,
  measuresShown,
  measuresWithin,
  measureTable,
  performanceTable,
} from "./tables/performance.js";

const MOST_ESTIMANDS = 12;
const ESTIMANDS_IN_VIEW = 2;
/** More cells than these are easier to read as lines, if the study has a numeric axis. */
const MOST_IN_A_COLUMN = 36;
const MOST_FIGURES = 4;
/** The rows of a table that a reader takes in. */
const MOST_IN_VIEW = 48;

/** Bias and coverage with their intervals, for one estimand of the whole population. */
function biasAndCoverage(page: Page, rows: Coverage[]): Figure[] {
  const { study, names } = page;
  const [{ parameter }] = rows;
  const byCell = new Map(rows.map((row) => [row.cell, row]));
  const nominal = [...new Set(rows.map(({ cell }) => nominalOf(study, study.cells[cell - 1])))];
  const quantityOf = (name: PerformanceMeasure, guides: number[]): Quantity => ({
    name: `${name} ${parameter}`,
    title: `${performanceMeasures[name].title} of ${names.estimand(parameter)}`,
    digits: 3,
    isShare: name === "coverage",
    guides,
    meanOf({ id }) {
      const row = byCell.get(id);
      return row && row[name] !== null ? measureOf(row, name) : undefined;
    },
  });
  const quantities = [quantityOf("bias", [0]), quantityOf("coverage", nominal)];
  const note = " Dashed lines mark no bias and the nominal coverage.";

  const x = rows.length > MOST_IN_A_COLUMN ? numericAxisOf(study, 3) : undefined;
  const lines = quantities.flatMap((quantity) => (x ? meansGroups(page, quantity, x) : []));
  if (lines.length > 0 && lines.length <= MOST_FIGURES && lines.every(({ whole }) => whole)) {
    const figures = lines.flatMap((group) => group.figures());
    return figures.map((figure) => ({ ...figure, caption: figure.caption + note }));
  }
  const title = `Bias and coverage of ${names.estimand(parameter)}`;
  return dotFigures(page, ["bias-coverage", parameter], title, quantities, note);
}

/** An estimand's table. If that is long, it has the main measures, and the whole is folded away. */
function performanceBlocks(page: Page, rows: Coverage[]): Block[] {
  const main = measuresWithin(page, rows, MOST_IN_VIEW);
  const whole = methodTable(page, performanceTable(page, rows));
  if (main.length === measuresShown(rows).length) return whole;
  const file = ["main-measures", rows[0].parameter];
  const brief = methodTable(page, { ...performanceTable(page, rows, main), file });
  return [...brief, ...folded("The same table with every measure", whole)];
}

/** An estimand's table, its plots of bias and coverage, and its zip plots. */
function estimandParts(page: Page, results: StudyResults, rows: Coverage[], leads: boolean) {
  const { parameter } = rows[0];
  const symbol = page.names.estimand(parameter);
  const drawn = (what: string, make: () => Figure[]): Block[] =>
    attempted(`The ${what} of ${symbol}`, () => make().map((figure) => page.figure(figure)));
  const whole = rows.filter(({ stratum, truth }) => stratum === null && truth !== null);
  return {
    symbol,
    table: leads ? performanceBlocks(page, rows) : methodTable(page, performanceTable(page, rows)),
    plots: whole.length > 0 && drawn("bias and coverage", () => biasAndCoverage(page, whole)),
    zips: drawn("zip plot", () => zipFigures(page, results, parameter)),
  };
}

/** The section, if any fit gave an estimate. Unless estimates are what the study `leads` with, it shows only coverage. */
export function estimatesBlocks(page: Page, results: StudyResults, leads: boolean): Block[] {
  const { coverage } = results;
  if (coverage.length === 0) return [];
  const estimands = byEstimand(coverage);
  const parts = estimands.slice(0, MOST_ESTIMANDS).map((rows) => estimandParts(page, results, rows, leads));
  const tables = MAIN_MEASURES.flatMap((name) => methodTable(page, measureTable(page, coverage, name)));
  const note = prose(
    coverage.some(({ unmatched }) => unmatched > 0) &&
      `Some fits gave no estimate${leads ? "" : ", as when no stratum matched a true one"}, and the measures leave them out.`,
    estimands.length > MOST_ESTIMANDS && `Only the first ${MOST_ESTIMANDS} of ${estimands.length} estimands are drawn.`,
    "tables/coverage.csv has every measure.",
  );
  const title = coverage[0].truth === null ? "Estimates" : "Bias and coverage";

  if (leads) {
    const each = parts.map(({ symbol, table, plots, zips }, i) =>
      i < ESTIMANDS_IN_VIEW ? [table, plots, zips] : folded(`The estimates of ${symbol}`, [table, plots, zips]),
    );
    return section(title, [each, folded("Each measure in a table of its own", tables), text(note)]);
  }
  const zips = parts.flatMap((part) => part.zips);
  const inFull = parts.map(({ table, plots }) => [table, plots]);
  return section(title, [
    text(note),
    foldedAfter(ESTIMANDS_IN_VIEW, "zip plot", zips),
    tables[0],
    folded("The other measures", tables.slice(1)),
    folded("Each estimand, with all its measures", inFull),
  ]);
}
