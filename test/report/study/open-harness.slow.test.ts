// A study with its own generator, methods and metric, from the run to the page.

import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { readReport } from "../../../src/cli/write-report.js";
import { allBlocks } from "../../../src/report/page/document.js";
import { InProcess } from "../../support/in-process.js";
import { named } from "../support.js";

const files = {
  "two.mjs": `export default (n, seed, { gap }) => {
    const stratum = Array.from({ length: n }, (_, i) => 1 + (i % 2));
    const x = stratum.map(() => Math.random());
    const time = stratum.map((s, i) => Math.exp(gap * s + x[i] + Math.random()));
    return { time, covariates: { x }, stratum, estimands: { centre: 1.5 * gap + 1 } };
  };`,
  "cut.mjs": `export default ({ time }, seed, { share }) => {
    if (seed % 4 === 0) throw new Error("no convergence");
    if (seed % 3 === 0) console.warn("a tie");
    const cut = [...time].sort((a, b) => a - b)[Math.floor(share * time.length)];
    return { labels: time.map((t) => (t < cut ? 1 : 2)), numbers: { cut } };
  };`,
  "average.mjs": `export default ({ time, heldOut }) => {
    const logs = time.map(Math.log);
    const estimate = logs.reduce((a, b) => a + b) / logs.length;
    const se = Math.sqrt(logs.reduce((a, b) => a + (b - estimate) ** 2, 0)) / logs.length;
    return { risk: heldOut.covariates.x.map((x) => -x), estimates: { centre: { estimate, se } } };
  };`,
  "first.mjs": "export default ({ labels }) => (labels ? labels.filter((label) => label === labels[0]).length : null);",
};

test("parameters, a method without labels, estimates, an own metric, failures and warnings are all shown", async () => {
  const space = new InProcess({
    replicates: 12,
    allowFailures: 0.9,
    generators: { two: { module: "two.mjs", description: "Two shifted strata" } },
    methods: { cut: { module: "cut.mjs" }, average: { module: "average.mjs" } },
    metrics: { order: { module: "first.mjs", title: "First block & co." } },
    data: { generator: "two", n: 40, testRows: 30, with: { gap: [0.5, 1, 2] } },
    fit: [{ model: "cut", with: { share: [0.3, 0.5] } }, { model: "average" }],
  });
  for (const [name, code] of Object.entries(files)) space.write(`studies/${name}`, code);
  await space.ok("study s");
  const { document } = await readReport(space.path("results/s.duckdb"));
  const [figures, tables] = [named(document, "figure"), named(document, "table")];

  expect(Object.keys(figures)).toEqual(
    expect.arrayContaining(["means-rand", "means-c-index", "means-order", "zip-centre", "strata-counts"]),
  );
  expect(figures["means-order"].spec.title.text).toEqual(["First block & co. by gap"]);
  expect(tables.rand.table.columns).toEqual(["gap", "cut, share = 0.3", "cut, share = 0.5"]);
  expect(tables["c-index"].table.columns).toEqual(["gap", "average"]);
  expect(Object.keys(tables)).toEqual(
    expect.arrayContaining(["bias", "empirical-se", "model-se", "mse", "warning-rate", "numbers", "seconds"]),
  );

  // The table of failure rates, and the CSV file, agree with a count of the failures.
  const failed = await space.count("failures WHERE gap = 0.5 AND share = 0.3");
  expect(failed).toBeGreaterThan(0);
  expect(Number.parseFloat(tables["failure-rate"].table.rows[0][1])).toBeCloseTo(failed / 12, 1);
  const [first] = parse(space.read("reports/s/tables/summary.csv"), { columns: true, cast: true });
  expect(first).toMatchObject({ gap: 0.5, share: 0.3, failure_rate: expect.closeTo(failed / 12, 5) });

  const words = allBlocks(document.blocks).flatMap((block) => block.items ?? []);
  expect(words).toContain("two: Two shifted strata. Its rows are drawn by two.mjs.");
  expect(words).toContain("cut: It is run by cut.mjs. It is given share = 0.3 or 0.5.");
  expect(await space.ok("compare s --axis share --levels 0.5,0.3")).toMatch(/Δ RAND.*Δ First block & co\./);
});
