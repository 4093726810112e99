// A finished fit as a row of `results`. The journal holds these, so that the store takes its lines as they are.
import type { Result, StoredOutput } from "../study/fitting/result.js";
import type { MetricValues } from "../study/metrics/metrics.js";
import { toStoredJson } from "../table/json.js";

/** What is kept of a fit's output. A part that it lacks is absent, or null when read from the store. */
export interface OutputRow extends Pick<Result, "key" | "replicate" | "digest"> {
  labels?: number[] | null;
  numbers?: { name: string; value: number | null }[] | null;
  output?: string | null;
  warnings?: string[] | null;
}

/** The metrics of one fit, by their columns. */
export interface StoredValues {
  /** The columns that have been computed, with spaces between them. */
  measured: string;
  /** Those of them that have a value. */
  values: Record<string, number>;
}

export type ResultRow = ReturnType<typeof rowOf>;

/** One fit after another has the same columns, and they then share one text of them. */
let latest = { columns: [""], measured: "" };

export function storedValuesOf({ metrics, columns: renamed }: MetricValues): StoredValues {
  const columns: string[] = [];
  const values: Record<string, number> = {};
  for (const name in metrics) {
    const column = renamed?.[name] ?? name;
    const value = metrics[name];
    columns.push(column);
    if (value !== null) values[column] = value;
  }
  if (columns.length !== latest.columns.length || columns.some((column, i) => column !== latest.columns[i]))
    latest = { columns, measured: [...new Set(columns)].join(" ") };
  return { measured: latest.measured, values };
}

export function rowOf(result: Result) {
  const { measured, values } = storedValuesOf(result);
  return {
    key: result.key,
    replicate: result.replicate,
    digest: result.digest,
    seconds: result.seconds,
    labels: result.labels.length > 0 ? result.labels : undefined,
    estimates: result.estimates,
    tests: result.tests,
    analysis: result.analysis,
    output: result.output && toStoredJson(result.output),
    numbers: result.numbers && Object.entries(result.numbers).map(([name, value]) => ({ name, value })),
    warnings: result.warnings,
    chosen_kernel: result.chosenKernel,
    measured,
    values,
  };
}

export function outputOf({ key, replicate, digest, labels, numbers, output, warnings }: OutputRow): StoredOutput {
  return {
    key,
    replicate,
    digest,
    labels: labels ?? [],
    numbers: numbers ? Object.fromEntries(numbers.map(({ name, value }) => [name, value])) : undefined,
    output: output ? JSON.parse(output) : undefined,
    warnings: warnings ?? undefined,
  };
}
