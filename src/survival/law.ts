// What predictions need of any model: the law of a row's log time under each of some posterior draws.
import type { Observation } from "./observation.js";

/** One posterior draw. Covariates are on the model's scale. */
export interface SurvivalLaw {
  /** The log probability of what was seen; for an exact time, the density of its log. */
  logLikelihood(seen: Observation, x: Float64Array): number;
  /** A row's survival function, which takes a log time. */
  survival(x: Float64Array): (logTime: number) => number;
}

/** Some draws in an engine, as assembly/predict/ has them. It predicts whole tables far faster than laws do. */
export interface EngineDraws {
  addresses: number[];
  /** Writes the covariates that its draws are to take up next. */
  setRow(x: Float64Array): void;
}

/** The posterior mean of a row's survival, at each log time. */
export function meanSurvival(laws: readonly SurvivalLaw[], x: Float64Array, logTimes: readonly number[]): number[] {
  const curves = laws.map((law) => law.survival(x));
  return logTimes.map((logTime) => curves.reduce((total, survivalAt) => total + survivalAt(logTime), 0) / laws.length);
}
