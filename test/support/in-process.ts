// A workspace whose commands run inside the test's own process, which saves starting Node for each.
import { vi } from "vitest";
import { type Commands, runCommand } from "../../src/cli/parser.js";
import { InputError, StorageError } from "../../src/errors.js";
import { Workspace } from "./workspace.js";

const commands: Commands = {
  init: async () => (await import("../../src/cli/init.js")).init,
  study: async () => (await import("../../src/cli/study.js")).study,
  status: async () => (await import("../../src/cli/status.js")).status,
  report: async () => (await import("../../src/cli/report.js")).report,
  compare: async () => (await import("../../src/cli/compare.js")).compare,
  check: async () => (await import("../../src/cli/check.js")).check,
  export: async () => (await import("../../src/cli/export.js")).exportCommand,
  submit: async () => (await import("../../src/cli/submit.js")).submit,
  merge: async () => (await import("../../src/cli/merge.js")).merge,
};

/** Its commands run one at a time, since they share the process's folder and streams. */
export class InProcess extends Workspace {
  override async run(args: string, ...more: string[]) {
    const output = { stdout: "", stderr: "" };
    const collect = (stream: "stdout" | "stderr", end: string) => (text: unknown) => {
      output[stream] += `${text}${end}`;
      return true;
    };
    const spies = [
      vi.spyOn(console, "log").mockImplementation(collect("stdout", "\n")),
      vi.spyOn(console, "error").mockImplementation(collect("stderr", "\n")),
      vi.spyOn(process.stdout, "write").mockImplementation(collect("stdout", "")),
      vi.spyOn(process.stderr, "write").mockImplementation(collect("stderr", "")),
    ];
    for (const name of Object.keys(process.env)) if (name.startsWith("npm_")) vi.stubEnv(name, undefined);
    const folder = process.cwd();
    process.chdir(this.dir);
    try {
      const workers = /^(study|check) (?!.*--workers)/.test(args) ? ["--workers=1"] : [];
      await runCommand(commands, [...args.split(" "), ...more, ...workers]);
      return { code: process.exitCode ?? 0, signal: null, ...output };
    } catch (error) {
      if (!(error instanceof InputError || error instanceof StorageError)) throw error;
      return { code: 2, signal: null, stdout: output.stdout, stderr: `${output.stderr}${error.message}\n` };
    } finally {
      process.exitCode = undefined;
      process.chdir(folder);
      vi.unstubAllEnvs();
      for (const spy of spies) spy.mockRestore();
    }
  }
}
