import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-path.js";
import { InProcess } from "../support/in-process.js";
import { scenarios } from "../support/scenarios.js";
import { launch, small } from "../support/workspace.js";

test("after an edit only the affected cells run again; old rows are kept, unseen, and explained", async () => {
  const data = { ...small.data, generator: ["D2", "G"], censoring: 0 };
  const space = new InProcess({ generators: { D2: scenarios.D2, G: scenarios.D0 }, data });
  await space.ok("study s --no-report");
  const before = await space.numbers();

  space.study({ generators: { D2: scenarios.D2, G: scenarios.D1 }, data });
  expect(await space.ok("status s")).toMatch(
    /6 of 12 fits done[\s\S]*Stale: 6 fits in 2 cells, because generator G changed/,
  );
  expect((await space.run("export s")).stderr).toContain("has changed in 2 of its cells");
  expect((await space.run("study s --no-report")).stderr).toContain("Computed 6 fits");
  expect([await space.count(), await space.count("results")]).toEqual([12, 18]);
  expect(await space.numbers("results", "generator = 'G'")).not.toContainEqual(
    before.find(({ generator }) => generator === "G"),
  );

  space.study({ generators: { D2: scenarios.D2, G: scenarios.D0 }, data });
  expect((await space.run("study s --no-report")).stderr).toContain("Nothing to run");
  expect(await space.numbers()).toEqual(before);
});

test("status gives the reason for each kind of edit", async () => {
  const space = new InProcess({});
  await space.ok("study s --no-report");
  for (const [edit, reason, fits] of [
    [{ fit: { ...small.fit, iterations: 400 } }, "iterations went from 300 to 400", 12],
    [{ seed: 7 }, "the seed went from 1 to 7", 12],
    [{ fit: { ...small.fit, model: "M2" } }, "model went from M1 to M2", 6],
    [{ fit: { ...small.fit, model: ["M0", "M2"] } }, "its levels are no longer in the grid", 6],
    [{ replicates: 2 }, "they lie beyond the study's replicates", 4],
  ]) {
    space.study(edit);
    expect(JSON.parse(await space.ok("status s --json")).stale).toMatchObject([{ reason, fits }]);
  }
  await space.ok("study s --no-report");
  expect(await space.count()).toBe(8);
});

test("a new engine version makes every cell stale, and is checked within Monte Carlo error", async () => {
  const space = new InProcess({});
  await space.ok("check s --update");
  cpSync(packagePath("dist"), space.path("next/dist"), { recursive: true });
  cpSync(packagePath("package.json"), space.path("next/package.json"));
  symlinkSync(packagePath("node_modules"), space.path("next/node_modules"));
  space.write(
    "next/dist/study/identity.js",
    readFileSync(packagePath("dist/study/identity.js"), "utf8").replace(/ENGINE_VERSION = \d+/, "ENGINE_VERSION = 999"),
  );
  const next = (...args) => launch(process.execPath, ["next/dist/cli/main.js", ...args], { cwd: space.dir }).done;
  expect((await next("status", "s")).stdout).toMatch(
    /Stale: 12 fits in 4 cells, because the engine went from version \d+ to 999/,
  );
  expect(await next("check", "s")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("within Monte Carlo error"),
  });
  expect([await space.count(), await space.count("results")]).toEqual([12, 24]);
});

test("under --cell, status lists the failures of those cells alone", async () => {
  const methods = { a: { module: "m.mjs" }, b: { module: "m.mjs", function: "default" } };
  const space = new InProcess({ replicates: 1, methods, data: { generator: "D2", n: 30 }, fit: { model: ["a", "b"] } });
  space.write("studies/m.mjs", 'export default () => { throw new Error("no"); };');
  await space.run("study s --no-report");
  expect((await space.ok("status s --cell model=b")).match(/Failed: \S+/g)).toEqual(["Failed: model=b,"]);
});
