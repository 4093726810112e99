// The library's `predict`, for new rows that are given as arrays.
import { InputError, suggest } from "../../errors.js";
import { sharedLength } from "../../input/arrays.js";
import { checkEach } from "../../input/check.js";
import { designMatrix } from "../../input/covariates.js";
import type { TimeEnds } from "../../input/outcomes/ends.js";
import { modelTimes, whyNoZeros } from "../../input/outcomes/rounding.js";
import { quote } from "../../input/phrases.js";
import { checkModel, type Model } from "../models/model.js";
import { Forecast } from "./forecast.js";
import { checkPredictOptions, type Prediction, type PredictOptions } from "./predict.js";
import { MedianTally, modelWarnings, timeWarnings } from "./range-warnings.js";

/** New rows, one array a column. With no array at all, there is one row. */
export interface NewData {
  /** Every covariate of the model, by name and in its own units. Others are ignored. A dummy is named like `sex=M`. */
  covariates?: Record<string, ArrayLike<number>>;
  /** Each row's follow-up so far, or 0 if it has none. By default no row has any. */
  time?: ArrayLike<number>;
  /** 1 or true where the follow-up ended in the event. By default it did in no row. */
  event?: ArrayLike<number | boolean>;
  /** The time at which each row entered. One without follow-up is known to have survived until then. */
  entry?: ArrayLike<number>;
}

const FLAGS = new Set<unknown>([0, 1, false, true]);

function refuseUnknown(given: object, known: string[], what: string): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new InputError(`Unknown ${what} ${quote(unknown)}. ${suggest(unknown, known)}`);
}

/** What is known of each row's time so far. */
function followUpOf({ time, event, entry }: NewData, n: number, model: Model): TimeEnds {
  if (event && !time) throw new InputError('"event" needs "time", the follow-up of each row.');
  for (const [name, values] of Object.entries({ time, entry }))
    checkEach(
      values ?? [],
      (value) => Number.isFinite(value) && value >= 0,
      `Every ${name} must be a finite number from 0`,
    );
  checkEach(event ?? [], (value) => FLAGS.has(value), "Every event must be 0, 1, false or true");
  const lower = new Float64Array(n).map((_, row) => time?.[row] || (event?.[row] ? 0 : (entry?.[row] ?? 0)));
  const atRisk = lower.map((end, row) => end - (entry?.[row] ?? 0));
  checkEach(atRisk, (length) => length >= 0, "No time may be before its row's entry");
  const upper = lower.map((value, row) => (event?.[row] ? value : Infinity));
  const noZeros = whyNoZeros(model);
  if (noZeros) checkEach(upper, (end) => end > 0, noZeros);
  return { lower, upper };
}

/**
 * Predicts new rows from the `model` of `stratify` or of `loadFit`. Each row gets its median, its survival at
 * `options.times` and its restricted means up to `options.rmst` (none by default), with intervals of probability
 * `options.level` (the fit's by default). Its follow-up, if given, bears on its `strata`, `cure`, `conditionalSurvival`
 * and `remainingMedian`. Throws InputError, which counts rows from 1.
 *
 * @example
 * const { model } = await stratify({ time, event, covariates: { age } }, { preset: "robust" });
 * const [young, old] = predict(model, { covariates: { age: [40, 70] }, time: [0, 200] }, { times: [365, 730] });
 * console.log(young.survival[0].estimate, young.median.lower, old.strata, old.conditionalSurvival);
 */
export function predict(model: Model, data: NewData = {}, options: PredictOptions = {}): Prediction[] {
  const checked = checkModel(model);
  refuseUnknown(data, ["covariates", "time", "event", "entry"], "key");
  refuseUnknown(options, ["times", "rmst", "level", "onProgress", "optionName"], "option");
  checkPredictOptions(options);

  const { covariates = {}, time, event, entry } = data;
  const names = checked.covariates.map(({ name }) => name);
  const absent = names.find((name) => !Object.hasOwn(covariates, name));
  if (absent !== undefined) {
    throw new InputError(`The covariate ${quote(absent)} is missing. The model needs ${names.map(quote).join(", ")}.`);
  }
  const followUp = Object.entries({ time, event, entry }).filter(([, values]) => values !== undefined);
  const given = [...Object.entries(covariates), ...(followUp as [string, ArrayLike<unknown>][])];
  const n = given.length > 0 ? sharedLength(given) : 1;

  const columns = names.map((name) => ({ name, values: covariates[name] }));
  for (const { name, values } of columns) {
    checkEach(values, Number.isFinite, `Covariate ${quote(name)} must hold finite numbers`);
  }
  const { times, time: soFar } = modelTimes(followUpOf(data, n, checked), checked.resolution, checked.rounded);
  const rows = { ...times, x: designMatrix(columns, n), covariates: names };

  const warnings = [...modelWarnings(checked), ...timeWarnings(checked, options)];
  return Array.from(new Forecast(checked, options).predict(rows), (numbers, row) => {
    options.onProgress?.(row / n);
    const tally = new MedianTally(checked.lastTime);
    tally.add(numbers.median.estimate, numbers.remainingMedian?.estimate, soFar[row]);
    return { ...numbers, warnings: [...warnings, ...tally.sentences(() => "this row")] };
  });
}
