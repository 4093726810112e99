import { Piscina } from "piscina";
import { InputError, messageOf } from "../errors.js";
import { packagePath } from "../package-path.js";
import { refusalOf } from "../study/data/built-in-needs.js";
import type { Replicate } from "../study/data/replicate.js";
import { fitOf, type Result, resultOf, type StoredOutput } from "../study/fitting/result.js";
import { chainSeed, dataSeed, type Task, taskOf } from "../study/fitting/task.js";
import { type FitRecord, fitRecordOf } from "../study/metrics/built-in-metrics.js";
import { measureEstimates, unscoredEstimates } from "../study/metrics/estimates.js";
import {
  type MetricValues,
  metricsOf,
  metricValue,
  metricValuesOf,
  type StudyMetric,
} from "../study/metrics/metrics.js";
import { type Cell, type Method, parametersOf, type Study, type UserCode } from "../study/study.js";
import { optionalNumberIn, type Rule } from "./answers/fields.js";
import { readMethodAnswer } from "./answers/method.js";
import { CodeRunner, type Listener } from "./code-runner.js";
import { asFailure, FitError, timedOut } from "./fit-error.js";
import type { MethodData } from "./host/call.js";
import type { Job } from "./plan.js";
import { ReplicateSource } from "./replicates.js";
import { Slots } from "./slots.js";
import { methodInput, metricInput } from "./user-functions.js";

const METRIC_VALUE: Rule = {
  words: "one finite number, or null where the fit has none",
  allows: (value) => Math.abs(value) !== Infinity,
};

/** The metrics of one fit that could be computed, and why each of the others could not. */
interface Scored extends Required<MetricValues> {
  problems: string[];
}

/** Fits and scores under the study's time limit: the built-in sampler in worker threads, users' code in its hosts. */
export class Executor {
  readonly ownMetrics: StudyMetric[];
  private pool?: Piscina<Task, Result[]>;
  private readonly slots: Slots;
  private readonly runner: CodeRunner;
  private readonly replicates: ReplicateSource;
  /** A method's input is the same for all the methods that share a data set, unless they see its held-out outcomes. */
  private latestInput?: { sample: Replicate; data: MethodData };
  /** The data of the fits that have just been made, for the study's own metrics. */
  private readonly samples = new WeakMap<StoredOutput, Replicate>();
  /** The users' generators, with their parameters, whose data have yet to be checked for a built-in model. */
  private unchecked?: Set<string>;
  /** The cells whose estimates have been looked through for a name that misses its estimand's. */
  private readonly inspected = new Set<Cell>();

  /** `stop` ends whatever is under way. */
  constructor(
    private readonly study: Study,
    workers: number,
    private readonly stop: AbortSignal,
    listener: Listener,
  ) {
    this.ownMetrics = metricsOf(study).filter(({ own }) => own);
    this.slots = new Slots(workers);
    this.runner = new CodeRunner(this.slots, { seconds: study.timeLimit, stop }, listener);
    this.replicates = new ReplicateSource(study, this.runner);
  }

  /** Whether a cell's fits call a method or a generator of the user's. */
  callsUserCode(cell: Cell): boolean {
    return cell.identity.method !== undefined || this.replicates.generatorOf(cell) !== undefined;
  }

  /** Throws InputError if the first data of a user's generator are beyond a built-in model that is to fit them. */
  async checkData(jobs: Iterable<Job>): Promise<void> {
    const isAtRisk = (cell: Cell): boolean => !cell.identity.method && this.callsUserCode(cell);
    this.unchecked ??= new Set(this.study.cells.filter(isAtRisk).map(({ identity }) => identity.source));
    const { unchecked } = this;
    for (const { cells, replicate } of jobs) {
      const [cell] = cells;
      if (unchecked.size === 0) return;
      if (!isAtRisk(cell) || !unchecked.delete(cell.identity.source)) continue;
      // A generator that fails is reported with its fits.
      const sample = await this.replicates.sampleOf(cell, replicate).catch(asFailure);
      const refusal = sample instanceof FitError ? undefined : refusalOf(cell, sample);
      if (refusal) throw new InputError(`${this.study.file}: ${refusal} Nothing was fitted.`);
    }
  }

  /** For each of a job's cells, its result with the built-in metrics, or why it has none. */
  async fit({ cells, replicate }: Job): Promise<(Result | FitError)[]> {
    let task: Task | undefined;
    try {
      const method = this.study.methods.get(String(cells[0].settings.model));
      if (method) return [await this.runMethod(method, cells[0], replicate)];
      task = await this.taskOf(cells, replicate);
      const results = await this.runSampler(task);
      if ("drawn" in task.source) for (const result of results) this.samples.set(result, task.source.drawn);
      return results;
    } catch (error) {
      const failure = error instanceof FitError ? error : new FitError("error", messageOf(error));
      if (!task || cells.length === 1 || this.stop.aborted) return cells.map(() => failure);
    }
    // Cells that share a chain do not share a fate: each gets a try, and a time limit, of its own.
    const endings: (Result | FitError)[] = [];
    for (const cell of cells) endings.push(...(await this.fit({ cells: [cell], replicate })));
    return endings;
  }

  /** Computes some metrics of a fit from its output, and from its data, which are made again. */
  async score(cell: Cell, fit: StoredOutput, metrics: StudyMetric[]): Promise<Scored> {
    if (metrics.length === 0) return { ...metricValuesOf([]), problems: [] };
    const record = await this.fitRecordOf(cell, fit).catch(asFailure);
    if (record instanceof FitError) return { ...metricValuesOf([]), problems: [record.message] };

    const values: [StudyMetric, number | null | undefined][] = [];
    const problems: string[] = [];
    for (const metric of metrics) {
      const value = await this.compute(metric, record, cell, fit.replicate).catch(asFailure);
      if (value instanceof FitError) problems.push(value.message);
      else values.push([metric, value]);
    }
    return { ...metricValuesOf(values), problems };
  }

  async close(): Promise<void> {
    await Promise.all([this.pool?.destroy(), this.runner.close()]);
  }

  private runSampler(task: Task): Promise<Result[]> {
    this.pool ??= new Piscina({
      filename: packagePath("dist/run/worker.js"),
      minThreads: 0,
      idleTimeout: Infinity,
      maxThreads: this.slots.count,
    });
    const { pool, stop } = this;
    const { timeLimit } = this.study;
    return this.slots.run(async () => {
      const end = new AbortController();
      const abort = (): void => end.abort();
      const timer = setTimeout(abort, timeLimit * 1000);
      stop.addEventListener("abort", abort);
      if (stop.aborted) abort();
      try {
        return await pool.run(task, { signal: end.signal });
      } catch (error) {
        if (end.signal.aborted) throw timedOut(timeLimit);
        throw new FitError(/worker exited|memory limit/i.test(messageOf(error)) ? "crash" : "error", messageOf(error));
      } finally {
        clearTimeout(timer);
        stop.removeEventListener("abort", abort);
      }
    });
  }

  /** A task for the built-in sampler, whose thread makes the data itself unless a user's generator does. */
  private async taskOf(cells: Cell[], replicate: number): Promise<Task> {
    if (!this.callsUserCode(cells[0])) return taskOf(this.study, cells, replicate);
    const drawn = await this.replicates.sampleOf(cells[0], replicate);
    const refusal = refusalOf(cells[0], drawn);
    if (refusal) throw new FitError("data", refusal);
    return { cells, replicate, source: { drawn } };
  }

  private inputOf(sample: Replicate, { heldOutOutcomes }: Method): MethodData {
    if (!heldOutOutcomes && this.latestInput?.sample === sample) return this.latestInput.data;
    const data: MethodData = methodInput(sample, heldOutOutcomes);
    const { covariates } = sample.data;
    // An object lists keys that are whole numbers first, so such names need their order spelled out.
    if (!sample.further?.covariates && covariates.some((name) => /^\d+$/.test(name))) data.covariateNames = covariates;
    if (!heldOutOutcomes) this.latestInput = { sample, data };
    return data;
  }

  private async runMethod(method: Method, cell: Cell, replicate: number): Promise<Result> {
    const sample = await this.replicates.sampleOf(cell, replicate);
    const parameters = parametersOf(this.study, "fit", cell.settings);
    const call = { role: "method", data: this.inputOf(sample, method), parameters } as const;
    const fit = await this.runner.call(method, call, chainSeed({ cells: [cell], replicate }), (answer) => {
      const warnings = new Set(answer.warnings);
      const output = readMethodAnswer(answer.value, sample, method.heldOutOutcomes, warnings);
      return { output, seconds: answer.seconds, warnings: [...warnings] };
    });
    const result = resultOf(cell, replicate, sample, fit);
    if (this.ownMetrics.length > 0) this.samples.set(result, sample);
    if (result.estimates?.length && !this.inspected.has(cell)) {
      this.inspected.add(cell);
      for (const warning of unscoredEstimates(result.estimates, sample))
        this.runner.listener.onWarning?.(method, warning);
    }
    return result;
  }

  private async fitRecordOf(cell: Cell, fit: StoredOutput): Promise<FitRecord> {
    const sample = this.samples.get(fit) ?? (await this.replicates.sampleOf(cell, fit.replicate));
    if (sample.hash === fit.output?.dataHash) return fitRecordOf(sample, fitOf(fit));
    throw new FitError(
      "data",
      `Generator ${cell.settings.generator} gave other data for the same seed than it gave the fit. ` +
        "It must draw from its seed alone. If a package that it uses has changed, run the study with --force.",
    );
  }

  private async compute(metric: StudyMetric, record: FitRecord, cell: Cell, replicate: number) {
    const own = this.study.ownMetrics.get(metric.name);
    if (!own) return metricValue(metric, record);
    if ("code" in own) return this.callMetric(own.code, record, cell, replicate);
    if ("number" in own) return record.output.numbers?.[own.number];
    const chosen = record.estimates.filter(
      ({ parameter, stratum }) => parameter === own.estimand && (own.stratum === undefined || stratum === own.stratum),
    );
    return measureEstimates(own.measure, chosen);
  }

  private async callMetric(code: UserCode, record: FitRecord, cell: Cell, replicate: number): Promise<number> {
    const { study } = this;
    const parameters = { ...parametersOf(study, "data", cell.settings), ...parametersOf(study, "fit", cell.settings) };
    const call = { role: "metric", input: metricInput(record, parameters) } as const;
    try {
      return await this.runner.call(
        code,
        call,
        dataSeed(cell, replicate, "metric"),
        ({ value }) => optionalNumberIn("its value", value, METRIC_VALUE) ?? Number.NaN,
      );
    } catch (error) {
      const absent = (["labels", "truth"] as const).find((field) => !record[field]);
      if (error instanceof FitError && absent)
        error.message += `\nThis fit has no "${absent}". A metric returns null for a fit that lacks what it needs.`;
      throw error;
    }
  }
}
