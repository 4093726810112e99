import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-path.js";
import { readSegment, segmentsOf } from "../../src/store/journal.js";
import { InProcess } from "../support/in-process.js";
import { cli, launch, small, until, withoutFigures } from "../support/workspace.js";

/** 160 fits, which take a few seconds. */
const longer = { ...withoutFigures, replicates: 40, fit: { ...small.fit, iterations: 2000, burnIn: 1950 } };
const journalled = (space) => segmentsOf(space.path("results/s.duckdb")).flatMap(readSegment).length;
const done = async (space) => JSON.parse(await space.ok("status s --json")).done;

let uninterrupted: unknown;

/** Resumes the study, which must end as one that nothing disturbed. */
async function expectUninterrupted(space) {
  await space.ok("study s --no-report");
  uninterrupted ??= await space.ok("study s --no-report --results whole").then(() => space.numbers("whole"));
  expect(await space.count("results WHERE replicate <= 40")).toBe(160);
  expect(await space.numbers()).toEqual(uninterrupted);
}

/** A user's own program, which opens the store read-only and keeps it. */
async function holdStore(space) {
  const script = `const { DuckDBInstance } = await import("@duckdb/node-api");
    const open = () => DuckDBInstance.create(process.argv[1], { access_mode: "READ_ONLY" }).catch(open);
    globalThis.held = await open(); console.log("holding"); setInterval(() => {}, 1000);`;
  const reader = launch(process.execPath, ["--input-type=module", "-e", script, space.path("results/s.duckdb")], {
    cwd: packagePath(),
  });
  await until(() => reader.output.stdout.includes("holding"));
  return reader.child;
}

test("kill -9, at the start, among the fits and in the middle of a write, loses no finished fit", async () => {
  // These runs cannot finish, so each lasts until its moment comes.
  const space = new InProcess({ ...longer, replicates: 5000 });
  const lastWrite = () => statSync(space.path("results/s.duckdb.wal"), { throwIfNoEntry: false })?.mtimeMs;
  let earlierWrite: number | undefined;
  const writing = () => ![undefined, earlierWrite].includes(lastWrite());
  for (const moment of [() => space.has("results"), () => journalled(space) > 5, writing, writing]) {
    earlierWrite = lastWrite();
    const { child, done: ended } = space.start("study s --no-report --workers 1");
    while (child.exitCode === null && !moment()) await sleep(1);
    const finished = journalled(space);
    child.kill("SIGKILL");
    expect(await ended).toMatchObject({ code: null, signal: "SIGKILL" });
    expect(await done(space)).toBeGreaterThanOrEqual(finished);
  }
  space.study(longer);
  await expectUninterrupted(space);
  expect(space.has("results/s.duckdb.journal")).toBe(false);
});

test("merge takes up the journal of a killed plain run, and that run's record", async () => {
  const space = new InProcess(longer);
  await space.ok("study s --replicates 1 --no-report");
  const reader = await holdStore(space);
  const killed = space.start("study s --replicates 3 --no-report");
  await until(() => journalled(space) === 8);
  killed.child.kill("SIGKILL");
  expect(await killed.done).toMatchObject({ signal: "SIGKILL" });
  reader.kill();
  expect((await space.run("export s")).stderr).toContain("a run that was cut short left fits");

  for (const shard of ["1/2", "2/2"]) await space.ok(`study s --shard ${shard}`);
  expect(await space.ok("merge s --no-report")).toContain("160 of 160 fits done");
  expect([await space.count(), await space.count("fits JOIN runs USING (run_id)")]).toEqual([160, 160]);
  expect(space.has("results/s.duckdb.journal")).toBe(false);
});

test("Ctrl-C saves, says how to resume, and leaves every cell with its first replicates", async () => {
  const space = new InProcess(longer);
  const { child, done: ended } = space.start("study s --workers 1");
  await until(() => journalled(space) > 8);
  child.kill("SIGINT");
  const { code, stderr } = await ended;
  expect([code, stderr]).toEqual([
    130,
    expect.stringContaining("To resume:\n  npx --no survstrata study s --workers 1"),
  ]);
  const counts = (await space.sql("SELECT fits, failures FROM summary")).map(
    ({ fits, failures }) => fits + 1000 * failures,
  );
  expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(1);
  expect(stderr).toContain(`The ${await space.count()} fits that finished are saved`);
  await space.ok("report s");
  expect(space.read("reports/s/index.html")).toContain("This run is partial");
});

test("status, report and a query all work while a run is going", async () => {
  const space = new InProcess({ ...longer, replicates: 5000 });
  const { child } = space.start("study s --workers 1");
  await until(() => space.count().catch(() => 0));
  const seen = await done(space);
  await space.ok("report s");
  await until(async () => (await space.count()) > seen);
  expect([seen > 0, child.exitCode]).toEqual([true, null]);
});

test("a reader that holds the file only delays the writes, even across a kill", async () => {
  const space = new InProcess(longer);
  await space.ok("study s --replicates 1 --no-report");
  const reader = await holdStore(space);
  const killed = space.start("study s --no-report");
  await until(() => journalled(space) >= 50);
  killed.child.kill("SIGKILL");
  expect(await killed.done).toMatchObject({ signal: "SIGKILL" });
  const waiting = space.start("study s --no-report");
  await until(() => waiting.output.stderr.includes(`(PID ${reader.pid})`) && journalled(space) === 156);
  expect(await space.count()).toBe(4);
  reader.kill();
  expect((await waiting.done).code).toBe(0);
  await expectUninterrupted(space);
});

test("two runs on one store neither corrupt it nor duplicate a row", async () => {
  const space = new InProcess(longer);
  const runs = [1, 2].map(() => space.start("study s --no-report --workers 1").done);
  expect(await Promise.all(runs)).toMatchObject([{ code: 0 }, { code: 0 }]);
  await expectUninterrupted(space);
});

test.each([
  ["the journal", 4, 40],
  ["the store", 64, 3],
])(
  "a disk too full for %s gives a clear error, and the run resumes once there is room",
  async (_, kilobytes, replicates) => {
    const space = new InProcess(longer);
    await space.ok("study s --replicates 2 --no-report");
    const before = await space.numbers();
    // Past this file size a write fails, as on a full disk, and no privilege is needed to set it.
    const limit = ["-c", `ulimit -f ${kilobytes}; exec "$@" --replicates ${replicates}`, "bash"];
    const full = await launch("bash", [...limit, process.execPath, cli, "study", "s", "--no-report"], {
      cwd: space.dir,
    }).done;
    expect(full).toMatchObject({ code: 2, stderr: expect.stringContaining("The disk is full") });
    expect(await space.numbers("results", "replicate <= 2")).toEqual(before);
    await expectUninterrupted(space);
  },
);
