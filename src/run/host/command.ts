// A command has a process of its own for each call: COMMAND INPUT SEED OUTPUT_FILE
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { messageOf } from "../../errors.js";
import { toCsv } from "../../table/csv.js";
import { toStrictJson } from "../../table/json.js";
import type { Value } from "../../table/table.js";
import {
  type Answer,
  type Call,
  type CommandCode,
  type Covariates,
  type Environment,
  keptWarnings,
  type MethodData,
} from "./call.js";
import { readAnswer } from "./command-answer.js";
import { HostError, stoppedError } from "./host-error.js";
import { missingScript } from "./missing.js";
import type { Supervisor } from "./supervisor.js";

type Column = [name: string, values: Covariates[string]];

/** What a command is given: its first appended argument, and environment variables. */
interface Inputs {
  argument: string;
  variables: Record<string, string>;
}

/** A file's text, which is empty if the command did not write it. */
function textOf(file: string): string {
  return existsSync(file) ? readFileSync(file, "utf8") : "";
}

/** A missing value is an empty cell. */
const cellOf = (value: Covariates[string][number]): Value =>
  typeof value === "boolean" ? Number(value) : Number.isNaN(value) ? null : value;

function csvOf(columns: Column[]): string {
  const rows = Array.from({ length: columns[0]?.[1].length ?? 0 }, (_, i) =>
    columns.map(([, values]) => cellOf(values[i])),
  );
  return toCsv({ columns: columns.map(([name]) => name), rows }, { forProgram: true });
}

function covariateColumns(data: MethodData, covariates: Covariates): Column[] {
  return (data.covariateNames ?? Object.keys(data.covariates)).map((name) => [name, covariates[name]]);
}

function writeInputs(call: Call, seed: number, scratch: string): Inputs {
  const write = (name: string, text: string): string => {
    writeFileSync(join(scratch, name), text);
    return join(scratch, name);
  };
  if (call.role === "metric") {
    const file = write("input.json", toStrictJson(call.input));
    return { argument: file, variables: { SURVSTRATA_INPUT: file } };
  }

  const variables: Inputs["variables"] = {
    SURVSTRATA_INPUT: write("input.json", toStrictJson({ ...call, seed })),
    SURVSTRATA_PARAMETERS: toStrictJson(call.parameters),
  };
  if (call.role === "generator") return { argument: String(call.n), variables };

  const { data } = call;
  if (data.heldOut) {
    variables.SURVSTRATA_HELD_OUT = write("held-out.csv", csvOf(covariateColumns(data, data.heldOut.covariates)));
  }
  const entry: Column[] = data.entry && !data.covariates.entry ? [["entry", data.entry]] : [];
  const columns: Column[] = [
    ["time", data.time],
    ["event", data.event],
    ...entry,
    ...covariateColumns(data, data.covariates),
  ];
  return { argument: write("data.csv", csvOf(columns)), variables };
}

/** Runs a command once, and reads the file that it writes. */
export async function callCommand(
  code: CommandCode,
  call: Call,
  seed: number,
  signal: AbortSignal,
  supervisor: Supervisor,
): Promise<Answer> {
  const scratch = supervisor.newFolder();
  try {
    const { argument, variables } = writeInputs(call, seed, scratch);
    const answerFile = join(scratch, call.role === "method" ? "labels.txt" : "output.txt");
    const warningsFile = join(scratch, "warnings.txt");

    const started = performance.now();
    const child = supervisor.start([...code.command, argument, String(seed), answerFile], {
      folder: code.folder,
      env: { ...process.env, ...variables, SURVSTRATA_ROLE: call.role, SURVSTRATA_WARNINGS: warningsFile },
    });
    const exit = await child.until(child.ended, signal);
    const seconds = (performance.now() - started) / 1000;

    const output = child.takeOutput();
    if (signal.aborted) throw stoppedError(output);
    if (exit.code !== 0) {
      const missing = missingScript(code);
      throw missing ? new HostError("error", missing, { output }) : child.failure(exit, output);
    }

    const warnings = keptWarnings(textOf(warningsFile).split("\n"));
    try {
      return { value: readAnswer(textOf(answerFile), call), warnings, output, seconds };
    } catch (error) {
      throw new HostError("error", messageOf(error), { output, warnings });
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** A command, with the version of its program if that is R or Python. Its packages cannot be seen from outside. */
export async function commandEnvironment(
  { folder, command }: CommandCode,
  supervisor: Supervisor,
): Promise<Environment> {
  const program = basename(command[0], ".exe");
  const language = program === "Rscript" ? "R" : /^python[\d.]*$/.test(program) && "Python";
  if (!language) return { command, packages: {} };

  const child = supervisor.start([command[0], "--version"], { folder, env: process.env });
  await child.until(child.ended, AbortSignal.timeout(30_000));
  const { stdout, stderr } = child.takeOutput();
  const version = /\d+\.\d+\.\d+/.exec(stdout + stderr)?.[0];
  return { command, runtime: version && `${language} ${version}`, packages: {} };
}
