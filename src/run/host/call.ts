// What goes into a call of users' code, and what comes out: an answer, or a failure.
import type { UserCode } from "../../study/study.js";
import { wellFormed } from "../../table/json.js";

/** How some code is run. It runs in `folder`, where its relative paths start too. */
export type Code = { folder: string } & UserCode["run"];
/** A file with one function to call: JavaScript, TypeScript, R or Python, by its extension. */
export type ModuleCode = Extract<Code, { module: string }>;
/** A program and its arguments, started anew for each call. */
export type CommandCode = Extract<Code, { command: string[] }>;

/** Covariates by name, each with a value for every row. */
export type Covariates = Record<string, ArrayLike<number | string | boolean | null>>;

/** The rows that a method fits. Further fields reach the method as they are. */
export interface MethodData {
  time: ArrayLike<number>;
  event: ArrayLike<number>;
  entry?: ArrayLike<number>;
  covariates: Covariates;
  /** The covariates' order in a command's CSV file is that of `covariates`, unless it is given here. */
  covariateNames?: readonly string[];
  /** The rows to predict. */
  heldOut?: { covariates: Covariates };
}

/** A call's role and arguments: plain data, in which typed arrays count as arrays. */
export type Call =
  | { role: "method"; data: MethodData; parameters: object }
  | { role: "generator"; n: number; parameters: object }
  | { role: "metric"; input: object };

export interface CallOptions {
  /** A whole number from 0 to 2³¹ − 1, which suits R and NumPy alike. */
  seed: number;
  /** Keeps the call out of any batch, so that what it prints can be told. */
  alone?: boolean;
}

/** What ends a call, which then fails as a time-out. */
export interface Limits {
  /** How long one call may take. */
  seconds: number;
  stop?: AbortSignal;
}

/** The end of what a call printed. */
export interface Printed {
  stdout: string;
  stderr: string;
}

export const NO_OUTPUT: Printed = { stdout: "", stderr: "" };

/** What a call gave. */
export interface Answer {
  /** Plain data, not yet checked. Numbers may be NaN or infinite, and a missing value is null. */
  value: unknown;
  /** Each distinct warning, in order. */
  warnings: string[];
  /** Absent if the call was one of a batch that printed something, which cannot be told apart. */
  output?: Printed;
  /** The function's own time. For a command, that of its whole process. */
  seconds: number;
}

/** What a piece of code ran on. */
export interface Environment {
  command: string[];
  /** As "R 4.2.2". It is absent for a command that is not R or Python. */
  runtime?: string;
  /** The versions of the R or Python packages that its calls have loaded. */
  packages: Record<string, string>;
}

/** The first 20 distinct warnings, each cut to 1,000 characters. */
export function keptWarnings(warnings: string[]): string[] {
  const shortened = warnings
    .map((warning) => wellFormed(warning.trim().slice(0, 1000)))
    .filter((warning) => warning !== "");
  return [...new Set(shortened)].slice(0, 20);
}

/** What is known of a failed call. `file` is the user's, from the code's folder. */
type Details = { file?: string; line?: number } & Partial<Pick<Answer, "output" | "warnings">>;

/** Why one call of users' code gave no answer. Other calls are not affected. */
export class HostError extends Error {
  override name = "HostError";
  readonly file?: string;
  /** Absent if the call was one of a batch that printed something. */
  readonly output?: Printed;
  readonly warnings: string[];

  /** The message is `reason`, after the file and line where they are known. */
  constructor(
    readonly kind: "error" | "crash" | "timeout",
    reason: string,
    { file, line, output, warnings = [] }: Details = {},
  ) {
    const place = line === undefined ? file : `${file}:${line}`;
    super(file === undefined ? reason : `${place}: ${reason}`);
    this.file = file;
    this.output = output;
    this.warnings = warnings;
  }
}

/** The failure of a call that ran past its time limit, or was stopped. */
export function stoppedError(output?: Printed): HostError {
  return new HostError("timeout", "It was stopped before it answered.", { output });
}

/** What a call printed, with a heading for each stream. It is empty if nothing was printed. */
export function outputText({ stdout, stderr }: Printed = NO_OUTPUT): string {
  const streams = [
    ["Standard output:", stdout.trimEnd()],
    ["Standard error:", stderr.trimEnd()],
  ];
  return streams
    .filter(([, text]) => text !== "")
    .flat()
    .join("\n");
}
