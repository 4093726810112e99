// Warnings of predictions that reach far beyond what was fitted, as a code for "unknown" or another unit makes them.
import { which } from "../../collections.js";
import type { NewRows } from "../../input/new-rows.js";
import { onLines, quote } from "../../input/phrases.js";
import { rounded } from "../../numeric/summaries.js";
import { covariateColumn } from "../../survival/dataset.js";
import { counted } from "../../text.js";
import type { Model } from "../models/model.js";
import type { SavedFit } from "../models/saved-fit.js";
import type { PredictOptions } from "./predict.js";

/** A value is far outside a range when it is beyond it by this share of its width, or is this many times too small. */
const FAR = { share: 0.5, times: 10 };

/** A fit that did not save its ranges may have its covariates' means and SDs. A value is then far at so many SDs. */
const FAR_SDS = 5;

/** What is known of a covariate's fitted values, in words, and the test of a new one. */
function fittedValues({ baseline, scale }: Model["covariates"][number], range?: [number, number]) {
  if (!range) {
    const isKnown = baseline !== 0 || scale !== 1;
    return {
      words: `about a mean of ${rounded(baseline, 4)} with an SD of ${rounded(scale, 4)}`,
      isFar: (value: number) => isKnown && Math.abs(value - baseline) > FAR_SDS * scale,
    };
  }
  const [least, most] = range;
  const margin = FAR.share * (most - least);
  // Below a skewed range, a value of another sign or size is far although it is within the margin.
  const isTooSmall = (value: number) => least >= 0 && value !== 0 && value < least / FAR.times;
  return {
    words: `${rounded(least, 6)} to ${rounded(most, 6)}`,
    isFar: (value: number) => value < least - margin || value > most + margin || isTooSmall(value),
  };
}

export function modelWarnings({ provisional }: Model): string[] {
  if (!provisional) return [];
  return ["This model is provisional: its fit was interrupted. Fit it again before you rely on these predictions."];
}

const endOf = (lastTime: number): string => `The fit's follow-up ends at ${rounded(lastTime, 6)}`;

/** The warnings on what is asked for outside the fit's follow-up. */
export function timeWarnings(
  { lastTime = Infinity, firstEntry }: Model,
  { times = [], rmst = [] }: PredictOptions,
): string[] {
  const late = Object.entries({ "survival at": times, "the restricted mean up to": rmst }).flatMap(([what, asked]) => {
    const beyond = asked.filter((time) => time > lastTime).join(", ");
    return beyond
      ? `${endOf(lastTime)}, so ${what} ${beyond} is extrapolated. Check that the times are in the fit's unit.`
      : [];
  });
  if (firstEntry === undefined) return late;
  const early =
    `The fit saw nobody before ${rounded(firstEntry, 6)}, so whatever counts from time 0 is extrapolated. Conditional ` +
    "survival and the remaining median are not, for a row whose entry or follow-up is at that time or later.";
  return [...late, early];
}

/** Counts the rows whose median, or remaining median, is not reached within the fit's follow-up. */
export class MedianTally {
  private readonly counts = { median: { late: 0, never: 0 }, "remaining median": { late: 0, never: 0 } };

  constructor(private readonly lastTime = Infinity) {}

  add(median: number, remaining: number | undefined, followUp: number): void {
    const count = (counts: { late: number; never: number }, time: number) => {
      if (time === Infinity) counts.never++;
      else if (time > this.lastTime) counts.late++;
    };
    count(this.counts.median, median);
    if (remaining !== undefined && followUp > 0) count(this.counts["remaining median"], followUp + remaining);
  }

  sentences(rows = (count: number) => counted(count, "row")): string[] {
    return Object.entries(this.counts).flatMap(([name, { late, never }]) => {
      const survival = name === "median" ? "survival" : "conditional survival";
      const ifLate =
        `For ${rows(late)}, ${survival} is still above one half when the fit's follow-up ends, at ` +
        `${rounded(this.lastTime, 6)}. Such a ${name} is extrapolated, and may never be reached.`;
      const ifNever = `For ${rows(never)}, ${survival} never falls to one half, so the ${name} is never reached. It is given as Infinity.`;
      return [...(late > 0 ? [ifLate] : []), ...(never > 0 ? [ifNever] : [])];
    });
  }
}

/** The warnings on a table's covariates and follow-up, and on asked-for times, that are beyond those of the fit. */
export function rangeWarnings({ model, coding }: SavedFit, rows: NewRows, options: PredictOptions): string[] {
  const places = (values: Float64Array, far: number[]) =>
    onLines(far.map((i) => `${rows.lines[i]} (${rounded(values[i], 6)})`));
  const warnings: string[] = [];
  for (const covariate of coding.covariates) {
    if (covariate.kind !== "number") continue;
    const l = rows.data.covariates.indexOf(covariate.column);
    const { words, isFar } = fittedValues(model.covariates[l], covariate.range);
    const values = covariateColumn(rows.data, l);
    const far = which(values, isFar);
    if (far.length === 0) continue;
    warnings.push(
      `Column ${quote(covariate.column)} is far outside the fitted range, ${words}, on ${places(values, far)}. ` +
        "Those predictions are extrapolated. Check the unit, and for codes that mean a missing value.",
    );
  }
  const { lastTime = Infinity } = model;
  const long = which(rows.time, (time) => time > (1 + FAR.share) * lastTime);
  if (long.length > 0)
    warnings.push(`${endOf(lastTime)}, and is far shorter than that on ${places(rows.time, long)}. Check the unit.`);
  return [...warnings, ...timeWarnings(model, options)];
}
