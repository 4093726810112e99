// Benchmarks of the command line itself: a second worker, and a store of a million fits.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../src/package-path.js";
import type { Table } from "../src/table/table.js";
import { fixed } from "../src/text.js";
import { inflate } from "./inflate.js";
import { HERE, survstrata, timed } from "./timed.js";

const timeCommand = (cwd: string, args: string) => timed(survstrata(HERE, ...args.split(" ")), cwd);

/** Two workers against one, beside what the machine gives to two separate processes. */
export async function benchWorkers(_: object, folder: string): Promise<Table[]> {
  const run = async (workers: number, results: string): Promise<number> => {
    const args = `study sim-paper --replicates 2 --no-report --workers ${workers} --results ${results}`;
    return (await timeCommand(folder, args)).clock;
  };
  const one = await run(1, "one");
  const two = await run(2, "two");
  const apart = Math.max(...(await Promise.all([run(1, "left"), run(1, "right")]))) / 2;
  const times = Object.entries({ "one worker": one, "two workers": two, "two separate processes": apart });
  const rows = times.map(([name, seconds]) => [name, fixed(seconds, 1), `${fixed(one / seconds, 2)}×`]);
  return [{ columns: ["648 fits", "seconds", "speed"], rows }];
}

/** The paper's grid with 3,087 replicates. */
export async function benchStore(_: object, folder: string): Promise<Table[]> {
  writeFileSync(
    join(folder, "large.yaml"),
    readFileSync(packagePath("studies/sim-paper.yaml"), "utf8").replace(/^replicates: .*/m, "replicates: 3087"),
  );
  await timeCommand(folder, "study large --replicates 1 --no-report");
  await inflate(join(folder, "results/large.duckdb"), 3087);
  const rows = [];
  for (const args of ["status large", "export large --what summary", "report large", "study large --no-report"]) {
    const { clock, megabytes } = await timeCommand(folder, args);
    rows.push([args, fixed(clock, 1), fixed(megabytes, 0)]);
  }
  return [{ columns: ["1,000,188 stored fits", "seconds", "peak MB"], rows }];
}
