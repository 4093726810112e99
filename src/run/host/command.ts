// A command has a process of its own for each call: COMMAND INPUT SEED OUTPUT_FILE

import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parse } from "csv-parse/sync";
import { messageOf } from "../../errors.js";
import { toCsv } from "../../table/csv.js";
import { parseJson, toStrictJson } from "../../table/json.js";
import type { Value } from "../../table/table.js";
import { isNumeral } from "../../text.js";
import type { Limits } from "./call.js";
import {
  type Answer,
  type Call,
  type CommandCode,
  type Covariates,
  type Environment,
  HostError,
  keptWarnings,
  type MethodData,
  stoppedError,
} from "./call.js";
import type { Supervisor } from "./child.js";
import { missingScript } from "./missing.js";
import { FLAT_TABLE } from "./plain-data.js";

type Column = [name: string, values: Covariates[string]];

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

/** What a command is given: its first appended argument, and environment variables. */
function writeInputs(call: Call, seed: number, scratch: string): { argument: string; variables: NodeJS.ProcessEnv } {
  const write = (name: string, text: string): string => {
    writeFileSync(join(scratch, name), text);
    return join(scratch, name);
  };
  if (call.role === "metric") {
    const file = write("input.json", toStrictJson(call.input));
    return { argument: file, variables: { SURVSTRATA_INPUT: file } };
  }

  const variables: NodeJS.ProcessEnv = {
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

const MISSING = /^(NA|NaN|nan|None|null|undefined)$/;

/** A number as R, Python or JavaScript prints it. A missing value is null, and other text stays text. */
function readCell(text: string): number | string | null {
  if (isNumeral(text)) return Number(text);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  if (/^(true|false)$/i.test(text)) return /^t/i.test(text) ? 1 : 0;
  return text === "" || MISSING.test(text) ? null : text;
}

function readLabels(lines: string[], n: number): string[] {
  if (lines.length !== n) {
    throw new Error(`It gave ${lines.length} labels for ${n} rows. It must give one a line, with no header.`);
  }
  const absent = lines.findIndex((label) => MISSING.test(label));
  if (absent >= 0) throw new Error(`It gave ${lines[absent]} as the label of row ${absent + 1}.`);
  return lines;
}

function parseCsv(text: string): string[][] {
  try {
    return parse(text, { trim: true, skip_empty_lines: true, record_delimiter: ["\r\n", "\n", "\r"] });
  } catch (error) {
    throw new Error(`The file that it wrote is not CSV in UTF-8: ${messageOf(error)}`);
  }
}

/** A generator's CSV file. */
function readRows(text: string): object {
  const [header, ...rows] = parseCsv(text);
  if (header.includes("")) throw new Error("A column of its CSV file has no name. In R, use row.names = FALSE.");
  const repeated = header.find((name, j) => header.indexOf(name) !== j);
  if (repeated) throw new Error(`Its CSV file has two columns named "${repeated}".`);

  const columns = Object.fromEntries(header.map((name, j) => [name, rows.map((row) => readCell(row[j]))]));
  if (!columns.time && !columns.lower)
    throw new Error(`Its CSV file has no column "time". The header is: ${header.join(", ")}.`);
  return { [FLAT_TABLE]: columns };
}

/** The value in a command's file: JSON for any role, or the plain form that suits its role. It throws if there is none. */
export function readAnswer(content: string, call: Call): unknown {
  const text = content.trim();
  if (text === "") {
    const wanted = { method: "any labels", generator: "any rows", metric: "a number" }[call.role];
    throw new Error(`It ended without giving ${wanted}. Its last argument is the file to write.`);
  }
  const lines = text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "");

  if (/^[[{]/.test(text)) {
    try {
      return parseJson(text);
    } catch (error) {
      // Labels may begin with a bracket too, as those of R's cut() do.
      const mayBeLabels = call.role === "method" && lines.length === call.data.time.length;
      if (!mayBeLabels && text.startsWith("{")) {
        throw new Error(`The file that it wrote is not valid JSON: ${messageOf(error)}`);
      }
    }
  }

  switch (call.role) {
    case "method":
      return readLabels(lines, call.data.time.length);
    case "generator":
      return readRows(text);
    case "metric":
      return readCell(text);
  }
}

/** Runs a command once, and reads the file that it writes. */
export async function callCommand(
  code: CommandCode,
  call: Call,
  seed: number,
  { seconds: limit }: Limits,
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
    const exit = await child.endWithin(limit);
    const seconds = (performance.now() - started) / 1000;

    const output = child.takeOutput();
    if (child.wasStopped) throw stoppedError(output);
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
  await child.endWithin(30);
  const { stdout, stderr } = child.takeOutput();
  const version = /\d+\.\d+\.\d+/.exec(stdout + stderr)?.[0];
  return { command, runtime: version && `${language} ${version}`, packages: {} };
}
