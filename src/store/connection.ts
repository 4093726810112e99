// Opens a store for one job at a time, waits while another process holds it, and says why one cannot be opened. DuckDB has
// no error codes, so its messages are matched, and only in the parts that are always English.

import { existsSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { fileProblem, InputError, messageOf, StorageError } from "../errors.js";
import { createFile, withDraft } from "../table/write-file.js";
import { type Db, withDatabase } from "./database.js";
import { checkFormat, createTables } from "./schema.js";

/** Seconds that a reader waits for a store that another program holds for writing. */
const READER_PATIENCE = 120;
/** Seconds for which a wait passes in silence. */
const SHORT_WAIT = 3;

/** The wait for a store that another process holds was given up. */
export class BusyStoreError extends StorageError {}

/** How to wait for a store that another process holds. */
export interface Waiting {
  /** Told once, when the wait grows long. */
  onWait?: (message: string) => void;
  /** Ends the wait with a BusyStoreError. */
  signal?: AbortSignal;
}

/** The message without the paths that it quotes, since a study may have any word in its name. */
const wordsOf = (error: unknown): string => messageOf(error).replace(/"[^"\n]*[\\/][^"\n]*"/g, '""');

/** Whether a file could not be locked: on Unix for any reason, and on Windows because another program has it open. */
function isLockRefusal(error: unknown): boolean {
  return /Could not set lock|File is already open in|used by another process/.test(wordsOf(error));
}

/** Whether a refused lock is put down to the file system: ENOSYS, ENOLCK or ENOTSUP. */
function saysNoLocks(error: unknown): boolean {
  return /": (Function not implemented|No locks available|File locks are not supported)/.test(wordsOf(error));
}

/**
 * Whether Windows refused to open a file, perhaps in another language. DuckDB names no holder if that has just closed the
 * file or is on another machine, so it may be held all the same.
 */
function isUnexplainedOnWindows(error: unknown): boolean {
  return process.platform === "win32" && /^IO Error: Cannot open file/.test(wordsOf(error));
}

/** The program that holds a file, as "/usr/bin/R (PID 12)", if DuckDB names it. */
function holderIn(error: unknown): string | undefined {
  return /(?:lock is held in|is already open in)\s+(.*?\(PID \d+\))/.exec(messageOf(error))?.[1];
}

/** The error for a store on a file system that has no locks. */
function noLocksProblem(path: string): StorageError {
  return new StorageError(
    `Cannot use ${path}: its file system has no working file locks, which a store needs. Nothing has been changed. ` +
      "Name a folder on another file system with --results, and copy any stores there. " +
      "An administrator can also turn locks on: Lustre needs the mount option flock, and NFS its lock service.",
  );
}

/** What DuckDB says of a file whose bytes are wrong. Nothing else is ever called damage. */
const DAMAGE = [
  /not a valid DuckDB database file/,
  /Corrupt database file|^Data ?Corruption Error/,
  /Could not read enough bytes/,
  // DuckDB asks for an extension when the file is of another kind, such as SQLite.
  /Extension "" not found|load.* extension/i,
];

/** A failure of the store's file or disk, in words that say what to do. Any other error is returned as it is. */
function storeProblem(path: string, error: unknown): unknown {
  if (error instanceof InputError || error instanceof StorageError) return error;
  const words = wordsOf(error);
  const explained = (advice: string): StorageError =>
    new StorageError(`${advice}\n  ${messageOf(error).split("\n")[0].trim()}`);

  if (DAMAGE.some((sign) => sign.test(words))) {
    return explained(
      `${path} is damaged, or is not a survstrata store. It has been left as it is. Restore it, or move it away to start afresh.`,
    );
  }
  if (/database file with version number|newer version of DuckDB/.test(words)) {
    return explained(`${path} was written by another version of DuckDB. Upgrade to a newer survstrata.`);
  }
  const known = fileProblem(path, error);
  if (known !== error) return known;
  if (isUnexplainedOnWindows(error)) {
    return explained(`Cannot open ${path}. Close any program that has it open, and check that you may use it.`);
  }
  if (/^(IO|Serialization|FATAL|INTERNAL|Catalog) Error/.test(words)) {
    return explained(`Cannot use ${path}. It has been left as it is. DuckDB says:`);
  }
  return error;
}

/** Closing a second instance of a file would drop the first one's lock, so this process opens one store at a time. */
let queue: Promise<unknown> = Promise.resolve();

function openInTurn<T>(path: string, readOnly: boolean, job: (db: Db) => Promise<T>): Promise<T> {
  const turn = queue.then(() =>
    withDatabase(path, readOnly, async (db) => {
      await checkFormat(db, path);
      return job(db);
    }),
  );
  queue = turn.catch(() => {});
  return turn;
}

/** Whether even a new file beside the store, which nobody else can be holding, is refused a lock. */
function folderLacksLocks(path: string): Promise<boolean> {
  const tryNewFile = withDraft(path, (draft) => withDatabase(draft, false, async () => false));
  return tryNewFile.catch(isLockRefusal);
}

async function withStore<T>(
  path: string,
  readOnly: boolean,
  waiting: Waiting,
  job: (db: Db) => Promise<T>,
): Promise<T> {
  const started = performance.now();
  let told = false;
  while (true) {
    try {
      return await openInTurn(path, readOnly, job);
    } catch (error) {
      const waited = (performance.now() - started) / 1000;
      const mayBeHeld = isLockRefusal(error) || (isUnexplainedOnWindows(error) && waited <= SHORT_WAIT);
      if (!mayBeHeld) throw storeProblem(path, error);
      if (saysNoLocks(error)) throw noLocksProblem(path);

      const holder = holderIn(error);
      const held = `${path} is held by ${holder ?? "another program"}`;
      if (waiting.signal?.aborted || (readOnly && waited > READER_PATIENCE))
        throw new BusyStoreError(`${held}. Close it there, or open it read-only.`);
      if (!told && waited > SHORT_WAIT) {
        // Where locks fail, DuckDB may blame a holder that does not exist.
        if (!holder && (await folderLacksLocks(path))) throw noLocksProblem(path);
        waiting.onWait?.(`Waiting: ${held}.`);
        told = true;
      }
    }
    // The pause is random so that processes that wait for one store do not keep colliding.
    await sleep(30 + 120 * Math.random());
  }
}

/** Holds a store for reading while `job` runs. */
export async function readStore<T>(path: string, job: (db: Db) => Promise<T>, waiting: Waiting = {}): Promise<T> {
  if (!existsSync(path))
    throw new StorageError(`There is no store ${path}. Run the study first, or name its folder with --results.`);
  return withStore(path, true, waiting, job);
}

/** A store appears whole or not at all, and never takes the place of one that another run made meanwhile. */
async function createStore(path: string): Promise<void> {
  await createFile(path, async (draft) => {
    try {
      await withDatabase(draft, false, createTables);
    } catch (error) {
      // Nobody else knows the draft, so a refused lock is the file system's doing.
      throw isLockRefusal(error) ? noLocksProblem(path) : storeProblem(path, error);
    } finally {
      rmSync(`${draft}.wal`, { force: true });
    }
  });
}

/** Holds a store, which it creates if need be, for one transaction. It waits for as long as others hold the file. */
export async function writeStore<T>(path: string, job: (db: Db) => Promise<T>, waiting: Waiting = {}): Promise<T> {
  if (!existsSync(path)) await createStore(path);
  return withStore(path, false, waiting, async (db) => {
    await db.run("BEGIN");
    const value = await job(db);
    // Closing would checkpoint too, but would keep quiet about a full disk.
    await db.run("COMMIT; CHECKPOINT");
    return value;
  });
}
