import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-path.js";
import { clean, fit } from "./fit-support.js";

/** Starts an endless fit, and sends it Ctrl-C once it has begun and, if asked, again once it has answered. */
async function interrupted(cwd: string, times: 1 | 2) {
  const flags = "trial.csv --time t --event d --covariates x --iterations 1000000000 --workers 1".split(" ");
  const child = spawn(process.execPath, [packagePath("dist/cli/main.js"), "fit", ...flags], { cwd });
  const said = { stdout: "", stderr: "" };
  child.stdout.on("data", (text) => (said.stdout += text));
  child.stderr.on("data", (text) => {
    said.stderr += text;
    if (text.includes("means an event") || (times === 2 && text.includes("Stopping"))) child.kill("SIGINT");
    // Under npx, one Ctrl-C arrives twice.
    if (text.includes("means an event")) setTimeout(() => child.kill("SIGINT"), 10);
  });
  const [code, signal] = await once(child, "close");
  return { ...said, ending: code ?? signal };
}

test("Ctrl-C writes provisional results beside a finished fit, and a second one quits without any", async () => {
  const finished = await fit(clean, { iterations: 60, chains: 1, preset: "robust" });
  const before = finished.files();

  expect((await interrupted(finished.cwd, 2)).ending).toBe("SIGINT");
  expect(existsSync(join(finished.out, "provisional"))).toBe(false);

  const { ending, stdout, stderr } = await interrupted(finished.cwd, 1);
  expect([ending, stdout.trim().split("\n")[0]]).toEqual([130, "PROVISIONAL: the fit was interrupted."]);
  expect(stderr).toContain("holds a finished fit, which is kept");
  expect(finished.files().filter(([name]) => !name.startsWith("provisional"))).toEqual(before);
  expect(finished.read("provisional/index.html")).toContain("<h1>Provisional strata of trial.csv</h1>");
  for (const file of ["summary.json", "model.json"])
    expect(JSON.parse(finished.read(`provisional/${file}`)).provisional).toBe(true);
  expect(finished.read("provisional/strata.csv").match(/,provisional/g)).toHaveLength(60);
});
