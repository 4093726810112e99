import { join } from "node:path";
import { InputError } from "../errors.js";
import { writeDocument } from "../report/page/write.js";
import { differencesBlocks, differencesTable, differencesTitle, lackingWords } from "../report/study/differences.js";
import { comparisonFolder } from "../report/study/file-names.js";
import { countNote } from "../report/study/numbers.js";
import { Page } from "../report/study/page.js";
import { differencesCsv } from "../report/study/tables/csv-files.js";
import { readDifferences } from "../store/differences.js";
import { storePath } from "../store/paths.js";
import { studyName } from "../study/file/locate.js";
import { comparisonOf } from "../study/grid/comparison.js";
import { parseSlice } from "../study/grid/slices.js";
import { findMetric, noSuchMetric } from "../study/metrics/metrics.js";
import { toText } from "../table/plain-text.js";
import { command, print, remark } from "./command.js";
import { readStudyIn, studyIfAny } from "./common.js";
import { reports, results, studyTarget, textFlag } from "./flags.js";
import { warnIfOutdated, warnOfWildEstimates } from "./warnings.js";

export const compare = command({
  name: "compare",
  target: studyTarget,
  describe: "Tabulate and plot the paired differences between two levels of a fit setting",
  flags: {
    axis: {
      ...textFlag("axis", "The fit setting or parameter, such as model; or test, for two tests of one method"),
      demandOption: true,
    },
    levels: { ...textFlag("levels", "Two of its levels, as M2,M1: the first minus the second"), demandOption: true },
    metric: {
      type: "string",
      describe:
        "A metric, such as rand, bias:theta or rejection@0.01; may be repeated [default: what the study measures]",
    },
    cell: textFlag("cell", "Only this slice, as generator=D2,n=150"),
    results,
    reports,
  },
  examples: [["quick --axis model --levels M2,M1", "How much M2 gains on M1"]],
  async run(target, flags) {
    const name = studyName(target);
    const store = storePath(flags.results, name);
    const { study, differences } = await readStudyIn(store, async (db, study) => {
      try {
        const levels = flags.levels.split(",").map((level) => level.trim());
        const where = flags.cell ? parseSlice(study.cells, flags.cell) : {};
        const metrics = [flags.metric ?? []].flat();
        const unknown = metrics.find((metric) => !findMetric(study, metric));
        if (unknown !== undefined) throw new InputError(noSuchMetric(study, unknown));
        const comparison = comparisonOf(study, { axis: flags.axis, levels, where, metrics });
        return { study, differences: await readDifferences(db, study, comparison) };
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
      }
    });

    const page = new Page(study);
    const [title, lacking] = [differencesTitle(page, differences), lackingWords(differences)];
    if (differences.metrics.length === 0) {
      print(`${title}. ${lacking.join(" ")}`);
      return 0;
    }
    const table = differencesTable(page, differences);
    print(`${title}, ± Monte Carlo SE\n${toText(table)}${countNote(table.rows, "pairs").replace(" ", "\n")}`);
    for (const words of lacking) remark(words);
    const folder = comparisonFolder(study.cells, differences.comparison, flags.metric !== undefined);
    const path = await writeDocument(join(flags.reports, name, folder), {
      title: `${name}: paired differences`,
      width: study.layout.width,
      blocks: differencesBlocks(page, "difference", differences),
      files: { "tables/difference.csv": differencesCsv(differences) },
    });
    print(`Plot: ${path}`);
    await warnOfWildEstimates(store, differences.cells);
    await warnIfOutdated(await studyIfAny(target), store);
    return 0;
  },
});
