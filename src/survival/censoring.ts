// Right-censoring of simulated times, at a rate that is solved for the expected censored share.
import { cached } from "../collections.js";
import { InputError } from "../errors.js";
import { exp, log } from "../numeric/elementary.js";
import type { Random } from "../numeric/random.js";
import { mean, sum } from "../numeric/summaries.js";
import { percent } from "../text.js";
import type { Dataset } from "./dataset.js";
import type { Generator } from "./generator.js";
import { type Pilot, pilotOfGenerator, shareOfEvents } from "./pilot.js";

/** The laws that a censoring time can have. */
export const censoringLaws = ["exponential", "uniform", "administrative"] as const;

/** What an exponential censoring variable is compared with: y itself, or the time eʸ. */
export const censoringAxes = ["log-time", "time"] as const;
type CensoringAxis = (typeof censoringAxes)[number];

/** A way to censor: exponentially on one of the axes, uniformly up to the time 1 / rate, or at that very time. */
export type Mechanism = CensoringAxis | "uniform" | "administrative";

/** The study closes at `followUp`. Rows enter uniformly during `accrual`, and so are followed for that much less. */
export interface Closing {
  followUp: number;
  accrual: number;
}

interface MechanismLaw {
  /** A log time on the scale that the rate multiplies. */
  exposure(logTime: number): number;
  /** The probability that an event is seen, given rate × exposure. */
  seen(dose: number): number;
  /** The log censoring time that a uniform gives. */
  logLimit(uniform: number, rate: number): number;
}

const mechanisms: Record<Mechanism, MechanismLaw> = {
  "log-time": {
    exposure: (logTime) => Math.max(logTime, 0),
    seen: (dose) => exp(-dose),
    logLimit: (uniform, rate) => -log(uniform) / rate,
  },
  time: {
    exposure: (logTime) => exp(logTime),
    seen: (dose) => exp(-dose),
    logLimit: (uniform, rate) => log(-log(uniform) / rate),
  },
  uniform: {
    exposure: (logTime) => exp(logTime),
    seen: (dose) => Math.max(0, 1 - dose),
    logLimit: (uniform, rate) => log(uniform / rate),
  },
  administrative: {
    exposure: (logTime) => exp(logTime),
    seen: (dose) => (dose <= 1 ? 1 : 0),
    logLimit: (_uniform, rate) => -log(rate),
  },
};

/** The rate is sought between e to the minus and the plus of this. */
const LOG_RATE_LIMIT = 200;

/** The largest step that the share may take at the solved rate. Only tied times make it step. */
const LARGEST_JUMP = 0.01;

/** The probability that an event at this log time comes before the study closes. */
function seenBeforeClosing(logTime: number, closing?: Closing): number {
  if (!closing) return logTime < Infinity ? 1 : 0;
  const { followUp, accrual } = closing;
  if (logTime > log(followUp)) return 0;
  return accrual === 0 ? 1 : Math.min(1, (followUp - exp(logTime)) / accrual);
}

/** The expected censored share, as a function of the mechanism's rate. */
function censoredShareBy(pilot: Pilot, mechanism: Mechanism, closing?: Closing): (rate: number) => number {
  const { exposure, seen } = mechanisms[mechanism];
  const parts = pilot.map(({ share, logTimes, weights }) => ({
    share,
    exposures: logTimes.map(exposure),
    weights: weights.map((weight, i) => weight * seenBeforeClosing(logTimes[i], closing)),
  }));
  return (rate) =>
    sum(
      parts.map(({ share, exposures, weights }) => {
        const events = weights.map((weight, i) => (weight > 0 ? weight * seen(rate * exposures[i]) : 0));
        return share * (1 - mean(events));
      }),
    );
}

/** The rate at which the expected censored share is `share`, counting the rows that are censored in any other way. */
export function solveCensoringRate(pilot: Pilot, share: number, mechanism: Mechanism, closing?: Closing): number {
  const censoredAt = censoredShareBy(pilot, mechanism, closing);
  const unreachable = (cause: string): InputError => {
    const how = censoringAxes.some((axis) => axis === mechanism)
      ? `on the ${mechanism} axis`
      : `by ${mechanism} censoring`;
    return new InputError(`A censored share of ${share} cannot be reached ${how}: ${cause}.`);
  };

  const least = censoredAt(0);
  if (least > 1e-9 && least > share - 1e-9) {
    const who = closing ? "have no event by the end of their follow-up" : "are cured or already censored";
    throw unreachable(
      `${percent(least, 3)} of the rows ${who}, and "censoring" counts them too. Ask for a larger share`,
    );
  }
  let [low, high] = [-LOG_RATE_LIMIT, LOG_RATE_LIMIT];
  if (censoredAt(exp(high)) <= share || censoredAt(exp(low)) >= share) {
    if (mechanism !== "log-time") throw unreachable("the times are too extreme");
    const positive = 1 - shareOfEvents(pilot, (logTime) => logTime <= 0);
    throw unreachable(`only ${percent(positive, 3)} of the log times are positive. Use censoringAxis: time`);
  }

  // The share rises with the rate, so bisect the log rate.
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (censoredAt(exp(middle)) < share) low = middle;
    else high = middle;
  }
  const [below, above] = [censoredAt(exp(low)), censoredAt(exp(high))];
  if (above - below > LARGEST_JUMP)
    throw unreachable(
      `tied times make the share jump from ${percent(below, 3)} to ${percent(above, 3)}. Use "followUp"`,
    );
  return exp((low + high) / 2);
}

const solved = new Map<string, number>();

/** That rate for a declared generator, or 0 for a share of 0. It depends on no seed, and is solved only once. */
export function censoringRate(generator: Generator, share: number, mechanism: Mechanism, closing?: Closing): number {
  if (share === 0) return 0;
  const key = JSON.stringify([generator, share, mechanism, closing]);
  return cached(solved, key, () => solveCensoringRate(pilotOfGenerator(generator), share, mechanism, closing));
}

/** The log time at which a positive rate censors each of n rows. One stream gives nested censored sets at all rates. */
export function censoringLimits(n: number, rate: number, mechanism: Mechanism, random: Random): Float64Array {
  const { logLimit } = mechanisms[mechanism];
  return new Float64Array(n).map(() => logLimit(random.uniform(), rate));
}

/** The log time for which each of n rows has been followed when the study closes. */
export function closingLimits(n: number, { followUp, accrual }: Closing, random: Random): Float64Array {
  return new Float64Array(n).map(() => log(followUp - accrual * random.uniform()));
}

/** Censors each row whose log time is beyond its limit. */
export function censorAt(data: Dataset, logLimits: Float64Array): Dataset {
  return {
    ...data,
    y: data.y.map((y, i) => Math.min(y, logLimits[i])),
    event: data.event.map((event, i) => (data.y[i] <= logLimits[i] ? event : 0)),
  };
}
