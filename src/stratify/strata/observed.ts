import { extent } from "../../numeric/summaries.js";
import type { Dataset } from "../../survival/dataset.js";
import { kaplanMeier, recordedTime } from "../../survival/kaplan-meier.js";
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
