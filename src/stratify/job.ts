// Work that can go to another thread, and how one task of it is counted, timed and stopped.

/** Its tasks and results are plain data. */
export interface ThreadJob<Task, Result> {
  /** The file that exports it as `job`, from src/ and without its ending. */
  module: string;
  /**
   * It calls `onSweep` after every sweep. That throws `Interrupted`, once, if the run is stopped, and a job may catch it
   * to hand in what it has. `held` lasts as long as the thread, so that a chain can be run further.
   */
  run(task: Task, onSweep: () => void, held: Map<string, unknown>): Result;
  /** How many sweeps a task takes, and how many rows each updates. A job without it reports no progress, and is never stopped. */
  sizeOf?(task: Task): { sweeps: number; rows: number };
}

/** A signal has stopped the work. `results` are those of the tasks that had any, whole or not. */
export class Interrupted extends Error {
  constructor(readonly results: unknown[] = []) {
    super("The work was interrupted.");
  }

  /** For a `catch`: the results of an interruption. Any other error goes on. */
  static resultsOf<Result>(error: unknown): Result[] {
    if (error instanceof Interrupted) return error.results.filter(Boolean) as Result[];
    throw error;
  }
}

/** A task, with the memory that its thread shares with the caller. */
export interface Order<Task> {
  task: Task;
  /** The sweeps that it has made before any stop, and the seconds that they took. */
  done: Float64Array;
  /** The caller sets it to 1 to stop the task. */
  stop?: Int32Array;
}

/** Runs a task, and now and then calls `report`. A task that is stopped may have no result. */
export function runOrder<Task, Result>(
  job: ThreadJob<Task, Result>,
  { task, done, stop }: Order<Task>,
  held: Map<string, unknown>,
  report?: () => void,
): Result | undefined {
  const isStopped = (): boolean => !!stop && Atomics.load(stop, 0) === 1;
  if (job.sizeOf && isStopped()) return undefined;
  const started = performance.now();
  let hasThrown = false;
  const onSweep = (): void => {
    if (hasThrown) return;
    hasThrown = isStopped();
    if (hasThrown) throw new Interrupted();
    done[1] = (performance.now() - started) / 1000;
    if (++done[0] % 50 === 0) report?.();
  };
  try {
    return job.run(task, onSweep, held);
  } catch (error) {
    return Interrupted.resultsOf<Result>(error)[0];
  }
}
