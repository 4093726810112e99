import { linkSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { loadFit, predictTable } from "../../src/index.js";
import { fixture } from "../support/formats.js";
import { Workspace } from "../support/workspace.js";

/** A workspace whose folder "fit" has the saved model of format 1, which every later release must open. */
function spaceWith(table: string): Workspace {
  const space = new Workspace();
  space.write("fit/model.json", fixture("model-1/model.json"));
  space.write("new.csv", table);
  return space;
}

async function predicted(table: string, options = {}) {
  const space = spaceWith(table);
  const result = await predictTable(loadFit(space.path("fit")), space.path("new.csv"), { times: [365], ...options });
  const records = result.rows.map((row) => Object.fromEntries(result.columns.map((name, j) => [name, row[j]])));
  return { ...result, records };
}

const ONE = "age,arm\n65,treated\n";

test("a model of format 1 predicts what R computes from it", async () => {
  const { records } = await predicted("arm,age,days,died\ntreated,65,100,0\ntreated,65,100,1\n");
  // These come from fixtures/model-1/expected.R.
  expect(records[0]).toMatchObject({
    survival_365: 0.6676,
    survival_365_lower: 0.6373,
    survival_365_upper: 0.6998,
    median: 735.5,
    stratum_1_probability: 0.1223,
    conditional_survival_365: 0.8649,
  });
  expect(records[1]).toMatchObject({ survival_365: records[0].survival_365, conditional_survival_365: null });
});

test("a model of format 2 predicts what R computes from its flexible population", async () => {
  const space = spaceWith("a,b\n1.2,1\n");
  space.write("fit/model.json", fixture("model-2/model.json"));
  const fit = loadFit(space.path("fit"));
  const { columns, rows, notes } = await predictTable({ ...fit, lastTime: 3 }, space.path("new.csv"), {
    times: [2, 9],
  });
  // These come from fixtures/model-2/expected.R.
  expect(["survival_2", "survival_9"].map((name) => rows[0][columns.indexOf(name)])).toEqual([0.6735, 0.08421]);
  expect(notes.at(-1)).toMatch(/^For 1 row, survival is still above one half.*may never be reached/);
});

test("a table with only the fit's column of entry is predicted from then on", async () => {
  const space = spaceWith("age,arm,joined\n65,treated,100\n");
  const fit = loadFit(space.path("fit"));
  const entered = await predictTable({ ...fit, coding: { ...fit.coding, entry: "joined" } }, space.path("new.csv"), {
    times: [365],
  });
  const followed = await predicted("age,arm,days,died\n65,treated,100,0\n");
  expect(entered.columns.slice(-3)).toEqual(["remaining_median", "remaining_median_lower", "remaining_median_upper"]);
  expect(entered.rows[0].slice(3)).toEqual(followed.rows[0].slice(4));
});

test("rows that are left out keep their place, and the table's own columns their names", async () => {
  const { records } = await predicted("age,arm,Median\nNA,control,a\n65,treated,b\n", { dropMissing: true });
  expect(records).toMatchObject([
    { Median: "a", predicted_median: null },
    { Median: "b", predicted_median: (await predicted(ONE)).records[0].median },
  ]);
});

test("a time beyond the fit's follow-up gets a warning", async () => {
  expect((await predicted(ONE)).warnings).toEqual([]);
  expect((await predicted(ONE, { times: [365, 9000] })).warnings[0]).toContain("survival at 9000 is extrapolated");
});

test("an unseen level and a missing column are named", async () => {
  await expect(predicted("age,arm\n65,placebo\n")).rejects.toThrow(/"arm".*"placebo"/s);
  await expect(predicted("years,arm\n65,treated\n")).rejects.toThrow(/"age"/);
});

test("a folder without a usable model says why", () => {
  const space = new Workspace();
  const saved = JSON.parse(String(fixture("model-1/model.json")));
  space.write("old/summary.json", "{}");
  space.write("cut/model.json", '{"format":1,');
  space.write("later/model.json", JSON.stringify({ ...saved, format: 99 }));
  space.write("uncoded/model.json", JSON.stringify({ ...saved, coding: { ...saved.coding, covariates: [] } }));
  const reasons = {
    old: /earlier releases .* Run `fit` again/,
    cut: /is not JSON/,
    later: /format 99.*Upgrade/,
    uncoded: /how the fit's columns were read/,
    absent: /There is no folder/,
    "old/summary.json": /is a file/,
  };
  for (const [folder, reason] of Object.entries(reasons)) expect(() => loadFit(space.path(folder))).toThrow(reason);
});

test("the command prints nothing but CSV, or writes the same to a file", async () => {
  const space = spaceWith("id,age,arm\n=1+1,65,treated\n");
  const printed = await space.ok("predict fit new.csv --times 365,730.5 --level 0.5");
  const [row] = parse<Record<string, string>>(printed, { columns: true });
  const added = ["survival_365", "survival_730.5", "median"].flatMap((name) => [
    name,
    `${name}_lower`,
    `${name}_upper`,
  ]);
  expect(Object.keys(row)).toEqual(["id", "age", "arm", ...added, "stratum_1_probability", "stratum_2_probability"]);
  expect(row.id).toBe("'=1+1");
  expect(Number(row.median_lower)).toBeGreaterThan(Number((await predicted(ONE)).records[0].median_lower));

  await space.ok("predict fit new.csv --times 365 --times 730.5 --level 0.5 --out made/here.csv");
  expect(space.read("made/here.csv")).toBe(printed);
});

test.each([
  ["fit new.csv --out link.csv", /would replace new.csv/],
  ["fit new.csv --out fit/model.json", /would replace fit.model.json/],
  ["fit new.csv --out new.xlsx", /written as CSV/],
  ["fit new.csv --times 1y", /--times takes numbers, not "1y"/],
  ["fit", /and then one table/],
])("predict %s is refused, and changes nothing", async (args, message) => {
  const space = spaceWith(ONE);
  linkSync(space.path("new.csv"), space.path("link.csv"));
  expect(await space.run(`predict ${args}`)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  expect([space.read("new.csv"), space.read("fit/model.json")]).toEqual([ONE, String(fixture("model-1/model.json"))]);
});

test("values far outside the fitted ones get a warning, by the saved range or else by the model's scale", async () => {
  const table = "age,arm,days,died\n95,treated,,\n-99,treated,,\n21900,treated,40000,0\n";
  const rows = "on lines 3 (-99) and 4 (21900)";
  expect((await predicted(table)).warnings).toEqual([
    expect.stringContaining(`a mean of 60.35 with an SD of 9.645, ${rows}`),
    expect.stringContaining("far shorter than that on line 4 (40000)"),
  ]);
  const space = spaceWith(table);
  const fit = loadFit(space.path("fit"));
  fit.coding.covariates[0] = { kind: "number", column: "age", range: [35, 88] };
  expect((await predictTable(fit, space.path("new.csv"))).warnings[0]).toContain(`fitted range, 35 to 88, ${rows}`);
});
