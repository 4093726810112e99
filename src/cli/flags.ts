import { InputError } from "../errors.js";

/** The positional argument of every command that takes a study. */
export const studyTarget = { name: "study", describe: "A study's name or file" };

/** A flag that takes a value, which `coerce` checks. It gets a list if the flag is repeated. */
export const valueFlag = <Value>(describe: string, coerce: (value: unknown) => Value) =>
  ({ type: "string", requiresArg: true, describe, coerce }) as const;

/** A flag that takes one piece of text. */
export const textFlag = (flag: string, describe: string) =>
  valueFlag(describe, (value) => {
    if (Array.isArray(value)) throw new InputError(`--${flag} is given more than once.`);
    if (typeof value !== "string" || value === "") throw new InputError(`--${flag} needs a value.`);
    return value;
  });

/** A flag that takes a whole number from 1 to `most`. */
export const countFlag = (flag: string, describe: string, most: number) =>
  valueFlag(describe, (value) => {
    if (/^\d+$/.test(String(value)) && Number(value) >= 1 && Number(value) <= most) return Number(value);
    throw new InputError(`--${flag} takes a whole number from 1 to ${most}, not "${value}".`);
  });

// The flags that several commands share.
export const results = { ...textFlag("results", "The folder of the stores"), default: "results" };
export const reports = { ...textFlag("reports", "The folder of the reports"), default: "reports" };
export const reportFlag = {
  type: "boolean",
  default: true,
  describe: "Write the report; --no-report leaves it out",
} as const;
export const workers = countFlag("workers", "Fits that run at once [default: every core]", 1024);
export const replicates = countFlag("replicates", "So many replicates of each cell, in place of the study's", 1e6);
export const cell = valueFlag("Only these cells, as generator=D2,n=150; may be repeated", (value) =>
  [value].flat().map(String),
);
