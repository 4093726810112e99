import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { basename, join, parse } from "node:path";
import { InputError } from "../../errors.js";
import { readSurvivalTable } from "../../input/survival-table.js";
import { terminalSummary } from "../../report/fit/terminal.js";
import { Progress } from "../../run/progress.js";
import { flagOf } from "../../settings/setting.js";
import { MODEL_FILE } from "../../stratify/models/saved-fit.js";
import type { OnProgress } from "../../stratify/progress.js";
import { checkFit, resolutionOf, stratifyDataset } from "../../stratify/stratify.js";
import { checkFolder } from "../../table/folder.js";
import { print, remark } from "../command.js";
import { isSameFile } from "../same-file.js";
import { fitOptionsOf } from "./flags.js";
import { Interrupt } from "./interrupt.js";
import { tableOptionsOf } from "./table-flags.js";

const OUTPUTS = ["index.html", "strata.csv", "summary.json", MODEL_FILE];

/** A table that comes through a pipe has no hash. */
const hashOf = (file: string): string | null =>
  statSync(file).isFile() ? createHash("sha256").update(readFileSync(file)).digest("hex") : null;

/** Checks everything, fits, and writes the report. */
export async function runFit(file: string, flags: Record<string, unknown>): Promise<number> {
  const options = { ...fitOptionsOf(flags), optionName: flagOf };
  const folder = String(flags.out ?? join("reports", "fit", parse(file).name));
  if (OUTPUTS.some((name) => isSameFile(join(folder, name), file))) {
    throw new InputError(`The report would replace its own input, ${file}. Choose another folder with --out.`);
  }
  const table = await readSurvivalTable(file, { ...tableOptionsOf(flags), resolution: resolutionOf(options) });
  const notes = checkFit(table.data, options);
  checkFolder(folder, OUTPUTS);
  const origin = { name: basename(file), sha256: hashOf(file) };

  const progress = new Progress();
  const interrupt = new Interrupt();
  const { signal } = interrupt;
  signal.addEventListener("abort", () =>
    progress.say("\nStopping, and writing what there is. Ctrl-C again quits at once."),
  );
  try {
    const firstNotes = [...table.notes, ...notes];
    for (const note of firstNotes) remark(note);
    for (const warning of table.warnings) remark(`Warning: ${warning}`);

    const onProgress: OnProgress = (...report) => signal.aborted || progress.followFit(...report);
    const result = await stratifyDataset(table.data, { ...options, onProgress, signal }).finally(() =>
      progress.clear(),
    );

    // The summary comes first, so that a folder that cannot be written does not hide it.
    const laterNotes = result.notes.filter((note) => !firstNotes.includes(note));
    print(`\n${terminalSummary({ ...result, notes: laterNotes }, table)}`);
    const { writeFit } = await import("../../report/fit/write.js");
    const page = await writeFit(folder, result, table, { ...origin, warn: remark });
    print(
      `\nWrote ${page}, with strata.csv, summary.json and ${MODEL_FILE} beside it.${result.provisional ? " They are provisional." : ""}`,
    );
    return result.provisional ? interrupt.exitCode : 0;
  } finally {
    interrupt.stopListening();
  }
}
