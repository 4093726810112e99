import { existsSync } from "node:fs";
import { completionOf, staleIn } from "../run/status.js";
import { firstFailures } from "../store/aggregates.js";
import { readStore } from "../store/connection.js";
import type { Db } from "../store/database.js";
import { storedName } from "../store/stored-study.js";
import { counted } from "../text.js";
import { command, print } from "./command.js";
import { openStudy, printCompletion, waiting, warnOfJournal } from "./common.js";
import { cell, results, studyTarget } from "./flags.js";

const MOST_SHOWN = 10;

export const status = command({
  name: "status",
  target: studyTarget,
  describe: "Say what is done, failed, missing and stale",
  flags: { cell, results, json: { type: "boolean", describe: "Print the counts as JSON" } },
  examples: [["sim-paper", "Also while it runs"]],
  async run(target, flags) {
    const { study, cells, store, findShards, readLedger } = await openStudy(target, flags);
    const shards = findShards();
    const ledger = await readLedger();
    const completion = completionOf(cells, ledger);
    const unmerged = shards.length > 0 ? completionOf(cells, await readLedger(shards)).done - completion.done : 0;
    const stale = await staleIn(store, study, ledger, waiting);
    if (flags.json) {
      const { gaps, ...counts } = completion;
      print(JSON.stringify({ study: study.name, cells: cells.length, ...counts, unmerged, stale }));
      return 0;
    }
    print(`${study.name}: ${counted(cells.length, "cell")}, ${existsSync(store) ? `in ${store}` : "no store yet"}.`);
    printCompletion(completion);
    warnOfJournal(store);
    if (unmerged > 0) print(`Shards hold ${counted(unmerged, "fit")} more. \`merge\` adds them.`);
    for (const { reason, cells, fits } of stale.slice(0, MOST_SHOWN)) {
      print(
        `Stale: ${counted(fits, "fit")} in ${counted(cells.length, "cell")}, because ${reason}.\n  ${cells.slice(0, 3).join("\n  ")}${cells.length > 3 ? "\n  …" : ""}`,
      );
    }
    if (stale.length > MOST_SHOWN) print(`And ${counted(stale.length - MOST_SHOWN, "more reason")}; --json lists all.`);
    if (stale.length > 0) print("Stale fits are kept, and come back into view if the study does.");
    const readFailures = async (db: Db) => ((await storedName(db)) ? firstFailures(db, cells, MOST_SHOWN) : []);
    const failures = completion.failed > 0 && existsSync(store) ? await readStore(store, readFailures, waiting) : [];
    for (const { label, replicate, message, command } of failures)
      print(`Failed: ${label}, replicate ${replicate}. ${message}\n  Replay: ${command}`);
    return 0;
  },
});
