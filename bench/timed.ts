// Runs and times other processes, in a folder of their own.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { packagePath } from "../src/package-path.js";

export interface Seconds {
  clock: number;
  /** Of the process and all that it starts. It is NaN except on Linux. */
  processor: number;
}

export interface Timed extends Seconds {
  stdout: string;
  /** The peak memory of a command of survstrata. */
  megabytes: number;
  /** Each time left that it printed, over the time that really was left. */
  forecasts: number[];
}

/** This checkout. */
export const HERE = packagePath(".");

const PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

const SECONDS: Record<string, number> = { s: 1, min: 60, h: 3600 };

/** The processor time of the child processes that have ended, from the 16th and 17th fields of Linux's record. */
function childrensSeconds(): number {
  if (!existsSync("/proc/self/stat")) return Number.NaN;
  const [user, system] = readFileSync("/proc/self/stat", "utf8").replace(/.*\) /s, "").split(" ").slice(13, 15);
  return (Number(user) + Number(system)) / 100;
}

export async function timed([program, ...words]: string[], cwd: string): Promise<Timed> {
  const before = { clock: performance.now(), processor: childrensSeconds() };
  const running = promisify(execFile)(program, words, {
    cwd,
    maxBuffer: 1e9,
    env: { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", ...process.env },
  });
  const said: { at: number; seconds: number }[] = [];
  running.child.stderr?.on("data", (text: string) => {
    const [, count, unit] = /([\d.]+) (s|min|h) left/.exec(text) ?? [];
    if (count) said.push({ at: performance.now(), seconds: Number(count) * SECONDS[unit] });
  });
  const { stdout, stderr } = await running;
  const ended = performance.now();
  return {
    clock: (ended - before.clock) / 1000,
    forecasts: said.map(({ at, seconds }) => (1000 * seconds) / (ended - at)),
    processor: childrensSeconds() - before.processor,
    stdout,
    megabytes: Number(/peak (\d+)\s*$/.exec(stderr)?.[1]) / 1000,
  };
}

/** A command of a built checkout. */
export function survstrata(checkout: string, ...words: string[]): string[] {
  return [process.execPath, "--import", PEAK, resolve(checkout, "dist/cli/main.js"), ...words];
}

export async function inScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "survstrata-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
