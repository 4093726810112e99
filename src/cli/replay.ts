// What `study --replicate K` and `--force` show of the fits that they computed again.
import { join } from "node:path";
import { short } from "../report/study/numbers.js";
import { drawReplicates } from "../run/replicates.js";
import type { Tally } from "../run/run-options.js";
import type { Result } from "../study/fitting/result.js";
import { leadingMetrics } from "../study/metrics/metrics.js";
import type { Cell, Study } from "../study/study.js";
import { toText } from "../table/plain-text.js";
import { counted } from "../text.js";
import { print } from "./command.js";

const MOST_LISTED = 24;
const ALWAYS_SHOWN = ["rand", "adjusted_rand", "clusters", "strata", "oracle_rand", "censored_share"];

/** A user's method's estimates, tests and named numbers, and any fit's warnings. */
function printDetails(cell: Cell, { estimates = [], tests = [], numbers = {}, warnings = [] }: Result): void {
  const lines = warnings.map((warning) => `Warning: ${warning}`);
  for (const { parameter, stratum, estimate, sd, truth } of estimates.slice(0, MOST_LISTED)) {
    const notes = [sd !== null && `SE ${short(sd)}`, truth !== null && `truth ${short(truth)}`].filter(Boolean);
    const name = stratum === null ? parameter : `${parameter} of stratum ${stratum}`;
    lines.push(`${name} = ${short(estimate)}${notes.length > 0 ? ` (${notes.join(", ")})` : ""}`);
  }
  for (const { name, p } of tests) lines.push(`Test ${name}: p = ${short(p) ?? "missing"}`);
  if (cell.identity.method)
    for (const [name, value] of Object.entries(numbers)) lines.push(`${name} = ${short(value)}`);
  if (lines.length > 0) print(`${cell.label}:\n  ${lines.join("\n  ")}`);
}

/** Prints a table of the replayed fits' metrics, and what else they gave. */
export function printReplayed(study: Study, replayed: Map<Cell, Result>): void {
  if (replayed.size === 0) return;
  const inGridOrder = study.cells.filter((cell) => replayed.has(cell));
  const listed = inGridOrder.slice(0, MOST_LISTED).map((cell) => [cell, replayed.get(cell) as Result] as const);
  const names = [...new Set([...ALWAYS_SHOWN, ...leadingMetrics(study)])].filter((name) =>
    listed.some(([, { metrics }]) => metrics[name] != null),
  );
  const kernels = listed.some(([, { chosenKernel }]) => chosenKernel) ? ["chosen_kernel"] : [];
  const rows = listed.map(([{ label }, { replicate, metrics, chosenKernel = null }]) => [
    label,
    replicate,
    ...names.map((name) => short(metrics[name] ?? null)),
    ...kernels.map(() => chosenKernel),
  ]);
  print(toText({ columns: ["cell", "replicate", ...names, ...kernels], rows }));
  if (replayed.size > listed.length) print(`and ${replayed.size - listed.length} more`);
  for (const [cell, result] of listed) printDetails(cell, result);
}

/** Draws a replicate's data in each cell, with its true strata and those that were found. Returns the page's path. */
export async function writeReplicatePage(
  study: Study,
  cells: Cell[],
  replicate: number,
  { results, reports }: { results: Map<Cell, Result>; reports: string },
): Promise<string | undefined> {
  const samples = await drawReplicates(study, cells, replicate);
  const fits = cells.flatMap((cell, i) => {
    const sample = samples[i];
    return sample instanceof Error ? [] : { ...sample, settings: cell.settings, labels: results.get(cell)?.labels };
  });
  if (fits.length === 0) return undefined;
  const { replicateDocument } = await import("../report/study/replicate.js");
  const { writeDocument } = await import("../report/page/write.js");
  return writeDocument(join(reports, study.name, `replicate-${replicate}`), replicateDocument(study, replicate, fits));
}

/** Says whether the stored fits came back the same. Those that did not were `replaced`, or else left alone. */
export function printComparison({ same, different }: Tally, replaced: boolean): void {
  const total = same + different.length;
  const outcome = replaced
    ? "The views show the new numbers; the store keeps the old as superseded."
    : "The store still has the old numbers. Add --force to replace them.";
  if (total === 0) print("No stored numbers to compare with.");
  else if (same === total) print(`Reproduced: ${counted(same, "stored fit")} came back the same.`);
  else print(`NOT reproduced: ${different.length} of ${counted(total, "stored fit")} came back different. ${outcome}`);
  for (const { cell, replicate } of different.slice(0, MOST_LISTED)) print(`  ${cell.label}, replicate ${replicate}`);
}
