import { expect, test } from "vitest";
import { exportCommand } from "../../src/cli/export.js";
import { runCommand } from "../../src/cli/parser.js";
import { literal, withDatabase } from "../../src/store/database.js";
import { writeTableParquet } from "../../src/store/export.js";
import { Workspace } from "../support/workspace.js";

/** Exports a data set of the workspace's study. `words` are the file's name and any further flags. */
function exportTo(space: Workspace, words: string): Promise<void> {
  const [out, ...more] = words.split(" ");
  const args = ["export", space.path("studies/s.yaml"), "--what=data", "--cell=censoring=0", "--out", space.path(out)];
  return runCommand({ export: async () => exportCommand }, [...args, ...more]);
}

test.each(["a.tsv", "a.csv.gz", "a.rds", "a.xlsx", "a.txt", "a.parquet --format csv", "a.csv --format parquet"])(
  "--out %s promises a format that would not be written, and is refused",
  async (words) => {
    const space = new Workspace({});
    await expect(exportTo(space, words)).rejects.toThrow(/End (it|--out) in/);
    expect(space.has(words.split(" ")[0])).toBe(false);
  },
);

test.each([
  ["a.CSV", "time,"],
  ["a", "time,"],
  ["a.txt --format csv", "time,"],
  ["a.parquet", "PAR1"],
  ["a.pq --format parquet", "PAR1"],
])("--out %s is written, and starts with %s", async (words, start) => {
  const space = new Workspace({});
  await exportTo(space, words);
  expect(space.read(words.split(" ")[0]).slice(0, start.length)).toBe(start);
});

test("a data set in Parquet keeps its text, its gaps and its infinite times", async () => {
  const file = new Workspace().path("a.parquet");
  const rows = [
    [1.5, 1, "a", 0.25],
    [Infinity, 0, null, null],
  ];
  await writeTableParquet({ columns: ["time", "event", "arm", "dose"], rows }, file);
  const read = await withDatabase(":memory:", false, (db) => db.all<object>(`FROM ${literal(file)}`));
  expect(read.map(Object.values)).toEqual(rows);
});
