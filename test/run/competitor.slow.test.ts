import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-path.js";
import { InProcess } from "../support/in-process.js";
import { scenarios } from "../support/scenarios.js";
import { small, withoutFigures } from "../support/workspace.js";

const withMethods = (methods, changes = {}) => ({
  ...withoutFigures,
  methods,
  fit: { ...small.fit, model: ["M2", ...Object.keys(methods)] },
  ...changes,
});

test("a TypeScript module and a command get the same data as the sampler, and appear beside it", async () => {
  const methods = { means: { module: "k-means.ts" }, shell: { command: ["sh", "by-status.sh", "$HOME; echo"] } };
  const space = new InProcess(
    withMethods(methods, { generators: { D0: scenarios.D0 }, data: { ...small.data, generator: "D0" }, replicates: 2 }),
  );
  cpSync(packagePath("studies/methods/k-means.ts"), space.path("studies/k-means.ts"));
  space.write(
    "studies/by-status.sh",
    `test "$1" = '$HOME; echo' && head -1 "$2" | grep -qx time,event,x && tail -n +2 "$2" | cut -d, -f2 > "$4"`,
  );
  await space.ok("study s");
  expect(await space.sql("SELECT DISTINCT rand, kernel FROM fits WHERE model = 'means' AND censoring = 0")).toEqual([
    { rand: 1, kernel: null },
  ]);
  const { labels } = (await space.numbers("results", "model = 'shell' AND censoring = 0.2"))[0];
  const shares = await space.sql("SELECT DISTINCT replicate, censored_share FROM fits WHERE censoring = 0.2");
  expect([shares.length, new Set(labels).size]).toEqual([2, 2]);
  expect(space.read("reports/s/index.html")).toContain("shell");

  space.write("studies/by-status.sh", `${space.read("studies/by-status.sh")}\n# edited`);
  expect(await space.ok("status s")).toContain(
    "Stale: 4 fits in 2 cells, because the command or a file of method shell changed",
  );
  expect((await space.run("study s --no-report")).stderr).toContain("Computed 4 fits");
});

test("a fit that throws, hangs, dies or answers badly is a stored failure that can be replayed; the others go on", async () => {
  const bodies = {
    throws: 'if (seed % 2) throw new Error("<b>odd</b> seed"); return time.map(() => 1);',
    hangs: "for (;;);",
    dies: 'process.kill(process.pid, "SIGKILL");',
    short: "return [1, 2];",
  };
  const methods = Object.fromEntries(Object.keys(bodies).map((name) => [name, { module: `${name}.mjs` }]));
  const space = new InProcess(
    withMethods(
      { ...methods, absent: { command: ["./no-such-program"] } },
      { timeLimit: 4, replicates: 1, data: { generator: "D2", n: 30 } },
    ),
  );
  for (const [name, body] of Object.entries(bodies))
    space.write(`studies/${name}.mjs`, `export default ({ time }, seed) => { ${body} };`);
  expect((await space.run("study s --cell model=throws --replicates 8 --no-report")).code).toBe(1);
  expect((await space.run("study s")).code).toBe(1);

  const failures = await space.sql(
    "SELECT DISTINCT ON (model) model, kind, message, command FROM failures ORDER BY model, replicate DESC",
  );
  expect(failures.map(({ model, kind, message }) => [model, kind, message])).toEqual([
    ["absent", "error", expect.stringContaining('Cannot start "./no-such-program"')],
    ["dies", "crash", expect.stringContaining("SIGKILL")],
    ["hangs", "timeout", expect.stringContaining("4 s")],
    ["short", "error", expect.stringContaining("2 labels for 30 rows")],
    ["throws", "error", expect.stringContaining("<b>odd</b> seed")],
  ]);
  const [own, some] = await space.sql("SELECT fits, failures FROM summary WHERE model IN ('M2', 'throws')");
  expect([own, some.fits > 0, some.fits + some.failures]).toEqual([{ fits: 1, failures: 0 }, true, 8]);
  expect(space.read("reports/s/index.html")).toContain("&#60;b&#62;odd");
  const replay = await space.run(failures[4].command.replace("npx --no survstrata ", ""));
  expect([replay.code, replay.stderr]).toEqual([1, expect.stringContaining("odd</b> seed")]);
});

test("the sampler itself is stopped at the time limit, and its worker replaced", async () => {
  const space = new InProcess({
    timeLimit: 4,
    replicates: 1,
    data: { generator: "D2", n: 30 },
    fit: [
      { iterations: 1e9, burnIn: 1e9 - 10 },
      { iterations: 300, burnIn: 100 },
    ],
  });
  expect((await space.run("study s --workers 1 --no-report")).code).toBe(1);
  expect(await space.sql("SELECT fits, failures FROM summary")).toEqual([
    { fits: 0, failures: 1 },
    { fits: 1, failures: 0 },
  ]);
  expect(await space.ok("status s")).toMatch(
    /1 of 2 fits done, 1 failed, 0 missing[\s\S]*Replay: npx --no survstrata study/,
  );
});

test("a slow estimator times out alone, and the cells that share its chain are stored", async () => {
  const space = new InProcess({
    timeLimit: 3,
    replicates: 1,
    data: { generator: "D2", n: 150, censoring: 0.3 },
    fit: { model: "M0", iterations: 30_000, burnIn: 0, estimator: ["vi-exhaustive", "truth"] },
  });
  expect((await space.run("study s --no-report")).code).toBe(1);
  expect(await space.sql("SELECT estimator, fits, failures FROM summary")).toEqual([
    { estimator: "vi-exhaustive", fits: 0, failures: 1 },
    { estimator: "truth", fits: 1, failures: 0 },
  ]);
});

test("a failure is tried again by the next run, and disappears when it succeeds", async () => {
  const space = new InProcess(
    withMethods({ flaky: { command: ["sh", "-c", 'test -e ready && tail -n +2 "$0" | cut -d, -f2 > "$2"'] } }),
  );
  expect((await space.run("study s --no-report")).code).toBe(1);
  space.write("studies/ready", "");
  await space.ok("study s --no-report");
  expect([await space.count(), await space.count("failures")]).toEqual([12, 0]);
});
