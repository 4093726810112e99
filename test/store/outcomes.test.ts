import { expect, test } from "vitest";
import { writeStore } from "../../src/store/connection.js";
import { type Db, withDatabase } from "../../src/store/database.js";
import { Journal, readSegment } from "../../src/store/journal.js";
import { importStore, type Outcome, saveOutcomes } from "../../src/store/outcomes.js";
import { rowOf } from "../../src/store/result-row.js";
import { createTables } from "../../src/store/schema.js";
import { Workspace } from "../support/workspace.js";

const failure = (run_id: string, message: string): Outcome => ({
  run_id,
  failure: { key: "k", replicate: 1, kind: "error", message, command: "" },
});

const save = (db: Db, ...outcomes: Outcome[]) => saveOutcomes(db, [outcomes], (batch) => batch);

/** What a query gives after these outcomes are saved in a new store. */
function stored(outcomes: Outcome[], query: string) {
  return withDatabase(":memory:", false, async (db) => {
    await createTables(db);
    await save(db, ...outcomes);
    return db.all(query);
  });
}

test("tests, infinite limits and ill-formed text pass through the journal into the store", async () => {
  const space = new Workspace();
  const journal = new Journal(space.path("s.duckdb"), "1");
  const estimate = { stratum: null, parameter: "b", truth: 0, estimate: 1, sd: null, lower: -1, upper: Infinity };
  const result = {
    ...{ key: "k", replicate: 1, digest: "d", seconds: 0, labels: [], metrics: {} },
    estimates: [{ ...estimate, df: 3, p_value: 0.5 }],
    tests: [{ name: "half \ud83d", p: null }],
    warnings: ["\ude00 \0 😀"],
  };
  journal.append([{ run_id: "1", row: rowOf(result) }]);
  expect(await stored(journal.take().flatMap(readSegment), "SELECT estimates, tests, warnings FROM results")).toEqual([
    { estimates: result.estimates, tests: [{ name: "half \ufffd", p: null }], warnings: ["\ufffd \0 😀"] },
  ]);
});

test("a journal that already holds half an emoji opens", async () => {
  const space = new Workspace();
  space.write("old.jsonl", `${JSON.stringify(failure("1", "\ude00😀"))}\n`);
  expect(await stored(readSegment(space.path("old.jsonl")), "SELECT message FROM failed_attempts")).toEqual([
    { message: "\ufffd😀" },
  ]);
});

test("a fit's older failure, from a shard or a journal, does not replace its newer one", async () => {
  const space = new Workspace();
  const shard = space.path("shard.duckdb");
  await writeStore(shard, (db) => save(db, failure("2025", "older")));
  await withDatabase(":memory:", false, async (db) => {
    const messages = () => db.all("SELECT message FROM failed_attempts");
    await createTables(db);
    await save(db, failure("2026", "newer"));
    await importStore(db, shard);
    await save(db, failure("2024", "oldest"));
    expect(await messages()).toEqual([{ message: "newer" }]);
    await save(db, failure("2027", "newest"));
    expect(await messages()).toEqual([{ message: "newest" }]);
  });
});
