// A study's metrics: the built-in ones, the study's own, and the time. Each version of one has its own stored column.

import { suggest } from "../../errors.js";
import { holdsOut } from "../../settings/data.js";
import type { Settings } from "../../settings/table.js";
import { hashOf } from "../identity.js";
import { type BuiltInMetric, builtInMetrics, type FitRecord } from "./built-in-metrics.js";
import {
  type Derived,
  derivedMeasures,
  derivedValue,
  derivedWords,
  parseDerived,
  splitMeasure,
} from "./derived-metrics.js";
import { isPerformanceMeasure } from "./performance-measures.js";

/** A metric's column in the views, or the name of a derived one. */
export type MetricName = string;

/** Values by metric. Null where a fit does not have one. */
export type ValuesByMetric = Record<MetricName, number | null>;

/** How one of a study's metrics is shown and stored. */
export interface StudyMetric extends Pick<BuiltInMetric, "title" | "digits" | "integer"> {
  name: MetricName;
  /** What it is, in one sentence. */
  meaning?: string;
  /** The column of `results` that holds this version of it. */
  column: string;
  /** Whether the study declares it. */
  own?: true;
  /** How it is derived, if it is. Its column then exists only while it has a target SE. */
  derived?: Derived;
}

/** The name under which a derived metric with a target SE is stored, so that a run can follow it fit by fit. */
export const TARGET_METRIC = "target_metric";

type HasMetrics = { metrics?: StudyMetric[]; significance?: number[] };

/** The names of the built-in metrics that are computed from a fit's output. */
export const metricNames = Object.keys(builtInMetrics);

const builtIn = metricNames.map((name): StudyMetric => {
  const { title, meaning, digits, integer, version = 1 } = builtInMetrics[name];
  return { name, title, meaning, digits, integer, column: version === 1 ? name : `${name}@${version}` };
});

/** It is recorded rather than computed, and is the one metric that differs from run to run. */
const time: StudyMetric = {
  name: "seconds",
  title: "Seconds",
  meaning: "The time that the method itself took.",
  digits: 3,
  column: "seconds",
};

/** The metrics of every fit in a store of format 1. */
export const FORMAT_1_METRICS = [
  "rand",
  "adjusted_rand",
  "clusters",
  "strata",
  "oracle_rand",
  "censored_share",
  "vi",
  "rand_shortfall",
  "invents_strata",
  "unmatched_true",
  "unmatched_estimated",
  "chain_clusters",
  "ess",
];

const inFormat1 = [
  ...builtIn.filter(({ name }) => FORMAT_1_METRICS.includes(name)).map((one) => ({ ...one, column: one.name })),
  time,
];

/** Every metric of a study that declares these of its own, in the order of the views' columns. */
export const withBuiltIn = (own: StudyMetric[]): StudyMetric[] => [...builtIn, ...own, time];

/** A study's metrics. Those of a stored study are the ones that it had when it was last run. */
export const metricsOf = (study: HasMetrics): StudyMetric[] => study.metrics ?? inFormat1;

/** Those that are computed from a fit's output: all but the time. */
export const computedMetricsOf = (study: HasMetrics): StudyMetric[] =>
  metricsOf(study).filter(({ column }) => column !== time.column);

export const metricNamesOf = (study: HasMetrics): MetricName[] => metricsOf(study).map(({ name }) => name);

/** The metric of this name, if there is one. A study's own comes before a derived one. */
export function findMetric(study: HasMetrics, name: MetricName): StudyMetric | undefined {
  const stored = metricsOf(study).find((candidate) => candidate.name === name);
  const derived = stored ? undefined : parseDerived(name, study);
  return derived ? { name, ...derivedWords(derived), digits: 3, column: `own@${hashOf(derived)}`, derived } : stored;
}

/** The complaint about a name that is no metric's. */
export function noSuchMetric(study: HasMetrics, name: string): string {
  const opening = `there is no metric "${name}".`;
  if (/^(power|size|reject|type)/i.test(name))
    return `${opening} The rate at which a test rejects is rejection, or rejection:TEST@LEVEL with a level between 0 and 1.`;
  if (isPerformanceMeasure(splitMeasure(name).measure))
    return `${opening} That measure is no mean over fits, as bias, mse, coverage and width are. The view "coverage" has it.`;
  return `${opening} ${suggest(name, [...new Set([...metricNamesOf(study), ...derivedMeasures])])}`;
}

export function metricOf(study: HasMetrics, name: MetricName): StudyMetric {
  const metric = findMetric(study, name);
  if (!metric) throw new RangeError(`The study has no metric "${name}".`);
  return metric;
}

/** The metrics to show and to check where a study does not choose. Its fits need not have them all. */
export function leadingMetrics(study: HasMetrics & { cells: readonly { settings: Settings }[] }): MetricName[] {
  const predicts = study.cells.some(({ settings }) => holdsOut(settings));
  const ofHeldOut = ["c_index", "brier_skill", "log_score", "held_out_rand", "held_out_accuracy"];
  const usual = ["rand", "adjusted_rand", "clusters", ...(predicts ? ofHeldOut : [])];
  return metricsOf(study)
    .filter(({ name, own, derived }) => (own && !derived) || usual.includes(name))
    .map(({ name }) => name);
}

/** Some metrics of one fit. */
export interface MetricValues {
  metrics: ValuesByMetric;
  /** The stored column of each metric whose column is not its name. */
  columns?: Record<MetricName, string>;
}

/** From pairs of a metric and its value. A value that is not a finite number becomes null. */
export function metricValuesOf(values: [StudyMetric, number | null | undefined][]): Required<MetricValues> {
  const scores: Required<MetricValues> = { metrics: {}, columns: {} };
  for (const [{ name, column }, value] of values) {
    scores.metrics[name] = value != null && Number.isFinite(value) ? value : null;
    if (column !== name) scores.columns[name] = column;
  }
  return scores;
}

/** A fit's value of a metric that needs no declaration: a built-in or a derived one. */
export const metricValue = ({ name, derived }: StudyMetric, record: FitRecord): number | null | undefined =>
  derived ? derivedValue(derived, record) : builtInMetrics[name].of(record);

const BUILT_IN = Object.entries(builtInMetrics);
const NO_VALUES: ValuesByMetric = Object.fromEntries(metricNames.map((name) => [name, null]));
const { columns } = metricValuesOf(builtIn.map((metric) => [metric, null]));

/** A fit's built-in metrics. Most need a part of the output that it lacks, and say so at once. Only the others are written. */
export function measure(record: FitRecord): Required<MetricValues> {
  const metrics = { ...NO_VALUES };
  for (const [name, metric] of BUILT_IN) {
    const value = metric.of(record);
    if (value != null && Number.isFinite(value)) metrics[name] = value;
  }
  return { metrics, columns };
}
