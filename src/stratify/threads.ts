import type { Piscina } from "piscina";
import { InputError } from "../errors.js";
import { sum } from "../numeric/summaries.js";
import { packagePath } from "../package-path.js";
import { Interrupted, type Order, runOrder, type ThreadJob } from "./job.js";

export type { ThreadJob };

/** Hears what part of some tasks' row updates is done, the seconds that all the threads have spent, and those left to wait. */
export type OnShare = (share: number, seconds: { spent: number; left: number }) => void;

/**
 * Runs jobs on worker threads. With one worker and no signal it starts none, and runs them in the calling thread. That
 * thread also takes whatever is asked for after the signal, and runs it to its end.
 */
export class Threads {
  /** A pool of one thread each, so that a chain can come back to the thread that holds it. */
  private readonly pools: Piscina[] = [];
  private readonly held = new Map<string, unknown>();

  /** The thread of each task that has had an `id`, and the number of places that have been given out. */
  private readonly places = new Map<unknown, number>();
  private placed = 0;

  /** The workers read the signal from this shared memory. */
  private readonly stop = new Int32Array(new SharedArrayBuffer(4));
  private readonly closed = new AbortController();
  /** Resolves at the signal. */
  readonly stopped: Promise<undefined>;

  constructor(
    private readonly count: number,
    private readonly signal?: AbortSignal,
  ) {
    this.stopped = new Promise((resolve) => {
      const onAbort = (): void => resolve(void Atomics.store(this.stop, 0, 1));
      signal?.addEventListener("abort", onAbort, { signal: this.closed.signal });
    });
  }

  get isStopped(): boolean {
    return this.signal?.aborted ?? false;
  }

  /** How long so many equal tasks keep the caller waiting, if they take so many seconds in all. */
  waitFor(tasks: number, seconds: number): number {
    return (Math.ceil(tasks / this.count) * seconds) / tasks;
  }

  /** Tasks go to the threads in turn, but one with an `id` goes back to where that first went. */
  private placeOf(task: object): number {
    const id = "id" in task ? task.id : undefined;
    const place = this.places.get(id) ?? this.placed++ % this.count;
    if (id !== undefined) this.places.set(id, place);
    return place;
  }

  /** The tasks' results, in order. Calls may overlap. Rejects with `Interrupted` if the signal stops any of them. */
  async run<Task extends object, Result>(
    job: ThreadJob<Task, Result>,
    tasks: Task[],
    onShare?: OnShare,
  ): Promise<Result[]> {
    const orders = tasks.map((task): Order<Task> => ({ task, done: new Float64Array(new SharedArrayBuffer(16)) }));
    const sizes = tasks.map((task) => job.sizeOf?.(task) ?? { rows: 1, sweeps: 1 });
    const places = tasks.map((task) => this.placeOf(task));
    const report = (): void => {
      const made = sum(orders.map(({ done }, i) => sizes[i].rows * done[0]));
      const spent = sum(orders.map(({ done }) => done[1]));
      // The caller waits for the thread that has the most row updates left.
      const toMake = new Array<number>(this.count).fill(0);
      for (const [i, { rows, sweeps }] of sizes.entries()) toMake[places[i]] += rows * (sweeps - orders[i].done[0]);
      onShare?.(made / (made + sum(toMake)), { spent, left: (Math.max(...toMake) * spent) / made });
    };
    // The calling thread must stay free to hear a signal.
    if (this.isStopped || (this.count === 1 && !this.signal))
      return orders.map((order) => runOrder(job, order, this.held, report) as Result);

    const { Piscina } = await import("piscina");
    const filename = packagePath("dist/stratify/worker.js");
    while (this.pools.length <= Math.max(...places))
      this.pools.push(new Piscina({ filename, minThreads: 1, maxThreads: 1 }));
    const timer = setInterval(report, 100);
    try {
      const { module } = job;
      const results = await Promise.all(
        orders.map((order, i) => this.pools[places[i]].run({ ...order, module, stop: this.stop })),
      );
      if (job.sizeOf && this.isStopped && orders.some(({ done }, i) => done[0] < sizes[i].sweeps || !results[i]))
        throw new Interrupted(results);
      report();
      return results;
    } catch (error) {
      // An error loses its class, but not its stack, on the way between threads.
      throw error instanceof Error && error.stack?.startsWith("InputError") ? new InputError(error.message) : error;
    } finally {
      clearInterval(timer);
    }
  }

  async close(): Promise<void> {
    this.closed.abort();
    await Promise.all(this.pools.map((pool) => pool.destroy()));
  }
}
