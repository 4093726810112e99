// The kernels and the likelihood of a row, written from their definitions. They share no code with the sampler.
import erfcx from "@stdlib/math-base-special-erfcx";
import type { Dataset } from "../../../src/survival/dataset.js";

/** A row whose log time lies between two ends, which are equal if it is exact and infinite if it is censored. */
export interface Row {
  lower: number;
  upper: number;
  x: number[];
}

/** A row from the ends of its time itself. */
export const rowOf = (lower: number, upper: number, ...x: number[]): Row => ({
  lower: Math.log(lower),
  upper: Math.log(upper),
  x,
});

/** The log time that stands for a row: its finite end, or the middle of the two. */
export function recordedTime({ lower, upper }: Row): number {
  if (upper === Infinity) return lower;
  return lower === -Infinity ? upper : (lower + upper) / 2;
}

/** The rows as the engine takes them. */
export function datasetOfRows(rows: Row[]): Dataset {
  return {
    y: Float64Array.from(rows, recordedTime),
    event: Uint8Array.from(rows, ({ upper }) => Number(upper < Infinity)),
    bounds: { lower: Float64Array.from(rows, (row) => row.lower), upper: Float64Array.from(rows, (row) => row.upper) },
    x: Float64Array.from(rows.flatMap(({ x }) => x)),
    covariates: rows[0].x.map((_, l) => `x${l + 1}`),
  };
}

/** A law with mean 0 and variance 1. */
export interface ErrorLaw {
  density(z: number): number;
  survival(z: number): number;
}

/** Standardises the law of a variable with this mean and standard deviation. */
function standardised(mean: number, sd: number, { density, survival }: ErrorLaw): ErrorLaw {
  return { density: (z) => sd * density(mean + sd * z), survival: (z) => survival(mean + sd * z) };
}

const normalTail = (z: number): number => 0.5 * erfcx(z / Math.SQRT2) * Math.exp(-0.5 * z * z);

export const errorLaws = {
  weibull: standardised(-0.5772156649015329, Math.PI / Math.sqrt(6), {
    density: (u) => Math.exp(u - Math.exp(u)),
    survival: (u) => Math.exp(-Math.exp(u)),
  }),
  loglogistic: standardised(0, Math.PI / Math.sqrt(3), {
    density: (u) => 0.5 / (1 + Math.cosh(u)),
    survival: (u) => 1 / (1 + Math.exp(u)),
  }),
  lognormal: standardised(0, 1, {
    density: (u) => Math.exp(-0.5 * u * u) / Math.sqrt(2 * Math.PI),
    survival: (u) => (u > 0 ? normalTail(u) : 1 - normalTail(-u)),
  }),
};

/** A row's likelihood when its log time has this mean and standard deviation. */
export function likelihoodOf({ lower, upper }: Row, law: ErrorLaw, mean: number, zeta: number): number {
  if (lower === upper) return law.density((lower - mean) / zeta) / zeta;
  const pastLower = lower === -Infinity ? 1 : law.survival((lower - mean) / zeta);
  return upper === Infinity ? pastLower : pastLower - law.survival((upper - mean) / zeta);
}

/** The normal law that fits the rows best, by a compass search. */
export function bestNormal(rows: Row[]): { mean: number; variance: number } {
  const fit = ([mean, logSd]: number[]): number =>
    rows.reduce((total, row) => total * likelihoodOf(row, errorLaws.lognormal, mean, Math.exp(logSd)), 1);
  let best = [recordedTime(rows[0]), 0];
  for (let step = 1; step > 1e-8; ) {
    const [mean, logSd] = best;
    const neighbours = [step, -step].flatMap((move) => [
      [mean + move, logSd],
      [mean, logSd + move],
    ]);
    const better = neighbours.find((point) => fit(point) > fit(best));
    if (better) best = better;
    else step /= 2;
  }
  return { mean: best[0], variance: Math.exp(2 * best[1]) };
}
