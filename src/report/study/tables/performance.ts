// Tables of the performance of estimates.

import { groupBy } from "../../../collections.js";
import { rounded } from "../../../numeric/summaries.js";
import type { Mean } from "../../../store/aggregates.js";
import { type Coverage, wildCellsIn } from "../../../store/coverage.js";
import {
  type PerformanceMeasure,
  performanceMeasureNames,
  performanceMeasures,
} from "../../../study/metrics/performance-measures.js";
import { counted } from "../../../text.js";
import { prose } from "../../page/document.js";
import { fitAxesOf, rowsByCell } from "../layout.js";
import type { Wording } from "../names.js";
import { type MethodTable, type TableEntry, tabulate } from "./method-table.js";

const WILD = "Wild estimates";
const MEAN_ESTIMATE = "Mean estimate";

/** A row's value of a measure, and whether wild estimates may have moved it far. */
export function measureOf(row: Coverage, name: PerformanceMeasure): Mean & { wild: boolean } {
  const { count = "matched", kind, needsTruth } = performanceMeasures[name];
  const mean = needsTruth && row.truth === null ? null : row[name];
  return { mean, se: row[`${name}_se`], count: row[count], wild: row.wild > 0 && !kind };
}

/** The measures that are worth a line for these rows. */
export function measuresShown(rows: Coverage[]): PerformanceMeasure[] {
  return performanceMeasureNames.filter((name) => {
    if (performanceMeasures[name].kind === "median" && !rows.some(({ wild }) => wild > 0)) return false;
    if (name === "relative_precision" && rows.every(({ cell, reference }) => (reference ?? cell) === cell))
      return false;
    return rows.some((row) => measureOf(row, name).mean !== null);
  });
}

/** The measures to fall back on where all would make too long a table. */
const FEWER: PerformanceMeasure[][] = [
  ["bias", "coverage", "empirical_se", "model_se", "median_bias"],
  ["bias", "coverage"],
];

/** As many of those measures as keep an estimand's table within so many rows, or else the fewest. */
export function measuresWithin(wording: Wording, rows: Coverage[], room: number): PerformanceMeasure[] {
  const all = measuresShown(rows);
  const choices = [all, ...FEWER.map((names) => all.filter((name) => names.includes(name)))];
  const lengthOf = (names: PerformanceMeasure[]): number =>
    tabulate(wording, performanceTable(wording, rows, names))?.table.rows.length ?? 0;
  return choices.find((names) => lengthOf(names) <= room) ?? choices[choices.length - 1];
}

/** The rows of each estimand. */
export const byEstimand = (rows: Coverage[]): Coverage[][] => [...groupBy(rows, ({ parameter }) => parameter).values()];

function truthWords(rows: Coverage[]): string {
  const [{ truth }] = rows;
  if (truth === null) return ", whose true value is not known";
  if (rows.some((row) => row.truth_varies)) return ", each against its own replicate's true value";
  return rows.every((row) => row.truth === truth) ? `, whose true value is ${rounded(truth, 6)}` : "";
}

function referenceWords({ study, names }: Wording, rows: Coverage[]): string {
  const axes = fitAxesOf(study);
  const [name, other] = new Set(
    rows.flatMap(({ reference }) => (reference ? names.heading(study.cells[reference - 1], axes) : [])),
  );
  return `The gain in precision is over ${other === undefined ? name : "the method whose own gain is 0"}.`;
}

/** One estimand's table in the layout of Morris, White and Crowther: measures, then conditions, and methods in columns. */
export function performanceTable(wording: Wording, rows: Coverage[], chosen = measuresShown(rows)): MethodTable {
  const rowsOf = rowsByCell(rows);
  const stratified = rows.some(({ stratum }) => stratum !== null);
  const wildCells = new Set(wildCellsIn(rows));
  const hasWild = wildCells.size > 0;
  const entriesOf = (row: Coverage): TableEntry[] => {
    const keys = stratified ? [row.stratum] : [];
    const entries = chosen.map((name): TableEntry => {
      const { wild, ...mean } = measureOf(row, name);
      const [measure, isRelative] = [performanceMeasures[name].title, name === "relative_precision"];
      if (isRelative && row.reference === row.cell) return { measure, mean: 0, se: null, digits: 0 };
      return { measure, ...mean, wild: wild || (isRelative && wildCells.has(row.reference ?? 0)) };
    });
    if (hasWild) entries.push({ measure: WILD, mean: row.wild, se: null, digits: 0 });
    const estimate = { mean: row.bias, se: row.bias_se, count: row.matched, wild: row.wild > 0 };
    if (row.truth === null) entries.push({ measure: MEAN_ESTIMATE, ...estimate });
    return entries.filter(({ mean }) => mean !== null).map((entry) => ({ ...entry, keys }));
  };

  const titlesOf = (medians: boolean): string[] =>
    chosen
      .filter((name) => (performanceMeasures[name].kind === "median") === medians)
      .map((name) => performanceMeasures[name].title);
  const { parameter } = rows[0];
  return {
    file: ["performance", parameter],
    quantity: "value",
    caption: prose(
      `Estimates of ${wording.names.estimand(parameter)}${truthWords(rows)}: measures of ${counted(wording.mostFits, "fit")}, ± 1 Monte Carlo SE.`,
      chosen.includes("relative_precision") && referenceWords(wording, rows),
      hasWild && "A star marks a measure that wild estimates may have moved far.",
    ),
    measures: [MEAN_ESTIMATE, ...titlesOf(false), WILD, ...titlesOf(true)],
    mayTurn: true,
    keyNames: stratified ? ["stratum"] : [],
    entriesOf: (cell) => rowsOf(cell).flatMap(entriesOf),
  };
}

/** One measure's table, for all the estimands. */
export function measureTable({ names, mostFits }: Wording, rows: Coverage[], name: PerformanceMeasure): MethodTable {
  const rowsOf = rowsByCell(rows);
  const stratified = rows.some(({ stratum }) => stratum !== null);
  const { title } = performanceMeasures[name];
  const hasStars = rows.some((row) => measureOf(row, name).wild);
  return {
    file: [name],
    quantity: title,
    caption: `${title}, from ${counted(mostFits, "fit")}, ± 1 Monte Carlo SE.${hasStars ? " A star marks wild estimates." : ""}`,
    keyNames: stratified ? ["parameter", "stratum"] : ["parameter"],
    entriesOf: (cell) =>
      rowsOf(cell).flatMap((row) => {
        const mean = measureOf(row, name);
        const keys = [names.estimand(row.parameter), ...(stratified ? [row.stratum] : [])];
        return mean.mean === null ? [] : { keys, ...mean };
      }),
  };
}

/** The measures that have a table of their own, and come first in the CSV file. */
export const MAIN_MEASURES: PerformanceMeasure[] = ["coverage", "bias", "empirical_se", "model_se", "mse", "width"];
