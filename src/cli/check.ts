import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type Baseline, baselineOf, readBaseline, writeBaseline } from "../check/baseline.js";
import { expectationFinding } from "../check/finding.js";
import { notable, toJUnit, toMarkdown, totals } from "../check/formats.js";
import { compareWithBaseline, FALSE_ALARM_RATE, metricsNotIn } from "../check/regression.js";
import { replayStored } from "../check/replay.js";
import { InputError } from "../errors.js";
import { packagePath } from "../package-path.js";
import { Ledger } from "../run/ledger.js";
import { judgeExpectations } from "../store/expectations.js";
import { ENGINE_VERSION } from "../study/identity.js";
import type { Study } from "../study/study.js";
import { writeFile } from "../table/write-file.js";
import { counted } from "../text.js";
import { command, print } from "./command.js";
import { openStudy, protectInputs, readStudyIn, runInTerminal, waiting } from "./common.js";
import { cell, replicates, results, studyTarget, textFlag, workers } from "./flags.js";
import { warnOfEmptyMetrics, warnOfWildEstimates } from "./warnings.js";

const MOST_PRINTED = 60;

/** The baseline beside the store, else in results/, else the one that ships with a shipped study. */
function findBaseline(study: Study, folder: string): string | undefined {
  const shipped = dirname(resolve(study.file)) === packagePath("studies") ? [packagePath("results")] : [];
  return [folder, "results", ...shipped].map((place) => join(place, `${study.name}.baseline.json`)).find(existsSync);
}

/** How the numbers were compared with a baseline, in words. */
function comparisonMethod(file: string, baseline: Baseline, present: Baseline): string {
  const how =
    baseline.engine === ENGINE_VERSION
      ? "the same engine, so the numbers must be equal"
      : `engine ${baseline.engine} against ${ENGINE_VERSION}, so they must agree within Monte Carlo error (false-alarm rate ${FALSE_ALARM_RATE} over all cells)`;
  const newer = metricsNotIn(baseline, present);
  const unchecked = newer.length > 0 ? ` It has no values of ${newer.join(", ")} yet: --update adds them.` : "";
  return `Baseline ${file}: ${how}.${unchecked}`;
}

export const check = command({
  name: "check",
  target: studyTarget,
  describe: "Run what is missing, then compare with the baseline and the study's expectations",
  flags: {
    update: { type: "boolean", describe: "Make the present numbers the baseline" },
    force: { type: "boolean", describe: "Compute the stored fits again too" },
    baseline: textFlag("baseline", "The baseline file [default: RESULTS/STUDY.baseline.json]"),
    markdown: textFlag("markdown", "Write the outcome to this Markdown file"),
    junit: textFlag("junit", "Write the outcome to this JUnit XML file"),
    cell,
    replicates,
    workers,
    results,
  },
  examples: [
    ["ci --junit check.xml", "Gate a CI job"],
    ["my-study --update", "Accept the present numbers"],
    ["sim-paper --replicates 1", "Does this machine give the published numbers?"],
  ],
  async run(target, flags) {
    const { update, force, replicates, workers, results } = flags;
    const { study, cells, labels, store } = await openStudy(target, flags);
    const partial = cells.length < study.cells.length || replicates !== undefined;
    if (update && partial)
      throw new InputError("--update takes the whole study, so it goes with neither --cell nor --replicates.");
    const file =
      flags.baseline ??
      (update ? undefined : findBaseline(study, results)) ??
      join(results, `${study.name}.baseline.json`);
    if (update) protectInputs(study.inputs, file);
    protectInputs([...study.inputs, file], flags.markdown, flags.junit);
    const baseline = !update && existsSync(file) ? readBaseline(file) : undefined;

    const findings = force
      ? []
      : await replayStored(study, cells, await Ledger.of(study, [store], { ...waiting, compared: cells }));
    const { unallowed, unmeasured } = await runInTerminal(study, { cells, replicates, workers, results, force });
    if (!partial && unmeasured === 0) await warnOfEmptyMetrics(study, store);
    await warnOfWildEstimates(store);
    const { present, judged } = await readStudyIn(store, async (db, stored) => {
      const chosen = stored.cells.filter(({ label }) => labels.has(label));
      return { present: await baselineOf(db, stored, chosen, replicates), judged: await judgeExpectations(db, stored) };
    });

    const problem = (detail: string): number =>
      findings.push({ kind: "baseline", name: study.name, status: "fail", detail });
    let method = "";
    if (unallowed > 0)
      problem(`${counted(unallowed, "fit")} failed${study.allowFailures ? ", beyond allowFailures" : ""}`);
    if (unmeasured > 0) problem(`a metric failed for ${counted(unmeasured, "fit")}`);
    if (baseline) {
      findings.push(...compareWithBaseline(baseline, present, partial));
      method = comparisonMethod(file, baseline, present);
    } else if (!update) {
      problem(`there is no baseline ${file}. --update writes one`);
    } else if (findings.some(({ status }) => status === "fail")) {
      method = "The baseline was not updated.";
    } else {
      await writeBaseline(file, present);
      method = `Wrote ${file}.`;
    }
    findings.push(...judged.map((row) => expectationFinding(row, partial)));

    if (method) print(method);
    const lines = notable(findings).map(
      ({ status, name, detail }) => `${status === "fail" ? "FAIL" : status}  ${name}: ${detail}`,
    );
    for (const line of lines.slice(0, MOST_PRINTED)) print(line);
    if (lines.length > MOST_PRINTED) print(`and ${lines.length - MOST_PRINTED} more; --markdown lists all`);
    if (findings.length > 0) print(totals(findings));
    if (flags.markdown) await writeFile(flags.markdown, toMarkdown(study.name, method, findings));
    if (flags.junit) await writeFile(flags.junit, toJUnit(study.name, findings));
    return findings.some(({ status }) => status === "fail") ? 1 : 0;
  },
});
