import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { command } from "../../src/cli/command.js";
import { cell, reportFlag, studyTarget, textFlag } from "../../src/cli/flags.js";
import { runCommand } from "../../src/cli/parser.js";
import { commandLine } from "../../src/run/command-line.js";

beforeEach(() => void vi.stubEnv("npm_command", undefined));
afterEach(() => void vi.unstubAllEnvs());

/** What a command is given for this line. */
async function parsed(line: string): Promise<object> {
  let given = {};
  const flags = {
    cell,
    report: reportFlag,
    junit: textFlag("junit", ""),
    "dry-run": { type: "boolean" },
    update: { type: "boolean" },
  } as const;
  const run = async (target: string, flags: object): Promise<number> => {
    given = { target, ...flags };
    return 0;
  };
  const study = command({ name: "study", target: studyTarget, describe: "", flags, examples: [], run });
  await runCommand({ study: async () => study }, line.split(" ").filter(Boolean));
  return given;
}

function pretendWindows(): void {
  const { platform } = process;
  Object.defineProperty(process, "platform", { value: "win32" });
  onTestFinished(() => void Object.defineProperty(process, "platform", { value: platform }));
}

/** Sets what npm sets for a script, with the flags that it kept for itself. */
function underNpm(kept: Record<string, string>, npmCommand = "run"): void {
  vi.stubEnv("npm_command", npmCommand);
  vi.stubEnv("npm_lifecycle_event", "study");
  for (const [name, value] of Object.entries(kept)) vi.stubEnv(`npm_config_${name}`, value);
}

test.each([
  ["study s -- --dry-run", { "dry-run": true }],
  ["study -- s --cell n=30 -- --no-report", { cell: ["n=30"], report: false }],
  ["study s --dry-run=true --report=false", { "dry-run": true, report: false }],
  ["--junit x.xml study s", { junit: "x.xml" }],
])("every word of `%s` takes effect", async (line, flags) => {
  expect(await parsed(line)).toMatchObject({ target: "s", ...flags });
});

test.each([
  ["study s --dry-run=yes", '--dry-run takes no value such as "yes"'],
  ["study s --dryRun=1", '--dryRun takes no value such as "1"'],
  ["study s --dry-run=", "takes no value"],
  ["--dry-run=yes study s", "takes no value"],
  ["study s --dry-run yes", "Unknown argument: yes"],
  ["study s -- --dry-rum", "Did you mean --dry-run?"],
  ["study s -- t", "Unknown argument: t"],
  ["study s --study t", "There is no flag --study"],
  ["stdy s", 'Did you mean "study"?'],
  ["", "Name a command: study"],
])("`%s` is refused", async (line, message) => {
  await expect(parsed(line)).rejects.toThrow(message);
});

test.each([
  ["--junit=x.xml", { junit: "x.xml" }, "junit"],
  ["--no-report", { report: "" }, "report"],
  ["--dryrun", { dryrun: "true" }, "dry-run"],
  ["--update", { update_notifier: "true" }, "update"],
])("%s is refused when npm has kept it", async (_, kept, flag) => {
  underNpm(kept);
  await expect(parsed("study s")).rejects.toThrow(
    `npm took --${flag} for itself. Put "--" before the arguments: npm run study -- …`,
  );
});

test("so is a flag that npx has kept, but not one that a script hands on", async () => {
  underNpm({ junit: "x.xml" }, "exec");
  await expect(parsed("study s")).rejects.toThrow("Put the flags last: npx --no survstrata study …");
  expect(await parsed("study s --junit x.xml")).toMatchObject({ junit: "x.xml" });
});

test("on Windows, advice and printed commands are in words that PowerShell keeps", async () => {
  pretendWindows();
  const args = ["studies\\s.yaml", "--cell", "n=30,model=M2", "it's $x"];
  expect(commandLine("study", args)).toBe(
    `npx --no survstrata study studies\\s.yaml --cell "n=30,model=M2" 'it''s $x'`,
  );
  underNpm({ dry_run: "true" });
  vi.stubEnv("npm_package_name", "survstrata");
  expect(commandLine("study", ["s"])).toBe('npm run study "--" s');
  await expect(parsed("study s")).rejects.toThrow('with the quotes, or PowerShell drops it: npm run study "--" …');
});
