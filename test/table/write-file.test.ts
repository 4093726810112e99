import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { beforeEach, expect, test, vi } from "vitest";
import { writeFolder } from "../../src/table/folder.js";
import { createFile, replaceFile, writeFile } from "../../src/table/write-file.js";
import { launch, Workspace } from "../support/workspace.js";

/** Like Windows, the file system here neither renames over nor removes a file that is open in another program. */
const windows = vi.hoisted(() => ({ openFile: "", refusalsLeft: 0 }));
vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  const refuseIfOpen = (file: string): void => {
    if (file === windows.openFile && windows.refusalsLeft-- > 0) {
      throw Object.assign(new Error(`EPERM: operation not permitted, '${file}'`), { code: "EPERM" });
    }
  };
  return {
    ...fs,
    // As in /proc, no folder can be made in one named "barren", and Node's recursive mkdir would try for ever.
    mkdirSync(folder: string, options?: { recursive?: boolean }) {
      if (!/barren[\\/]/.test(folder)) return fs.mkdirSync(folder, options);
      if (options?.recursive) throw new Error("this would never return");
      throw Object.assign(new Error(`ENOENT: no such file or directory, mkdir '${folder}'`), { code: "ENOENT" });
    },
    renameSync(from: string, to: string) {
      refuseIfOpen(from);
      refuseIfOpen(to);
      fs.renameSync(from, to);
    },
    rmSync(file: string, options: object) {
      refuseIfOpen(file);
      fs.rmSync(file, options);
    },
  };
});
const holdOpen = (openFile: string, refusalsLeft = Infinity) => Object.assign(windows, { openFile, refusalsLeft });
const close = () => holdOpen("");
beforeEach(close);

const report = (text: string, ...paths: string[]) => new Map(paths.map((path) => [path, text]));

/** What each file in a folder holds, but for the manifests. */
function contents(space: Workspace, folder: string): Record<string, string> {
  const paths = readdirSync(space.path(folder), { recursive: true, encoding: "utf8" });
  const files = paths.filter((path) => statSync(space.path(`${folder}/${path}`)).isFile() && !path.endsWith("-files"));
  return Object.fromEntries(files.map((path) => [path, space.read(`${folder}/${path}`)]));
}

test("a file that is open elsewhere costs neither the old report nor the new one, and the folder stays usable", () => {
  const space = new Workspace();
  const paths = ["summary.json", "figures/new.svg", "strata.csv", "index.html"];
  writeFolder(space.path("fit"), report("old", "summary.json", "figures/old.svg", "strata.csv", "index.html"));
  const old = contents(space, "fit");

  holdOpen(space.path("fit/strata.csv"));
  expect(() => writeFolder(space.path("fit"), report("new", ...paths))).toThrow(
    /strata\.csv: it is open in another program.*\n.*whole new report is in .*new-1/,
  );
  const rescued = Object.fromEntries(paths.map((path) => [`new-1/${path}`, "new"]));
  expect(contents(space, "fit")).toEqual({ ...old, ...rescued });

  close();
  writeFolder(space.path("fit"), report("newer", ...paths));
  expect(contents(space, "fit")).toEqual({ ...Object.fromEntries(report("newer", ...paths)), ...rescued });
});

test("an outdated file that is open elsewhere is removed by a later report", () => {
  const space = new Workspace();
  writeFolder(space.path("fit"), report("old", "index.html", "old.csv"));
  holdOpen(space.path("fit/old.csv"));
  writeFolder(space.path("fit"), report("new", "index.html"));
  close();
  writeFolder(space.path("fit"), report("newer", "index.html"));
  expect(contents(space, "fit")).toEqual({ "index.html": "newer" });
});

test("a user's file in the way of a finished report is kept, and so is the report", () => {
  const space = new Workspace();
  space.write("fit/figures/a.svg", "mine");
  expect(() => writeFolder(space.path("fit"), report("new", "figures/a.svg"))).toThrow("not written by survstrata");
  expect(contents(space, "fit")).toEqual({ "figures/a.svg": "mine", "new-1/figures/a.svg": "new" });
});

test("a file that is held for a moment is waited for, and one that stays held is named and left whole", async () => {
  const space = new Workspace();
  holdOpen(space.path("a.csv"), 2);
  await writeFile(space.path("a.csv"), "first");
  holdOpen(space.path("a.csv"));
  await expect(writeFile(space.path("a.csv"), "second")).rejects.toThrow("a.csv: it is open in another program");
  expect(contents(space, ".")).toEqual({ "a.csv": "first" });
});

test("a writer that fails half way leaves the old file and no draft", async () => {
  const space = new Workspace();
  space.write("a.csv", "old");
  const fill = (draft: string): void => {
    writeFileSync(draft, "half");
    throw new Error("ENOSPC: no space left on device");
  };
  await expect(replaceFile(space.path("a.csv"), fill)).rejects.toThrow(/disk is full: cannot write .*a\.csv/);
  expect(contents(space, ".")).toEqual({ "a.csv": "old" });
});

test("a link stays a link, a private file stays private, and a pipe is written to", async () => {
  const space = new Workspace();
  space.write("real.csv", "old");
  chmodSync(space.path("real.csv"), 0o600);
  symlinkSync("real.csv", space.path("link.csv"));
  await writeFile(space.path("link.csv"), "new");
  expect(lstatSync(space.path("link.csv")).isSymbolicLink()).toBe(true);
  expect([space.read("real.csv"), statSync(space.path("real.csv")).mode & 0o777]).toEqual(["new", 0o600]);

  await launch("mkfifo", [space.path("pipe")]).done;
  const reader = launch("cat", [space.path("pipe")]);
  await writeFile(space.path("pipe"), "through");
  expect(statSync(space.path("pipe")).isFIFO()).toBe(true);
  expect((await reader.done).stdout).toBe("through");
});

test("creating a file never replaces one, even one that appears meanwhile", async () => {
  const space = new Workspace();
  const created = await createFile(space.path("s.yaml"), (draft) => {
    writeFileSync(draft, "ours");
    space.write("s.yaml", "theirs");
  });
  expect([created, contents(space, ".")]).toEqual([false, { "s.yaml": "theirs" }]);
});

test("a folder that cannot be made is an error that names it", async () => {
  const space = new Workspace();
  await expect(writeFile(space.path("barren/x/y.csv"), "")).rejects.toThrow(/Cannot use .*y\.csv: ENOENT/);
  expect(() => writeFolder(space.path("barren/x"), report("new", "index.html"))).toThrow(/Cannot write to .*ENOENT/);

  await writeFile(space.path("a/b/c.csv"), "text");
  expect(space.read("a/b/c.csv")).toBe("text");
});
