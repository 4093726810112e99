import { groupBy } from "../collections.js";
import { isAnalysis } from "../settings/run.js";
import { defaults } from "../settings/table.js";
import type { Cell, Study } from "../study/study.js";
import type { Unmeasured } from "./backlog.js";
import type { Ledger } from "./ledger.js";
import type { RunOptions } from "./run-options.js";

/** What a chain of an analysis costs, as a multiple of a plain one. */
const MOVE_COSTS = { rows: 3, joint: 15, tempered: 150 };

/** Which fits a run is about. With `force` they include those that are done. */
type Scope = Pick<RunOptions, "replicates" | "replicate" | "force" | "shard"> & { cells: Cell[] };

/** One replicate of cells that share a chain. */
export interface Job {
  cells: Cell[];
  replicate: number;
}

/** A rough guess at the seconds that cells which share a chain take, for ETAs and for balancing shards. */
export function costOf(cells: Cell[]): number {
  if (cells[0].identity.method) return 1;
  // This runs for every fit of a plan, so it fills in only the settings that it needs.
  const { n, iterations, burnIn, thin, kernel } = cells[0].settings;
  const rows = n ?? 0;
  const sweeps = iterations ?? defaults.iterations;
  const chain = 1e-7 * rows * sweeps;
  const search = (2e-8 * rows * (sweeps - (burnIn ?? defaults.burnIn))) / (thin ?? defaults.thin);
  let cost = 0.002 + chain * (kernel === "all" ? 4 : 1);
  for (const { settings } of cells) {
    cost += search * (/greedy|exhaustive/.test(settings.estimator ?? "") ? 25 : 2);
    if (isAnalysis(settings)) cost += chain * MOVE_COSTS[settings.moves ?? "rows"] * (settings.chains ?? 1);
    else if (settings.inference === "intervals") cost += chain * 1.5;
  }
  return cost;
}

/** Cells by shared chain. Of cells with one key, which share their results too, only the first is kept. */
function groupsOf(cells: Cell[]): Cell[][] {
  const distinct = [...groupBy(cells, ({ key }) => key).values()].map(([first]) => first);
  return [...groupBy(distinct, ({ chainKey }) => chainKey).values()];
}

/**
 * Tells which of `count` shards owns a fit, from the study alone. Fits are dealt out like cards, the costliest cells
 * first. Under a target SE a cell stays whole, since only its earlier batches can say whether it needs another.
 */
function shardOwner(study: Study, count: number): (cell: Cell, replicate: number) => number {
  const ranked = groupsOf(study.cells).map((cells) => ({ key: cells[0].chainKey, cost: costOf(cells) }));
  ranked.sort((a, b) => b.cost - a.cost || (a.key < b.key ? -1 : 1));
  const ranks = new Map(ranked.map(({ key }, rank) => [key, rank]));
  const { max, target } = study.replicates;
  return ({ chainKey }, replicate) => {
    const rank = ranks.get(chainKey) as number;
    // Each replicate is dealt from another place, so that no shard always gets the costliest cell.
    if (!target) return ((rank + Math.floor((replicate - 1) * Math.max(1, count / max))) % count) + 1;
    return Math.floor(rank / count) % 2 === 0 ? (rank % count) + 1 : count - (rank % count);
  };
}

/** What is left to do in a run. */
export class Plan {
  private readonly groups: Cell[][];
  private readonly owns: (cell: Cell, replicate: number) => boolean;
  /** By key, the replicates that earlier rounds have covered. */
  private readonly covered = new Map<string, number>();

  constructor(
    study: Study,
    private readonly scope: Scope,
    private readonly ledger: Ledger,
  ) {
    const { shard } = scope;
    const owner = shard && shardOwner(study, shard.count);
    this.groups = groupsOf(scope.cells);
    this.owns = (cell, replicate) => owner?.(cell, replicate) === shard?.index;
  }

  /** The stored fits that lack a metric, replicate by replicate, unless they are all to be computed again anyway. */
  unmeasured(): Unmeasured[] {
    const { scope, ledger, owns } = this;
    if (scope.force) return [];
    const fits = this.groups
      .flat()
      .flatMap((cell) => ledger.unmeasured(cell).map((replicate) => ({ cell, replicate })));
    return fits
      .filter(({ cell, replicate }) => replicate === (scope.replicate ?? replicate) && owns(cell, replicate))
      .sort((a, b) => a.replicate - b.replicate);
  }

  /**
   * The next round's jobs, replicate by replicate across the grid, so that a stopped run shows every cell. They can be
   * iterated more than once. A study with a target SE has a round for each batch; any other has one.
   */
  nextRound(): Iterable<Job> {
    const { scope, ledger, covered, owns } = this;
    const groups = this.groups.map((cells) =>
      cells.map((cell) => {
        const from = covered.get(cell.key) ?? (scope.replicate ?? 1) - 1;
        const to = scope.replicate ?? scope.replicates ?? ledger.planned(cell);
        covered.set(cell.key, Math.max(from, to));
        return { cell, from, to, allowed: ledger.allowsFailures(cell, Math.max(to, ledger.planned(cell))) };
      }),
    );
    const last = groups.flat().reduce((most, { to }) => Math.max(most, to), 0);
    const first = groups.flat().reduce((least, { from }) => Math.min(least, from + 1), Infinity);
    // An error would only come again, so one that the study allows is a result. A crash or a time-out might not.
    const isSettled = (cell: Cell, replicate: number, allowed: boolean): boolean =>
      ledger.isDone(cell, replicate) || (allowed && ledger.failureOf(cell, replicate) === "error");
    return {
      *[Symbol.iterator]() {
        for (let replicate = first; replicate <= last; replicate++) {
          for (const group of groups) {
            const due = group.filter(
              ({ cell, from, to, allowed }) =>
                replicate > from && replicate <= to && (scope.force || !isSettled(cell, replicate, allowed)),
            );
            if (due.length > 0 && owns(due[0].cell, replicate)) yield { cells: due.map(({ cell }) => cell), replicate };
          }
        }
      },
    };
  }
}

/** How many fits some jobs hold, and their guessed cost. */
export function sizeOf(jobs: Iterable<Job>): { jobs: number; fits: number; cost: number } {
  const size = { jobs: 0, fits: 0, cost: 0 };
  for (const { cells } of jobs) {
    size.jobs++;
    size.fits += cells.length;
    size.cost += costOf(cells);
  }
  return size;
}

/** The shards, of `count`, that own a fit that is still wanted. */
export function shardsWithGaps(study: Study, ledger: Ledger, count: number): number[] {
  const owner = shardOwner(study, count);
  const shards = new Set<number>();
  for (const cell of study.cells) for (const replicate of ledger.gaps(cell)) shards.add(owner(cell, replicate));
  return [...shards].sort((a, b) => a - b);
}
