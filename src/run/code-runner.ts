import { cached } from "../collections.js";
import { levelOf, originOf, type UserCode } from "../study/study.js";
import { AnswerError } from "./answers/fields.js";
import { FitError, timedOut } from "./fit-error.js";
import type { Answer, Call, Code, Environment, Limits } from "./host/call.js";
import { HostError, outputText } from "./host/call.js";
import { Hosts } from "./host/hosts.js";
import type { Slots } from "./slots.js";

/** Hears what users' code does besides answering. */
export interface Listener {
  /** What a call printed. */
  onOutput?: (code: UserCode, text: string) => void;
  /** Something to know about the code. A method's own warnings are stored with its fit instead. */
  onWarning?: (code: UserCode, text: string) => void;
  /** The software of all the code that has answered so far, by its title. */
  onSoftware?: (software: Record<string, Environment>) => void;
}

export const hostCodeOf = ({ folder, run }: UserCode): Code => ({ folder, ...run });

/** The seed that users' code gets for a stream. 28 bits suit R's set.seed and NumPy alike. */
const numericSeed = (seed: string): number => Number.parseInt(seed.slice(0, 7), 16) + 1;

/** A number in a message, but for that of a line. Fits that fail in the same way may differ in these. */
const NUMBER = /(?<![\w:.])-?\d[\d.e+-]*/g;

/** Calls a study's own code under its time limit. Every failure is a FitError that names the code and its file. */
export class CodeRunner {
  private readonly hosts: Hosts;
  private readonly hostCodes = new Map<UserCode, Code>();
  private readonly answered = new Set<UserCode>();
  private readonly software: Record<string, Environment> = {};

  constructor(
    slots: Slots,
    private readonly limits: Limits,
    readonly listener: Listener = {},
  ) {
    this.hosts = new Hosts(slots, limits);
  }

  /** Calls the code, and lets `read` check its answer. A call goes `alone` if what it prints has to be known. */
  async call<T>(
    code: UserCode,
    call: Call,
    seed: string,
    read: (answer: Answer) => T,
    alone = this.listener.onOutput !== undefined,
  ): Promise<T> {
    let answer: Answer | undefined;
    try {
      const hostCode = cached(this.hostCodes, code, () => hostCodeOf(code));
      answer = await this.hosts.call(hostCode, call, { seed: numericSeed(seed), alone });
      if (!this.answered.has(code)) await this.learnSoftware(code);
      const value = read(answer);
      const printed = alone && outputText(answer.output);
      if (printed) this.listener.onOutput?.(code, printed);
      if (call.role !== "method") for (const warning of answer.warnings) this.listener.onWarning?.(code, warning);
      return value;
    } catch (thrown) {
      const error = thrown instanceof AnswerError ? new HostError("error", thrown.message, answer) : thrown;
      if (!(error instanceof HostError)) throw error;
      // A failure's message ends with what the call printed. If that was lost among its batch's, the call is made again.
      if (error.kind === "error" && !error.output && !alone) return this.call(code, call, seed, read, true);
      throw this.failure(code, call, error);
    }
  }

  /** Ends the hosts, after a last look at the packages that their calls have loaded. */
  async close(): Promise<void> {
    try {
      if (!this.limits.stop?.aborted)
        for (const code of this.answered) if ("module" in code.run) await this.learnSoftware(code);
    } finally {
      await this.hosts.close();
    }
  }

  private async learnSoftware(code: UserCode): Promise<void> {
    this.answered.add(code);
    this.software[code.title] = await this.hosts.environment(hostCodeOf(code));
    this.listener.onSoftware?.(this.software);
  }

  private failure(code: UserCode, call: Call, { kind, file, message, warnings, output }: HostError): FitError {
    const reason = kind === "timeout" ? timedOut(this.limits.seconds).message : message;
    const place = file === undefined || kind === "timeout" ? `${code.title} (${originOf(code)}):` : `${code.title},`;
    // A misspelt parameter is silently absent in the code, so those that it got are worth seeing.
    const given = Object.entries(call.role === "metric" ? {} : call.parameters).map(
      ([name, value]) => `${name}=${levelOf(value)}`,
    );
    const parameters = given.length > 0 ? [`Its parameters were ${given.join(", ")}.`] : [];
    const lines = [
      `In ${place} ${reason}`,
      ...parameters,
      ...warnings.map((warning) => `Warning: ${warning}`),
      outputText(output),
    ];
    return new FitError(kind, lines.join("\n").trimEnd(), lines[0].replace(NUMBER, "#"));
  }
}
