// Scores of predictions for rows that a method has not seen. An event known only to an interval counts at its middle.
import { log } from "../numeric/elementary.js";
import { mean, quantiles, rounded } from "../numeric/summaries.js";
import { kaplanMeier, recordedTime, survivalAt } from "./kaplan-meier.js";
import type { Times } from "./observation.js";

/** Predicted survival: `survival[i][k]` is the probability that row i survives beyond `times[k]`. */
export interface PredictedSurvival {
  /** In the data's own unit, not logs. */
  times: ArrayLike<number>;
  survival: ArrayLike<ArrayLike<number>>;
}

/**
 * Harrell's C-index, as R's `concordance(Surv(time, event) ~ risk, reverse = TRUE)`: among the pairs of rows of which
 * one is known to have failed first, while the other was at risk, the share in which that one has the higher risk. Equal
 * risks count a half. It is NaN when there is no such pair.
 */
export function concordance({ y, event, entry }: Times, risk: ArrayLike<number>): number {
  if (risk.length !== y.length) throw new RangeError(`There are ${risk.length} risks for ${y.length} rows.`);
  const levels = [...new Set(Float64Array.from(risk).sort())];
  if (levels.some(Number.isNaN)) return Number.NaN;
  const rankOf = new Map(levels.map((level, rank) => [level, rank]));
  const rows = Array.from(y, (time, i) => ({
    time,
    event: event[i],
    start: entry?.[i] ?? -Infinity,
    rank: rankOf.get(risk[i]) ?? 0,
  }));
  // From the last time to the first. A row censored at the time of an event has outlived it.
  rows.sort((a, b) => b.time - a.time || a.event - b.event);
  const entrants = entry ? rows.toSorted((a, b) => b.start - a.start || 0) : [];

  const outlived = new RankCounts(levels.length);
  let counted = 0;
  let absent = 0;
  let pairs = 0;
  let concordant = 0;
  for (const row of rows) {
    if (!row.event) continue;
    // Count in the rows that outlived this event, which other events at its time did not.
    while (rows[counted].time > row.time || !rows[counted].event) outlived.add(rows[counted++].rank);
    // Count out those of them that had not yet entered.
    while (entrants[absent]?.start >= row.time) outlived.add(entrants[absent++].rank, -1);
    pairs += counted - absent;
    concordant += (outlived.below(row.rank) + outlived.below(row.rank + 1)) / 2;
  }
  return concordant / pairs;
}

/** A Fenwick tree: it counts ranks, and says how many lie below a given one, each in logarithmic time. */
class RankCounts {
  private readonly tree: Int32Array;

  constructor(ranks: number) {
    this.tree = new Int32Array(ranks + 1);
  }

  add(rank: number, count = 1): void {
    for (let node = rank + 1; node < this.tree.length; node += node & -node) this.tree[node] += count;
  }

  below(rank: number): number {
    let count = 0;
    for (let node = rank; node > 0; node -= node & -node) count += this.tree[node];
    return count;
  }
}

/**
 * The Brier score at each time, weighted for censoring (Graf and others, 1999), with the weights of R's `rttright`. A
 * row whose state at the time is known counts for the inverse of the probability of staying uncensored that long.
 *
 * That probability is estimated from the rows of `followUp`, which for a small fold is better the whole cohort. The
 * score is NaN at a time beyond their follow-up.
 *
 * A row that enters late has a landmark: the first of the times that is not before its entry. If it is still at risk
 * then, it is scored at the later times, given survival to its landmark (Schoop, Graf and Schumacher, 2008).
 */
export function brierScores(scored: Times, predicted: PredictedSurvival, followUp: Times = scored): number[] {
  const { survival } = predicted;
  const n = scored.y.length;
  if (survival.length !== n) throw new RangeError(`There are ${survival.length} predictions for ${n} rows.`);
  const times = Array.from(predicted.times, (time) => rounded(time, 12));
  const uncensoredFor = censoringCurve(followUp);
  const totals = times.map(() => 0);
  const counts = times.map(() => 0);

  for (let i = 0; i < n; i++) {
    const [entry, end] = [recordedTime(scored.entry?.[i] ?? -Infinity), recordedTime(scored.y[i])];
    const hasFailedBy = (time: number): boolean => scored.event[i] === 1 && end <= time;
    const landmark = entry === 0 ? 0 : Math.min(...times.filter((time) => time >= entry));
    if (end < landmark || hasFailedBy(landmark)) continue;
    const atLandmark = entry === 0 ? 1 : survival[i][times.indexOf(landmark)];
    const weightUntil = (time: number): number => uncensoredFor(landmark - entry) / uncensoredFor(time - entry);

    for (const [k, time] of times.entries()) {
      // If no row is followed for this long, one that survived could not have been seen to.
      if (time <= landmark || !Number.isFinite(weightUntil(time))) continue;
      const chance = atLandmark > 0 ? survival[i][k] / atLandmark : 0;
      if (hasFailedBy(time)) totals[k] += weightUntil(end) * chance * chance;
      else if (end >= time) totals[k] += weightUntil(time) * (1 - chance) * (1 - chance);
      counts[k]++;
    }
  }
  return totals.map((total, k) => total / counts[k]);
}

/** The mean of those scores. With delayed entry, it leaves out the times at which no row can be scored. */
export function meanBrierScore(scored: Times, predicted: PredictedSurvival, followUp: Times = scored): number {
  const scores = brierScores(scored, predicted, followUp);
  return mean(scored.entry ? scores.filter(Number.isFinite) : scores);
}

/**
 * The Kaplan–Meier estimate of the probability of staying uncensored for at least so long after entry. Where times tie,
 * the events come before the censoring.
 */
function censoringCurve({ y, event, entry }: Times): (time: number) => number {
  const sinceEntry = entry ? y.map((logTime, i) => log(recordedTime(logTime) - recordedTime(entry[i]))) : y;
  const steps = kaplanMeier({ y: sinceEntry, event }).filter(({ censored }) => censored > 0);
  const afterSteps = [1];
  for (const [j, { atRisk, events, censored }] of steps.entries()) {
    afterSteps.push(afterSteps[j] * (1 - censored / (atRisk - events)));
  }

  return (time) => {
    // Bisect for the number of steps before the time, which a subtraction may have put a last bit too late.
    let low = 0;
    let high = steps.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (steps[middle].time < time * (1 - 1e-13)) low = middle + 1;
      else high = middle;
    }
    return afterSteps[low];
  };
}

/** The nine deciles of the times of the events, as R's `quantile`, or no times if there is no event. */
export function eventDeciles({ y, event }: Times): number[] {
  const times = y.filter((_, i) => event[i]).map(recordedTime);
  if (times.length === 0) return [];
  return quantiles(times, [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]).map((time) => rounded(time, 12));
}

/** The percentage by which a prediction's mean Brier score is below that of the training rows' Kaplan–Meier curve. */
export function brierSkill(
  scored: Times,
  predicted: PredictedSurvival,
  training: Times,
  followUp: Times = scored,
): number {
  const curve = kaplanMeier(training);
  const forAll = Array.from(predicted.times, (time) => survivalAt(curve, rounded(time, 12)));
  const plain = { times: predicted.times, survival: new Array<number[]>(scored.y.length).fill(forAll) };
  return 100 * (1 - meanBrierScore(scored, predicted, followUp) / meanBrierScore(scored, plain, followUp));
}
