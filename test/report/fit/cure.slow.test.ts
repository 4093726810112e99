import { expect, test } from "vitest";
import { toDataset } from "../../../src/input/arrays.js";
import { normalQuantile } from "../../../src/numeric/normal.js";
import { assignmentTable } from "../../../src/report/fit/assignments.js";
import { analysisBlocks } from "../../../src/report/fit/blocks.js";
import { coefficientTable } from "../../../src/report/fit/effects.js";
import { strataTable } from "../../../src/report/fit/strata.js";
import { terminalSummary } from "../../../src/report/fit/terminal.js";
import { shortAnalysis, wordsOf } from "./analyses.js";

test("a cured stratum has its share and no coefficients, and membership is kept apart from the effects within", async () => {
  // Of those with x = 1, three in four are cured; of the others, one in four. Follow-up ends at time 40.
  const x = Array.from({ length: 120 }, (_, i) => i % 2);
  const event = x.map((value, i) => (Math.floor(i / 2) % 4 === 0) === (value === 1));
  const time = event.map((has, i) => (has ? Math.exp(0.6 * normalQuantile((((i * 37) % 120) + 0.5) / 120)) : 40));
  const rows = toDataset({ time, event, covariates: { x } });
  const cure = await shortAnalysis(rows, { preset: "robust", iterations: 300 });

  expect(strataTable(cure).rows[1].slice(0, 4)).toEqual(["2 (cured)", expect.stringMatching(/^0\.(49|50|51) /), 60, 0]);
  expect(coefficientTable(cure).rows.map(([stratum]) => stratum)).toEqual([1]);
  // The table's own odds ratio is 9, and its difference in survival, once most events are past, nearly 1/2.
  const [{ lower, upper }] = cure.membership.oddsRatios;
  expect([lower > 1, lower < 9, upper > 9]).toEqual([true, true, true]);
  expect(cure.overallEffects.effects[0].difference.median).toBeCloseTo(0.75 * 0.5, 1);
  expect(cure.warnings.join()).not.toMatch(/prior|censored/);
  const page = wordsOf(analysisBlocks(cure, rows));
  for (const words of [page, terminalSummary({ ...cure, ranking: null }, { data: rows })]) {
    for (const phrase of ["no event within follow-up", "enough to show a plateau", "not on who is cured"])
      expect(words).toContain(phrase);
    expect(words).not.toMatch(/cluster|Infinity|undefined|NaN|average several/);
  }
  const { rows: lines } = assignmentTable(cure, { header: [], rows: time.map(() => []), used: [...time.keys()] });
  expect(lines.map((line) => line[2])).toEqual(event.map((has) => (has ? null : "cured")));
});
