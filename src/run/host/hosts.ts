import { cached } from "../../collections.js";
import { messageOf } from "../../errors.js";
import type { Slots } from "../slots.js";
import {
  type Answer,
  type Call,
  type CallOptions,
  type Code,
  type Environment,
  HostError,
  type Limits,
  type ModuleCode,
  NO_OUTPUT,
} from "./call.js";
import { Supervisor } from "./child.js";
import { callCommand, commandEnvironment } from "./command.js";
import { Host, type Pending } from "./host.js";
import { interpreterOf } from "./languages.js";
import { whatIsMissing } from "./missing.js";

/** Beyond this many idle hosts for each worker, the one that has waited longest is ended, to bound the memory used. */
const IDLE_HOSTS_PER_WORKER = 8;

/** A batch has calls for about so many milliseconds, and at most so many calls. */
const BATCH_TIME = 250;
const LARGEST_BATCH = 128;

/** The calls of one function in one role that wait for a host. */
interface Queue {
  code: ModuleCode;
  /** Each has its place in the order of all calls. */
  calls: (Pending & { place: number; alone?: boolean })[];
  /** What a call took in the latest batch, in milliseconds. */
  pace: number;
}

const asHostError = (error: unknown): HostError =>
  error instanceof HostError ? error : new HostError("error", messageOf(error), { output: NO_OUTPUT });

/**
 * Calls users' code: methods, generators and metrics, in any language. docs/own-code.md describes what that code sees.
 * Quick calls of one function that wait at the same time go to a host as one batch.
 *
 * @example
 * const hosts = new Hosts(new Slots(2), { seconds: 60 });
 * const code = { folder: "studies", module: "generate.R" };
 * const { value } = await hosts.call(code, { role: "generator", n: 150, parameters: {} }, { seed: 1 });
 * await hosts.close();
 */
export class Hosts {
  private supervisor?: Supervisor;
  /** One for each module. A host serves one module only, and holds that module's entry. */
  private readonly environments = new Map<string, Environment>();
  /** Hosts between batches, the longest idle first. */
  private readonly idle: Host[] = [];
  private readonly queues = new Map<string, Queue>();
  private readonly keys = new WeakMap<ModuleCode, string>();
  private callsMade = 0;
  private awaitsSlot = false;
  private closed = false;

  /** A batch or a command takes one of the slots. No process starts until one is needed. */
  constructor(
    private readonly slots: Slots,
    private readonly limits: Limits,
  ) {
    limits.stop?.addEventListener("abort", () => this.supervisor?.stopAll());
  }

  /** Calls the code once. Every failure is a HostError. */
  call(code: Code, call: Call, { seed, alone }: CallOptions): Promise<Answer> {
    if ("command" in code) return this.inTurn(() => callCommand(code, call, seed, this.limits, this.supervise()));
    return new Promise((resolve, reject) => {
      const settle = (outcome: Answer | HostError): void =>
        outcome instanceof HostError ? reject(outcome) : resolve(outcome);
      this.queueOf(code, call).calls.push({ call, seed, alone, settle, place: this.callsMade++ });
      this.seekSlot();
    });
  }

  /** What the code has run on so far. What cannot be learned is left out: it does not fail. */
  async environment(code: Code): Promise<Environment> {
    if ("command" in code) {
      const unknown = { command: code.command, packages: {} };
      return this.inTurn(() => commandEnvironment(code, this.supervise())).catch(() => unknown);
    }

    const environment = this.environmentOf(code);
    const packages = Object.entries(environment.packages).sort(([a], [b]) => (a < b ? -1 : 1));
    return { ...environment, packages: Object.fromEntries(packages) };
  }

  /** Ends every process. Calls that are under way fail. */
  async close(): Promise<void> {
    this.closed = true;
    await this.supervisor?.close();
  }

  private supervise(): Supervisor {
    if (this.closed || this.limits.stop?.aborted) throw new Error("The run has ended.");
    this.supervisor ??= new Supervisor();
    return this.supervisor;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    return this.slots.run(work).catch((error) => Promise.reject(asHostError(error)));
  }

  private environmentOf(code: ModuleCode): Environment {
    const command = [...interpreterOf(code), code.module];
    return cached(this.environments, JSON.stringify([code.folder, command]), () => ({ command, packages: {} }));
  }

  private queueOf(code: ModuleCode, { role }: Call): Queue {
    const key = role + cached(this.keys, code, () => JSON.stringify(code));
    return cached(this.queues, key, () => ({ code, calls: [], pace: Infinity }));
  }

  /** Asks for a slot for the next batch, once the calls that are being made now have joined their queues. */
  private seekSlot(): void {
    if (this.awaitsSlot) return;
    this.awaitsSlot = true;
    setImmediate(() => void this.slots.run(() => this.serveOldest()));
  }

  /** Runs a batch from the queue whose first call has waited longest. */
  private async serveOldest(): Promise<void> {
    this.awaitsSlot = false;
    const waiting = [...this.queues.values()].filter(({ calls }) => calls.length > 0);
    if (waiting.length === 0) return;
    const queue = waiting.reduce((oldest, other) => (other.calls[0].place < oldest.calls[0].place ? other : oldest));

    // It leaves a share to each idle worker, and ends before a call that has to be alone.
    const { calls, code } = queue;
    const size = Math.min(LARGEST_BATCH, BATCH_TIME / queue.pace, Math.ceil(calls.length / (this.slots.free + 1)));
    const loner = calls.slice(0, size).findIndex(({ alone }) => alone);
    const batch = calls.splice(0, Math.max(1, loner < 0 ? size : loner));
    if (calls.length > 0 || waiting.length > 1) this.seekSlot();

    const started = performance.now();
    try {
      const settled = await this.runBatch(code, batch);
      queue.pace = (performance.now() - started) / settled;
      calls.unshift(...batch.slice(settled));
      if (settled < batch.length) this.seekSlot();
    } catch (error) {
      for (const { settle } of batch) settle(asHostError(error));
    }
  }

  private async runBatch(code: ModuleCode, batch: Pending[]): Promise<number> {
    const host = this.takeHost(code);
    try {
      return await host.run(code.function, batch, this.limits);
    } finally {
      if (host.child.alive) this.idle.push(host);
      else await host.close();
      if (this.idle.length > IDLE_HOSTS_PER_WORKER * this.slots.count) await this.idle.shift()?.close();
    }
  }

  /** An idle host of the module, or else a new one. */
  private takeHost(code: ModuleCode): Host {
    const supervisor = this.supervise();
    const environment = this.environmentOf(code);
    const index = this.idle.findLastIndex((host) => host.environment === environment && host.child.alive);
    if (index >= 0) return this.idle.splice(index, 1)[0];

    const missing = whatIsMissing(code);
    if (missing) throw new Error(missing);
    return new Host(code, environment, supervisor);
  }
}
