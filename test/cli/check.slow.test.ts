import { expect, test } from "vitest";
import { writeStore } from "../../src/store/connection.js";
import { InProcess } from "../support/in-process.js";
import { small } from "../support/workspace.js";

const BASELINE = "results/s.baseline.json";

test("check passes on its baseline, and fails on a changed number, naming the cell", async () => {
  const space = new InProcess({});
  expect(await space.run("check s")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("there is no baseline"),
  });
  await space.ok("check s --update");
  expect(await space.ok("check s --results fresh")).toContain("4 passed, 0 failed");

  const baseline = JSON.parse(space.read(BASELINE));
  baseline.cells[1].rand[2] += 0.00002;
  space.write(BASELINE, JSON.stringify(baseline));
  const { code, stdout } = await space.run("check s --junit out/check.xml --markdown out/check.md");
  expect([code, stdout.match(/^FAIL.*?:/gm)]).toEqual([1, ["FAIL  censoring=0,model=M2:"]]);
  expect(space.read("out/check.xml")).toMatch(
    /failures="1"[\s\S]*name="censoring=0,model=M2"><failure message="1 fit changed/,
  );
  expect(space.read("out/check.md")).toContain("| fail | baseline | censoring=0,model=M2 |");
  await space.ok("check s --replicates 2");
});

test("a cell that the study or the baseline lacks fails the check", async () => {
  const space = new InProcess({});
  await space.ok("check s --update");
  space.study({ fit: { ...small.fit, model: ["M0", "M2"] } });
  const { code, stdout } = await space.run("check s");
  expect(code).toBe(1);
  expect(stdout).toContain("censoring=0,model=M0: missing from the baseline");
  expect(stdout).toContain("censoring=0,model=M1: missing: in the baseline, but not in the study");
});

test("a store that this code does not reproduce neither passes nor becomes the baseline", async () => {
  const space = new InProcess({});
  await space.ok("study s --no-report");
  await writeStore(space.path("results/s.duckdb"), (db) => db.run("UPDATE results SET digest = 'from other code'"));
  expect(await space.run("check s --update")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("does not reproduce"),
  });
  expect(space.has(BASELINE)).toBe(false);
  await space.ok("check s --update --force");
});

test("expectations are judged on the mean of their slice", async () => {
  const expectations = [
    { where: { censoring: 0 }, metric: "censored_share", value: 0, tolerance: 0 },
    { where: { model: "M2" }, metric: "rand", min: 0.999 },
  ];
  const space = new InProcess({ expect: expectations });
  const { code, stdout } = await space.run("check s --update");
  const [{ mean }] = await space.sql("SELECT avg(rand) AS mean FROM fits WHERE model = 'M2'");
  expect(code).toBe(1);
  expect(stdout).toContain("pass  censored_share of censoring=0: expected 0 ± 0");
  expect(stdout).toContain(`FAIL  rand of model=M2: expected ≥ 0.999, got ${mean.toFixed(4)}`);
  await space.ok("study s --replicates 6 --no-report");
  expect((await space.run("check s")).stdout).toMatch(new RegExp(`got ${mean.toFixed(4)} ± \\S+ from 6 of 6 fits`));
});

test("--update writes no baseline over the study or its code", async () => {
  const space = new InProcess({ methods: { m: { module: "m.mjs" } } });
  space.write("studies/m.mjs", "export default () => [];");
  for (const file of ["studies/s.yaml", "studies/m.mjs"]) {
    const before = space.read(file);
    expect(await space.run(`check s --update --baseline ${file}`)).toMatchObject({ code: 2 });
    expect(space.read(file)).toBe(before);
  }
});
