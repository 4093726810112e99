// What the commands that take a study have in common.

import { constants } from "node:os";
import { resolve } from "node:path";
import { InputError } from "../errors.js";
import { commandLine } from "../run/command-line.js";
import { Ledger } from "../run/ledger.js";
import { Progress } from "../run/progress.js";
import type { RunOptions, Tally } from "../run/run-options.js";
import { runStudy } from "../run/run-study.js";
import type { Completion } from "../run/status.js";
import { readStore, type Waiting } from "../store/connection.js";
import type { Db } from "../store/database.js";
import { isAbandoned, segmentsOf } from "../store/journal.js";
import { shardsIn, storePath } from "../store/paths.js";
import { readStudy, type StoredStudy } from "../store/stored-study.js";
import { loadStudy } from "../study/file/load.js";
import { selectCells } from "../study/grid/selection.js";
import type { Study } from "../study/study.js";
import { counted, ranges, withCommas } from "../text.js";
import { print, remark } from "./command.js";
import { isSameFile } from "./same-file.js";

const MOST_GAPS = 10;

/** Says so when a store is busy. */
export const waiting: Waiting = { onWait: remark };

/** Holds a store for reading, and gives `job` the study as it was last run. */
export function readStudyIn<T>(store: string, job: (db: Db, study: StoredStudy) => Promise<T>): Promise<T> {
  return readStore(store, async (db) => job(db, await readStudy(db)), waiting);
}

/** Writes a store's report, and says where. The code that draws is slow to load, so it is loaded only now. */
export async function printReport(store: string, reports: string): Promise<void> {
  const { writeReport } = await import("./write-report.js");
  print(`Report: ${await writeReport(store, reports, waiting)}`);
}

/** Loads a study, and says how its data files were read. With it come the chosen cells, and its stores. */
export async function openStudy(target: string, { results, cell }: { results: string; cell?: string[] }) {
  const notes: string[] = [];
  const study = await loadStudy(target, notes);
  for (const note of notes) remark(note);
  const cells = selectCells(study, cell);
  const store = storePath(results, study.name);
  return {
    study,
    cells,
    labels: new Set(cells.map(({ label }) => label)),
    store,
    findShards: () => shardsIn(results, study.name),
    /** What the store holds now, together with these shards. */
    readLedger: (shards: { store: string }[] = []) =>
      Ledger.of(study, [store, ...shards.map((shard) => shard.store)], waiting),
  };
}

export type OpenedStudy = Awaited<ReturnType<typeof openStudy>>;

/** The study, for a command that needs only the store and so must work without it. */
export const studyIfAny = (target: string): Promise<Study | undefined> => loadStudy(target).catch(() => undefined);

/** Says so if a run that was killed has left fits that count as done, but that no view shows yet. */
export function warnOfJournal(store: string): void {
  if (!segmentsOf(store).some(isAbandoned)) return;
  remark(
    `Warning: a run that was cut short left fits in ${store}.journal. The views show them after the next \`study\`.`,
  );
}

/** Refuses an output file that is one of the inputs, or that is named like a study or a store. */
export function protectInputs(inputs: string[], ...outputs: (string | undefined)[]): void {
  const isInput = (file: string): boolean =>
    inputs.some((input) => resolve(input) === resolve(file) || isSameFile(input, file));
  const clash = outputs.find((file) => file && (/\.(duckdb|ya?ml)$/i.test(file) || isInput(file)));
  if (clash)
    throw new InputError(
      `The output ${clash} would take the place of a study, its data or its results. Choose another file.`,
    );
}

/** Runs a study with progress. After Ctrl-C or SIGTERM it saves, says how to resume, and ends the process. */
export async function runInTerminal(study: Study, options: RunOptions, run = runStudy): Promise<Tally> {
  const controller = new AbortController();
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const stop = (signal: NodeJS.Signals): void => controller.abort(signal);
  for (const signal of signals) process.on(signal, stop);
  try {
    const tally = await run(study, { ...options, signal: controller.signal, progress: new Progress() });
    if (!controller.signal.aborted) return tally;
    const [command, ...args] = process.argv.slice(2);
    remark(
      `Stopped. The ${counted(tally.computed, "fit")} that finished ${tally.computed === 1 ? "is" : "are"} saved. To resume:\n  ${commandLine(command, args)}`,
    );
    process.exit(128 + constants.signals[controller.signal.reason as (typeof signals)[number]]);
  } finally {
    for (const signal of signals) process.off(signal, stop);
  }
}

/** Says so if a metric's code failed for some fits. */
export function printUnmeasured(count: number): void {
  if (count === 0) return;
  print(`A metric failed for ${counted(count, "fit")}. The fits are kept: mend the metric, and run the study again.`);
}

/** Prints how many fits are done, and names the first cells that lack some. */
export function printCompletion({ planned, done, failed, missing, unmeasured, gaps }: Completion): void {
  print(
    `${withCommas(done)} of ${counted(planned, "fit")} done, ${withCommas(failed)} failed, ${withCommas(missing)} missing.`,
  );
  if (unmeasured > 0)
    print(
      `A new or edited metric is missing from ${counted(unmeasured, "fit")}. \`study\` fills it in, without a refit.`,
    );
  if (done + failed === 0) return;
  for (const { cell, replicates } of gaps.slice(0, MOST_GAPS))
    print(`  ${cell.label} lacks replicate ${ranges(replicates).replace(/^(.{60,}?),.*/, "$1, …")}`);
  if (gaps.length > MOST_GAPS) print(`  and ${counted(gaps.length - MOST_GAPS, "more cell")}`);
}
