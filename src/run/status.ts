import { existsSync } from "node:fs";
import { groupBy } from "../collections.js";
import { sum } from "../numeric/summaries.js";
import { readStore, type Waiting } from "../store/connection.js";
import { knownCells, requestedReplicates } from "../store/stored-study.js";
import { staleReasons } from "../study/grid/staleness.js";
import type { Cell, Study } from "../study/study.js";
import type { Ledger } from "./ledger.js";

/** How far a study has come. The planned fits are the done, the failed and the missing. */
export interface Completion {
  planned: number;
  done: number;
  failed: number;
  missing: number;
  /** The fits that are done, but lack one of the study's metrics. */
  unmeasured: number;
  /** The cells that lack a result, with the replicates that do. Failures that the study allows are no gap. */
  gaps: { cell: Cell; replicates: number[] }[];
}

/** Counts the fits of some cells. Only the first thousand gaps list their replicates. */
export function completionOf(cells: Cell[], ledger: Ledger): Completion {
  const total: Completion = { planned: 0, done: 0, failed: 0, missing: 0, unmeasured: 0, gaps: [] };
  for (const cell of cells) {
    const planned = ledger.planned(cell);
    const replicates = ledger.missing(cell, planned);
    const failed = replicates.filter((replicate) => ledger.failureOf(cell, replicate)).length;
    total.planned += planned;
    total.done += planned - replicates.length;
    total.failed += failed;
    total.missing += replicates.length - failed;
    total.unmeasured += ledger.unmeasured(cell).filter((replicate) => replicate <= planned).length;
    const gaps = replicates.length > 0 ? ledger.gaps(cell) : [];
    if (gaps.length > 0) total.gaps.push({ cell, replicates: total.gaps.length < 1000 ? gaps : [] });
  }
  return total;
}

/** Stored fits that no view will show, for one reason. */
export interface Stale {
  reason: string;
  cells: string[];
  fits: number;
}

/** What a store holds that the study, as it now stands, has no use for. */
export async function staleIn(store: string, study: Study, ledger: Ledger, waiting: Waiting = {}): Promise<Stale[]> {
  if (!existsSync(store)) return [];
  const [known, requested] = await readStore(
    store,
    async (db) => [await knownCells(db), await requestedReplicates(db, study)] as const,
    waiting,
  );
  const present = new Map(study.cells.map((cell) => [cell.key, cell]));
  const old = known.filter(({ key }) => !present.has(key));
  const stale = staleReasons(old, study.cells).map((reason, i) => ({ reason, label: old[i].label, fits: old[i].fits }));
  for (const { key, fits } of known) {
    const cell = present.get(key);
    if (!cell) continue;
    const last = Math.max(ledger.planned(cell), requested);
    const surplus = fits - (last - ledger.missing(cell, last).length);
    if (surplus > 0) stale.push({ reason: "they lie beyond the study's replicates", label: cell.label, fits: surplus });
  }
  return [...groupBy(stale, ({ reason }) => reason)].map(([reason, cells]) => ({
    reason,
    cells: cells.map(({ label }) => label),
    fits: sum(cells.map(({ fits }) => fits)),
  }));
}
