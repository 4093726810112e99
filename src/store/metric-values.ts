// Each fit's value of a metric, whether that is stored in a column or derived from the fit's estimates and p-values.

import { cached } from "../collections.js";
import { suggest } from "../errors.js";
import { MOST_REPLICATES } from "../study/limits.js";
import { type Derived, derivedName, significanceOf } from "../study/metrics/derived-metrics.js";
import type { EstimateMeasure } from "../study/metrics/estimates.js";
import { findMetric, type MetricName, metricOf } from "../study/metrics/metrics.js";
import type { Definition } from "../study/study.js";
import { listed } from "../text.js";
import { type Db, identifier } from "./database.js";
import { rejects } from "./rejections.js";
import { ESTIMATES, nameLiteral, P_VALUES } from "./sql.js";

/** A column of `fits`, or how a metric is derived. */
export type Source = MetricName | Derived;

export const sourceOf = (study: Definition, metric: MetricName): Source => metricOf(study, metric).derived ?? metric;

/** What one estimate adds to each measure. */
const CONTRIBUTIONS: Record<EstimateMeasure, string> = {
  bias: "estimate - truth",
  mse: "(estimate - truth) * (estimate - truth)",
  coverage: "covered::INTEGER",
  width: "upper - lower",
};

function derivedValues(derived: Derived): string {
  const isMeant = (column: string): string =>
    derived.name === undefined ? "true" : `${column} = ${nameLiteral(derived.name)}`;
  if (derived.measure === "rejection")
    return `SELECT cell, replicate, ${rejects(`'${derived.significance}'::DOUBLE`)} AS value FROM ${P_VALUES} WHERE ${isMeant("name")}`;
  return `SELECT cell, replicate, avg(${CONTRIBUTIONS[derived.measure]}) AS value FROM ${ESTIMATES}
    WHERE truth IS NOT NULL AND ${isMeant("parameter")} GROUP BY cell, replicate`;
}

/** A subquery for the `cell`, `replicate` and `value` of each fit that has one. */
export function valuesQuery(source: Source): string {
  const all =
    typeof source === "string"
      ? `SELECT cell, replicate, fits.${identifier(source)} AS value FROM fits`
      : derivedValues(source);
  return `(SELECT cell, replicate, value::DOUBLE AS value FROM (${all}) WHERE NOT isnan(value))`;
}

/** For each cell that has any, its values by replicate, from 0. A replicate without one leaves a hole. */
export async function valuesByCell(db: Db, source: Source, last = MOST_REPLICATES): Promise<Map<number, number[]>> {
  const rows = await db.all<{ cell: number; replicates: number[]; values: number[] }>(`
    SELECT cell, list(replicate) AS replicates, list(value) AS values FROM ${valuesQuery(source)}
    WHERE replicate <= ${last} GROUP BY cell`);
  const byCell = new Map<number, number[]>();
  for (const { cell, replicates, values } of rows)
    for (const [i, replicate] of replicates.entries()) cached(byCell, cell, () => [])[replicate - 1] = values[i];
  return byCell;
}

/** An estimand with a known truth, or a test, and the cells whose fits have it. */
export interface Scored {
  kind: "estimand" | "test";
  name: string;
  cells: number[];
  /** Whether it is estimated for strata only, and never for the whole population. */
  stratified: boolean;
}

/** Those of all cells, or of some. */
export async function targetsIn(db: Db, among?: { id: number }[]): Promise<Scored[]> {
  const targets = await db.all<Scored>(`
    SELECT 'estimand' AS kind, parameter AS name, list(DISTINCT cell) AS cells, bool_and(stratum IS NOT NULL) AS stratified
    FROM ${ESTIMATES} WHERE truth IS NOT NULL GROUP BY parameter
    UNION ALL SELECT 'test', name, list(DISTINCT cell), false FROM ${P_VALUES} GROUP BY name
    ORDER BY kind, name`);
  if (!among) return targets;
  const ids = new Set(among.map(({ id }) => id));
  return targets
    .map((target) => ({ ...target, cells: target.cells.filter((cell) => ids.has(cell)) }))
    .filter(({ cells }) => cells.length > 0);
}

/** The estimands, or the tests, that a derived metric could be of. */
const candidatesFor = ({ measure }: Pick<Derived, "measure">, targets: Scored[]): Scored[] =>
  targets.filter(({ kind }) => (kind === "test") === (measure === "rejection"));

/** Whether some cell has more than one of these. */
function overlap(targets: Scored[]): boolean {
  const cells = targets.flatMap((target) => target.cells);
  return new Set(cells).size < cells.length;
}

/** Why a derived metric has no value, if the names that the fits have tell. */
export function whyNoValue(derived: Derived, targets: Scored[]): string | undefined {
  const candidates = candidatesFor(derived, targets);
  const names = candidates.map(({ name }) => name);
  const what = derived.measure === "rejection" ? "test" : "estimate with a true value";
  if (names.length === 0) return `No fit gave any ${what}.`;
  if (derived.name !== undefined && !names.includes(derived.name))
    return `No fit's ${what} is called "${derived.name}". ${suggest(derived.name, names)}`;
  if (derived.name === undefined && overlap(candidates))
    return `The fits have ${listed(names)}, so name one, as in ${derivedName({ ...derived, name: names[0] })}.`;
  return undefined;
}

/** What is known of why some sources have no values: in all cells, or in these. */
export async function whyEmpty(db: Db, sources: Source[], cells?: { id: number }[]): Promise<string[]> {
  const derived = sources.filter((source) => typeof source !== "string");
  const targets = derived.length > 0 ? await targetsIn(db, cells) : [];
  return derived.flatMap((source) => whyNoValue(source, targets) ?? []);
}

/** The metrics. One that names no estimand or test, where some of these cells' fits have several, becomes one for each. */
export async function spelledOut(
  db: Db,
  study: Definition,
  metrics: MetricName[],
  cells: { id: number }[],
): Promise<MetricName[]> {
  const unnamed = (metric: MetricName): Derived | undefined => {
    const derived = findMetric(study, metric)?.derived;
    return derived?.name === undefined ? derived : undefined;
  };
  if (!metrics.some(unnamed)) return metrics;
  const present = await targetsIn(db, cells);
  return metrics.flatMap((metric) => {
    const derived = unnamed(metric);
    const candidates = derived ? candidatesFor(derived, present) : [];
    return derived && overlap(candidates) ? candidates.map(({ name }) => derivedName({ ...derived, name })) : [metric];
  });
}

/**
 * The derived metrics to compare or check where a study does not choose: those of the first so many tests, and
 * estimands of the whole population. Under `acrossNames`, cells that each have one test need not call it the same.
 */
export function usualDerived(study: Definition, targets: Scored[], most: number, acrossNames = false): MetricName[] {
  const estimands = targets.filter(({ kind, stratified }) => kind === "estimand" && !stratified).slice(0, most);
  const tests = targets.filter(({ kind }) => kind === "test");
  const testNames =
    acrossNames && tests.length > 1 && !overlap(tests) ? [undefined] : tests.slice(0, most).map(({ name }) => name);
  return [
    ...estimands.flatMap(({ name }) => (["bias", "mse", "coverage"] as const).map((measure) => ({ measure, name }))),
    ...testNames.flatMap((name) =>
      significanceOf(study).map((significance) => ({ measure: "rejection" as const, name, significance })),
    ),
  ].map(derivedName);
}
