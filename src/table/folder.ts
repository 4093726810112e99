// Writes a report's folder, so that it holds either the whole old report or the whole new one.
import {
  accessSync,
  constants,
  copyFileSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { messageOf, StorageError } from "../errors.js";
import { makeFolder, moveOver } from "./write-file.js";

/** Each file's contents, by its path inside the folder. */
type Files = Map<string, string | Uint8Array>;

/** Lists the files that the last report wrote: only those are ever replaced or removed. */
const MANIFEST = ".survstrata-files";
/** A relative path that cannot lead out of the folder. */
const OWN_PATH = /^(\w[\w-]*\/)*\w[\w.-]*$/;

function ownFiles(folder: string): string[] {
  const manifest = join(folder, MANIFEST);
  if (!existsSync(manifest)) return [];
  const lines = readFileSync(manifest, "utf8").split(/\r?\n/);
  return lines.filter((path) => OWN_PATH.test(path));
}

/** Throws unless these files can be written in `folder` without replacing one that is not ours. It writes nothing. */
export function checkFolder(folder: string, paths: readonly string[] = ["index.html"]): void {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  if (!statSync(existing).isDirectory()) throw new StorageError(`Cannot write to ${folder}: ${existing} is a file.`);
  try {
    accessSync(existing, constants.W_OK);
  } catch (error) {
    throw new StorageError(`Cannot write to ${folder}: ${messageOf(error)}`);
  }
  const own = ownFiles(folder);
  const foreign = paths.find((path) => existsSync(join(folder, path)) && !own.includes(path));
  if (foreign) {
    throw new StorageError(
      `${join(folder, foreign)} was not written by survstrata. Move it, or choose another folder.`,
    );
  }
}

/** Moves each draft over its target. If one cannot be moved, the targets that were already replaced are put back. */
function moveAllOrNone(moves: { draft: string; target: string }[]): void {
  const undoSteps: (() => void)[] = [];
  try {
    for (const { draft, target } of moves) {
      const backup = existsSync(target) ? `${draft}.old` : undefined;
      if (backup) copyFileSync(target, backup);
      makeFolder(dirname(target));
      moveOver(draft, target);
      undoSteps.push(() => (backup ? moveOver(backup, target) : rmSync(target)));
    }
  } catch (error) {
    for (const undo of undoSteps.reverse()) undo();
    throw error;
  }
}

/** Removes a file, and says whether it could. */
function tryRemove(file: string): boolean {
  try {
    rmSync(file, { force: true });
    return true;
  } catch {
    return false;
  }
}

function replaceReport(folder: string, files: Files): void {
  const paths = [...files.keys()];
  checkFolder(folder, paths);
  const outdated = ownFiles(folder).filter((path) => !files.has(path));

  makeFolder(folder);
  const staging = mkdtempSync(join(folder, ".staging-"));
  let staged = 0;
  const stage = (path: string, contents: string | Uint8Array) => {
    const draft = join(staging, String(staged++));
    writeFileSync(draft, contents);
    return { draft, target: join(folder, path) };
  };
  const stageManifest = (others: string[]) => stage(MANIFEST, `${[...paths, ...others].join("\n")}\n`);

  try {
    // The manifest goes first and lists both reports, so that after a kill every file is still known as ours.
    moveAllOrNone([stageManifest(outdated), ...[...files].map(([path, contents]) => stage(path, contents))]);
    // An outdated file that is open elsewhere stays on the list, for the next report to remove.
    const left = outdated.filter((path) => !tryRemove(join(folder, path)));
    if (left.length < outdated.length) moveAllOrNone([stageManifest(left)]);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** Writes the report to the first of new-1, new-2, … that is free in `folder`. Returns where, unless that fails too. */
function keepAside(folder: string, files: Files): string | undefined {
  let number = 1;
  while (existsSync(join(folder, `new-${number}`))) number++;
  const spare = join(folder, `new-${number}`);
  try {
    replaceReport(spare, files);
    return spare;
  } catch {
    if (existsSync(spare)) rmSync(spare, { recursive: true });
    return undefined;
  }
}

/**
 * Replaces the folder's last report. If a file cannot be replaced, as when Excel has it open, the old report stays whole.
 * The new one, which may have taken hours, then goes to a folder inside it, and a StorageError says so.
 */
export function writeFolder(folder: string, files: Files): void {
  checkFolder(folder);
  try {
    replaceReport(folder, files);
  } catch (error) {
    const problem = error instanceof StorageError ? error.message : `Cannot write to ${folder}: ${messageOf(error)}`;
    const spare = keepAside(folder, files);
    throw new StorageError(spare ? `${problem}\nNothing is lost: the whole new report is in ${spare}.` : problem);
  }
}
