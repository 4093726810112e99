import { log } from "../../numeric/elementary.js";
import { extent, mean } from "../../numeric/summaries.js";
import { blocksOf } from "../../partition/draws.js";
import { type Dataset, subset } from "../../survival/dataset.js";
import { kaplanMeier, recordedTime, thinSteps } from "../../survival/kaplan-meier.js";
import { observedCurve } from "../../survival/turnbull.js";

/** A Kaplan–Meier or Turnbull curve at its drops and its last time. Drops of less than 0.004 are gathered into one. */
export interface ObservedSurvival {
  time: number[];
  survival: number[];
  /** If every row enters late: the first entry. The curve is that of those who survive to then. */
  from?: number;
  /** The first time at which the curve is at most 1/2, if it gets there. */
  median: number | null;
}

const LEAST_DROP = 0.004;

/** The curve in at most about 250 steps: Turnbull's for intervals, unless they only come from rounding to this `unit`. */
export function observedSurvival(data: Dataset, unit: number | "none" = "none"): ObservedSurvival {
  const steps = unit === "none" ? observedCurve(data) : kaplanMeier(data);
  let level = 1;
  const kept = steps.filter(({ survival }, i) => {
    if (level - survival < LEAST_DROP && i < steps.length - 1) return false;
    level = survival;
    return true;
  });
  const from = data.entry ? recordedTime(extent(data.entry)[0]) : 0;
  return {
    ...(from > 0 && { from }),
    time: kept.map(({ time }) => time),
    survival: kept.map(({ survival }) => Math.round(survival * 1e6) / 1e6),
    median: steps.find(({ survival }) => survival <= 0.5 + 1e-12)?.time ?? null,
  };
}

/** The Kaplan–Meier mean of the log time, restricted to `horizon`. Early events among a few entrants would decide it, and are passed over. */
function restrictedMean(data: Dataset, horizon: number): number {
  let [total, left] = [0, 1];
  const steps = kaplanMeier(data);
  const thin = new Set(thinSteps(steps));
  for (const { time, events, atRisk } of steps.filter((step) => !thin.has(step))) {
    const survival = left * ((atRisk - events) / atRisk);
    total += (left - survival) * log(time);
    left = survival;
  }
  return total + left * horizon;
}

/** Relabels a partition from 0: the strata from the shortest observed survival to the longest, then the single rows. */
export function orderBySurvival(data: Dataset, labels: ArrayLike<number>): number[] {
  const [, horizon] = extent(data.y);
  const blocks = blocksOf(labels).map((rows) => {
    const block = subset(data, rows);
    return { rows, single: +(rows.length === 1), survival: restrictedMean(block, horizon), followUp: mean(block.y) };
  });
  blocks.sort((a, b) => a.single - b.single || a.survival - b.survival || a.followUp - b.followUp);
  const ordered = new Array<number>(labels.length).fill(0);
  for (const [label, { rows }] of blocks.entries()) for (const row of rows) ordered[row] = label;
  return ordered;
}
