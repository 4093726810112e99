// What is predicted for a new row, and how it is asked for.
import { InputError } from "../../errors.js";
import { checkOptions } from "../../settings/options.js";
import type { Spelling } from "../../settings/setting.js";

/** An estimate with its credible interval. */
export interface Predicted {
  estimate: number;
  lower: number;
  upper: number;
}

/** What a model says of one row. The first three are given its covariates alone, and the others its follow-up too. */
export interface Prediction {
  /** At each of the times, the probability of surviving beyond it: the posterior mean. */
  survival: Predicted[];
  /** The time at which that probability is one half: the posterior median. Infinity means that it never is. */
  median: Predicted;
  /** For each horizon, the restricted mean survival time: the mean time that is survived before it. */
  rmst: Predicted[];
  /** The probability of each stratum. What they lack of 1 is that of being in none. */
  strata: number[];
  /** The probability of never having the event. Null if the model has no cured stratum. */
  cure: Predicted | null;
  /** `survival`, given that the row has survived its follow-up so far. Null if it has had its event. */
  conditionalSurvival: Predicted[] | null;
  /** The further time after which that is one half, or Infinity. Null if the row has had its event. */
  remainingMedian: Predicted | null;
  /** Which of these are never reached, or lie outside the fit's follow-up if the model knows that. */
  warnings: string[];
}

export interface PredictOptions {
  /** The times at which to give survival, in the unit and from the origin of the fitted times. None by default. */
  times?: readonly number[];
  /** The horizons of restricted means, likewise. None by default. */
  rmst?: readonly number[];
  /** The probability of the intervals, from 0.5 to 0.999. The default is the fit's. */
  level?: number;
  /** Hears the share of the rows that is done. */
  onProgress?: (share: number) => void;
  /** How messages spell an option, given its key here. The default is the key itself. */
  optionName?: Spelling;
}

function checkTimes(times: readonly number[], name: string): void {
  if (!Array.isArray(times)) throw new InputError(`${name} must be an array of positive numbers.`);
  for (const [at, time] of times.entries()) {
    if (!(Number.isFinite(time) && time > 0)) {
      throw new InputError(`${name} must be positive numbers, not ${typeof time === "string" ? `"${time}"` : time}.`);
    }
    if (times.indexOf(time) < at) throw new InputError(`${name} has ${time} twice.`);
  }
}

/** Throws InputError for times, horizons or a level that cannot be used. */
export function checkPredictOptions({ times = [], rmst = [], level, optionName = String }: PredictOptions): void {
  checkOptions({ level }, optionName);
  checkTimes(times, optionName("times"));
  checkTimes(rmst, optionName("rmst"));
}
