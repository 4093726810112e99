// Holds the imports of src/, those of types too, to the one-way order of docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../src/package-path.js";

/** From the top down. A folder or file may import only from lower rows, so those in one row do not know each other. */
const LAYERS = [
  ["index"],
  ["cli"],
  ["report", "check"],
  ["run"],
  ["store"],
  ["study"],
  ["stratify"],
  ["input", "mixture"],
  ["settings"],
  ["survival", "partition", "inference"],
  ["table", "numeric"],
  ["errors", "text", "collections", "package-path"],
];

const sources = readdirSync(packagePath("src"), { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => ({ file: file.replaceAll("\\", "/"), text: readFileSync(packagePath(`src/${file}`), "utf8") }));

/** "store" for store/views.ts, and "errors" for errors.ts. */
const partOf = (file: string): string => file.split(/[/.]/)[0];
const sourceOf = (target: string): string => target.replace(/\.js$/, ".ts");
const depthOf = (file: string): number => LAYERS.findIndex((row) => row.includes(partOf(file)));

/** What a file imports, re-exports or starts: packages by name, and other files by their path in src/. */
function importsOf(file: string, text: string): { target: string; local: boolean; isStarted?: true }[] {
  const imported = [...text.matchAll(/(?:\bfrom |^import |\b(?:import|register)\(\s*|new URL\(\s*)"([^"]+)"/gm)];
  // A worker thread or a process is started from its compiled file.
  const started = [...text.matchAll(/["`]dist\/([^"`]+\.js)["`]/g)];
  return [
    ...imported.map(([, name]) => {
      const local = name.startsWith(".");
      return { target: local ? posix.join(posix.dirname(file), name) : name, local };
    }),
    ...started.map(([, target]) => ({ target, local: true, isStarted: true as const })),
  ];
}

/** A Slurm job runs the command line as a user would, on another machine. */
const isSlurmJob = ({ file, target }): boolean => file === "run/slurm.ts" && target === "cli/main.js";

const imports = sources
  .flatMap(({ file, text }) => importsOf(file, text).map((found) => ({ file, ...found })))
  .filter((found) => !isSlurmJob(found));
const described = (found: typeof imports): string[] => found.map(({ file, target }) => `${file} imports ${target}`);

test("every form of import is seen", () => {
  const text = `import type { A } from "../a.js";
import {
  b,
} from "./b.js";
export * from "../c/c.js";
import "yaml";
const d = await import("../d.js");
register("./hook.js", import.meta.url);
new Piscina({ filename: packagePath("dist/e/worker.js") });`;
  expect(importsOf("x/y.ts", text).map(({ target }) => target)).toEqual([
    "a.js",
    "x/b.js",
    "c/c.js",
    "yaml",
    "d.js",
    "x/hook.js",
    "e/worker.js",
  ]);
});

test("every script that is started exists, and no file starts a worker that goes unseen", () => {
  const started = imports.filter(({ isStarted }) => isStarted);
  const files = sources.map(({ file }) => file);
  expect(described(started.filter(({ target }) => !files.includes(sourceOf(target))))).toEqual([]);
  const starting = sources.filter(({ text }) => /\bnew (Piscina|Worker)\b|\bfork\(/.test(text)).map(({ file }) => file);
  expect(starting).toContain("run/executor.ts");
  expect(started.map(({ file }) => file)).toEqual(expect.arrayContaining(starting));
});

test("every file belongs to a layer", () => {
  expect(sources.map(({ file }) => file).filter((file) => depthOf(file) < 0)).toEqual([]);
});

test("imports run one way, downwards", () => {
  const crossing = imports.filter(
    ({ file, target, local }) => local && !target.startsWith("..") && partOf(target) !== partOf(file),
  );
  expect(crossing.length).toBeGreaterThan(100);
  expect(described(crossing.filter(({ file, target }) => depthOf(target) <= depthOf(file)))).toEqual([]);
});

test("only the store knows DuckDB, and a report never holds a connection", () => {
  const duckdb = imports.filter(({ file, target }) => target.startsWith("@duckdb/") && partOf(file) !== "store");
  const connections = imports.filter(
    ({ file, target }) => partOf(file) === "report" && /^store\/(connection|database)\.js$/.test(target),
  );
  expect(described([...duckdb, ...connections])).toEqual([]);
});

test("only the store holds SQL", () => {
  const sql = /\bSELECT\b[^`]*\bFROM\b|\bINSERT INTO\b|\bCREATE (TABLE|VIEW)\b|\bdb\.(all|run|connection)\b/;
  const offenders = sources.filter(({ file, text }) => partOf(file) !== "store" && sql.test(text));
  expect(offenders.map(({ file }) => file)).toEqual([]);
});

test("no file imports itself through others", () => {
  const circles: string[] = [];
  const cleared = new Set<string>();
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (path.includes(file) || cleared.has(file)) return;
    // A script that is started is loaded apart, so it closes no circle.
    for (const found of imports)
      if (found.local && !found.isStarted && found.file === file) visit(sourceOf(found.target), [...path, file]);
    cleared.add(file);
  };
  for (const { file } of sources) visit(file, []);
  expect(circles).toEqual([]);
});
