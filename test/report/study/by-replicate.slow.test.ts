import { expect, test } from "vitest";
import { studyDocument } from "../../../src/report/study/document.js";
import { readStore } from "../../../src/store/connection.js";
import { readResults } from "../../../src/store/study-results.js";
import { loadStudy } from "../../../src/study/file/load.js";
import { InProcess } from "../../support/in-process.js";
import type { Workspace } from "../../support/workspace.js";
import { named } from "../support.js";

/** A method whose number `size` is k times n. Only with k = 2 does it give `first`, its first row's time. */
const METHOD = `export default ({ time }, seed, { k }) =>
  ({ numbers: { size: k * time.length, ...(k === 2 && { first: time[0] }) } });`;

function workspaceWith(averages: object, where = {}): Workspace {
  const workspace = new InProcess({
    methods: { mine: { module: "mine.mjs" } },
    metrics: { size: { number: "size", digits: 0 }, first: { number: "first", digits: 2 } },
    data: { generator: "D2", n: [10, 20, 60] },
    fit: { model: "mine", with: { k: [1, 2] } },
    compare: [{ axis: "k", levels: [2, 1], where, metrics: "size", averages }],
    report: { metrics: [], byReplicate: ["first"] },
  });
  workspace.write("studies/mine.mjs", METHOD);
  return workspace;
}

test("the page averages differences over named slices, and lists each replicate's value", async () => {
  const workspace = workspaceWith({ all: {}, small: { n: [10, 20] } });
  await workspace.ok("study s --no-report");
  const results = await readStore(workspace.path("results/s.duckdb"), readResults);
  const tables = named(studyDocument(results), "table");

  expect(tables["difference-k-2-minus-1-averages"].table.rows).toEqual([
    ["all", "size", "3", "30.0", "10.0 (10)", "60.0 (60)"],
    ["small", "size", "2", "15.0", "10.0 (10)", "20.0 (20)"],
  ]);
  const stored = await workspace.sql(`
    SELECT n::VARCHAR AS level, string_agg(printf('%.2f', "first"), ', ' ORDER BY replicate) AS listed
    FROM fits WHERE k = 2 GROUP BY n ORDER BY n`);
  expect(stored).toHaveLength(3);
  expect(tables.replicates.table.rows).toEqual(stored.map(({ level, listed }) => [level, "2", listed]));
});

test("a slice to average over must hold a compared cell", async () => {
  const file = workspaceWith({ large: { n: 60 } }, { n: [10, 20] }).path("studies/s.yaml");
  await expect(loadStudy(file)).rejects.toThrow('"large" holds none of the cells that are compared.');
});
