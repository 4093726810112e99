import { expect, test } from "vitest";
import { readMethodAnswer } from "../../src/run/answers/method.js";
import { withDatabase } from "../../src/store/database.js";
import { saveOutcomes } from "../../src/store/outcomes.js";
import { rowOf } from "../../src/store/result-row.js";
import { createTables } from "../../src/store/schema.js";
import { saveStudy } from "../../src/store/stored-study.js";
import { loadStudy } from "../../src/study/file/load.js";
import { resultOf } from "../../src/study/fitting/result.js";
import { sample } from "../support/scenarios.js";
import { Workspace } from "../support/workspace.js";

const ESTIMATES = [0.42, 0.61, 0.55, 0.38, 0.83, 0.47, 0.52, 0.29];
const SES = [0.1, 0.12, 0.09, 0.11, 0.13, 0.08, 0.15, 0.1];

/** From R 4.2, by the formulas in table 6 of Morris, White and Crowther (2019), for a true value of 0.5. */
const FROM_R = {
  bias: 0.00875,
  bias_se: 0.0581081964958,
  empirical_se: 0.164354799139,
  empirical_se_se: 0.0439256677321,
  model_se: 0.112026782512,
  model_se_se: 0.0082681476296,
  mse: 0.0237125,
  mse_se: 0.0131663184666,
  coverage: 0.75,
  coverage_se: 0.153093108924,
  width: 0.431192076599,
};

/** Every view of a store with those eight estimates, two of them with a warning, and two failures. */
async function viewsWith(parameters) {
  const space = new Workspace({
    replicates: 10,
    methods: { m: { command: ["true"] } },
    data: { generator: "D2", n: 30 },
    fit: { model: "m", with: parameters },
  });
  const study = await loadStudy(space.path("studies/s.yaml"));
  const [cell] = study.cells;
  const replicate = { ...sample("D2", 30), estimands: [{ name: "slope", value: 0.5 }] };
  const results = ESTIMATES.map((estimate, i) => {
    const answer = { estimates: { slope: { estimate, se: SES[i] } }, bic: i };
    const output = readMethodAnswer(answer, replicate, false, new Set());
    return { row: rowOf(resultOf(cell, i + 1, replicate, { output, seconds: i, warnings: i < 2 ? ["careful"] : [] })) };
  });
  const failures = [9, 10].map((at) => ({ failure: { key: cell.key, replicate: at, kind: "error", message: "no" } }));
  return withDatabase(":memory:", false, async (db) => {
    await createTables(db);
    await saveStudy(db, study, [10], 0);
    await saveOutcomes(db, [[...results, ...failures]], (batch) => batch);
    const views = {};
    for (const name of ["fits", "summary", "coverage", "estimates", "failures", "warnings", "numbers", "partitions"])
      views[name] = await db.all(`FROM ${name}`);
    return views;
  });
}

test("the measures of performance and their Monte Carlo SEs equal R's", async () => {
  const { coverage, summary, warnings, numbers, partitions } = await viewsWith({ k: 2 });
  const close = Object.entries(FROM_R).map(([name, value]) => [name, expect.closeTo(value, 11)]);
  expect(coverage).toMatchObject([{ k: 2, parameter: "slope", stratum: null, ...Object.fromEntries(close) }]);
  expect(summary).toMatchObject([
    {
      failure_rate: 0.2,
      failure_rate_se: expect.closeTo(Math.sqrt((0.2 * 0.8) / 10), 12),
      warned: 0.25,
      seconds: 3.5,
      coverage: 0.75,
      rand: null,
    },
  ]);
  expect([warnings.length, numbers.length, partitions.length]).toEqual([2, 8, 0]);
});

test("a parameter may be called like a word of SQL, an alias or another view's column", async () => {
  const parameters = { select: "it's", c: true, r: 1, m: 2, e: 3, sd: 4, kind: "mine", "num.trees": 5, label: "l" };
  const { fits, summary, estimates, failures } = await viewsWith(parameters);
  expect([fits[0], summary[0]]).toMatchObject([parameters, parameters]);
  expect(estimates[0]).toMatchObject({ with_sd: 4, sd: 0.1, kind: "mine" });
  expect(failures[0]).toMatchObject({ with_kind: "mine", kind: "error", sd: 4 });
});
