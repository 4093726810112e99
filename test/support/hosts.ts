import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import type { Answer, Call } from "../../src/run/host/call.js";
import { HostError } from "../../src/run/host/call.js";
import { Hosts } from "../../src/run/host/hosts.js";
import { Slots } from "../../src/run/slots.js";

export const data = { time: [1, 2.5, 4], event: [1, 0, 1], covariates: { x: [0.1, 0.2, 0.3] } };

export const method = (parameters = {}): Call => ({ role: "method", data, parameters });

/** A folder of users' files and the hosts that call them. Both go when the test ends. */
export function withFiles(files: Record<string, string>, workers = 1, seconds = 600, atEnd = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), "user's (code) é "));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const stop = new AbortController();
  const hosts = new Hosts(new Slots(workers), { seconds, stop: stop.signal });
  atEnd(async () => {
    await hosts.close();
    rmSync(folder, { recursive: true });
  });

  /** Calls a module by its name, a command by its words, or any code by its keys. */
  const call = (code, what = method(), seed = 1): Promise<Answer> => {
    const keys = typeof code === "string" ? { module: code } : Array.isArray(code) ? { command: code } : code;
    return hosts.call({ folder, ...keys }, what, { seed });
  };
  return { folder, hosts, call, stop };
}

/** The error of a call that must fail. */
export async function failureOf(answer: Promise<Answer>): Promise<HostError> {
  const outcome = await answer.catch((error) => error);
  if (outcome instanceof HostError) return outcome;
  throw new Error(`The call did not fail as it should: ${JSON.stringify(outcome)}`);
}

/** Whether a process runs. One that has ended and only waits to be collected does not. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
