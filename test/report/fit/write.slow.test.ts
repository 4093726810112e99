import { expect, test } from "vitest";
import { loadFit, predictTable, stratify, toDataset, writeFit } from "../../../src/index.js";
import { Workspace } from "../../support/workspace.js";

// The first row is censored at zero, and so left out.
const time = [0, 3, 4, 4.5, 5, 6, 7, 310, 340, 360, 400, 420, 450];
const arrays = {
  time,
  event: time.map((at) => at > 0 && at !== 420),
  covariates: { age: time.map((_, i) => 50 + (i % 5)) },
};
const result = await stratify(arrays, { iterations: 200, chains: 1, workers: 1 });

test("a fit to arrays gets the command's folder, from which its own rows can be predicted", async () => {
  const space = new Workspace();
  expect(await writeFit(space.path("out"), result, arrays, { name: "mice" })).toBe(space.path("out/index.html"));
  expect(space.read("out/index.html")).toContain("<h1>Strata of mice</h1>");
  expect(JSON.parse(space.read("out/summary.json"))).toMatchObject({ n: 12, input: { rows: 13, dropped: 1 } });
  const [header, dropped, first] = space.read("out/strata.csv").split(/\r?\n/);
  expect([header, dropped]).toEqual(["time,event,age,stratum,stratum_probability,stratum_note", "0,0,50,,,dropped"]);
  expect(first).toMatch(/^3,1,51,1,/);

  const { columns, rows } = await predictTable(loadFit(space.path("out")), space.path("out/strata.csv"));
  const late = rows.slice(1).map((row) => Math.round(Number(row[columns.indexOf("stratum_2_probability")])));
  expect(late).toEqual(result.labels);
});

test.each([
  ["other data", result, { ...arrays, covariates: {} }, /not the data that were fitted.*\[\].*\["age"\]/],
  ["a bare data set", result, toDataset(arrays), /the whole table/],
  ["a part of a result", result.verdict, arrays, /the whole result/],
])("%s is refused, and nothing is written", async (_, given, source, message) => {
  const space = new Workspace();
  await expect(writeFit(space.path("out"), given, source)).rejects.toThrow(message);
  expect(space.has("out")).toBe(false);
});
