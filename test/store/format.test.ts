import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { baselineOf, readBaseline } from "../../src/check/baseline.js";
import { compareWithBaseline } from "../../src/check/regression.js";
import { readStore, writeStore } from "../../src/store/connection.js";
import { withDatabase } from "../../src/store/database.js";
import { readSegment } from "../../src/store/journal.js";
import { saveOutcomes } from "../../src/store/outcomes.js";
import { readStudy } from "../../src/store/stored-study.js";
import { fixture, fixtureUrl, spaceWith } from "../support/formats.js";
import { InProcess } from "../support/in-process.js";

const STORE = "results/s.duckdb";

async function expectOldNumbers(space) {
  const exported = parse(await space.ok("export s"), { columns: true });
  expect(exported).toMatchObject(parse(fixture("format-1/fits.csv"), { columns: true }));
}

test.each([
  ["text", (bytes) => bytes.fill("not a database")],
  ["empty", (bytes) => bytes.subarray(0, 0)],
  ["cut short", (bytes) => bytes.subarray(0, 20_000)],
  ["overwritten in the middle", (bytes) => bytes.fill(7, 13_000)],
])("a store that is %s gives a clear error, and is left as it is", async (_, damage) => {
  const space = spaceWith("format-2");
  const damaged = damage(readFileSync(space.path(STORE)));
  space.write(STORE, damaged);
  for (const command of ["study s", "export s"]) {
    expect(await space.run(command)).toMatchObject({ code: 2, stderr: expect.stringContaining(`${STORE} is damaged`) });
  }
  expect(readFileSync(space.path(STORE)).equals(damaged)).toBe(true);
});

test("a newer format and somebody else's database are refused by name", async () => {
  const space = new InProcess({});
  await writeStore(space.path(STORE), (db) => db.run("UPDATE meta SET value = '99' WHERE key = 'format_version'"));
  await withDatabase(space.path("s.duckdb"), false, (db) => db.run("CREATE TABLE fits AS SELECT 1"));
  const before = readFileSync(space.path(STORE));
  expect(await space.run("study s")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/s\.duckdb has store format 99.*reads format 1/),
  });
  expect(await space.run("study s --results .")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("not a survstrata store"),
  });
  expect(readFileSync(space.path(STORE)).equals(before)).toBe(true);
});

test("a format 1 store shows its old numbers in today's views, and reading does not change it", async () => {
  const space = spaceWith("format-1");
  const before = readFileSync(space.path(STORE));
  await expectOldNumbers(space);
  expect(await space.ok("status s")).toContain("Stale: 6 fits in 3 cells, because the engine went from version 1");
  expect(await space.sql("SELECT count(empirical_se)::INTEGER AS n FROM coverage")).toEqual([{ n: 4 }]);
  expect(readFileSync(space.path(STORE)).equals(before)).toBe(true);
});

test.each(["format-1", "format-2"])("writing to a %s store migrates it, and keeps every number", async (format) => {
  const space = spaceWith(format);
  const views = async () => [await space.sql("FROM summary"), await space.sql("FROM estimates"), await space.numbers()];
  const before = await views();
  await writeStore(space.path(STORE), async () => {});
  expect(await space.sql("SELECT value FROM meta WHERE key = 'format_version'")).toEqual([{ value: "3" }]);
  expect(await views()).toEqual(before);
});

test("a format 3 store opens whole, and so does its journal", async () => {
  const space = spaceWith("format-3");
  const views = () =>
    Promise.all(["fits", "estimates", "p_values", "numbers", "warnings"].map((view) => space.count(view)));
  const exported = parse(await space.ok("export s --what estimates"), { columns: true });
  expect(exported).toMatchObject(parse(fixture("format-3/estimates.csv"), { columns: true }));
  expect(await views()).toEqual([2, 4, 6, 2, 2]);
  const journal = readSegment(fileURLToPath(fixtureUrl("format-3/s.journal.jsonl")));
  await writeStore(space.path(STORE), async (db) => {
    await db.run("DELETE FROM results");
    await saveOutcomes(db, [journal], (outcomes) => outcomes);
  });
  expect(await views()).toEqual([2, 4, 6, 2, 2]);
});

test.each(["format-1", "format-2"])("a %s baseline has the numbers of its store", async (format) => {
  const baseline = readBaseline(fileURLToPath(fixtureUrl(`${format}/s.baseline.json`)));
  const present = await readStore(spaceWith(format).path(STORE), async (db) => {
    const study = await readStudy(db);
    const cells = study.cells.filter(({ settings }) => settings.model !== "broken");
    return baselineOf(db, study, cells);
  });
  expect(compareWithBaseline(baseline, present, false).map(({ status }) => status)).toEqual(["pass", "pass", "pass"]);
});

test("a format 2 store opens whole", async () => {
  const space = spaceWith("format-2");
  const exported = parse(await space.ok("export s"), { columns: true });
  expect(exported).toMatchObject(parse(fixture("format-2/fits.csv"), { columns: true }));
  const views = ["failures", "warnings", "numbers", "estimates", "partitions"];
  expect(await Promise.all(views.map((view) => space.count(view)))).toEqual([2, 4, 10, 4, 7]);
});
