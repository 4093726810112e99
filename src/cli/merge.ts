import { InputError } from "../errors.js";
import { sum } from "../numeric/summaries.js";
import type { Ledger } from "../run/ledger.js";
import { mergeShards } from "../run/merge.js";
import { shardsWithGaps } from "../run/plan.js";
import { fillInMetrics } from "../run/run-study.js";
import { completionOf } from "../run/status.js";
import { readStore } from "../store/connection.js";
import { plannedCounts } from "../store/stored-fits.js";
import { ENGINE_VERSION } from "../study/identity.js";
import { counted, ranges } from "../text.js";
import { command, print } from "./command.js";
import type { OpenedStudy } from "./common.js";
import { openStudy, printCompletion, printReport, printUnmeasured, runInTerminal, waiting } from "./common.js";
import { reportFlag, reports, results, studyTarget } from "./flags.js";

/** Says how far an older engine's run came. Returns whether it is complete. */
async function reportOlderRun(store: string, engine: number): Promise<boolean> {
  const counts = await readStore(store, plannedCounts, waiting);
  const total = (what: keyof (typeof counts)[number]): number => sum(counts.map((count) => count[what]));
  const [planned, done, failed] = [total("planned"), total("fits"), total("failures")];
  printCompletion({ planned, done, failed, missing: planned - done - failed, unmeasured: 0, gaps: [] });
  print(`Engine ${engine} computed them. The views show its numbers until \`study\` runs on engine ${ENGINE_VERSION}.`);
  return done === planned;
}

/** Fills in the metrics that the merged fits lack, and says what is still missing. Returns whether nothing is. */
async function finishAndReport(opened: OpenedStudy, merged: Ledger, results: string): Promise<boolean> {
  const { study, findShards, readLedger } = opened;
  let ledger = merged;
  if (study.cells.some((cell) => merged.unmeasured(cell).length > 0)) {
    const { unmeasured } = await runInTerminal(study, { results }, fillInMetrics);
    printUnmeasured(unmeasured);
    ledger = await readLedger();
  }
  const completion = completionOf(study.cells, ledger);
  printCompletion(completion);
  for (const count of new Set(findShards().map((shard) => shard.count))) {
    const unfinished = shardsWithGaps(study, ledger, count);
    if (unfinished.length > 0) print(`Unfinished shards, of ${count}: ${ranges(unfinished)}.`);
  }
  return completion.gaps.length === 0 && completion.unmeasured === 0;
}

export const merge = command({
  name: "merge",
  target: studyTarget,
  rest: "shards",
  describe: "Add the shards' fits to the study's store, then write its report",
  flags: { report: reportFlag, results, reports },
  examples: [
    ["sim-paper", "Every shard in the results folder"],
    ["sim-paper laptop/sim-paper.duckdb", "The named stores instead"],
  ],
  async run(target, flags, files) {
    const opened = await openStudy(target, flags);
    const { study, store } = opened;
    const shards = files.length > 0 ? files : opened.findShards().map((shard) => shard.store);
    if (shards.length === 0)
      throw new InputError(
        `There is no shard of ${study.name} in ${flags.results}. \`study --shard I/N\` writes them.`,
      );
    const { added, conflicts, ledger, olderEngine } = await mergeShards(study, store, shards, waiting);
    print(`Merged ${counted(shards.length, "shard")} into ${store}: ${counted(added, "new fit")}.`);
    if (conflicts > 0)
      print(
        `${counted(conflicts, "fit")} in the shards differ from the store's, which are kept. Did the same software compute them?`,
      );
    const complete = olderEngine
      ? await reportOlderRun(store, olderEngine)
      : await finishAndReport(opened, ledger, flags.results);
    if (flags.report) await printReport(store, flags.reports);
    return complete && conflicts === 0 ? 0 : 1;
  },
});
