import { existsSync, realpathSync } from "node:fs";
import { groupBy } from "../collections.js";
import { InputError } from "../errors.js";
import { readStore, type Waiting, writeStore } from "../store/connection.js";
import type { Db } from "../store/database.js";
import { isAbandoned, readSegment, removeSegments, segmentsOf } from "../store/journal.js";
import { contentsOf, importStore, saveOutcomes } from "../store/outcomes.js";
import {
  readStudy,
  requestedReplicates,
  type StoredStudy,
  saveStudy,
  storedName,
  writeStudy,
} from "../store/stored-study.js";
import { ENGINE_VERSION, hashOf } from "../study/identity.js";
import type { Identity, Study } from "../study/study.js";
import { Ledger } from "./ledger.js";

/** What a merge did. */
export interface Merged {
  added: number;
  /** Fits that the store and a shard both have, with different numbers. */
  conflicts: number;
  ledger: Ledger;
  /** The engine whose numbers the views show, if that is an older one and the present one has computed nothing. */
  olderEngine?: number;
}

/** What a shard, or the store, holds. `requested` is the most replicates that it was run with, through --replicates. */
async function readContents(db: Db, study: Study) {
  const stored = (await storedName(db)) === undefined ? undefined : await readStudy(db);
  return { study: stored, ...(await contentsOf(db)), requested: await requestedReplicates(db, study) };
}

type Contents = Awaited<ReturnType<typeof readContents>>;

/** What an identity has that is the same under every engine. */
const designOf = ({ seed, source, data, method, fit }: Identity): string => hashOf([seed, source, data, method, fit]);

/** Whether an older engine ran cells of this study. */
function isOlderRunOf(study: Study, stored?: StoredStudy): stored is StoredStudy {
  if (!stored || stored.engine >= ENGINE_VERSION) return false;
  const designs = new Set(study.cells.map(({ identity }) => designOf(identity)));
  return stored.cells.some(({ identity }) => designs.has(designOf(identity)));
}

/** Refuses a shard of another study. One from before an edit passes if the store has already seen all its runs. */
function checkShard(study: Study, shard: string, { study: stored, keys, runs }: Contents, knownRuns: string[]): void {
  if (stored === undefined) return;
  if (stored.name !== study.name)
    throw new InputError(`${shard} is a shard of another study, "${stored.name}". Nothing was merged.`);
  const present = new Set(study.cells.map(({ key }) => key));
  if (keys.some((key) => present.has(key)) || isOlderRunOf(study, stored)) return;
  if (runs.every((run) => knownRuns.includes(run))) return;
  throw new InputError(
    `${shard} is a shard of another study, or of another version of "${study.name}": it shares no cell with ${study.file}. Move it away. Nothing was merged.`,
  );
}

/** The first of these studies, with each cell's replicates as far as any of them went. */
function furthest(studies: StoredStudy[]): StoredStudy {
  const byKey = groupBy(
    studies.flatMap(({ cells }) => cells),
    ({ key }) => key,
  );
  const most = (key: string, count: "planned" | "last"): number =>
    Math.max(...(byKey.get(key) ?? []).map((cell) => cell[count]));
  const [first] = studies;
  const cells = first.cells.map((cell) => ({
    ...cell,
    planned: most(cell.key, "planned"),
    last: most(cell.key, "last"),
  }));
  return { ...first, cells };
}

/** Moves the store's own journal into it. A killed run leaves its last fits there. */
async function takeUpJournal(store: string, waiting: Waiting): Promise<void> {
  const segments = segmentsOf(store);
  const spent = segments.filter(isAbandoned);
  await writeStore(store, (db) => saveOutcomes(db, segments, readSegment), waiting);
  removeSegments(store, spent);
}

/** Adds the shards' fits to the store. The shards stay as they are, and merging one again changes nothing. */
export async function mergeShards(
  study: Study,
  store: string,
  shards: string[],
  waiting: Waiting = {},
): Promise<Merged> {
  const contents = (path: string): Promise<Contents> => readStore(path, (db) => readContents(db, study), waiting);
  const own = existsSync(store) ? await contents(store) : undefined;
  const parts: Contents[] = [];
  for (const shard of shards) {
    const part = await contents(shard);
    checkShard(study, shard, part, own?.runs ?? []);
    if (own && realpathSync(shard) === realpathSync(store))
      throw new InputError(`${shard} is the store itself, not a shard.`);
    parts.push(part);
  }

  await takeUpJournal(store, waiting);
  const before = await readStore(store, contentsOf, waiting);
  let conflicts = 0;
  for (const shard of shards) {
    // The journal is read first, since a task that is still running may move it into its shard.
    const journal = segmentsOf(shard).map(readSegment);
    conflicts += await writeStore(store, (db) => importStore(db, shard), waiting);
    if (journal.length > 0) await writeStore(store, (db) => saveOutcomes(db, journal, (segment) => segment), waiting);
  }
  const added = (await readStore(store, contentsOf, waiting)).fits - before.fits;
  const ledger = await Ledger.of(study, [store], waiting);
  const merged = { added, conflicts, ledger };

  // An older engine's numbers stay in view until the present one has run the study.
  const studies = [own, ...parts].flatMap((part) => part?.study ?? []);
  const older = studies.filter((stored) => isOlderRunOf(study, stored));
  if (older.length > 0 && studies.every(({ engine }) => engine < ENGINE_VERSION)) {
    await writeStore(store, (db) => writeStudy(db, furthest(older)), waiting);
    return { ...merged, olderEngine: older[0].engine };
  }
  const requested = Math.max(0, ...parts.map((part) => part.requested));
  await writeStore(store, (db) => saveStudy(db, study, ledger.plannedByCell(), requested), waiting);
  return merged;
}
