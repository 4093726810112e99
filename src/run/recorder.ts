import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { packageVersion } from "../package-path.js";
import { settingNames } from "../settings/table.js";
import { type Waiting, writeStore } from "../store/connection.js";
import type { Db } from "../store/database.js";
import { isAbandoned, Journal, readSegment, removeSegments, segmentsOf } from "../store/journal.js";
import type { Run } from "../store/outcomes.js";
import { type Ending, type Outcome, saveOutcomes, saveRun } from "../store/outcomes.js";
import { saveStudy } from "../store/stored-study.js";
import { levelsOn } from "../study/grid/levels.js";
import { ENGINE_VERSION } from "../study/identity.js";
import { codeOf, definitionOf, parameterNamesOf, type Study, type UserCode } from "../study/study.js";
import type { Ledger } from "./ledger.js";

/** The pause between batches grows to this many milliseconds. */
const PAUSE = 4000;
/** The store is held for at most about this share of the time, since nobody else can open it meanwhile. */
const BUSY_SHARE = 0.04;
/** Where fits come too fast for that, the pause ends after so many milliseconds, and so the journal stays small. */
const LONGEST_PAUSE = 15_000;

/** The commit of the repository that holds the study file, marked if tracked files have changed. */
function commitOf(folder: string): string | null {
  const git = (...args: string[]): string =>
    spawnSync("git", args, { cwd: folder, encoding: "utf8" }).stdout?.trim() ?? "";
  const commit = git("rev-parse", "--verify", "--quiet", "HEAD");
  return commit ? commit + (git("--no-optional-locks", "diff", "--name-only", "HEAD") ? " (modified)" : "") : null;
}

/** A new run's record. Its id sorts by time. */
function newRun(study: Study): Run {
  const started = new Date().toISOString();
  const names = [...settingNames, ...parameterNamesOf(study)];
  const levels = Object.fromEntries(names.map((name) => [name, levelsOn(study.cells, name)]));
  const described = ({ run, fingerprint }: UserCode) => ({ ...run, fingerprint });
  const methods = Object.fromEntries([...study.methods].map(([name, method]) => [name, described(method)]));
  const code = Object.fromEntries(codeOf(study, study.cells).map((one) => [one.title, described(one)]));
  return {
    run_id: `${started.replace(/\D/g, "")}-${randomUUID().slice(0, 8)}`,
    started,
    command: process.argv.slice(2).join(" "),
    version: packageVersion(),
    engine: ENGINE_VERSION,
    node: process.version,
    platform: `${process.platform} ${process.arch}`,
    commit: commitOf(dirname(study.file)),
    settings: JSON.stringify({ ...definitionOf(study), levels, methods, code }),
  };
}

/** Takes a run's outcomes to the journal at once, and from there to the store in batches. */
export class Recorder {
  private readonly run: Run;
  private readonly journal: Journal;
  /** What other runs had in their journals when this one began. */
  private inherited: string[];
  private readonly unwritten: Outcome[] = [];
  private first = true;
  /** Whether the journal has the run's record as it now is. */
  private runIsJournalled = false;

  constructor(
    private readonly store: string,
    private readonly study: Study,
    private readonly ledger: Ledger,
    /** The highest replicate that the command line has asked for. */
    private readonly requested: number,
    /** Hears why the journal could not be written. */
    private readonly onError: (error: unknown) => void,
  ) {
    this.run = newRun(study);
    this.journal = new Journal(store, this.run.run_id);
    this.inherited = segmentsOf(store);
  }

  /** The fits that end in one turn of the event loop, as those of a batch do, reach the journal together. */
  record(ending: Ending): void {
    if (this.unwritten.length === 0) setImmediate(() => this.writeJournal());
    this.unwritten.push({ run_id: this.run.run_id, run: this.runIsJournalled ? undefined : this.run, ...ending });
    this.runIsJournalled = true;
    this.ledger.record(ending);
  }

  private writeJournal(): void {
    try {
      if (this.unwritten.length > 0) this.journal.append(this.unwritten.splice(0));
    } catch (error) {
      this.onError(error);
    }
  }

  /** Adds to the run's record what its users' code ran on. */
  noteSoftware(software: object): void {
    this.run.software = JSON.stringify(software);
    this.runIsJournalled = false;
  }

  /** Saves batches until `finished` fires, and then a last one. */
  async keepSaving(finished: AbortSignal, waiting: Waiting): Promise<void> {
    for (let pause = 500; !finished.aborted; pause = Math.min(2 * pause, PAUSE)) {
      const held = await this.save(false, waiting);
      const rest = pause < PAUSE ? pause : Math.max(pause, Math.min(held / BUSY_SHARE, LONGEST_PAUSE));
      await sleep(rest, undefined, { signal: finished }).catch(() => {});
    }
    await this.save(true, waiting);
  }

  /** Returns the milliseconds for which the store was held. */
  private async save(last: boolean, waiting: Waiting): Promise<number> {
    const { store, study, ledger, inherited } = this;
    this.writeJournal();
    const own = this.journal.take();
    if (own.length === 0 && !this.first && !last) return 0;
    const spent = [...inherited.filter(isAbandoned), ...own];
    let opened = 0;
    const write = async (db: Db): Promise<void> => {
      opened = performance.now();
      if (this.first || last || study.replicates.target)
        await saveStudy(db, study, ledger.plannedByCell(), this.requested);
      await saveOutcomes(db, [...inherited, ...own], readSegment, inherited);
      if (this.first || last) await saveRun(db, this.run);
    };
    await writeStore(store, write, waiting);
    removeSegments(store, spent);
    this.inherited = [];
    this.first = false;
    return performance.now() - opened;
  }
}
