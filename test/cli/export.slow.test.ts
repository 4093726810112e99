import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { withDatabase } from "../../src/store/database.js";
import { InProcess } from "../support/in-process.js";
import { scenarios } from "../support/scenarios.js";
import { small } from "../support/workspace.js";

const csv = (text) => parse(text, { columns: true, cast: true });
const parquet = (space, file) =>
  withDatabase(":memory:", false, (db) => db.all("FROM read_parquet($1)", [space.path(file).replace("[", "[[]")]));

test("fits and summaries export as CSV and Parquet, and a name that looks like a formula stays text", async () => {
  const space = new InProcess({ generators: { "=1+1": scenarios.D2 }, data: { ...small.data, generator: "=1+1" } });
  await space.ok("study s --no-report");
  const fits = await space.sql("FROM fits ORDER BY cell, replicate");
  expect(csv(await space.ok("export s")).map(({ generator, rand }) => [generator, rand])).toEqual(
    fits.map(({ rand }) => ["'=1+1", rand]),
  );
  await space.ok("export s --out out/fits.parquet");
  expect(await parquet(space, "out/fits.parquet")).toEqual(fits);
  await space.ok("export s --what summary --cell model=M2 --out summary.csv");
  expect(csv(space.read("summary.csv"))).toMatchObject(
    [0, 0.2].map((censoring) => ({ censoring, model: "M2", fits: 3 })),
  );
});

test("an exported data set is the one that was fitted", async () => {
  const space = new InProcess({});
  await space.ok("study s --no-report");
  const rows = csv(await space.ok("export s --what data --cell censoring=0.2 --replicate 2"));
  const [{ labels, rand, censored_share }] = await space.numbers(
    "results",
    "censoring = 0.2 AND model = 'M2' AND replicate = 2",
  );
  const agree = rows.flatMap((a, i) =>
    rows.slice(0, i).filter((b, j) => (a.true_stratum === b.true_stratum) === (labels[i] === labels[j])),
  );
  expect([agree.length / 435, rows.filter(({ event }) => !event).length / 30]).toEqual([
    expect.closeTo(rand, 12),
    censored_share,
  ]);
  await space.ok("export s --what data --cell censoring=0.2 --replicate 2 --out data.parquet");
  expect(await parquet(space, "data.parquet")).toEqual(rows);
  expect(await space.run("export s --what data")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Name one with --cell"),
  });
});

test("no output replaces a study's own files", async () => {
  const space = new InProcess({ datasets: { d: { file: "mine.csv", time: "t", event: "d" } }, data: { dataset: "d" } });
  const table = "t,d\n1,1\n2,0\n4,1\n9,1\n";
  space.write("studies/mine.csv", table);
  for (const args of ["export s --what data --out studies/mine.csv", "check s --markdown studies/s.yaml"]) {
    expect(await space.run(args)).toMatchObject({ code: 2, stderr: expect.stringContaining("would take the place") });
  }
  expect(space.read("studies/mine.csv")).toBe(table);
  space.study({
    datasets: { d: { file: "mine.csv", time: "t", event: "d" } },
    data: { dataset: "d" },
    expect: [{ metric: "rand", min: 0 }],
  });
  expect((await space.run("check s")).stderr).toContain('"rand" needs the true strata');
});
