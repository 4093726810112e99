import type { Analysis } from "../../stratify/analysis.js";
import { finite } from "../../stratify/posterior.js";
import type { Dataset } from "../../survival/dataset.js";

/** Log times, where null stands for an infinite one. */
type StoredTimes = (number | null)[];

/** A full analysis with its data, so that a report can draw it from the store alone. It is plain JSON. */
export interface StoredAnalysis {
  analysis: Analysis;
  data: {
    y: number[];
    event: number[];
    bounds?: Record<"lower" | "upper", StoredTimes>;
    entry?: StoredTimes;
    x: number[];
    covariates: string[];
  };
  timeName: string;
}

export function storedAnalysis(analysis: Analysis, data: Dataset, timeName: string): StoredAnalysis {
  const { y, event, x, covariates } = data;
  const stored = (times: Float64Array): StoredTimes => Array.from(times, finite);
  const bounds = data.bounds && { lower: stored(data.bounds.lower), upper: stored(data.bounds.upper) };
  const entry = data.entry && stored(data.entry);
  return { analysis, data: { y: [...y], event: [...event], bounds, entry, x: [...x], covariates }, timeName };
}

/** The data set that an analysis was made from. */
export function datasetOf({ data: { y, event, bounds, entry, x, covariates } }: StoredAnalysis): Dataset {
  const restored = (times: StoredTimes, infinite: number) => Float64Array.from(times, (time) => time ?? infinite);
  return {
    y: Float64Array.from(y),
    event: Uint8Array.from(event),
    ...(bounds && { bounds: { lower: restored(bounds.lower, -Infinity), upper: restored(bounds.upper, Infinity) } }),
    ...(entry && { entry: restored(entry, -Infinity) }),
    x: Float64Array.from(x),
    covariates,
  };
}
