import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";
import { LongestFirst } from "./test/support/longest-first.ts";

const apart = ["slurm", "package"];
/** Long chains, kills, very large stores, and whatever needs R, Python or LaTeX. */
const slow = "test/**/*.slow.test.ts";
const notQuick = [slow, ...apart.map((name) => `test/${name}/**`)];

/** The files that replace a module, which only works in a process that has not loaded it yet. */
const mocking = readdirSync(`${import.meta.dirname}/test`, { recursive: true, encoding: "utf8" })
  .map((file) => `test/${file.replaceAll("\\", "/")}`)
  .filter((file) => file.endsWith(".test.ts"))
  .filter((file) => /\bvi\.(mock|doMock|resetModules)\(/.test(readFileSync(`${import.meta.dirname}/${file}`, "utf8")));

/** Starting Node and loading packages take longer than most quick tests, so their files share processes. */
const shared = { isolate: false, setupFiles: "test/support/fresh-modules.ts", restoreMocks: true, unstubEnvs: true };

/** @param {string} name @param {string[]} include @param {string[]} exclude */
const project = (name, include, exclude = [], options = {}) => ({
  test: { name, include, exclude, testTimeout: 180_000, hookTimeout: 300_000, ...options },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
    projects: [
      project("quick", ["test/**/*.test.ts"], [...notQuick, ...mocking], shared),
      project("quick-mocking", mocking, notQuick),
      project("slow", [slow]),
      ...apart.map((name) => project(name, [`test/${name}/*.test.ts`])),
    ],
  },
});
