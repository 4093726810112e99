import { storePath } from "../store/paths.js";
import { studyName } from "../study/file/locate.js";
import { command, print } from "./command.js";
import { studyIfAny, waiting } from "./common.js";
import { reports, results, studyTarget } from "./flags.js";
import { warnIfOutdated, warnIfWild } from "./warnings.js";
import { readReport, writePage } from "./write-report.js";

export const report = command({
  name: "report",
  target: studyTarget,
  describe: "Write a study's report again, from its store alone",
  flags: { results, reports },
  examples: [["sim-paper", "Also while it runs, or after it was stopped"]],
  async run(target, flags) {
    const store = storePath(flags.results, studyName(target));
    const report = await readReport(store, waiting);
    print(`Report: ${await writePage(report, flags.reports)}`);
    warnIfWild(report.results.wild);
    await warnIfOutdated(await studyIfAny(target), store);
    return 0;
  },
});
