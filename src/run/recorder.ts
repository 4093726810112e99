import { setTimeout as sleep } from "node:timers/promises";
import { type Waiting, writeStore } from "../store/connection.js";
import type { Db } from "../store/database.js";
import { isAbandoned, Journal, readSegment, removeSegments, segmentsOf } from "../store/journal.js";
import { type Ending, type Outcome, type Run, saveOutcomes, saveRun } from "../store/outcomes.js";
import { saveStudy } from "../store/stored-study.js";
import type { Study } from "../study/study.js";
import type { Ledger } from "./ledger.js";
import { newRun } from "./provenance.js";

/** The pause between batches grows to this many milliseconds. */
const PAUSE = 4000;
/** The store is held for at most about this share of the time, since nobody else can open it meanwhile. */
const BUSY_SHARE = 0.04;
/** Where fits come too fast for that, the pause ends after so many milliseconds, and so the journal stays small. */
const LONGEST_PAUSE = 15_000;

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
