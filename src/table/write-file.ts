// The one way to write a file: a draft beside it takes its place, so a reader never sees half of it.
import { randomBytes } from "node:crypto";
import {
  chmodSync,
  existsSync,
  linkSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileProblem, StorageError } from "../errors.js";

/** Fills the file at the path that it is given. */
type Writer = (draft: string) => void | Promise<void>;

/** Milliseconds between tries at a rename. A virus scanner or an indexer holds a new file for about this long. */
const PAUSES = [10, 40, 150, 300];

/** Whether an error is how Windows refuses a file that another program has open. */
function isHeld(error: unknown): boolean {
  return ["EPERM", "EBUSY", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? "");
}

/** Renames `draft` to `file`, and tries again for half a second if another program has either of them open. */
export function moveOver(draft: string, file: string): void {
  for (let tries = 0; ; tries++) {
    try {
      renameSync(draft, file);
      return;
    } catch (error) {
      if (!isHeld(error)) throw error;
      if (tries === PAUSES.length) {
        throw new StorageError(
          `Cannot replace ${file}: it is open in another program, or it is protected. Close it there, and run the command again.`,
        );
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSES[tries]);
    }
  }
}

/** Makes a folder and its parents. Node's recursive mkdir never returns where no folder can be made, as in /proc. */
export function makeFolder(folder: string): void {
  const path = resolve(folder);
  if (dirname(path) !== path && !existsSync(dirname(path))) makeFolder(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // It may be there already, or another process may just have made it.
    if (!existsSync(path) || !statSync(path).isDirectory()) throw error;
  }
}

/** Gives `use` an unused path in the folder of `file`, and removes whatever is left at that path afterwards. */
export async function withDraft<T>(file: string, use: (draft: string) => Promise<T>): Promise<T> {
  // The name is random because machines that share a folder can have the same process ids.
  const draft = join(dirname(resolve(file)), `survstrata-${randomBytes(6).toString("hex")}.tmp`);
  try {
    makeFolder(dirname(draft));
    return await use(draft);
  } catch (error) {
    throw fileProblem(file, error);
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}

/**
 * Lets `write` fill a draft, which then replaces `file`. A failure leaves `file` as it was, and is a StorageError.
 * The file keeps its permissions, and a symbolic link to it stays a link.
 */
export async function replaceFile(file: string, write: Writer): Promise<void> {
  try {
    const old = existsSync(file) ? statSync(file) : undefined;
    if (old?.isDirectory()) throw new StorageError(`Cannot write ${file}: it is a folder.`);
    // A pipe, a device or a stream that is already open must be written to and never replaced.
    if ((old && !old.isFile()) || /^\/dev\/(stdout|stderr|fd\/)/.test(file)) return await write(file);

    const target = old ? realpathSync(file) : file;
    await withDraft(target, async (draft) => {
      await write(draft);
      if (old && statSync(draft).mode !== old.mode) chmodSync(draft, old.mode);
      moveOver(draft, target);
    });
  } catch (error) {
    throw fileProblem(file, error);
  }
}

/** Writes a whole file, and its folder if need be. */
export function writeFile(file: string, contents: string | Uint8Array): Promise<void> {
  return replaceFile(file, (draft) => writeFileSync(draft, contents));
}

/** Like `replaceFile`, but a file that exists, or that appears meanwhile, is kept. Returns whether `file` is the new one. */
export async function createFile(file: string, write: Writer): Promise<boolean> {
  if (existsSync(file)) return false;
  return withDraft(file, async (draft) => {
    await write(draft);
    try {
      // Unlike a rename, a link fails if the name is taken.
      linkSync(draft, file);
    } catch {
      if (existsSync(file)) return false;
      // This file system has no hard links.
      moveOver(draft, file);
    }
    return true;
  });
}
