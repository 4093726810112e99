// How often fits failed or warned, and what they said.

import type { StudyResults } from "../../store/study-results.js";
import { type Block, folded, table } from "../page/document.js";
import type { Page } from "./page.js";
import { methodTable } from "./tables/method-table.js";

/** The rate of failure for each method, if any fit failed. */
export function failureBlocks(page: Page, { summaries, failures }: StudyResults): Block[] {
  if (failures.length === 0) return [];
  const { allowFailures } = page.study;
  const allowed = allowFailures ? ` The study allows a share of ${allowFailures} in a cell.` : "";
  const rates = methodTable(page, {
    file: ["failure-rate"],
    quantity: "Failure rate",
    caption: `The share of the fits that failed, ± 1 Monte Carlo SE.${allowed}`,
    digits: 2,
    entriesOf: ({ id }) => [summaries[id - 1].failureRate].filter(({ mean }) => mean !== null),
  });
  const columns = ["cell", "replicate", "kind", "message", "replay"];
  const rows = failures.map(({ label, replicate, kind, message, command }) => [
    label,
    replicate,
    kind,
    message,
    command,
  ]);
  const caption = "The store's `failures` view has all.";
  return [...rates, ...folded("The first failures, and how to replay them", [table({ columns, rows }, caption)])];
}

/** The same for warnings. */
export function warningBlocks(page: Page, { study, summaries, warnings }: StudyResults): Block[] {
  if (warnings.length === 0) return [];
  const rates = methodTable(page, {
    file: ["warning-rate"],
    quantity: "Warning rate",
    caption: "The share of the finished fits that gave a warning, ± 1 Monte Carlo SE.",
    digits: 2,
    entriesOf: ({ id }) => [summaries[id - 1].means.get("warned") ?? []].flat(),
  });
  const columns = ["warning", "fits", "first in the cell", "replicate"];
  const rows = warnings.map(({ message, fits, cell, replicate }) => [
    message,
    fits,
    study.cells[cell - 1].label,
    replicate,
  ]);
  const caption = "The store's `warnings` view has all.";
  return [...rates, ...folded("The commonest warnings", [table({ columns, rows }, caption)])];
}
