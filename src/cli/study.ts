import { availableParallelism } from "node:os";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { overviewText } from "../report/study/terminal.js";
import { hostCodeOf } from "../run/code-runner.js";
import { whatIsMissing } from "../run/host/missing.js";
import { sizeOf } from "../run/plan.js";
import type { RunOptions, Tally } from "../run/run-options.js";
import { prepareRun } from "../run/run-study.js";
import { readStore } from "../store/connection.js";
import { readOverview } from "../store/overview.js";
import type { Shard } from "../store/paths.js";
import type { Result } from "../study/fitting/result.js";
import { type Cell, codeOf, type Study } from "../study/study.js";
import { checkFolder } from "../table/folder.js";
import { counted, duration } from "../text.js";
import { command, print, remark } from "./command.js";
import { openStudy, printReport, printUnmeasured, runInTerminal, waiting } from "./common.js";
import { cell, countFlag, replicates, reportFlag, reports, results, studyTarget, valueFlag, workers } from "./flags.js";
import { printComparison, printReplayed, writeReplicatePage } from "./replay.js";
import { warnOfEmptyMetrics } from "./warnings.js";

async function dryRun(study: Study, options: RunOptions & { cells: Cell[] }): Promise<void> {
  const codes = codeOf(study, options.cells);
  const missing = codes.flatMap((code) => {
    const problem = whatIsMissing(hostCodeOf(code));
    return problem ? [`${study.file}: ${code.title} cannot run. ${problem}`] : [];
  });
  if (missing.length > 0) throw new InputError(missing.join("\n"));

  const { plan } = await prepareRun(study, options);
  const { length: unmeasured } = plan.unmeasured();
  const jobs = plan.nextRound();
  const size = sizeOf(jobs);
  print(`${study.name}: ${counted(options.cells.length, "cell")}, ${counted(size.fits, "fit")} to run.`);
  if (unmeasured > 0)
    print(`New metrics would be filled in for ${counted(unmeasured, "stored fit")}, without a refit.`);
  if (size.fits === 0) return;

  const { estimateSeconds } = await import("../run/estimate.js");
  const workers = Math.min(options.workers ?? availableParallelism(), size.jobs);
  const seconds = (await estimateSeconds(study, jobs)) / Math.min(workers, availableParallelism());
  print(`Estimated time: about ${duration(seconds)} on ${counted(workers, "worker")}.`);
  if (study.replicates.target && !options.replicates)
    print(
      `That is the next batch. A cell that misses its target SE goes on to at most ${study.replicates.max} replicates.`,
    );
  if (codes.length > 0) print("None of the study's own code was run. Each fit of one of its methods counts as 1 s.");
}

function whatWasDone({ computed, failed, measured, unmeasured }: Tally, seconds: number, isShard: boolean): string {
  const filledIn = measured > 0 ? `Filled in new metrics for ${counted(measured, "stored fit")}. ` : "";
  if (computed + failed > 0) return `${filledIn}Computed ${counted(computed, "fit")} in ${duration(seconds)}.`;
  const nothing = measured + unmeasured > 0 ? "Nothing to fit" : "Nothing to run";
  return `${filledIn}${nothing}: ${isShard ? "this shard has no missing fit" : "every fit is stored"}.`;
}

function printFailures({ allowFailures }: Study, { failed, unallowed, skipped }: Tally): void {
  if (failed === 0) return;
  const beyond = unallowed === 0 ? ", as allowFailures permits" : `, ${unallowed} of them beyond allowFailures`;
  const where = "The store's `failures` view has each message, and the command that replays it.";
  print(`${counted(failed, "fit")} failed${allowFailures ? beyond : ""}. ${where}`);
  if (skipped > 0)
    print(
      `${counted(skipped, "more fit")} went untried. Mend the code, or set allowFailures if such failures are results.`,
    );
}

function parseShard(value: unknown): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(String(value)) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count))
    throw new InputError(`--shard takes I/N with I from 1 to N, as in 2/8, not "${value}".`);
  return { index, count };
}

export const study = command({
  name: "study",
  target: studyTarget,
  describe: "Run what is missing of a study, then write its report",
  flags: {
    cell,
    replicates,
    replicate: countFlag(
      "replicate",
      "Replay this replicate alone, and print its metrics and output, and draw its data",
      1e6,
    ),
    force: { type: "boolean", describe: "Compute stored fits again, and say whether they came back the same" },
    workers,
    "dry-run": {
      type: "boolean",
      describe: "Count the fits, estimate the time and look for missing files; write nothing",
    },
    report: reportFlag,
    results,
    reports,
    shard: valueFlag("Run part I of N into a store of its own, as 2/8", parseShard),
  },
  examples: [
    ["quick", "A first picture"],
    ["sim-paper --replicates 2", "The paper's grid, in brief"],
    ["sim-paper --cell generator=D2,n=150,model=M2 --force", "Rerun a slice"],
  ],
  async run(target, flags) {
    const { replicates, replicate, results, workers, shard, force } = flags;
    const { study, cells, labels } = await openStudy(target, flags);
    const last = replicates ?? study.replicates.max;
    if (replicate && replicate > last) {
      throw new InputError(
        `--replicate ${replicate} is past the ${counted(last, "replicate")} of this study. Add --replicates ${replicate} to go further.`,
      );
    }
    const replay = replicate !== undefined;
    const options = { cells, replicates, replicate, results, workers, shard, force, replay };
    if (flags["dry-run"]) return dryRun(study, options).then(() => 0);
    const reporting = flags.report && !shard;
    if (reporting) checkFolder(join(flags.reports, study.name));

    const started = performance.now();
    const replayed = new Map<Cell, Result>();
    const tally = await runInTerminal(study, {
      ...options,
      onResult: (cell, result) => replay && replayed.set(cell, result),
      onOutput: replay ? (title, text) => remark(`From ${title}:\n${text}`) : undefined,
    });
    const { store } = tally;
    remark(whatWasDone(tally, (performance.now() - started) / 1000, shard !== undefined));
    if (replay) printReplayed(study, replayed);
    else print(overviewText(await readStore(store, (db) => readOverview(db, labels), waiting)));
    if (force || replay) printComparison(tally, force === true);
    printFailures(study, tally);
    printUnmeasured(tally.unmeasured);
    const isWhole = cells.length === study.cells.length && !shard && !replay;
    if (isWhole && tally.unmeasured === 0) await warnOfEmptyMetrics(study, store);
    print(`Store:  ${store}`);
    if (reporting) await printReport(store, flags.reports);
    if (reporting && replicate) {
      const page = await writeReplicatePage(study, cells, replicate, { results: replayed, reports: flags.reports });
      if (page) print(`Data:   ${page}`);
    }
    return tally.unallowed + tally.unmeasured + tally.different.length > 0 ? 1 : 0;
  },
});
