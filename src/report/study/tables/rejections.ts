// Rates of rejection laid over a study's grid, and their tables.

import type { Mean } from "../../../store/aggregates.js";
import type { Coverage } from "../../../store/coverage.js";
import type { Rejection } from "../../../store/rejections.js";
import type { StoredCell, StoredStudy } from "../../../store/stored-study.js";
import { levelOn } from "../../../study/grid/levels.js";
import { inSlice } from "../../../study/grid/slices.js";
import { significanceOf } from "../../../study/metrics/derived-metrics.js";
import { counted, listed } from "../../../text.js";
import { rowsByCell } from "../layout.js";
import { TEST_AXIS, type Wording } from "../names.js";
import type { MethodTable } from "./method-table.js";

/** What a rate of rejection is, by whether the null hypothesis holds, if that is known. */
const RATES = ["Size", "Power", "Rejection rate"] as const;
type Rate = (typeof RATES)[number];

/** A study's tests. Where one fit has several, they are a further axis, and a cell stands once for each. */
export interface TestGrid {
  grid: StoredStudy;
  /** What the tests are called, unless the axis says so. */
  testNames: string[];
  rateOf(cell: StoredCell, significance: number): (Rejection & { rate: Rate }) | undefined;
}

/**
 * Whether a test's null hypothesis holds in a cell. Unless the study says where, that is known only if every test is
 * named for an estimand, and some of those are 0.
 */
function nullRule(study: StoredStudy, rows: Rejection[], estimates: Coverage[]): (row: Rejection) => Rate {
  const { nullHypothesis } = study.layout;
  const holds = new Set(nullHypothesis && inSlice(study.cells, nullHypothesis).map(({ id }) => id));
  if (nullHypothesis) return ({ cell }) => (holds.has(cell) ? "Size" : "Power");

  const fixed = estimates.filter(({ stratum, truth_varies }) => stratum === null && !truth_varies);
  const truths = new Map(fixed.map(({ cell, parameter, truth }) => [`${cell} ${parameter}`, truth]));
  const truthOf = ({ cell, name }: Rejection): number | null => truths.get(`${cell} ${name}`) ?? null;
  if (rows.some((row) => truthOf(row) === null) || !rows.some((row) => truthOf(row) === 0))
    return () => "Rejection rate";
  return (row) => (truthOf(row) === 0 ? "Size" : "Power");
}

export function testGridOf(study: StoredStudy, rows: Rejection[], estimates: Coverage[]): TestGrid {
  const rowsOf = rowsByCell(rows);
  const namesIn = (own: Rejection[]): string[] => [...new Set(own.map(({ name }) => name))];
  const isAxis = study.cells.some((cell) => namesIn(rowsOf(cell)).length > 1);
  const forEachTest = (cell: StoredCell): StoredCell[] =>
    rowsOf(cell).length > 0
      ? namesIn(rowsOf(cell)).map((name) => ({ ...cell, settings: { ...cell.settings, [TEST_AXIS]: name } }))
      : [cell];
  const ruleOf = nullRule(study, rows, estimates);
  return {
    grid: isAxis ? { ...study, axes: [...study.axes, TEST_AXIS], cells: study.cells.flatMap(forEachTest) } : study,
    testNames: isAxis ? [] : namesIn(rows),
    rateOf(cell, level) {
      const isMeant = ({ name, significance }: Rejection): boolean =>
        significance === level && name === (levelOn(cell, TEST_AXIS) ?? name);
      const row = rowsOf(cell).find(isMeant);
      return row && { ...row, rate: ruleOf(row) };
    },
  };
}

/** Size and power, at each level of significance, with the methods and tests in columns. */
export function rejectionsTable({ names, mostFits }: Wording, { grid, testNames, rateOf }: TestGrid): MethodTable {
  const levels = significanceOf(grid);
  const titleOf = (rate: Rate, level: number): string => `${rate} at ${level}`;
  const named = testNames.slice(0, 12).map((name) => names.test(name));
  const tests = testNames.length > 0 ? ` of the ${testNames.length > 1 ? "tests" : "test"} ${listed(named)}` : "";
  return {
    file: ["tests"],
    quantity: "share",
    caption: `The share of the p-values${tests} that are at most the level, in ${counted(mostFits, "fit")}, ± 1 Monte Carlo SE.`,
    grid,
    measures: levels.flatMap((level) => RATES.map((rate) => titleOf(rate, level))),
    entriesOf: (cell) =>
      levels.map((level) => {
        const row = rateOf(cell, level);
        return row && { measure: titleOf(row.rate, level), ...asMean(row) };
      }),
  };
}

/** A rate of rejection as the mean that it is. */
export const asMean = (row: Rejection): Mean => ({ mean: row.rejection, se: row.rejection_se, count: row.tested });
