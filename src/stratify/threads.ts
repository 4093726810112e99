import type { Piscina } from "piscina";
import { InputError } from "../errors.js";
import { sum } from "../numeric/summaries.js";
import { packagePath } from "../package-path.js";

/** `isOpenEnded` says that chains are running until they converge, so the share does not tell how much is left. */
export type OnProgress = (share: number, stage: string, isOpenEnded?: boolean) => void;

/** Work that can go to another thread. Its tasks and results are plain data. */
export interface Job<Task, Result> {
  /** The file that exports it as `job`, from src/ and without its ending. */
  module: string;
  /** It calls `onSweep` after every sweep. `held` lasts as long as the thread, so that a chain can be run further. */
  run(task: Task, onSweep: () => void, held: Map<string, unknown>): Result;
  /** How many sweeps a task takes, and how many rows each updates. A job without it reports no progress. */
  sizeOf?(task: Task): { sweeps: number; rows: number };
}

/** Runs jobs on worker threads, or in the calling thread if there is to be one worker. */
export class Threads {
  /** A pool of one thread each, so that a chain can come back to the thread that holds it. */
  private readonly pools: Piscina[] = [];
  private readonly held = new Map<string, unknown>();

  /** The thread of each task that has had an `id`, and the number of places that have been given out. */
  private readonly places = new Map<unknown, number>();
  private placed = 0;

  constructor(private readonly count: number) {}

  /** Tasks go to the threads in turn, but one with an `id` goes back to where that first went. */
  private placeOf(task: object): number {
    const id = "id" in task ? task.id : undefined;
    const place = this.places.get(id) ?? this.placed++ % this.count;
    if (id !== undefined) this.places.set(id, place);
    return place;
  }

  /** The tasks' results, in order. `onShare` hears what part of their row updates is done. Calls may overlap. */
  async run<Task extends object, Result>(
    job: Job<Task, Result>,
    tasks: Task[],
    onShare: (share: number) => void = () => {},
  ): Promise<Result[]> {
    const sweeps = new Int32Array(new SharedArrayBuffer(4 * tasks.length));
    const sizes = tasks.map((task) => job.sizeOf?.(task) ?? { rows: 1, sweeps: 1 });
    const total = sum(sizes.map((size) => size.rows * size.sweeps));
    const report = () => onShare(sum(sizes.map(({ rows }, i) => rows * Atomics.load(sweeps, i))) / total);
    if (this.count === 1) {
      const countFor = (i: number) => () => {
        if (++sweeps[i] % 50 === 0) report();
      };
      return tasks.map((task, i) => job.run(task, countFor(i), this.held));
    }

    const { Piscina } = await import("piscina");
    const filename = packagePath("dist/stratify/worker.js");
    const places = tasks.map((task) => this.placeOf(task));
    while (this.pools.length <= Math.max(...places))
      this.pools.push(new Piscina({ filename, minThreads: 1, maxThreads: 1 }));
    const timer = setInterval(report, 100);
    try {
      const send = (task: Task, i: number) =>
        this.pools[places[i]].run({ module: job.module, task, sweeps: sweeps.subarray(i, i + 1) });
      return await Promise.all(tasks.map(send));
    } catch (error) {
      // An error loses its class, but not its stack, on the way between threads.
      throw error instanceof Error && error.stack?.startsWith("InputError") ? new InputError(error.message) : error;
    } finally {
      clearInterval(timer);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.pools.map((pool) => pool.destroy()));
  }
}

let issued = 0;

/** A key under which a thread can hold one model's chains. No number depends on it. */
export const uniqueId = (name: string): string => `${name} ${issued++}`;
