import { exp } from "../numeric/elementary.js";
import { rounded } from "../numeric/summaries.js";
import type { Times } from "./observation.js";

/** One step of a survival curve, which is 1 before its first step. `survival` holds from `time` to the next step. */
export interface SurvivalStep {
  time: number;
  survival: number;
}

/** One observed time. `atRisk` counts the rows just before it. */
export interface KaplanMeierStep extends SurvivalStep {
  atRisk: number;
  events: number;
  censored: number;
}

/** The time whose log is given, rounded to 12 digits, which undoes the rounding of the log. */
export function recordedTime(logTime: number): number {
  return rounded(exp(logTime), 12);
}

/**
 * The Kaplan–Meier curve, with a step for each distinct time, censored ones included, as R's `survfit`. A row censored
 * at the time of an event is at risk of it, and a row that enters then is not. An interval counts as an event at its middle: see `observedCurve`.
 */
export function kaplanMeier({ y, event, entry }: Times): KaplanMeierStep[] {
  const rows = Array.from(y, (logTime, i) => ({ time: recordedTime(logTime), event: event[i] }));
  rows.sort((a, b) => a.time - b.time);
  const entries = entry?.map(recordedTime).sort() ?? [];

  const steps: KaplanMeierStep[] = [];
  let survival = 1;
  let entered = rows.length - entries.length;
  for (let first = 0, end = 0; first < rows.length; first = end) {
    // The rows from `first` up to `end` share one time.
    const { time } = rows[first];
    let events = 0;
    do events += rows[end++].event;
    while (rows[end]?.time === time);

    while (entered < rows.length && entries[entered] < time) entered++;
    // A row whose time cannot be told from its entry is at risk at that time.
    const atRisk = Math.max(entered, end) - first;
    survival *= (atRisk - events) / atRisk;
    steps.push({ time, survival, atRisk, events, censored: end - first - events });
  }
  return steps;
}

/** With delayed entry, a risk set below this is too small to carry the rest of a curve. */
const FEWEST_AT_RISK = 10;

/** The events that happen while few rows are at risk, although enough are later. */
export function thinSteps(steps: readonly KaplanMeierStep[]): KaplanMeierStep[] {
  const lastFull = steps.findLastIndex(({ atRisk }) => atRisk >= 2 * FEWEST_AT_RISK);
  return steps.filter(({ events, atRisk }, j) => j < lastFull && events > 0 && atRisk < FEWEST_AT_RISK);
}

/** The curve's value at a time: the probability of surviving beyond it. */
export function survivalAt(curve: readonly SurvivalStep[], time: number): number {
  return curve.findLast((step) => step.time <= time)?.survival ?? 1;
}
