import { randomUUID } from "node:crypto";
import { closeSync, fstatSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { messageOf } from "../../errors.js";
import { packagePath } from "../../package-path.js";
import { ByteReader, ByteWriter } from "./bytes.js";
import {
  type Answer,
  type Call,
  type Environment,
  HostError,
  keptWarnings,
  type Limits,
  type ModuleCode,
  NO_OUTPUT,
  type Printed,
  stoppedError,
} from "./call.js";
import type { Child, Exit, Supervisor } from "./child.js";
import { interpreterOf, type Language, languageOf } from "./languages.js";
import type { Reply } from "./protocol.js";

/** A batch's replies are collected, and its time limit is checked, every so many milliseconds. */
const POLL = 100;
/** A batch that has taken so many seconds gives back the calls that it has not begun, so that others can share them. */
const PATIENCE = 0.5;

/** A call that waits for its answer. */
export interface Pending {
  call: Call;
  seed: number;
  settle(outcome: Answer | HostError): void;
}

/** The arguments of the user's function, in order. */
function argumentsOf(call: Call, seed: number): unknown[] {
  switch (call.role) {
    case "method":
      return [call.data, seed, call.parameters];
    case "generator":
      return [call.n, seed, call.parameters];
    case "metric":
      return [call.input];
  }
}

/** Requests are written one at a time, so all hosts share one buffer. */
const requestBytes = new ByteWriter();

/** The file to which a host appends the replies of one batch. It is read as it grows. */
class ReplyFile {
  private readonly descriptor: number;
  private position = 0;

  constructor(private readonly path: string) {
    this.descriptor = openSync(path, "w+");
  }

  /** The replies that have been written in full since the last call. */
  take(): Buffer[] {
    const space = Buffer.allocUnsafe(fstatSync(this.descriptor).size - this.position);
    const bytes = space.subarray(0, readSync(this.descriptor, space, 0, space.length, this.position));
    const replies: Buffer[] = [];
    let start = 0;
    while (start + 4 <= bytes.length) {
      const end = start + 4 + bytes.readUInt32LE(start);
      if (end > bytes.length) break;
      replies.push(bytes.subarray(start + 4, end));
      start = end;
    }
    this.position += start;
    return replies;
  }

  remove(): void {
    closeSync(this.descriptor);
    rmSync(this.path, { force: true });
  }
}

/** A living process that answers calls of one module, a batch at a time. It adds what it loads to `environment`. */
export class Host {
  readonly child: Child;
  private readonly language: Language;
  private readonly scratch: string;
  private retired = false;

  constructor(
    private readonly code: ModuleCode,
    readonly environment: Environment,
    supervisor: Supervisor,
  ) {
    this.language = languageOf(code);
    this.scratch = supervisor.newFolder();
    const files = [packagePath(this.language.script), join(this.scratch, "request"), join(this.scratch, "reply")];
    this.child = supervisor.start([...interpreterOf(code), ...files], {
      folder: code.folder,
      // R leaves its temporary folder behind when it is killed, so that folder is put inside ours.
      env: { ...this.language.defaults, ...process.env, TMPDIR: this.scratch },
      marker: randomUUID(),
    });
  }

  /** Makes calls of one function in one role. It settles at least the first, and returns how many it has settled. */
  async run(name: string | undefined, batch: Pending[], limits: Limits): Promise<number> {
    const { child, code } = this;
    const calls = batch.map(({ call, seed }) => ({ seed, arguments: argumentsOf(call, seed) }));
    const file = resolve(code.folder, code.module);
    requestBytes.clear();
    this.language.write(requestBytes, { file, name, role: batch[0].call.role, patience: PATIENCE, calls });
    // Some file systems flush a file to the disk when it is overwritten, so each batch has new files.
    rmSync(join(this.scratch, "request"), { force: true });
    writeFileSync(join(this.scratch, "request"), requestBytes.bytes);
    const replies = new ReplyFile(join(this.scratch, "reply"));

    let settled = 0;
    let lastReply = performance.now();
    const collect = (arrived: Buffer[], output?: Printed): void => {
      for (const bytes of arrived) {
        const { call, settle } = batch[settled++];
        settle(this.outcomeOf(bytes, call, output, limits));
      }
    };
    try {
      const done = child.ask();
      let exit: Exit | undefined | "working" = "working";
      let arrived: Buffer[] = [];
      let isLate = false;
      while (exit === "working") {
        exit = await withinPoll(done);
        const fresh = replies.take();
        if (fresh.length > 0) lastReply = performance.now();
        // A call that has only just made it is late all the same, and the one after it is not to blame.
        if (!isLate) arrived = [...arrived, ...fresh];
        if (exit !== "working") break;
        // A lone call waits for the marker, after which all that it printed has been read.
        if (batch.length > 1) collect(arrived.splice(0), (await child.hasPrinted()) ? undefined : NO_OUTPUT);
        if (!isLate && performance.now() - lastReply > 1000 * limits.seconds) {
          isLate = true;
          child.stop();
        }
      }

      const printed = await child.hasPrinted();
      const output = child.takeOutput();
      collect(arrived, batch.length === 1 ? output : printed ? undefined : NO_OUTPUT);
      if (exit && settled < batch.length) batch[settled++].settle(child.failure(exit, output));
      if (settled === 0) throw new Error("The file for its replies has been removed.");
    } finally {
      replies.remove();
    }
    if (this.retired) await child.kill();
    return settled;
  }

  async close(): Promise<void> {
    await this.child.kill();
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 3 });
  }

  private outcomeOf(bytes: Buffer, call: Call, output: Printed | undefined, limits: Limits): Answer | HostError {
    const { code, environment } = this;
    let reply: Reply;
    try {
      reply = this.language.read(new ByteReader(bytes), call);
    } catch (error) {
      reply = { error: { message: messageOf(error) } };
    }
    environment.runtime = reply.runtime ?? environment.runtime;
    Object.assign(environment.packages, reply.packages);
    this.retired ||= reply.retire === true;

    const { value = null, seconds = 0, error } = reply;
    const warnings = reply.warnings?.length ? keptWarnings(reply.warnings) : [];
    if (seconds > limits.seconds) return stoppedError(output);
    if (!error) return { value, warnings, output, seconds };
    const file = relative(code.folder, resolve(code.folder, error.file ?? code.module));
    return new HostError("error", error.message, { file, line: error.line ?? undefined, output, warnings });
  }
}

/** What a promise gives, or "working" if it takes longer than one poll. */
function withinPoll<T>(promise: Promise<T>): Promise<T | "working"> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, POLL, "working");
    void promise.then((value) => {
      clearTimeout(timer);
      resolve(value);
    });
  });
}
