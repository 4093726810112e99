import { type ChildProcess, spawn } from "node:child_process";
import { setImmediate as nextTurn } from "node:timers/promises";
import { wellFormed } from "../../table/json.js";
import { NO_OUTPUT, type Printed } from "./call.js";
import { HostError } from "./host-error.js";
import { HAS_GROUPS, killGroup } from "./kill-group.js";

/**
 * Keeps numerical libraries to one thread, unless the user says otherwise. The workers already fill the cores, and the
 * last digits of a threaded sum depend on how many there are.
 */
const ONE_THREAD = {
  OMP_NUM_THREADS: "1",
  OPENBLAS_NUM_THREADS: "1",
  MKL_NUM_THREADS: "1",
  VECLIB_MAXIMUM_THREADS: "1",
};

/** How many characters are kept from the end of each stream. */
const KEPT_OUTPUT = 4000;

export interface ChildOptions {
  folder: string;
  env: NodeJS.ProcessEnv;
  /** For a host, the text that it prints when a reply is ready. A process without one has no standard input. */
  marker?: string;
}

/** How a process ended. Exactly one field is set. */
export interface Exit {
  code?: number;
  killer?: string;
  /** Why it could not start. */
  refusal?: string;
}

/** A process of users' code, and the end of what it has printed. */
export class Child {
  readonly ended: Promise<Exit>;
  private wake = (_exit?: Exit): void => {};
  private readonly subprocess: ChildProcess;
  private readonly marker?: string;
  private output: Printed = { ...NO_OUTPUT };
  private running = true;

  constructor(
    private readonly command: string[],
    { folder, env, marker }: ChildOptions,
  ) {
    this.marker = marker;
    // In a process group of its own, a terminal's Ctrl-C does not make it fail, and its children end with it.
    this.subprocess = spawn(command[0], command.slice(1), {
      cwd: folder,
      env: { ...ONE_THREAD, ...env },
      detached: HAS_GROUPS,
      stdio: [marker ? "pipe" : "ignore", "pipe", "pipe"],
    });
    this.ended = this.waitForEnd();

    // A write to a process that has died fails, which `ended` reports better.
    this.subprocess.stdin?.on("error", () => {});
    this.subprocess.stderr?.setEncoding("utf8").on("data", (chunk: string) => {
      this.output.stderr = (this.output.stderr + chunk).slice(-KEPT_OUTPUT);
    });
    this.subprocess.stdout?.setEncoding("utf8").on("data", (chunk: string) => {
      let text = this.output.stdout + chunk;
      if (marker && text.includes(marker)) {
        text = text.replace(marker, "");
        this.wake();
      }
      this.output.stdout = text.slice(-KEPT_OUTPUT);
    });
  }

  get pid(): number | undefined {
    return this.subprocess.pid;
  }

  get alive(): boolean {
    return this.running;
  }

  /** Sends a host its marker, and waits until it is printed back. If the process ends first, it says how. */
  ask(): Promise<Exit | undefined> {
    if (!this.running) return this.ended;
    this.subprocess.stdin?.write(`${this.marker}\n`);
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  /** Whether it has printed anything since its output was last taken. */
  async hasPrinted(): Promise<boolean> {
    // Two turns of the event loop include one whole reading of what is waiting in the pipes.
    await nextTurn();
    await nextTurn();
    return this.output.stdout !== "" || this.output.stderr !== "";
  }

  /** The end of what has been read of its output since it was last taken. All has been once the process has ended. */
  takeOutput(): Printed {
    const { stdout, stderr } = this.output;
    this.output = { ...NO_OUTPUT };
    // The cut may have fallen within an emoji.
    return { stdout: wellFormed(stdout), stderr: wellFormed(stderr) };
  }

  /** Ends the process and its children. */
  kill(): Promise<Exit> {
    if (this.running && this.pid !== undefined) killGroup(this.pid);
    return this.ended;
  }

  /** Waits for `event`, unless the signal is aborted first, which kills the process. */
  async until<T>(event: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    const kill = (): void => void this.kill();
    if (signal?.aborted) kill();
    signal?.addEventListener("abort", kill);
    try {
      return await event;
    } finally {
      signal?.removeEventListener("abort", kill);
    }
  }

  /** The failure of a call during which the process ended. */
  failure({ code, killer, refusal }: Exit, output: Printed): HostError {
    if (refusal) return new HostError("error", `Cannot start "${this.command[0]}": ${refusal}`, { output });
    if (killer) return new HostError("crash", `It was killed by ${killer}.`, { output });
    const early = code === 0 ? " before it answered" : "";
    return new HostError("error", `It exited with code ${code}${early}.`, { output });
  }

  private async waitForEnd(): Promise<Exit> {
    const exit = await new Promise<Exit>((resolve) => {
      this.subprocess.on("error", (error) => resolve({ refusal: error.message }));
      this.subprocess.on("exit", (code, killer) => resolve(killer ? { killer } : { code: code ?? 0 }));
    });
    this.running = false;
    if (this.pid !== undefined) killGroup(this.pid);

    // The pipes are read once more and closed here, because a daemon that it started may hold them open for ever.
    await nextTurn();
    await nextTurn();
    for (const stream of this.subprocess.stdio ?? []) stream?.destroy();
    this.wake(exit);
    return exit;
  }
}
