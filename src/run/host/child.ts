// The processes of users' code, from their start to their end.
import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { packagePath } from "../../package-path.js";
import { wellFormed } from "../../table/json.js";
import { HostError, NO_OUTPUT, type Printed, stoppedError } from "./call.js";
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

/** Two turns of the event loop include one whole reading of what is waiting in the pipes. */
const readPipes = (): Promise<void> => nextTurn().then(() => nextTurn());

interface ChildOptions {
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
  readonly pid?: number;
  readonly ended: Promise<Exit>;
  alive = true;
  wasStopped = false;
  private wake = (_exit?: Exit): void => {};
  private readonly subprocess: ChildProcess;
  private readonly marker?: string;
  private output: Printed = { ...NO_OUTPUT };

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
    this.pid = this.subprocess.pid;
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

  /** Sends a host its marker, and waits until it is printed back. If the process ends first, it says how. */
  ask(): Promise<Exit | undefined> {
    if (!this.alive) return this.ended;
    this.subprocess.stdin?.write(`${this.marker}\n`);
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  /** Whether it has printed anything since its output was last taken. */
  async hasPrinted(): Promise<boolean> {
    await readPipes();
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
    if (this.alive && this.pid !== undefined) killGroup(this.pid);
    return this.ended;
  }

  /** Kills it for being late, or because the run is over. A call that is under way then fails as a time-out. */
  stop(): void {
    this.wasStopped = true;
    void this.kill();
  }

  /** Waits for its end, and stops it after so many seconds. */
  endWithin(seconds: number): Promise<Exit> {
    const timer = setTimeout(() => this.stop(), 1000 * seconds);
    return this.ended.finally(() => clearTimeout(timer));
  }

  /** The failure of a call during which the process ended. */
  failure({ code, killer, refusal }: Exit, output: Printed): HostError {
    if (this.wasStopped) return stoppedError(output);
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
    this.alive = false;
    if (this.pid !== undefined) killGroup(this.pid);

    // The pipes are read once more and closed here, because a daemon that it started may hold them open for ever.
    await readPipes();
    for (const stream of this.subprocess.stdio ?? []) stream?.destroy();
    this.wake(exit);
    return exit;
  }
}

/** Starts users' processes and gives them scratch folders. Its watchdog sees that neither outlives this process. */
export class Supervisor {
  private readonly scratch = mkdtempSync(resolve(tmpdir(), "survstrata-"));
  private readonly children = new Set<Child>();
  /** It is detached, so that killing this process's whole group does not kill it too. */
  private readonly watchdog = spawn(process.execPath, [packagePath("dist/run/host/watchdog.js"), this.scratch], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    windowsHide: true,
  });
  private readonly watchdogEnded = new Promise((done) => this.watchdog.on("exit", done).on("error", done));

  constructor() {
    // Calls still work if the watchdog is lost.
    this.watchdog.stdin.on("error", () => {});
    this.watchdog.unref();
  }

  /** A new, empty folder. */
  newFolder(): string {
    return mkdtempSync(join(this.scratch, "call-"));
  }

  start(command: string[], options: ChildOptions): Child {
    const child = new Child(command, options);
    if (child.pid === undefined) return child;

    this.children.add(child);
    this.watchdog.stdin.write(`+${child.pid}\n`);
    void child.ended.then(() => {
      this.children.delete(child);
      this.watchdog.stdin.write(`-${child.pid}\n`);
    });
    return child;
  }

  stopAll(): void {
    for (const child of this.children) child.stop();
  }

  /** Ends every process, and removes the scratch folders. */
  async close(): Promise<void> {
    await Promise.all([...this.children].map((child) => child.kill()));
    this.watchdog.ref();
    this.watchdog.kill("SIGKILL");
    await this.watchdogEnded;
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
