// Fits one replicate with the built-in models, as `fit` would. Cells that differ only after the chains share them.

import { rankByLpml } from "../../mixture/best-kernel.js";
import { predictiveScores } from "../../mixture/scores.js";
import { canonical } from "../../partition/draws.js";
import { optionNames, type StratifyOptions } from "../../settings/options.js";
import { isAnalysis } from "../../settings/run.js";
import { filled } from "../../settings/table.js";
import { fitModels, type Models, modelOf, withPartition } from "../../stratify/fitted.js";
import { prepare } from "../../stratify/models/prepare.js";
import { type AnalysisSettings, plan, tunesGibbs } from "../../stratify/plan.js";
import { analyse } from "../../stratify/run-analysis.js";
import { strataFromChains } from "../../stratify/strata/chain-strata.js";
import { inOwnUnits } from "../../stratify/strata/coefficients.js";
import { inOrder } from "../../stratify/strata/partition.js";
import { refitStrata } from "../../stratify/strata/refit.js";
import { Threads } from "../../stratify/threads.js";
import type { Dataset } from "../../survival/dataset.js";
import { kernelNames } from "../../survival/kernels.js";
import { withResolution } from "../../survival/resolution.js";
import type { Replicate } from "../data/replicate.js";
import type { Cell } from "../study.js";
import { estimatesOf, labelsOf, numbersOf, oddsEstimatesOf, predictionsOf } from "./built-in-output.js";
import type { Fit, Output } from "./output.js";
import { type Result, resultOf } from "./result.js";
import { storedAnalysis } from "./stored-analysis.js";
import { chainSeed, replicateOf, type Task } from "./task.js";

/** A cell's settings as options of `fit`. */
function optionsOf(task: Task, settings: Cell["settings"]): StratifyOptions {
  const given: StratifyOptions = Object.fromEntries(optionNames.map((name) => [name, settings[name]]));
  const estimator = settings.estimator === "truth" ? undefined : given.estimator;
  return { ...given, estimator, chains: settings.chains ?? 1, seed: chainSeed(task, settings) };
}

/** The rows, with their events read in the direction in which the cell rounded them. */
function rowsOf({ data }: Replicate, { settings }: Cell): Dataset {
  const { rounded, resolution } = filled(settings);
  return rounded && resolution !== "none" ? { ...withResolution(data, resolution, rounded).data, rounded } : data;
}

/** The fits of one task. */
class TaskFits {
  /** Models with the milliseconds that they took, by the settings that decide them. */
  private readonly known = new Map<string, { models: Models; time: number }>();
  /** The time that the current cell has saved by sharing, which counts as its own. */
  private borrowed = 0;

  constructor(
    private readonly task: Task,
    private readonly sample: Replicate,
  ) {}

  private settingsOf(settings: Cell["settings"]): AnalysisSettings {
    return plan(optionsOf(this.task, settings), this.sample.data.y.length).settings;
  }

  /** Under `kernel: all`, the models are the best of those that cells with each kernel would have. */
  private async modelsOf(cell: Cell): Promise<Models> {
    const { settings } = cell;
    const { kernel, choose, chains } = settings;
    const recording = isAnalysis(settings) || this.sample.heldOut || kernel === "all" ? "parameters" : "labels";
    const key = [choose, chains, recording, choose === "verdict" && tunesGibbs(this.settingsOf(settings))].join();
    const known = this.known.get(key);
    if (known) {
      this.borrowed = known.time;
      return known.models;
    }

    const started = performance.now();
    const means = { threads: new Threads(1), onProgress: () => {}, optionName: String };
    const fits: Models[] = [];
    for (const name of kernel === "all" ? kernelNames : [kernel])
      fits.push(
        await fitModels(rowsOf(this.sample, cell), this.settingsOf({ ...settings, kernel: name }), means, recording),
      );
    const [models] = rankByLpml(fits, ({ reported }) => predictiveScores(reported.segments[0].marginal).lpml);
    this.known.set(key, { models, time: performance.now() - started });
    return models;
  }

  /** Each stratum's estimates, in the covariates' own units as the truths are. */
  private async estimatesOf(cell: Cell, labels: number[], models?: Models): Promise<Output["estimates"]> {
    const settings = models?.reported.settings ?? this.settingsOf(cell.settings);
    const { level } = filled(cell.settings);
    // The finite models have no refit, and otherwise cells that share their chains may differ in this.
    const intervals = models?.reported.sample.lasting ? "chain" : filled(cell.settings).intervals;
    const { data } = prepare(rowsOf(this.sample, cell), { ...settings, standardize: false });
    const options = { level, curves: false };
    const refit = async (planned: AnalysisSettings) =>
      estimatesOf(await refitStrata(data, labels, planned, options, new Threads(1)));
    if (!models) return refit(this.settingsOf(cell.settings));
    if (intervals === "refit" && settings.prior !== "single") return refit(settings);

    const { sample } = models.reported;
    const states = sample.states.map((state) => ({
      ...state,
      clusters: state.clusters.map((cluster) => inOwnUnits(cluster, models.covariates)),
    }));
    const own = { ...sample, states };
    return [...estimatesOf(strataFromChains(data, own, labels, options)), ...oddsEstimatesOf(own, labels, level)];
  }

  private async outputOf(cell: Cell): Promise<Omit<Fit, "seconds">> {
    const { sample } = this;
    const { heldOut, truth } = sample;
    const { estimator, inference, kernel, intervals } = filled(cell.settings);
    if (inference === "full") {
      const { model, ...analysis } = await analyse(rowsOf(sample, cell), optionsOf(this.task, cell.settings));
      const stored = JSON.stringify(storedAnalysis(analysis, sample.data, sample.timeName ?? "time"));
      const predictions = heldOut && predictionsOf(model, heldOut);
      return {
        output: { labels: labelsOf(analysis.labels), analysis: stored, ...predictions },
        warnings: analysis.warnings,
      };
    }

    // The true partition needs no chain, unless there are rows to predict.
    const models = estimator !== "truth" || heldOut ? await this.modelsOf(cell) : undefined;
    let partition =
      estimator === "truth"
        ? truth && { labels: [...canonical(truth)] }
        : models && withPartition(models, estimator).partition;
    if (!partition)
      throw new RangeError('estimator: truth needs the true strata, and the generator gave no "stratum".');
    if (models && (intervals === "chain" || models.reported.sample.lasting))
      partition = inOrder(models.data, partition);

    const output: Output = {
      labels: labelsOf(partition.labels),
      numbers: models && numbersOf(models, isAnalysis(cell.settings)),
      ...(models && heldOut && predictionsOf(modelOf(models), heldOut)),
    };
    if (inference === "intervals") output.estimates = await this.estimatesOf(cell, partition.labels, models);
    return { output, chosenKernel: kernel === "all" ? models?.reported.settings.kernel : undefined };
  }

  async resultOf(cell: Cell): Promise<Result> {
    const started = performance.now();
    this.borrowed = 0;
    const fit = await this.outputOf(cell);
    const seconds = (performance.now() - started + this.borrowed) / 1000;
    return resultOf(cell, this.task.replicate, this.sample, { ...fit, seconds });
  }
}

export async function runTask(task: Task): Promise<Result[]> {
  const fits = new TaskFits(task, replicateOf(task));
  const results: Result[] = [];
  for (const cell of task.cells) results.push(await fits.resultOf(cell));
  return results;
}
