import { expect, test } from "vitest";
import { readGeneratorAnswer } from "../../src/run/answers/generator.js";
import { methodInput } from "../../src/run/user-functions.js";
import { refusalOf } from "../../src/study/data/built-in-needs.js";
import { loadStudy } from "../../src/study/file/load.js";
import { replicateOf, taskOf } from "../../src/study/fitting/task.js";
import { rowsOf, save } from "../support/tables.js";

/** A study of twelve rows in two folds, each of which ends 3 after it enters. */
function studyWith(fit: object, entry: string | null = "from") {
  save(rowsOf("from,time,status", 12, (i) => [i / 10, 3 + i / 10, i % 2]));
  const datasets = { d: { file: "data.csv", time: "time", event: "status", ...(entry && { entry }) } };
  return loadStudy(save(JSON.stringify({ replicates: 2, datasets, data: { dataset: "d", folds: 2 }, fit }), "s.yaml"));
}

test("a dataset's entries are in its key, and reach fitted and held-out rows and users' methods", async () => {
  const study = await studyWith({ preset: "robust" });
  expect(study.cells[0].key).not.toBe((await studyWith({ preset: "robust" }, null)).cells[0].key);
  const sample = replicateOf(taskOf(study, study.cells, 1));
  const input = methodInput(sample, true);
  for (const [rows, given] of [
    [sample, input],
    [sample.heldOut, input.heldOut],
  ] as const) {
    const entries = Array.from(given?.time ?? [], (time) => expect.closeTo(time - 3, 12));
    expect(entries).toHaveLength(6);
    expect(given?.entry).toEqual(entries);
    expect(Array.from(rows?.data.entry ?? [], Math.exp)).toEqual(entries);
  }
});

test("the paper's preset refuses a dataset's entries on loading, and a generator's once they are drawn", async () => {
  await expect(studyWith({ model: "M2" })).rejects.toThrow(/has "entry".*Use preset: robust/);
  const { cells } = await studyWith({ preset: ["paper", "robust"] }, null);
  const drawn = (entry: number[]) => readGeneratorAnswer({ time: [4, 5, 6], entry }, () => {});
  expect(cells.map((cell) => refusalOf(cell, drawn([0, 1, 2])))).toEqual([
    expect.stringContaining("Use preset: robust"),
    undefined,
  ]);
  expect(refusalOf(cells[0], drawn([0, 0, 0]))).toBeUndefined();
});

test("a chain that the default burn-in would use up discards a third, and any other keeps that default", async () => {
  const { cells } = await studyWith([{ iterations: [600, 3000, 3001] }, { preset: "robust", iterations: 900 }], null);
  expect(cells.map(({ settings }) => settings.burnIn)).toEqual([200, 1000, 3000, 300]);
});
