// A scratch folder in which tests run the real command line against a real store.
import { spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { stringify } from "yaml";
import { packagePath } from "../../src/package-path.js";
import { readStore } from "../../src/store/connection.js";
import { scenarios } from "./scenarios.js";

export const cli = packagePath("dist/cli/main.js");

/** Four cells of three replicates, at a few milliseconds a fit. */
export const small = {
  replicates: 3,
  generators: { D2: scenarios.D2 },
  data: { generator: "D2", n: 30, censoring: [0, 0.2] },
  fit: { model: ["M1", "M2"], iterations: 300, burnIn: 100 },
};

/** For a study whose test needs a page but no figure, which takes a second to draw. */
export const withoutFigures = { report: { metrics: [] } };

/** Starts a process. `done` gives its exit code and output; `output` has what it has printed so far. */
export function launch(program: string, args: string[], options = {}) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("npm_")));
  const child = spawn(program, args, { env, ...options });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (chunk) => (output[stream] += chunk));
  const done = new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, signal) => resolve({ code, signal, ...output }));
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, output, done };
}

export async function until(condition: () => unknown): Promise<void> {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries > 2400) throw new Error(`Still not true: ${condition}`);
    await sleep(50);
  }
}

export class Workspace {
  readonly dir = mkdtempSync(join(tmpdir(), "survstrata test's [1] "));

  /** Writes the study "s", as the small one with these keys replaced. */
  constructor(study?: object) {
    onTestFinished(() => rmSync(this.dir, { recursive: true, force: true }));
    if (study) this.study(study);
  }

  path(file: string): string {
    return join(this.dir, file);
  }

  write(file: string, contents: string | Uint8Array): void {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), contents);
  }

  read(file: string): string {
    return readFileSync(this.path(file), "utf8");
  }

  has(file: string): boolean {
    return existsSync(this.path(file));
  }

  study(changes: object, name = "s"): void {
    this.write(`studies/${name}.yaml`, stringify({ ...small, ...changes }));
  }

  /** Starts survstrata with these arguments, which are split at spaces. One worker, which starts soonest, is the default. */
  start(args: string, ...more: string[]) {
    const workers = /^(study|check) (?!.*--workers)/.test(args) ? ["--workers=1"] : [];
    return launch(process.execPath, [cli, ...args.split(" "), ...more, ...workers], { cwd: this.dir });
  }

  run(args: string, ...more: string[]) {
    return this.start(args, ...more).done;
  }

  /** Runs a command that must succeed, and returns its standard output. */
  async ok(args: string, ...more: string[]): Promise<string> {
    const { code, stdout, stderr } = await this.run(args, ...more);
    if (code !== 0) throw new Error(`survstrata ${args} exited ${code}\n${stdout}${stderr}`);
    return stdout;
  }

  sql(query: string, results = "results", name = "s") {
    return readStore(this.path(`${results}/${name}.duckdb`), (db) => db.all(query));
  }

  /** Every number that a run should reproduce. */
  numbers(results = "results", where = "true") {
    return this.sql(
      `SELECT f.* EXCLUDE (seconds, run_id, cell), labels FROM fits f LEFT JOIN (SELECT cell, replicate, labels FROM partitions) USING (cell, replicate)
       WHERE ${where} ORDER BY key, replicate`,
      results,
    );
  }

  async count(from = "fits", results = "results"): Promise<number> {
    return this.has(`${results}/s.duckdb`)
      ? (await this.sql(`SELECT count(*)::INTEGER AS n FROM ${from}`, results))[0].n
      : 0;
  }
}
