import type { InferredOptionTypes, Options } from "yargs";
import { printable } from "../text.js";

/** One subcommand. `run` returns the exit code. */
export interface Command<Flags extends Record<string, Options> = Record<string, Options>> {
  name: string;
  /** The positional argument, which `run` gets as `target`. */
  target: { name: string; describe: string; default?: string };
  /** Further positional arguments, which `run` gets last. */
  rest?: string;
  describe: string;
  flags: Flags;
  /** Pairs of arguments and what they do. */
  examples: [string, string][];
  run(target: string, flags: InferredOptionTypes<Flags>, rest: string[]): Promise<number>;
}

/** Declares a command, and puts its flags' types away. */
export const command = <const Flags extends Record<string, Options>>(spec: Command<Flags>): Command => spec;

/** Prints a result, on standard output. */
export function print(text: string): void {
  console.log(printable(text));
}

/** Prints a remark, on standard error. */
export function remark(text: string): void {
  console.error(printable(text));
}
