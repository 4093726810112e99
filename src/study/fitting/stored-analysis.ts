import type { Analysis } from "../../stratify/analysis.js";
import { finite } from "../../stratify/posterior.js";
import type { Dataset } from "../../survival/dataset.js";

export type StoredAnalysis = ReturnType<typeof storedAnalysis>;

/** A full analysis with its data, so that a report can draw it from the store alone. As plain JSON, it has null for infinity. */
export function storedAnalysis(analysis: Analysis, data: Dataset, timeName: string) {
  const { y, event, x, covariates } = data;
  const stored = (times: Float64Array) => Array.from(times, finite);
  const bounds = data.bounds && { lower: stored(data.bounds.lower), upper: stored(data.bounds.upper) };
  const entry = data.entry && stored(data.entry);
  return { analysis, data: { y: [...y], event: [...event], bounds, entry, x: [...x], covariates }, timeName };
}

/** The data set that an analysis was made from. */
export function datasetOf({ data: { y, event, bounds, entry, x, covariates } }: StoredAnalysis): Dataset {
  const restored = (times: (number | null)[], infinite: number) => Float64Array.from(times, (time) => time ?? infinite);
  return {
    y: Float64Array.from(y),
    event: Uint8Array.from(event),
    ...(bounds && { bounds: { lower: restored(bounds.lower, -Infinity), upper: restored(bounds.upper, Infinity) } }),
    ...(entry && { entry: restored(entry, -Infinity) }),
    x: Float64Array.from(x),
    covariates,
  };
}
