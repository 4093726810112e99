import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { cached } from "../collections.js";
import { BusyStoreError, type Waiting } from "../store/connection.js";
import type { Ending } from "../store/outcomes.js";
import { storePath } from "../store/paths.js";
import { rowOf } from "../store/result-row.js";
import type { Result, StoredOutput } from "../study/fitting/result.js";
import { selectorOf } from "../study/grid/selection.js";
import { allowedFailures, type Cell, type Study } from "../study/study.js";
import { counted, withCommas } from "../text.js";
import { outputsOf, pagesOf } from "./backlog.js";
import { commandLine } from "./command-line.js";
import { Executor } from "./executor.js";
import { FitError } from "./fit-error.js";
import { Ledger } from "./ledger.js";
import { costOf, type Job, Plan, sizeOf } from "./plan.js";
import { Recorder } from "./recorder.js";
import { checkRunOptions, newTally, type RunOptions, type Tally } from "./run-options.js";
import { TRIAL_FITS, Trial } from "./trial.js";
import { inWindow } from "./window.js";

/** After an interruption, a busy store is waited for this many milliseconds. The journal keeps what is not saved. */
const LAST_WAIT = 2000;
/** So many different notices of each kind are shown. */
const MOST_SHOWN = 5;
type Notice = "failure" | "stop" | "warning";

/** What a run's stores already hold, and what is left to do. */
export async function prepareRun(study: Study, options: RunOptions) {
  checkRunOptions(study, options);
  const { results = "results", cells = study.cells, shard, progress, signal } = options;
  const store = storePath(results, study.name, shard);
  // A shard leaves out what the main store has.
  const stores = shard ? [storePath(results, study.name), store] : [store];
  const again = options.force || options.replay;
  const ledger = await Ledger.of(study, stores, {
    compared: again ? cells : [],
    signal,
    onWait: (text) => progress?.say(text),
  });
  return { store, stores, ledger, plan: new Plan(study, { ...options, cells, force: again }, ledger) };
}

/** One run of a study: it fills in the metrics that stored fits lack, and then computes the fits that are missing. */
class StudyRun {
  private readonly tally: Tally;
  private readonly workers: number;
  private readonly recorder: Recorder;
  private readonly executor: Executor;
  /** Fires when no more work is to be done, and `giveUp` a little later, when a busy store is no longer waited for. */
  private readonly stop = new AbortController();
  private readonly giveUp = new AbortController();
  /** What stopped the run, if that was not the user. */
  private problem: unknown;
  private readonly failed = new Map<Cell, number[]>();
  private readonly trials = new Map<Cell, Trial | undefined>();
  /** What has been shown of each kind of notice. */
  private readonly shown = new Map<Notice, Set<string>>();

  constructor(
    private readonly study: Study,
    private readonly options: RunOptions,
    private readonly prepared: Awaited<ReturnType<typeof prepareRun>>,
  ) {
    const { store, ledger } = prepared;
    this.tally = newTally(store);
    this.workers = options.workers ?? availableParallelism();
    // A single replicate brings no further ones into view.
    const requested = options.replicate === undefined ? (options.replicates ?? 0) : 0;
    this.recorder = new Recorder(store, study, ledger, requested, (error) => this.halt(error));
    // Each of the sampler's fits that is under way listens for it.
    setMaxListeners(0, this.stop.signal);
    this.executor = new Executor(study, this.workers, this.stop.signal, {
      onOutput: options.onOutput && (({ title }, text) => options.onOutput?.(title, text)),
      onWarning: ({ title }, text) => this.notify("warning", `Warning from ${title}: ${text}`),
      onSoftware: (software) => this.recorder.noteSoftware(software),
    });
  }

  async complete({ fits }: { fits: boolean }): Promise<Tally> {
    const { signal, progress } = this.options;
    const interrupt = (): void => this.halt();
    signal?.addEventListener("abort", interrupt);
    if (signal?.aborted) this.halt();
    const finished = new AbortController();
    const onWait = (text: string): void => progress?.say(`${text} Finished fits are safe in the journal.`);
    const waiting = { signal: this.giveUp.signal, onWait };
    const saving = this.recorder.keepSaving(finished.signal, waiting).catch((error) => this.halt(error));

    try {
      // This comes first, since a target SE may be on the metric that is filled in.
      await this.fillInMetrics(waiting);
      while (fits && (await this.runRound(this.prepared.plan.nextRound())));
    } catch (error) {
      this.halt(error);
    }
    progress?.clear();
    await this.executor.close().catch((error) => this.halt(error));
    finished.abort();
    await saving;
    signal?.removeEventListener("abort", interrupt);

    const leftInJournal = signal?.aborted && this.problem instanceof BusyStoreError;
    if (this.problem && !leftInJournal) throw this.problem;
    for (const [cell, replicates] of this.failed) this.tally.unallowed += this.unallowed(cell, replicates);
    return this.tally;
  }

  private halt(cause?: unknown): void {
    this.problem ??= cause;
    this.stop.abort();
    setTimeout(() => this.giveUp.abort(), LAST_WAIT).unref();
  }

  /** Does the work for each item, for many at once, until the run is stopped. */
  private forEach<Item>(items: Iterable<Item>, work: (item: Item) => Promise<void>): Promise<void> {
    return inWindow(items, (item) => work(item).catch((error) => this.halt(error)), this.workers, this.stop.signal);
  }

  private async fillInMetrics(waiting: Waiting): Promise<void> {
    const { plan, stores } = this.prepared;
    const { progress } = this.options;
    const fits = plan.unmeasured();
    if (fits.length > 0) progress?.say(`Filling in new metrics for ${counted(fits.length, "stored fit")}.`);
    let done = 0;
    for (const page of pagesOf(fits)) {
      if (this.stop.signal.aborted) return;
      await this.forEach(await outputsOf(page, stores, waiting), async ({ cell, output }) => {
        await this.fillIn(cell, output);
        progress?.update(++done / fits.length, `${withCommas(done)} of ${counted(fits.length, "fit")}`);
      });
    }
  }

  private async fillIn(cell: Cell, output: StoredOutput): Promise<void> {
    const { key, replicate, digest } = output;
    const lacking = this.prepared.ledger.lacking(cell, replicate);
    const { problems, ...scores } = await this.executor.score(cell, output, lacking);
    if (Object.keys(scores.metrics).length > 0)
      this.recorder.record({ measurement: { key, replicate, digest, ...scores } });
    if (problems.length === 0) this.tally.measured++;
    this.reportUnmeasured(cell, replicate, problems);
  }

  /** Returns whether there may be another round. */
  private async runRound(jobs: Iterable<Job>): Promise<boolean> {
    const { progress } = this.options;
    const total = sizeOf(jobs);
    if (total.fits === 0 || this.stop.signal.aborted) return false;
    await this.executor.checkData(jobs);
    progress?.say(`Running ${counted(total.fits, "fit")} on ${counted(Math.min(this.workers, total.jobs), "worker")}.`);
    const done = { fits: 0, cost: 0 };
    const text = (): string => `${withCommas(done.fits)} of ${counted(total.fits, "fit")}`;
    await this.forEach(jobs, async (job) => {
      await this.runJob(job);
      done.fits += job.cells.length;
      done.cost += costOf(job.cells);
      progress?.update(done.cost / total.cost, text);
    });
    return true;
  }

  private async runJob(job: Job): Promise<void> {
    const { cells, replicate } = job;
    const trial = this.trialOf(cells[0]);
    const isOnTrial = trial?.admits();
    if (trial && !isOnTrial && !(await trial.passed)) return this.skip(cells, trial);

    const endings = await this.executor.fit(job);
    if (isOnTrial) trial?.note(endings.every((ending) => ending instanceof FitError) ? endings[0] : undefined);
    for (const [i, ending] of endings.entries()) {
      if (ending instanceof FitError) this.fail(cells[i], replicate, ending);
      else await this.succeed(cells[i], ending);
    }
  }

  /** The trial of a cell that calls users' code and has no result yet. It outlasts the failures that the study allows. */
  private trialOf(cell: Cell): Trial | undefined {
    return cached(this.trials, cell, () => {
      const allowed = allowedFailures(this.study, Math.max(this.study.replicates.max, this.options.replicates ?? 0));
      const isUntried = this.executor.callsUserCode(cell) && !this.prepared.ledger.hasResults(cell);
      return isUntried ? new Trial(Math.max(TRIAL_FITS, allowed + 1)) : undefined;
    });
  }

  private skip(cells: Cell[], { size }: Trial): void {
    if (this.stop.signal.aborted) return;
    this.tally.skipped += cells.length;
    this.notify("stop", `Stopped early: ${cells[0].label}. Its first ${size} fits all failed in the same way.`);
  }

  private async succeed(cell: Cell, fitted: Result): Promise<void> {
    const { force, replay, onResult } = this.options;
    const { replicate } = fitted;
    let result = fitted;
    if (this.executor.ownMetrics.length > 0) {
      const { problems, metrics, columns } = await this.executor.score(cell, fitted, this.executor.ownMetrics);
      result = { ...fitted, metrics: { ...fitted.metrics, ...metrics }, columns: { ...fitted.columns, ...columns } };
      this.reportUnmeasured(cell, replicate, problems);
    }

    const before = force || replay ? this.prepared.ledger.digest(cell.key, replicate) : undefined;
    if (before === result.digest) this.tally.same++;
    else if (before) this.tally.different.push({ cell, replicate });
    if (force || !before) this.keep(cell, replicate, { row: rowOf(result), forced: force });
    this.tally.computed++;
    onResult?.(cell, result);
  }

  private fail(cell: Cell, replicate: number, { kind, message, gist }: FitError): void {
    // A fit that the end of the run cut short has not failed.
    if (this.stop.signal.aborted) return;
    const command = this.replayCommand(cell, replicate);
    this.keep(cell, replicate, { failure: { key: cell.key, replicate, kind, message, command } });
    cached(this.failed, cell, () => []).push(replicate);
    this.tally.failed++;
    this.notify("failure", `Failed: ${cell.label}, replicate ${replicate}. ${message}\n  Replay: ${command}`, gist);
  }

  /** Records a fit's end, unless it is a lone replicate beyond the study's, which would later leave a hole in a summary. */
  private keep(cell: Cell, replicate: number, ending: Ending): void {
    const { ledger } = this.prepared;
    const isKnown = ledger.isDone(cell, replicate) || ledger.failureOf(cell, replicate) !== undefined;
    if (this.options.replicate === undefined || isKnown || replicate <= ledger.planned(cell))
      this.recorder.record(ending);
  }

  /** How many of a cell's failures in this run the study does not allow. */
  private unallowed(cell: Cell, replicates: number[]): number {
    const { ledger } = this.prepared;
    const count = Math.max(ledger.planned(cell), this.options.replicates ?? 0);
    if (!this.study.allowFailures || !ledger.allowsFailures(cell, count)) return replicates.length;
    return replicates.filter((replicate) => replicate > count || ledger.failureOf(cell, replicate) === undefined)
      .length;
  }

  private reportUnmeasured(cell: Cell, replicate: number, problems: string[]): void {
    if (problems.length === 0 || this.stop.signal.aborted || ++this.tally.unmeasured > MOST_SHOWN) return;
    const replay = this.replayCommand(cell, replicate);
    this.options.progress?.say(
      `A metric failed: ${cell.label}, replicate ${replicate}. ${problems.join("\n")}\n  Replay: ${replay}`,
    );
  }

  /** Shows a notice, unless one with its gist has been shown, or enough of its kind. */
  private notify(kind: Notice, text: string, gist = text): void {
    const shown = cached(this.shown, kind, () => new Set<string>());
    if (shown.has(gist) || shown.size >= MOST_SHOWN) return;
    shown.add(gist);
    this.options.progress?.say(text);
  }

  private replayCommand(cell: Cell, replicate: number): string {
    const { study } = this;
    const { results = "results" } = this.options;
    const args = [study.file, "--cell", selectorOf(study, cell), "--replicate", String(replicate)];
    if (replicate > study.replicates.max) args.push("--replicates", String(replicate));
    if (results !== "results") args.push("--results", results);
    return commandLine("study", args);
  }
}

/**
 * Computes the fits that are missing, and stores them. A fit that fails is stored as a failure, and the others go on.
 * Stored fits that lack one of the study's metrics get it from their stored output, without a refit.
 *
 * @example
 * const { store, computed, failed } = await runStudy(await loadStudy("quick"), { replicates: 2, workers: 1 });
 */
export async function runStudy(study: Study, options: RunOptions = {}): Promise<Tally> {
  return new StudyRun(study, options, await prepareRun(study, options)).complete({ fits: true });
}

/** Gives stored fits the metrics that they lack, and fits nothing. */
export async function fillInMetrics(study: Study, options: RunOptions = {}): Promise<Tally> {
  return new StudyRun(study, options, await prepareRun(study, options)).complete({ fits: false });
}
