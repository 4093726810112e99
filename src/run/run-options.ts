import { InputError } from "../errors.js";
import type { Shard } from "../store/paths.js";
import type { Result } from "../study/fitting/result.js";
import { gridSizeProblem } from "../study/limits.js";
import type { Cell, Study } from "../study/study.js";
import type { Progress } from "./progress.js";

/** How a study is run. No option changes a fit's numbers. */
export interface RunOptions {
  /** The cells to run, as `selectCells` gives them. All of the study's by default. */
  cells?: Cell[];
  /** Runs the first so many replicates of each cell. By default the study says how many. */
  replicates?: number;
  /** Runs this replicate alone, counted from 1. It is not stored if it lies beyond those that the views show. */
  replicate?: number;
  /** Computes stored fits again, and lets one that comes back different replace the old. False by default. */
  force?: boolean;
  /** Computes stored fits again only to compare them: the stored ones stay. False by default. */
  replay?: boolean;
  /** Runs only this part of the study, into a store of its own. */
  shard?: Shard;
  /** The folder of the store; "results" by default. */
  results?: string;
  /** How many fits run at once; one for each core by default. */
  workers?: number;
  /** Stops the run. What has finished is kept. */
  signal?: AbortSignal;
  /** Where progress, failures and warnings are shown. By default a run is silent. */
  progress?: Progress;
  /** Hears each fit as it finishes. */
  onResult?: (cell: Cell, result: Result) => void;
  /** Hears what the study's own code prints, with its role and name, as "method flexmix". Calls then go one at a time. */
  onOutput?: (title: string, text: string) => void;
}

/** What a run did. */
export type Tally = ReturnType<typeof newTally>;

export const newTally = (store: string) => ({
  /** The store's path. */
  store,
  computed: 0,
  failed: 0,
  /** The failures of this run that the study's `allowFailures` does not cover. */
  unallowed: 0,
  /** Fits that were not tried, because their cell's first ones all failed in the same way. */
  skipped: 0,
  /** Stored fits that were given the metrics that they lacked. */
  measured: 0,
  /** Fits that still lack a metric, because its code failed. */
  unmeasured: 0,
  /** Of the fits that were stored before and computed again: how many came back the same, and those that did not. */
  same: 0,
  different: [] as { cell: Cell; replicate: number }[],
});

/** Throws InputError for options with which a run would do nothing, or not what was meant. */
export function checkRunOptions(study: Study, options: RunOptions): void {
  const { cells = study.cells, workers, replicates, replicate, shard } = options;
  const counts = { workers, replicates, replicate, "shard.index": shard?.index, "shard.count": shard?.count };
  for (const [name, count] of Object.entries(counts)) {
    if (count !== undefined && !(Number.isInteger(count) && count >= 1))
      throw new InputError(`${name} must be a whole number of at least 1, not ${count}.`);
  }
  if (shard && !(shard.index <= shard.count))
    throw new InputError(`shard.index must be from 1 to shard.count, which is ${shard.count}, not ${shard.index}.`);

  const keys = new Set(study.cells.map(({ key }) => key));
  const stranger = cells.find(({ key }) => !keys.has(key));
  if (stranger) throw new InputError(`cells has ${stranger.label}, which is not a cell of ${study.name}.`);
  const tooLarge = gridSizeProblem(cells.length, replicates ?? 1);
  if (tooLarge) throw new InputError(tooLarge);
}
