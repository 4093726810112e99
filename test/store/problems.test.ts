// DuckDB's messages here are those of its local_file_system.cpp. no-locks.slow.test.ts provokes the real ones.

import { DuckDBInstance } from "@duckdb/node-api";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { readStore, writeStore } from "../../src/store/connection.js";
import { importStore } from "../../src/store/outcomes.js";
import { Workspace } from "../support/workspace.js";

afterEach(() => void vi.restoreAllMocks());

const nothing = async (): Promise<string> => "opened";
const GERMAN =
  'IO Error: Cannot open file "C:\\s.duckdb": Der Prozess kann nicht auf die Datei zugreifen, da sie von einem anderen Prozess verwendet wird.\r\n';
const HOLDER = "\nFile is already open in \nC:\\R\\Rgui.exe (PID 7)";

async function soundStore(name = "s"): Promise<string> {
  const store = new Workspace().path(`${name}.duckdb`);
  await writeStore(store, nothing);
  return store;
}

test("on a German Windows, a held store is waited for, and its holder is named", async () => {
  const store = await soundStore();
  const create = vi.spyOn(DuckDBInstance, "create").mockRejectedValueOnce(new Error(GERMAN + HOLDER));
  expect(await writeStore(store, nothing)).toBe("opened");
  create.mockRejectedValue(new Error(GERMAN + HOLDER));
  await expect(readStore(store, nothing, { signal: AbortSignal.abort() })).rejects.toThrow(
    "is held by C:\\R\\Rgui.exe (PID 7)",
  );
});

test("on Windows, a refusal that names no holder is tried again for a while, and is not called damage", async () => {
  const store = await soundStore();
  const { platform } = process;
  Object.defineProperty(process, "platform", { value: "win32" });
  onTestFinished(() => void Object.defineProperty(process, "platform", { value: platform }));
  const create = vi.spyOn(DuckDBInstance, "create").mockRejectedValueOnce(new Error(GERMAN));
  expect(await writeStore(store, nothing)).toBe("opened");

  create.mockRejectedValue(new Error(GERMAN));
  vi.spyOn(performance, "now").mockReturnValueOnce(0).mockReturnValue(10_000);
  await expect(writeStore(store, nothing)).rejects.toThrow("Close any program that has it open");
});

test.each([
  ['IO Error: Cannot open file "/r/checksum.duckdb": Too many open files', "Too many open files"],
  ['IO Error: Could not read from file "/r/s.duckdb": Stale file handle', "Stale file handle"],
  [
    "IO Error: Trying to read a database file with version number 99, but we can only read versions between 64 and 68.",
    "Upgrade",
  ],
  ["Catalog Error: Table with name fits does not exist!", "left as it is"],
  ['IO Error: Could not set lock on file "/r/s.duckdb": No locks available. See also', "no working file locks"],
])("nobody is told to move a sound store away after: %s", async (message, advice) => {
  const store = await soundStore();
  vi.spyOn(DuckDBInstance, "create").mockRejectedValue(new Error(message));
  const error = await readStore(store, nothing, { signal: AbortSignal.timeout(2000) }).catch((error) => error);
  expect(error).toMatchObject({ name: "StorageError", message: expect.stringContaining(advice) });
  expect(error.message).not.toMatch(/damaged|move it/i);
});

test.each(["other", "OTHER", "main", "temp", "system", "results", "here", "information_schema", "pg_catalog"])(
  "a study named %s takes in a shard",
  async (name) => {
    const [store, shard] = [await soundStore(name), await soundStore(`${name}.shard-1-of-2`)];
    await writeStore(shard, (db) => db.run("INSERT INTO runs (run_id) VALUES ('r')"));
    await writeStore(store, (db) => importStore(db, shard));
    expect(await readStore(store, (db) => db.all("SELECT run_id FROM runs"))).toEqual([{ run_id: "r" }]);
  },
);
