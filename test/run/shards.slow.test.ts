import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { InProcess } from "../support/in-process.js";
import { launch, withoutFigures } from "../support/workspace.js";

test("merge names what is missing, can be repeated, and ends equal to a local run", async () => {
  const space = new InProcess({});
  for (const shard of ["1/3", "3/3"]) await space.ok(`study s --shard ${shard}`);
  expect(space.has("results/s.duckdb")).toBe(false);
  const { code, stdout } = await space.run("merge s --no-report");
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(
      /8 new fits[\s\S]*censoring=0,model=M1 lacks replicate \d\n[\s\S]*Unfinished shards, of 3: 2\./,
    ),
  ]);
  await space.ok("study s --shard 2/3");
  expect(await space.ok("status s")).toContain("Shards hold 4 fits more");
  expect(await space.ok("merge s --no-report")).toContain("4 new fits");
  expect(await space.ok("merge s --no-report")).toContain("0 new fits");
  await space.ok("study s --results local --no-report");
  expect(await space.numbers()).toEqual(await space.numbers("local"));
  expect([await space.count("results"), await space.count("runs")]).toEqual([12, 3]);
});

test("merge refuses a shard of another study, by name or by content, and merges nothing", async () => {
  const space = new InProcess({ seed: 2 });
  await space.ok("study s --shard 2/2");
  space.study({});
  await space.ok("study s --shard 1/2");
  expect(await space.run("merge s")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/shard-2-of-2.* shares no cell/),
  });
  space.study({}, "other");
  await space.ok("study other --shard 2/2");
  cpSync(space.path("results/other.shard-2-of-2.duckdb"), space.path("results/s.shard-2-of-2.duckdb"));
  expect(await space.run("merge s")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('another study, "other"'),
  });
  expect(space.has("results/s.duckdb")).toBe(false);
});

test("the printed script passes resources on as text, and its jobs run the missing shards and the merge", async () => {
  const space = new InProcess(withoutFigures);
  await space.ok("study s --shard 2/3");
  space.write("submit.sh", await space.ok("submit s --print --time 5:00 --memory 1G --account", "a b'$(touch hacked)"));
  // This sbatch runs each job on the spot.
  const sbatch = `sbatch() { printf '%s\\n' "$@" >> calls; job=$(cat)
    for task in $(printf '%s\\n' "$@" | sed -n 's/^--array=//p' | tr , ' ' | grep . || echo 0); do SLURM_ARRAY_TASK_ID=$task sh -c "$job" >&2; done
    echo '77;cluster'; }`;
  expect((await launch("sh", ["-c", `${sbatch}; . ./submit.sh`], { cwd: space.dir }).done).code).toBe(0);
  expect(space.read("calls").split("\n")).toEqual(
    expect.arrayContaining([
      "--array=1,3",
      "--time=5:00",
      "--mem=1G",
      "--account=a b'$(touch hacked)",
      "--dependency=afterany:77",
    ]),
  );
  expect([await space.count(), space.has("reports/s/index.html"), space.has("hacked")]).toEqual([12, true, false]);
});
