// The types of the functions that users write, and the arguments that those get. docs/own-code.md explains them.

import type { Column, Columns } from "../study/data/columns.js";
import { covariatesOf, type Outcomes, outcomesOf } from "../study/data/data-table.js";
import type { HeldOut, Replicate } from "../study/data/replicate.js";
import type { Predictions } from "../study/fitting/output.js";
import type { FitRecord } from "../study/metrics/built-in-metrics.js";
import type { ScoredEstimate } from "../study/metrics/estimates.js";
import type { UserParameters } from "../study/study.js";
import type { Label } from "./answers/fields.js";
import { ofOneType } from "./answers/fields.js";

type Awaitable<T> = T | Promise<T>;

/** What is known of some rows besides their outcomes. Covariates are numbers, unless a generator of yours gives others. */
interface Traits<Covariate> {
  covariates: Record<string, Covariate[]>;
  /** The time from which each row was at risk, if the generator gives one. */
  entry?: number[];
  /** The generator's further columns. A missing number is NaN, and any other missing value is null. */
  table?: Columns;
}

/** Some rows of data. */
export interface Rows<Covariate = number> extends Outcomes, Traits<Covariate> {}

/** The rows to predict. Their outcomes are there only for a method that has `heldOutOutcomes: true`. */
export interface HeldOutRows<Covariate = number> extends Partial<Outcomes>, Traits<Covariate> {
  n: number;
  /** The times at which to predict survival. */
  times: number[];
}

/** What a method gets. */
export interface CompetitorData<Covariate = number> extends Rows<Covariate> {
  heldOut?: HeldOutRows<Covariate>;
}

/** One of a method's estimates. `stratum` is one of its own labels. */
export interface MethodEstimate {
  estimate: number;
  se?: number;
  lower?: number;
  upper?: number;
  /** With `se`, the degrees of freedom of a t interval. */
  df?: number;
  /** The p-value of a test that goes by the estimate's name. */
  p?: number | null;
  stratum?: Label;
}

/** What a method may return instead of labels alone. Every field is optional. */
export interface MethodOutput {
  labels?: ArrayLike<Label>;
  /** Each held-out row's group. */
  heldOutLabels?: ArrayLike<Label>;
  /** For each row, its probability of being in each class. */
  probabilities?: ArrayLike<number>[];
  estimates?: Record<string, number | MethodEstimate> | (MethodEstimate & { name: string })[];
  /** P-values by name. Null or NaN is a missing one. */
  tests?: Record<string, number | null>;
  /** For each held-out row, its probability of surviving beyond each of `heldOut.times`. */
  survival?: ArrayLike<number>[];
  /** For each held-out row, a number that is higher for those expected to fail sooner. */
  risk?: ArrayLike<number>;
  /** For each held-out row, the log density of its time, or the log probability of what is known of it. */
  logLikelihood?: ArrayLike<number>;
  numbers?: Record<string, number>;
}

/** A method that needs no parameters and gives a label for each row. */
export type Competitor = (data: CompetitorData, seed: number) => Awaitable<ArrayLike<Label>>;

/**
 * A method module's default export.
 *
 * @example
 * const split: MethodFunction<{ cut: number }> = ({ time }, _seed, { cut }) => time.map((t) => (t > cut ? 2 : 1));
 */
export type MethodFunction<Given = UserParameters, Covariate = number> = (
  data: CompetitorData<Covariate>,
  seed: number,
  parameters: Given,
) => Awaitable<ArrayLike<Label> | MethodOutput>;

/** What a generator returns. It gives `time`, or else `lower` and `upper`. Without `event`, every row has its event. */
export interface GeneratedData extends Partial<Record<keyof Outcomes, ArrayLike<number>>> {
  /** The time from which each row was at risk. */
  entry?: ArrayLike<number>;
  covariates?: Record<string, ArrayLike<Column[number]>>;
  /** Any further columns, which methods get as `data.table`. */
  table?: Record<string, ArrayLike<Column[number]>>;
  /** Each row's true stratum. */
  stratum?: ArrayLike<Label>;
  /** True values: one for the population, or one for each of the strata 1, 2, …. */
  estimands?: Record<string, number | number[]>;
}

/** A generator module's default export. */
export type GeneratorFunction<Given = UserParameters> = (
  n: number,
  seed: number,
  parameters: Given,
) => Awaitable<GeneratedData>;

/** What a metric gets. A field is absent where the data or the fit do not have it. */
export interface MetricInput<Covariate = number> extends Predictions {
  data: Rows<Covariate>;
  /** The true strata and the estimated ones, under the names that the generator and the method gave them. */
  truth?: Label[];
  labels?: Label[];
  probabilities?: number[][];
  estimates: ScoredEstimate[];
  estimands: Record<string, number | number[]>;
  tests: Record<string, number | null>;
  numbers: Record<string, number | null>;
  texts?: Record<string, string>;
  heldOut?: Rows<Covariate> & HeldOutRows<Covariate> & { truth?: Label[]; labels?: Label[] };
  warnings: string[];
  /** The cell's parameters, of both the generator and the method. */
  parameters: UserParameters;
}

/** A metric module's default export. It returns null for a fit that has no value. */
export type MetricFunction = (input: MetricInput) => Awaitable<number | boolean | null>;

type SomeRows = Pick<Replicate, "data" | "further">;

/** A value on its way to users' code, while its arrays may still be typed ones. */
type Sent<Value> = Value extends (infer Item)[] ? ArrayLike<Item> : { [Field in keyof Value]: Sent<Value[Field]> };

function rowsOf(rows: SomeRows): Sent<Rows<Column[number]>> {
  const { entry, table } = rows.further ?? {};
  const { time, event, lower, upper } = outcomesOf(rows);
  return { time, event, lower, upper, entry, covariates: covariatesOf(rows), table };
}

/** Held-out rows without their outcomes, and so without the columns that repeat their status. */
function heldOutRows(rows: HeldOut): Sent<HeldOutRows<Column[number]>> {
  const { entry, table, statusNames = [] } = rows.further ?? {};
  const shown = table && Object.fromEntries(Object.entries(table).filter(([name]) => !statusNames.includes(name)));
  return { n: rows.data.y.length, entry, covariates: covariatesOf(rows), table: shown, times: rows.times };
}

/** A replicate as a method sees it: without the truth, and without the held-out outcomes unless it asks for them. */
export function methodInput(sample: Replicate, seesOutcomes: boolean): Sent<CompetitorData<Column[number]>> {
  const { heldOut } = sample;
  if (!heldOut) return rowsOf(sample);
  return { ...rowsOf(sample), heldOut: { ...heldOutRows(heldOut), ...(seesOutcomes && rowsOf(heldOut)) } };
}

export function metricInput(record: FitRecord, parameters: UserParameters): Sent<MetricInput<Column[number]>> {
  const { output, heldOut, estimates, warnings } = record;
  const [stratumNames, blockNames] = [record.stratumNames, output.blockNames].map((names) => names && ofOneType(names));
  const { labels, heldOutLabels, texts, probabilities, survival, risk, logLikelihood, numbers = {} } = output;
  const named = (truth?: Int32Array): Label[] | undefined =>
    truth && Array.from(truth, (j) => stratumNames?.[j] ?? j + 1);

  const estimands = new Map<string, number | number[]>();
  for (const { name, stratum, value } of record.estimands ?? [])
    estimands.set(name, stratum === undefined ? value : [estimands.get(name) ?? [], value].flat());

  return {
    data: rowsOf(record),
    truth: named(record.truth),
    labels: labels?.map((block) => blockNames?.[block - 1] ?? block),
    probabilities,
    estimates,
    estimands: Object.fromEntries(estimands),
    tests: Object.fromEntries(record.tests.map(({ name, p }) => [name, p])),
    numbers,
    texts,
    heldOut: heldOut && {
      ...heldOutRows(heldOut),
      ...rowsOf(heldOut),
      truth: named(heldOut.truth),
      labels: heldOutLabels,
    },
    survival,
    risk,
    logLikelihood,
    warnings,
    parameters,
  };
}
