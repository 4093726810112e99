import { availableParallelism } from "node:os";
import { InputError } from "../errors.js";
import { type ArrayOptions, type IntervalData, type SurvivalData, toDataset } from "../input/arrays.js";
import { rankByLpml } from "../mixture/best-kernel.js";
import { checkOptions, checkRelevance, type StratifyOptions, withFitDefaults } from "../settings/options.js";
import type { Dataset } from "../survival/dataset.js";
import { type KernelName, kernelNames } from "../survival/kernels.js";
import type { Resolution } from "../survival/resolution.js";
import { counted } from "../text.js";
import type { Analysis } from "./analysis.js";
import { MODEL_FORMAT, type Model } from "./models/model.js";
import { plan } from "./plan.js";
import { inParts, longerBy, type OnProgress, secondsSince } from "./progress.js";
import { analyse, type Hooks } from "./run-analysis.js";
import type { Verdict } from "./verdict/verdict.js";

/** The options of `stratify`. `kernel: "all"` fits every kernel; `workers` defaults to the number of cores. */
export type FitOptions = StratifyOptions & Hooks;

/** One kernel's place in a comparison. */
export interface KernelScore {
  kernel: KernelName;
  scores: Analysis["scores"];
  strata: number;
  singletons: number;
  warnings: string[];
}

/** An analysis, with the model that `predict` takes. */
export interface Stratification extends Analysis {
  verdict: Verdict;
  model: Model;
  /** With `kernel: "all"`, the ranking that this analysis won. */
  ranking: KernelScore[] | null;
  /** If rows censored at time zero were left out, the index in the given arrays of each row of `labels`. */
  used?: number[];
}

/** The analyses' scores, from the highest marginal LPML to the lowest. */
function rankKernels(analyses: readonly Analysis[]): KernelScore[] {
  return rankByLpml(analyses, ({ scores }) => scores.marginal.lpml).map(
    ({ settings, scores, strata, singletons, warnings }) => ({
      kernel: settings.kernel as KernelName,
      scores,
      strata: strata.length,
      singletons,
      warnings,
    }),
  );
}

/** Marks the result of an interrupted fit wherever it may be read. An earlier release would miss the mark on its model. */
function asProvisional(result: Stratification): Stratification {
  const { chains, iterations } = result.settings;
  const lack = result.provisional
    ? `when the reported model had ${counted(chains, "chain")} of ${counted(iterations, "sweep")}`
    : "before every kernel had been fitted";
  const warning = `These results are provisional: the fit was interrupted ${lack}. A whole run may give other strata. Do not publish them.`;
  const model: Model = { ...result.model, format: MODEL_FORMAT, provisional: true };
  return { provisional: true, ...result, model, warnings: [warning, ...result.warnings] };
}

/** Throws InputError for an option that is wrong or has no effect. Returns the notes on defaults that the data change. */
export function checkFit(data: Dataset, options: FitOptions): string[] {
  const { workers: _workers, onProgress: _onProgress, signal: _signal, optionName = String, ...settings } = options;
  const given = checkOptions(settings, optionName);
  if (given.kernel === "all" && withFitDefaults(given).choose !== "model")
    throw new InputError(
      `${optionName("kernel")} all does not go with a model that the verdict chooses. Use ${optionName("kernel")} mixed.`,
    );
  checkRelevance(given, data, optionName);
  return plan({ ...given, kernel: undefined }, data.y.length, optionName).notes;
}

/** The resolution that some options ask for, themselves or through their preset. Rows at time zero need it when they are read. */
export function resolutionOf({ preset, resolution, optionName }: FitOptions): Resolution {
  return withFitDefaults(checkOptions({ preset, resolution }, optionName)).resolution ?? "none";
}

/**
 * `stratify` for a data set that is already checked.
 *
 * @example
 * const table = await readSurvivalTable("trial.csv", { time: "months", event: "died", covariates: ["age"] });
 * const result = await stratifyDataset(table.data, { preset: "robust" });
 */
export async function stratifyDataset(data: Dataset, options: FitOptions = {}): Promise<Stratification> {
  checkFit(data, options);
  const { kernel, workers = availableParallelism(), onProgress, signal, optionName, ...settings } = options;
  const kernels = kernel === "all" ? kernelNames : [kernel];
  const part = inParts(onProgress);
  const analyses: Omit<Stratification, "ranking">[] = [];
  for (const [i, name] of kernels.entries()) {
    if (i > 0 && signal?.aborted) break;
    const started = performance.now();
    const report: OnProgress = (share, stage, isOpenEnded, { left, verdict } = {}) => {
      // Each later kernel is taken to need as long as this one.
      const later = left ? (kernels.length - 1 - i) * (secondsSince(started) + left.seconds) : 0;
      const outlook = { left: longerBy(later, left), verdict };
      part(i / kernels.length, (i + 1) / kernels.length)(
        share,
        kernel === "all" ? `${name}: ${stage}` : stage,
        isOpenEnded,
        outlook,
      );
    };
    const hooks = { workers, signal, optionName, onProgress: report };
    const analysis = await analyse(data, { ...settings, kernel: name }, hooks, analyses[0]?.verdict);
    // An interrupted kernel cannot be ranked against whole ones.
    if (i === 0 || !analysis.provisional) analyses.push(analysis);
  }
  const ranking = analyses.length > 1 ? rankKernels(analyses) : null;
  const best = { ...analyses[ranking ? kernelNames.indexOf(ranking[0].kernel) : 0], ranking };
  return best.provisional || analyses.length < kernels.length ? asProvisional(best) : best;
}

/**
 * Says whether survival data have strata, finds them, and fits each. Rejects with InputError before any sampling.
 *
 * @example
 * const { verdict, strata, model } = await stratify({ time, event, covariates: { age } }, { preset: "robust" });
 */
export async function stratify(
  data: SurvivalData | IntervalData,
  { rounded, ...options }: FitOptions & Pick<ArrayOptions, "rounded"> = {},
): Promise<Stratification> {
  const {
    used,
    notes = [],
    warnings = [],
    ...dataset
  } = toDataset(data, { resolution: resolutionOf(options), rounded });
  const result = await stratifyDataset({ ...dataset, ...(rounded && { rounded }) }, options);
  return {
    ...result,
    notes: [...new Set([...notes, ...result.notes])],
    warnings: [...warnings, ...result.warnings],
    ...(used && { used }),
  };
}
