// What predictions need of any model: the law of a row's log time under each of some posterior draws.
import type { Wasm } from "../numeric/wasm.js";
import type { Observation } from "./observation.js";

/** One posterior draw. Covariates are on the model's scale. */
export interface SurvivalLaw {
  /** The log probability of what was seen; for an exact time, the density of its log. */
  logLikelihood(seen: Observation, x: Float64Array): number;
  /** A row's survival function, which takes a log time. */
  survival(x: Float64Array): (logTime: number) => number;
}

/** The most rows that the engine predicts at once, as in assembly/predict/block.ts. */
export const BLOCK_ROWS = 16;

/** Some draws in an engine, as assembly/predict/ has them. It predicts whole tables far faster than laws do. */
export interface EngineDraws {
  addresses: number[];
  /** Writes the covariates of one row of the next block. */
  setRow(row: number, x: Float64Array): void;
}

/** Writes one row's values into a block's columns. */
export function writeRow(wasm: Wasm, columns: number, row: number, values: Float64Array): void {
  const block = wasm.floats(columns, BLOCK_ROWS * values.length);
  for (let l = 0; l < values.length; l++) block[l * BLOCK_ROWS + row] = values[l];
}

/** The posterior mean of a row's survival, at each log time. */
export function meanSurvival(laws: readonly SurvivalLaw[], x: Float64Array, logTimes: readonly number[]): number[] {
  const curves = laws.map((law) => law.survival(x));
  return logTimes.map((logTime) => curves.reduce((total, survivalAt) => total + survivalAt(logTime), 0) / laws.length);
}
