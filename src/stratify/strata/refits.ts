import { locationOf } from "../../mixture/base-measure.js";
import { extent } from "../../numeric/summaries.js";
import { blocksOf } from "../../partition/draws.js";
import { type Dataset, subset } from "../../survival/dataset.js";
import { type AnalysisSettings, refitPlan } from "../plan.js";
import type { OnShare, Threads } from "../threads.js";
import { job, type StratumPosterior } from "./refit.js";

/** The posterior of the block whose rows have this `label`. */
export interface StratumInference extends StratumPosterior {
  label: number;
}

export interface InferenceOptions {
  /** The probability of the intervals and bands. */
  level: number;
  /** Whether to compute the baseline survival curves, which can cost more than the refit. */
  curves: boolean;
}

/** How many strata get a baseline survival curve. */
export const MOST_CURVES = 30;

/** At most so many of the largest strata, in their own order. */
export function largest<T>(strata: readonly T[], most: number, size: (stratum: T) => number): T[] {
  const kept = new Set(strata.toSorted((a, b) => size(b) - size(a)).slice(0, most));
  return strata.filter((stratum) => kept.has(stratum));
}

/**
 * Refits the mixture to each block of two rows or more, by rising label. The intervals take the partition as known, and
 * a block's seed does not depend on its label.
 */
export async function refitStrata(
  data: Dataset,
  labels: ArrayLike<number>,
  settings: AnalysisSettings,
  { level, curves }: InferenceOptions,
  threads: Threads,
  onShare?: OnShare,
): Promise<StratumInference[]> {
  const wholeLocation = locationOf(data, settings);
  const blocks = blocksOf(labels)
    .filter((rows) => rows.length > 1)
    .sort((a, b) => labels[a[0]] - labels[b[0]]);
  const drawn = curves ? largest(blocks, MOST_CURVES, (rows) => rows.length) : [];
  const tasks = blocks.map((rows) => ({
    data: subset(data, rows),
    settings: refitPlan(settings),
    seed: `${settings.seed}/stratum of row ${rows[0] + 1}`,
    level,
    wholeLocation,
    span: drawn.includes(rows) ? extent(data.y) : undefined,
  }));
  const posteriors = await threads.run(job, tasks, onShare);
  return posteriors.map((posterior, j) => ({ label: labels[blocks[j][0]], ...posterior }));
}
