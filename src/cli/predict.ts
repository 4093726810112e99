import { createWriteStream, existsSync, statSync } from "node:fs";
import { availableParallelism, constants } from "node:os";
import { extname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "../errors.js";
import { commaParts } from "../input/names.js";
import { Progress } from "../run/progress.js";
import { flagOf } from "../settings/setting.js";
import { loadFit, MODEL_FILE } from "../stratify/models/saved-fit.js";
import { type PredictedBatches, predictBatches } from "../stratify/predict/predict-table.js";
import { toCsv } from "../table/csv.js";
import { replaceFile } from "../table/write-file.js";
import { counted, isNumeral, printable } from "../text.js";
import { command, print, remark } from "./command.js";
import { newRowFlags, tableOptionsOf } from "./fit/table-flags.js";
import { countFlag, textFlag } from "./flags.js";
import { isSameFile } from "./same-file.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function numberOf(flag: string, text: string): number {
  if (!isNumeral(text)) throw new InputError(`--${flag} takes numbers, not "${text}".`);
  return Number(text);
}

/** A flag that takes a list of times, and may be given several times. */
function timesFlag(flag: string, describe: string) {
  const coerce = (value: unknown): number[] => {
    const parts = [value].flat().map(String).flatMap(commaParts);
    if (parts.length === 0) throw new InputError(`--${flag} needs a value, such as 365,730.`);
    return parts.map((part) => numberOf(flag, part));
  };
  return { type: "string", requiresArg: true, describe, coerce } as const;
}

/** The table as CSV, a batch of rows at a time. */
async function* csvOf({ columns, batches }: PredictedBatches, shown = (text: string) => text): AsyncGenerator<string> {
  yield shown(toCsv({ columns, rows: [] }));
  for await (const rows of batches) yield shown(toCsv({ columns, rows }, { header: false }));
}

/** A reader such as `head` may close the pipe early, and the other rows are then not predicted. */
async function printCsv(table: PredictedBatches): Promise<void> {
  try {
    await pipeline(csvOf(table, process.stdout.isTTY ? printable : undefined), process.stdout, { end: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  }
}

/** Ctrl-C ends the process, but only once the half-written draft is removed. */
async function writeCsv(file: string, table: PredictedBatches): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  const stop = (name: NodeJS.Signals): void => controller.abort(name);
  try {
    await replaceFile(file, (draft) => {
      for (const name of SIGNALS) process.on(name, stop);
      return pipeline(csvOf(table), createWriteStream(draft), { signal });
    });
  } finally {
    for (const name of SIGNALS) process.off(name, stop);
    if (signal.aborted) process.exit(128 + constants.signals[signal.reason as NodeJS.Signals]);
  }
}

/** Refuses an output file that is an input, a part of the fit, a folder, or named as another format than CSV. */
function checkOut(out: string, folder: string, table: string): void {
  const kept = [table, ...[MODEL_FILE, "strata.csv"].map((name) => join(folder, name))];
  const victim = kept.find((file) => isSameFile(file, out));
  if (victim) throw new InputError(`The predictions would replace ${victim}. Choose another file with --out.`);
  if (existsSync(out) && statSync(out).isDirectory())
    throw new InputError(`--out must name a file, and ${out} is a folder.`);
  if (!["", ".csv", ".txt"].includes(extname(out).toLowerCase())) {
    throw new InputError(`The predictions are written as CSV, not as ${extname(out)}. End --out in .csv.`);
  }
}

/** `survstrata predict FOLDER TABLE`. */
export const predictCommand = command({
  name: "predict",
  target: { name: "folder", describe: "The folder that fit wrote. One table of new subjects follows it" },
  rest: "table",
  describe: "Predict the survival of new subjects from a fit",
  flags: {
    times: timesFlag("times", "The times at which to give survival, in the fit's unit: 365,730 [default: none]"),
    rmst: timesFlag("rmst", "The times up to which to give the restricted mean survival time [default: none]"),
    level: textFlag("level", "The probability of the intervals [default: the fit's]"),
    out: textFlag("out", "The CSV file to write [default: standard output]"),
    workers: countFlag("workers", "Threads. The numbers do not depend on it [default: every core]", 1024),
    ...newRowFlags,
  },
  examples: [
    ["reports/fit/trial new.csv --times 365,730 --out predicted.csv", "Survival at one and two years, and the median"],
    [
      "reports/fit/trial new.csv --rmst 1825 --level 0.9",
      "Medians and five-year means with 90% intervals, on standard output",
    ],
  ],
  async run(folder, flags, tables) {
    if (tables.length !== 1) {
      throw new InputError(
        "Name the folder that fit wrote and then one table, as in `predict reports/fit/trial new.csv`.",
      );
    }
    const [file] = tables;
    const { times, rmst, out, workers = availableParallelism() } = flags;
    const level = flags.level === undefined ? undefined : numberOf("level", flags.level);
    const fit = loadFit(folder);
    if (out) checkOut(out, folder, file);

    const progress = new Progress();
    // A bar would be drawn among rows that go to the terminal.
    const onProgress =
      !out && process.stdout.isTTY ? undefined : (share: number) => progress.update(share, "predicting");
    const options = { ...tableOptionsOf({ ...flags }), times, rmst, level, workers, onProgress, optionName: flagOf };
    const table = await predictBatches(fit, file, options);
    for (const note of table.notes.splice(0)) remark(note);
    for (const warning of table.warnings) remark(`Warning: ${warning}`);

    const written = out ? writeCsv(out, table) : printCsv(table);
    await written.finally(() => progress.clear());
    for (const note of table.notes) remark(note);
    if (out) print(`Wrote ${out}, with predictions for ${counted(table.used.length, "row")}.`);
    return 0;
  },
});
