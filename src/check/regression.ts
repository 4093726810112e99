import { mean, variance } from "../numeric/summaries.js";
import type { MetricName } from "../study/metrics/metrics.js";
import { counted, fixed, ranges } from "../text.js";
import { ABSENT, type Baseline, type BaselineCell, digestsOf, FAILED, valuesOf } from "./baseline.js";
import type { Finding } from "./finding.js";
import { differs } from "./paired-test.js";

/** The chance that a sound new engine fails the check, over all cells and metrics. */
export const FALSE_ALARM_RATE = 0.01;

/** Across engines, whether a fit failed is tested like a metric. No metric's name has a space. */
const FAILURE_RATE = "failure rate";

type Pair = [before: BaselineCell, after: BaselineCell];

/** The present numbers beside their baseline, with the metrics that both keep. */
type Sides = { baseline: Baseline; present: Baseline; partial: boolean; metrics: MetricName[] };

const finding = (name: string, problems: string[]): Finding => ({
  kind: "baseline",
  name,
  status: problems.length > 0 ? "fail" : "pass",
  detail: problems.join("; "),
});

function seriesOf(cell: BaselineCell, metric: MetricName): (number | null)[] {
  return metric === FAILURE_RATE ? digestsOf(cell).map((digest) => Number(digest === FAILED)) : valuesOf(cell, metric);
}

/** A value that can be squared and summed without overflow. */
const tamed = (value: number): number => Math.max(-1e100, Math.min(1e100, value));

/** A metric's values in the replicates that both sides have, each averaged over the given cells. */
function pairedValues(pairs: Pair[], metric: MetricName): [number[], number[]] {
  const byReplicate: [number, number][][] = [];
  for (const [before, after] of pairs) {
    const olds = seriesOf(before, metric);
    for (const [i, value] of seriesOf(after, metric).entries()) {
      const old = olds[i];
      if (value === null || old == null) continue;
      byReplicate[i] ??= [];
      byReplicate[i].push([tamed(old), tamed(value)]);
    }
  }
  const side = (j: number): number[] =>
    byReplicate.filter(Boolean).map((values) => mean(values.map((pair) => pair[j])));
  return [side(0), side(1)];
}

function movement(metric: MetricName, before: number[], after: number[]): string {
  const se = Math.sqrt(variance(after.map((value, i) => value - before[i])) / after.length);
  const shown = (value: number): string | null => (Math.abs(value) >= 1e9 ? value.toExponential(2) : fixed(value, 4));
  return `${metric} ${shown(mean(before))} → ${shown(mean(after))} (SE of the change ${shown(se) ?? "unknown"})`;
}

/** The metrics that cannot be compared, because the baseline is older than they are. */
export function metricsNotIn(baseline: Baseline, present: Baseline): MetricName[] {
  return Object.keys(present.versions).filter((metric) => !Object.hasOwn(baseline.versions, metric));
}

/** What is known to have been edited since the baseline: in a cell, or among these metrics. */
function edits([before, after]: Pair, { baseline, present }: Sides, metrics: MetricName[]): string[] {
  const inputs = Object.entries(after.inputs ?? {}).filter(([name, hash]) => hash !== (before.inputs?.[name] ?? hash));
  return [
    ...inputs.map(([name]) => `${name} was edited`),
    ...metrics
      .filter((name) => baseline.versions[name] !== present.versions[name])
      .map((name) => `metric ${name} was edited`),
    ...((baseline.seed ?? present.seed) === present.seed ? [] : ["the seed was changed"]),
  ];
}

/** How a cell differs, when it should be equal. */
function unequal(pair: Pair, sides: Sides): string[] {
  const [before, after] = pair;
  const [old, now] = pair.map(digestsOf);
  const problems: string[] = [];
  if (!sides.partial && old.length !== now.length)
    problems.push(`the baseline has ${counted(old.length, "replicate")}, and the study ${now.length}`);

  const common = [...now.keys()].filter((i) => i < old.length);
  const series = sides.metrics.map((metric) => ({
    metric,
    was: seriesOf(before, metric),
    is: seriesOf(after, metric),
  }));
  const differsAt = ({ was, is }: (typeof series)[number], i: number): boolean => (was[i] ?? null) !== (is[i] ?? null);
  const changed = common.filter((i) => old[i] !== now[i] || series.some((one) => differsAt(one, i)));
  if (changed.length === 0) return problems;

  const moved = series.filter((one) => changed.some((i) => differsAt(one, i))).map(({ metric }) => metric);
  const edited = edits(pair, sides, moved);
  const cause = edited.length > 0 ? `because ${edited.join(" and ")}` : "though the engine's version did not";
  problems.push(`${counted(changed.length, "fit")} changed ${cause}`);
  for (const metric of moved) {
    const [was, is] = pairedValues([pair], metric);
    if (was.some((value, i) => value !== is[i])) problems.push(movement(metric, was, is));
  }
  return problems;
}

/** The metrics that have moved by more than Monte Carlo error, at the level `alpha`. */
function beyondError(pairs: Pair[], metrics: MetricName[], alpha: number): string[] {
  return metrics.flatMap((metric) => {
    const [before, after] = pairedValues(pairs, metric);
    if (before.length === 1 && before[0] !== after[0])
      return [`${metric} ${before[0]} → ${after[0]}, and one replicate gives no Monte Carlo error`];
    return before.length > 1 && differs(before, after, alpha) ? [movement(metric, before, after)] : [];
  });
}

/**
 * Compares numbers with their baseline: exactly under one engine, else within Monte Carlo error. Half of the false-alarm
 * rate is split among the cells, and half goes to their average, which shows a small shift that they all share.
 * A `partial` check leaves out cells or replicates on purpose.
 */
export function compareWithBaseline(baseline: Baseline, present: Baseline, partial: boolean): Finding[] {
  const sameEngine = baseline.engine === present.engine;
  const metrics = Object.keys(present.versions).filter((metric) => Object.hasOwn(baseline.versions, metric));
  const hasFailures = [...baseline.cells, ...present.cells].some(({ digests }) => digests.includes(FAILED));
  if (hasFailures) metrics.push(FAILURE_RATE);
  const sides = { baseline, present, partial, metrics };

  const alpha = FALSE_ALARM_RATE / 2 / metrics.length;
  const old = new Map(baseline.cells.map((cell) => [cell.id, cell]));
  const pairs: Pair[] = [];
  const findings = present.cells.map((after) => {
    const before = old.get(after.id);
    old.delete(after.id);
    const absent = digestsOf(after).flatMap((digest, i) => (digest === ABSENT ? [i + 1] : []));
    if (absent.length > 0) return finding(after.cell, [`missing: no result for replicate ${ranges(absent)}`]);
    if (!before) return finding(after.cell, ["missing from the baseline"]);
    const pair: Pair = [before, after];
    pairs.push(pair);
    if (sameEngine) return finding(after.cell, unequal(pair, sides));
    const moved = beyondError([pair], metrics, alpha / present.cells.length);
    return finding(after.cell, moved.length > 0 ? [...moved, ...edits(pair, sides, metrics)] : []);
  });

  const lost = partial ? [] : [...old.values()];
  findings.push(...lost.map(({ cell }) => finding(cell, ["missing: in the baseline, but not in the study"])));
  if (!sameEngine) findings.push(finding("the average of all cells", beyondError(pairs, metrics, alpha)));
  return findings;
}
