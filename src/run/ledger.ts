import { existsSync } from "node:fs";
import { cached } from "../collections.js";
import { readStore, type Waiting } from "../store/connection.js";
import type { Db } from "../store/database.js";
import { readSegment, segmentsOf } from "../store/journal.js";
import { type Ending, type Failure, metricsIn } from "../store/outcomes.js";
import { storedFailures, storedFits } from "../store/stored-fits.js";
import { stoppingError } from "../study/metrics/derived-metrics.js";
import { computedMetricsOf, metricOf, type StudyMetric } from "../study/metrics/metrics.js";
import { allowedFailures, type Cell, type Study } from "../study/study.js";

/** What is known of one cell's fits. The lists go by replicate. */
interface Entry {
  done: boolean[];
  /** The study's metrics that have not been computed for a fit. */
  lacking: StudyMetric[][];
  /** The metric that has a target SE. */
  values: (number | null)[];
  /** Only for a cell whose fits are to be compared. */
  digests?: string[];
  failures: Map<number, Failure["kind"]>;
}

/** Which fits of a study are done or have failed, and which metrics they lack, in its stores and their journals. */
export class Ledger {
  private readonly entries = new Map<string, Entry>();
  /** By the columns that a fit has, the metrics that it lacks. Fits share these lists. */
  private readonly lackingBy = new Map<string, StudyMetric[]>();
  private readonly target?: StudyMetric;

  constructor(private readonly study: Study) {
    for (const { key } of study.cells)
      this.entries.set(key, { done: [], lacking: [], values: [], failures: new Map() });
    this.target = study.replicates.target && metricOf(study, study.replicates.target.metric);
  }

  /** Reads the stores that exist, and the digests of the cells in `compared`. */
  static async of(study: Study, stores: string[], options: Waiting & { compared?: Cell[] } = {}): Promise<Ledger> {
    const ledger = new Ledger(study);
    for (const cell of options.compared ?? []) ledger.entryOf(cell).digests = [];
    for (const store of stores) {
      // The journal is read first: a running study may move its segments into the store at any moment.
      for (const segment of segmentsOf(store)) for (const outcome of readSegment(segment)) ledger.record(outcome);
      if (existsSync(store)) await readStore(store, (db) => ledger.read(db, options.compared ?? []), options);
    }
    return ledger;
  }

  record(ending: Ending): void {
    if ("failure" in ending) {
      const { key, replicate, kind } = ending.failure;
      this.entries.get(key)?.failures.set(replicate, kind);
      return;
    }
    const fit = metricsIn(ending);
    const entry = this.entries.get(fit.key);
    if (!entry) return;
    this.noteMetrics(entry, fit.replicate, fit.measured, fit.values[this.target?.column ?? ""]);
    if (!("row" in ending)) return;
    entry.done[fit.replicate] = true;
    if (entry.digests) entry.digests[fit.replicate] = fit.digest;
  }

  isDone(cell: Cell, replicate: number): boolean {
    return this.entryOf(cell).done[replicate] === true;
  }

  hasResults(cell: Cell): boolean {
    return this.entryOf(cell).done.length > 0;
  }

  /** How a fit failed, if it has no result for that reason. */
  failureOf(cell: Cell, replicate: number): Failure["kind"] | undefined {
    return this.isDone(cell, replicate) ? undefined : this.entryOf(cell).failures.get(replicate);
  }

  digest(key: string, replicate: number): string | undefined {
    return this.entries.get(key)?.digests?.[replicate];
  }

  /** The study's metrics that a stored fit lacks. */
  lacking(cell: Cell, replicate: number): StudyMetric[] {
    return this.isDone(cell, replicate) ? this.entryOf(cell).lacking[replicate] : [];
  }

  /** The stored replicates of a cell that lack a metric. */
  unmeasured(cell: Cell): number[] {
    const { done, lacking } = this.entryOf(cell);
    return done.flatMap((_, replicate) => (lacking[replicate].length > 0 ? [replicate] : []));
  }

  /** The replicates up to `count` that have no result. */
  missing(cell: Cell, count = this.planned(cell)): number[] {
    const found = [];
    for (let replicate = 1; replicate <= count; replicate++) if (!this.isDone(cell, replicate)) found.push(replicate);
    return found;
  }

  /** Whether the study allows the failures among a cell's first `count` replicates. It allows none of a generator's. */
  allowsFailures(cell: Cell, count = this.planned(cell)): boolean {
    const kinds = [...this.entryOf(cell).failures.keys()]
      .filter((replicate) => replicate <= count)
      .flatMap((replicate) => this.failureOf(cell, replicate) ?? []);
    return !kinds.includes("data") && kinds.length <= allowedFailures(this.study, count);
  }

  /** The planned replicates that a finished study could not do without: the missing, but for allowed failures. */
  gaps(cell: Cell): number[] {
    const missing = this.missing(cell);
    return this.allowsFailures(cell) ? missing.filter((replicate) => !this.failureOf(cell, replicate)) : missing;
  }

  /**
   * How many replicates a cell needs, as far as is known. Under a target SE that is the end of the first batch that meets
   * it or is unfinished: a function of the results alone, and so the same whatever the workers.
   */
  planned(cell: Cell): number {
    const { min, max, batch, target } = this.study.replicates;
    const { done, values, failures } = this.entryOf(cell);
    const seen: number[] = [];
    for (let end = min, replicate = 1; target && end < max; end += batch) {
      for (; replicate <= end; replicate++) {
        const value = done[replicate] ? values[replicate] : failures.has(replicate) ? null : undefined;
        if (value === undefined) return end;
        if (value !== null) seen.push(value);
      }
      if (seen.length === 0 || stoppingError(seen, this.target?.derived) <= target.se) return end;
    }
    return max;
  }

  plannedByCell(): number[] {
    return this.study.cells.map((cell) => this.planned(cell));
  }

  private entryOf({ key }: Cell): Entry {
    return this.entries.get(key) as Entry;
  }

  private async read(db: Db, compared: Cell[]): Promise<void> {
    const column = this.target?.column;
    for (const { key, measured, replicates, values } of await storedFits(db, [...this.entries.keys()], { column })) {
      const entry = this.entries.get(key) as Entry;
      for (const [i, replicate] of replicates.entries()) {
        entry.done[replicate] = true;
        this.noteMetrics(entry, replicate, measured, values?.[i]);
      }
    }
    const comparedKeys = compared.map(({ key }) => key);
    for (const { key, replicates, digests = [] } of await storedFits(db, comparedKeys, { digests: true })) {
      const known = this.entries.get(key)?.digests ?? [];
      for (const [i, replicate] of replicates.entries()) known[replicate] = digests[i];
    }
    for (const { key, kind, replicates } of await storedFailures(db)) {
      const failures = this.entries.get(key)?.failures;
      // One in the journal is the later.
      for (const replicate of replicates) if (!failures?.has(replicate)) failures?.set(replicate, kind);
    }
  }

  /** Notes that a fit has these columns, with spaces between them, besides any that it was known to have. */
  private noteMetrics(entry: Entry, replicate: number, columns: string, targetValue?: number | null): void {
    const lacking = cached(this.lackingBy, columns, () =>
      computedMetricsOf(this.study).filter(({ column }) => !columns.split(" ").includes(column)),
    );
    entry.lacking[replicate] = entry.lacking[replicate]?.filter((metric) => lacking.includes(metric)) ?? lacking;
    if (this.target && columns.split(" ").includes(this.target.column)) entry.values[replicate] = targetValue ?? null;
  }
}
