import { expect, test } from "vitest";
import { toDataset } from "../../../src/input/arrays.js";
import { assignmentTable } from "../../../src/report/fit/assignments.js";
import { analysisBlocks } from "../../../src/report/fit/blocks.js";
import { significant } from "../../../src/report/fit/cells.js";
import { agreementSentence } from "../../../src/report/fit/diagnostics.js";
import { coefficientTable } from "../../../src/report/fit/effects.js";
import { profileTable } from "../../../src/report/fit/membership.js";
import { modelSentence } from "../../../src/report/fit/sentences.js";
import { strataTable } from "../../../src/report/fit/strata.js";
import { riskTable } from "../../../src/report/fit/survival.js";
import { terminalSummary } from "../../../src/report/fit/terminal.js";
import { verdictTable } from "../../../src/report/fit/verdict.js";
import { asEngine1, data, oneStratum, shortAnalysis, wordsOf } from "./analyses.js";

const analysis = await shortAnalysis(data);
const robust = await shortAnalysis(data, { preset: "robust" });
const single = await shortAnalysis(oneStratum, { preset: "robust" });

test("the verdict comes first, then its table and the warnings, under either preset", () => {
  for (const shown of [analysis, robust]) {
    expect(analysisBlocks({ ...shown, warnings: ["Mind."] }, data).slice(0, 5)).toMatchObject([
      { kind: "heading", text: "Verdict" },
      { text: shown.verdict.sentence },
      { kind: "table" },
      { kind: "details" },
      { kind: "notice", text: "Mind." },
    ]);
    expect(terminalSummary({ ...shown, ranking: null }, { data }).split("\n")[0]).toBe(
      `Verdict: ${shown.verdict.sentence}`,
    );
    const ending = "The chains converged after 600 sweeps each.";
    expect(terminalSummary({ ...shown, ranking: null, notes: [ending] }, { data }).split("\n")).toContain(ending);
  }
});

test("a verdict that was stored without a grade still has its table", () => {
  const rung = { logScore: -100.04, gain: 0, se: 0, roughRows: 0, sweeps: 1400, rhat: 1.0021, ess: 500 };
  const rungs = [
    { ...rung, kind: "one-population" },
    { ...rung, kind: "same-effects", logScore: -88, gain: 12.04, se: 3.16, roughRows: 2, rhat: null },
  ];
  expect(verdictTable({ kind: "same-effects", rungs, effects: null }).rows).toEqual([
    ["one population", "-100.0", null, null, null, 0, "1,400", "1.002"],
    ["same effects (verdict)", "-88.0", "12.0 ± 3.2", null, null, 2, "1,400", null],
  ]);
});

test("only the paper's method speaks of refits and a known partition, and points to the preset", () => {
  const caveats = [/partition as known/, /fitted again|refit/, /preset: robust/];
  for (const caveat of caveats) {
    expect(wordsOf(analysisBlocks(analysis, data))).toMatch(caveat);
    expect(wordsOf(analysisBlocks(robust, data))).not.toMatch(caveat);
  }
});

test("one population has a short page, with nothing on partitions", () => {
  const blocks = analysisBlocks({ ...single, warnings: [] }, oneStratum);
  const headings = blocks.flatMap((block) => (block.kind === "heading" ? [block.text] : []));
  expect(headings).toEqual([
    "Verdict",
    "How the covariates act",
    "The population",
    "Covariate effects",
    "Check of fit",
    "Diagnostics",
    "Data",
  ]);
  expect(wordsOf(blocks)).not.toMatch(/partition|cluster|membership/);
});

test("an analysis of engine 1 says that it has no verdict", () => {
  const words = wordsOf(analysisBlocks(asEngine1(analysis), data));
  expect(words).toContain("stored without a verdict");
  expect(words).not.toMatch(/undefined|credible band, against|plateau/);
});

test("the model's sentence gives a mass only to priors that have one", () => {
  expect(modelSentence(analysis)).toMatch(
    /^Model M2 \(each stratum has its own covariate effects\), Weibull kernel, normalised inverse Gaussian prior \(α = 1\)\./,
  );
  expect(modelSentence(robust)).toMatch(
    /^Model M2 \(.*\), a kernel for each stratum, a prior on the number of strata\./,
  );
  const gamma = { ...single, settings: { ...single.settings, kernel: "gamma", gammaShape: 3.08 } };
  expect(modelSentence(gamma)).toMatch(
    /^The plain model: one population, generalised gamma kernel of shape 3.1: .* regression\./,
  );
});

test("the strata's covariates are those of their rows, where membership is certain", () => {
  const meanOf = (label: number) =>
    data.x.filter((_, row) => robust.labels[row] === label).reduce((a, b) => a + b) / 40;
  const [[, first, second]] = profileTable(robust, data).rows;
  expect([first, second].map((cell) => Number.parseFloat(cell))).toEqual(
    [0, 1].map((j) => expect.closeTo(meanOf(j), 0)),
  );
});

const doubted = { ...analysis, strata: [analysis.strata[0], { ...analysis.strata[1], doubt: "it is odd" }] };

test("a doubt marks its stratum in the tables", () => {
  const [firm, doubtful] = strataTable(doubted).rows;
  expect([firm[0], doubtful[0], doubtful.at(-1)]).toEqual([1, "2 (doubtful)", "it is odd"]);
  expect(coefficientTable(doubted).rows.map(([stratum]) => stratum)).toEqual([1, "2 (doubtful)"]);
});

test("strata.csv notes a doubt, and splits a counted row between its strata", () => {
  const placed = { ...doubted, labels: [0, 1, 0, 2], probabilities: [0.5, 0.4, 0.7, 0.9] };
  expect(assignmentTable(placed, { header: ["id"], rows: [["a"], ["b"], ["c"]], used: [0, 0, 0, 2] })).toEqual({
    columns: ["id", "stratum", "stratum_probability", "stratum_note", "stratum_count"],
    rows: [
      ["a", 1, 0.6, null, 2],
      ["a", 2, 0.4, "doubtful: it is odd", 1],
      ["b", null, null, "dropped", 0],
      ["c", null, 0.9, "singleton", 1],
    ],
  });
});

test("the tables count the rows, and say which way an effect goes", () => {
  expect(strataTable(analysis).rows.map((row) => row.slice(0, 4))).toEqual([
    [1, 40, 40, 0],
    [2, 40, 40, 0],
    ["total", 80, 80, 0],
  ]);
  expect(coefficientTable(analysis).rows.map((row) => row.at(-1))).toEqual(["yes: shorter times", "yes: longer times"]);
});

test("numbers keep their significant digits", () => {
  expect([0, 0.5, 999.9, 12345.6, 1e-7, null].map((value) => significant(value))).toEqual([
    "0.00",
    "0.500",
    "1000",
    "12346",
    "1.00e-7",
    "–",
  ]);
});

test("a row is at risk only after its entry", () => {
  const rows = toDataset({ entry: [60, 60, 70, 75], time: [65, 80, 90, 85], event: [1, 1, 0, 1] });
  expect(riskTable(rows, { from: 60, to: 90, isLog: false }, "age").table).toEqual({
    columns: ["age", "60", "65", "70", "75", "80", "85", "90"],
    rows: [["rows at risk", "0", "2", "1", "2", "3", "2", "1"]],
  });
});

test("the chains' least agreement is rounded down, and is not said to be at least 1", () => {
  const said = (adjustedRand, firmAdjustedRand) =>
    agreementSentence({ diagnostics: { agreement: { adjustedRand, firmAdjustedRand } } });
  expect(said(0.998, 1)).toContain("is at least 0.99 (1 on the rows");
  expect(said(0.29, 0.58)).toContain("is at least 0.29 (at least 0.58 on the rows");
});
