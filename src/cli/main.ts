#!/usr/bin/env node
import { InputError, StorageError } from "../errors.js";
import { remark } from "./command.js";
import { type Commands, runCommand } from "./parser.js";

/** Only the command that is asked for gets loaded, to start sooner. */
const commands: Commands = {
  init: async () => (await import("./init.js")).init,
  study: async () => (await import("./study.js")).study,
  status: async () => (await import("./status.js")).status,
  report: async () => (await import("./report.js")).report,
  compare: async () => (await import("./compare.js")).compare,
  check: async () => (await import("./check.js")).check,
  export: async () => (await import("./export.js")).exportCommand,
  submit: async () => (await import("./submit.js")).submit,
  merge: async () => (await import("./merge.js")).merge,
  fit: async () => (await import("./fit.js")).fit,
  predict: async () => (await import("./predict.js")).predictCommand,
};

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await runCommand(commands, process.argv.slice(2));
} catch (error) {
  if (!(error instanceof InputError || error instanceof StorageError)) throw error;
  remark(error.message);
  process.exitCode = 2;
}
