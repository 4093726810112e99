// The library. docs/library.md shows it in use.

export { writeReport } from "./cli/write-report.js";
export { InputError, StorageError } from "./errors.js";
export { type ArrayOptions, type IntervalData, type SurvivalData, toDataset } from "./input/arrays.js";
export type { Coding } from "./input/coding.js";
export { type NewRowOptions, type NewRows, readNewRows } from "./input/new-rows.js";
export { readSurvivalTable, type SurvivalTable, type TableOptions } from "./input/survival-table.js";
export { adjustedRandIndex, randIndex, variationOfInformation } from "./partition/agreement.js";
export { type WriteFitOptions, writeFit } from "./report/fit/write.js";
export type { RunOptions, Tally } from "./run/run-options.js";
export { runStudy } from "./run/run-study.js";
export type {
  Competitor,
  CompetitorData,
  GeneratedData,
  GeneratorFunction,
  MethodFunction,
  MethodOutput,
  MetricFunction,
  MetricInput,
} from "./run/user-functions.js";
export type { Analysis, Stratum } from "./stratify/analysis.js";
export type { VerdictKind } from "./stratify/models/family.js";
export type { Model } from "./stratify/models/model.js";
export { loadFit, type SavedFit } from "./stratify/models/saved-fit.js";
export type { Predicted, Prediction, PredictOptions } from "./stratify/predict/predict.js";
export { type NewData, predict } from "./stratify/predict/predict-arrays.js";
export { type PredictedTable, type PredictTableOptions, predictTable } from "./stratify/predict/predict-table.js";
export type { Outlook } from "./stratify/progress.js";
export {
  type FitOptions,
  type KernelScore,
  type Stratification,
  stratify,
  stratifyDataset,
} from "./stratify/stratify.js";
export type { Gain } from "./stratify/verdict/rule.js";
export type { Rung, Verdict } from "./stratify/verdict/verdict.js";
export { loadStudy } from "./study/file/load.js";
export { selectCells } from "./study/grid/selection.js";
export { ENGINE_VERSION } from "./study/identity.js";
export type { Study } from "./study/study.js";
export type { Dataset } from "./survival/dataset.js";
export { type Direction, findResolution, type Resolution } from "./survival/resolution.js";
