import { evenlySpaced } from "../numeric/summaries.js";
import type { Ledger } from "../run/ledger.js";
import { costOf } from "../run/plan.js";
import { runTask } from "../study/fitting/run-task.js";
import { taskOf } from "../study/fitting/task.js";
import type { Cell, Study } from "../study/study.js";
import type { Finding } from "./finding.js";

const MOST_REPLAYS = 12;
const MOST_COST = 2;

/** Computes a few stored fits again. Without this, a store from before a change of code would pass any check. */
export async function replayStored(study: Study, cells: Cell[], ledger: Ledger): Promise<Finding[]> {
  // Users' code is left out: an edit to it makes its fits stale.
  const isBuiltIn = ({ identity }: Cell): boolean => !identity.method && !identity.stream;
  const stored = cells.filter((cell) => ledger.digest(cell.key, 1) && isBuiltIn(cell) && costOf([cell]) <= MOST_COST);
  const findings: Finding[] = [];
  for (const cell of evenlySpaced(stored, MOST_REPLAYS)) {
    const [{ digest }] = await runTask(taskOf(study, [cell], 1));
    const same = digest === ledger.digest(cell.key, 1);
    const detail = same ? "" : "this code does not reproduce the stored replicate 1. --force computes every fit again";
    findings.push({ kind: "replay", name: cell.label, status: same ? "pass" : "fail", detail });
  }
  return findings;
}
