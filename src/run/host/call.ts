// What goes into a call of users' code, and what comes out.
import { wellFormed } from "../../table/json.js";

/** A file with one function to call: JavaScript, TypeScript, R or Python, by its extension. */
export interface ModuleCode {
  /** Where the code runs, and where relative paths start. */
  folder: string;
  module: string;
  /** The function's name, when it is not the one that docs/own-code.md says is called. */
  function?: string;
  /** The program, with any arguments, that stands in for `Rscript`, `python3` or `node`. */
  interpreter?: string | string[];
}

/** A program and its arguments, started anew for each call. */
export interface CommandCode {
  folder: string;
  command: string[];
}

export type Code = ModuleCode | CommandCode;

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

/** The arguments of the user's function, in order. */
export function argumentsOf(call: Call, seed: number): unknown[] {
  switch (call.role) {
    case "method":
      return [call.data, seed, call.parameters];
    case "generator":
      return [call.n, seed, call.parameters];
    case "metric":
      return [call.input];
  }
}

/** The first 20 distinct warnings, each cut to 1,000 characters. */
export function keptWarnings(warnings: string[]): string[] {
  const shortened = warnings
    .map((warning) => wellFormed(warning.trim().slice(0, 1000)))
    .filter((warning) => warning !== "");
  return [...new Set(shortened)].slice(0, 20);
}
