// npm run bench. docs/performance.md has the method and the figures.
import { cpus } from "node:os";
import yargs from "yargs";
import { InputError } from "../src/errors.js";
import { toText } from "../src/table/plain-text.js";
import type { Table } from "../src/table/table.js";
import { benchCohorts, benchGrid, benchPredict, benchRobust, benchScaling, benchSmall } from "./commands.js";
import { benchFits } from "./fits.js";
import { benchHosts, benchMorris } from "./hosts.js";
import { benchMixing } from "./mixing.js";
import { benchStore, benchWorkers } from "./processes.js";
import { benchRounding } from "./rounding.js";
import { inScratchFolder } from "./timed.js";

/** Each gets the flags and a scratch folder. It prints its rows as it goes, or returns its tables. */
const suites = {
  fits: benchFits,
  robust: benchRobust,
  small: benchSmall,
  predict: benchPredict,
  scaling: benchScaling,
  cohorts: benchCohorts,
  grid: benchGrid,
  mixing: benchMixing,
  rounding: benchRounding,
  hosts: benchHosts,
  morris: benchMorris,
  workers: benchWorkers,
  store: benchStore,
};

const flags = yargs(process.argv.slice(2))
  .scriptName("npm run bench --")
  .options({
    suite: {
      array: true,
      choices: Object.keys(suites) as (keyof typeof suites)[],
      default: ["fits" as const],
      describe: "What to measure; several run in turn",
    },
    against: { type: "string", describe: "Another built checkout, for robust, small, predict, grid, mixing and hosts" },
    benchmark: {
      type: "string",
      default: "studies/examples/benchmark",
      describe: "The folder of the benchmark's tables, for robust and cohorts",
    },
    only: { type: "string", array: true, describe: "Only these rows, as nwtco, curved, 5000x10 or n=90" },
    rows: {
      type: "number",
      default: Infinity,
      describe: "For a trial, cut each table of fit or predict to so many rows",
    },
    cell: { type: "string", describe: "Only this slice of the fits, as kernel=weibull,n=90" },
    repeats: {
      type: "number",
      default: 3,
      describe: "Chains for each cell, seeds for each cohort, or runs of the grid or of Morris's example",
    },
    cohorts: { type: "string", default: "studies/examples/cohorts", describe: "The folder of tables for mixing" },
    write: { type: "string", describe: "Keep the data sets in this folder" },
    peer: {
      type: "string",
      describe: "A shell command to time on each data set. It gets DATA.csv MODEL KERNEL ITERATIONS BURN_IN SEED",
    },
  })
  .check(({ repeats }) => (Number.isInteger(repeats) && repeats > 0) || "--repeats takes a whole number from 1")
  .check(({ rows }) => (rows === Math.floor(rows) && rows >= 10) || "--rows takes a whole number from 10")
  .strict()
  .version(false)
  .parseSync();

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
try {
  for (const suite of flags.suite) {
    console.log();
    const tables = await inScratchFolder<Table[] | undefined>(
      async (folder) => (await suites[suite](flags, folder)) ?? undefined,
    );
    if (tables) console.log(tables.map(toText).join("\n\n"));
  }
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
