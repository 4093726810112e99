import type { Replicate } from "../data/replicate.js";
import { hashOf } from "../identity.js";
import { fitRecordOf } from "../metrics/built-in-metrics.js";
import type { ScoredEstimate } from "../metrics/estimates.js";
import { type MetricValues, measure } from "../metrics/metrics.js";
import type { Cell } from "../study.js";
import type { Fit, Output, Test } from "./output.js";

/** One finished fit. */
export interface Result extends MetricValues, Omit<Fit, "output">, Pick<Output, "numbers" | "analysis"> {
  key: string;
  replicate: number;
  /** Each row's block, from 1. Empty for a method that gives no labels. */
  labels: number[];
  /** The estimates, beside their true values. */
  estimates?: ScoredEstimate[];
  tests?: Test[];
  /** The rest of the fit's output, if there is more. */
  output?: Omit<Output, "labels" | "numbers" | "analysis">;
  /** A hash of the fit's output, and of no metric. */
  digest: string;
}

/** What a metric needs of a result, and so what is read back from the store to fill one in. */
export type StoredOutput = Pick<Result, "key" | "replicate" | "digest" | "labels" | "numbers" | "output" | "warnings">;

/** A method's output counts to so many digits in its digest, since R's and Python's last ones vary with the machine. */
const DIGEST_DIGITS = 7;

/** The parts of an output that a result holds by themselves. */
const OWN_PARTS = ["labels", "numbers", "analysis"];

/** Gives a fit its digest and its built-in metrics. */
export function resultOf(cell: Cell, replicate: number, sample: Replicate, fit: Fit): Result {
  // This runs for every fit, and a loop is several times quicker than spreading an object.
  const whole: Record<string, unknown> = { dataHash: sample.hash };
  let rest: typeof whole | undefined = sample.hash === undefined ? undefined : { dataHash: sample.hash };
  for (const name in fit.output) {
    const part = fit.output[name as keyof Output];
    if (part === undefined) continue;
    whole[name] = part;
    if (OWN_PARTS.includes(name)) continue;
    rest ??= {};
    rest[name] = part;
  }
  const record = fitRecordOf(sample, fit);
  const { metrics, columns } = measure(record);
  return {
    key: cell.key,
    replicate,
    metrics,
    columns,
    labels: fit.output.labels ?? [],
    estimates: fit.output.estimates && record.estimates,
    tests: record.tests.length > 0 ? record.tests : undefined,
    numbers: fit.output.numbers,
    analysis: fit.output.analysis,
    output: rest,
    digest: hashOf(whole, cell.identity.method ? DIGEST_DIGITS : undefined),
    seconds: fit.seconds,
    warnings: fit.warnings,
    chosenKernel: fit.chosenKernel,
  };
}

/** The fit that a result was made from, without its analysis. */
export function fitOf({ labels, numbers, output, warnings }: StoredOutput): Omit<Fit, "seconds"> {
  return { output: { ...output, labels: labels.length > 0 ? labels : undefined, numbers }, warnings };
}
