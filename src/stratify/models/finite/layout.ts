// A finite mixture's parts, where each stands among its parameters, and the atoms that they make.
import type { Atom } from "../../../mixture/random-measure.js";
import { exp } from "../../../numeric/elementary.js";
import { sum } from "../../../numeric/summaries.js";
import type { FittedKernelName } from "../../../survival/kernels.js";
import { even } from "../engine-likelihood.js";

/** What all the mixtures of one data set share. */
export interface Scales {
  /** y = (log time − centre) / scale. */
  time: { centre: number; scale: number };
  /** z = (x − centre) / scale, from the strongest covariate down. */
  columns: { covariate: number; centre: number; scale: number }[];
}

export interface FiniteLayout extends Scales {
  /** The first stratum is the reference, and is not cured. */
  kernels: (FittedKernelName | "cured")[];
  gammaShape?: number;
  /** Whether the other strata's effects may depart from the reference's. */
  hasOwnEffects: boolean;
}

/** One stratum, on the scales of y and z. All but `mu` are departures from the reference, and so zero in it. */
export interface StratumPart {
  mu: number;
  logZeta: number;
  theta: number[];
  logOdds: number;
  odds: number[];
}

/** The parameters by name: the reference's ζ and effects, and every stratum's part. */
export interface MixtureParts {
  logZeta: number;
  theta: number[];
  strata: StratumPart[];
}

/** Only so many columns have effects that differ between strata. That bounds the work. */
const MOST_OWN_EFFECTS = 16;
/** As in assembly/finite/component.ts. */
const LEAST_ZETA = 1e-4;

/** A block of coefficients: where it starts, and how many columns it has. */
export interface Coefficients {
  start: number;
  width: number;
}

export const indicesOf = ({ start, width }: Coefficients): number[] =>
  Array.from({ length: width }, (_, j) => start + j);

/** Parameter 0 is log ζ. A stratum's μ is at its `start`, and unless it is the reference its log ζ and log odds follow. */
export function parameterPlacesOf({ columns, kernels, hasOwnEffects }: FiniteLayout) {
  const ownEffects = Math.min(MOST_OWN_EFFECTS, columns.length);
  let size = 2;
  const take = (width: number): Coefficients => {
    size += even(width);
    return { start: size - even(width), width };
  };
  const theta = take(columns.length);
  const strata = kernels.map((kernel, k) => ({
    start: take(k > 0 ? 3 : 1).start,
    theta: take(k > 0 && hasOwnEffects && kernel !== "cured" ? ownEffects : 0),
    odds: take(k > 0 ? columns.length : 0),
  }));
  return { theta, strata, size };
}

/** Coefficients that the layout has no room for are left out, and any that are lacking are zero. */
export function toParameters(layout: FiniteLayout, parts: MixtureParts): Float64Array {
  const places = parameterPlacesOf(layout);
  const parameters = new Float64Array(places.size);
  const put = ({ start, width }: Coefficients, values: number[]): void => parameters.set(values.slice(0, width), start);
  parameters[0] = parts.logZeta;
  put(places.theta, parts.theta);
  for (const [k, { mu, logZeta, logOdds, theta, odds }] of parts.strata.entries()) {
    parameters.set(k > 0 ? [mu, logZeta, logOdds] : [mu], places.strata[k].start);
    put(places.strata[k].theta, theta);
    put(places.strata[k].odds, odds);
  }
  return parameters;
}

export function toParts(layout: FiniteLayout, parameters: Float64Array): MixtureParts {
  const places = parameterPlacesOf(layout);
  const get = ({ start, width }: Coefficients): number[] =>
    layout.columns.map((_, j) => (j < width ? parameters[start + j] : 0));
  const strata = places.strata.map(({ start, theta, odds }, k) => ({
    mu: parameters[start],
    logZeta: k > 0 ? parameters[start + 1] : 0,
    logOdds: k > 0 ? parameters[start + 2] : 0,
    theta: get(theta),
    odds: get(odds),
  }));
  return { logZeta: parameters[0], theta: get(places.theta), strata };
}

/** One draw's strata, on the data's own scales. */
export function atomsOf(layout: FiniteLayout, parameters: Float64Array): Atom[] {
  const { time, columns, kernels } = layout;
  const parts = toParts(layout, parameters);
  /** A linear function of z, as slopes in x and its value at x = 0. */
  const inCovariates = (coefficients: number[]) => {
    const slopes = columns.map(() => 0);
    for (const [j, { covariate, scale }] of columns.entries()) slopes[covariate] = coefficients[j] / scale;
    return { slopes, atZero: -sum(columns.map(({ covariate, centre }) => slopes[covariate] * centre)) };
  };

  const memberships = parts.strata.map(({ odds }) => inCovariates(odds));
  const logWeights = parts.strata.map(({ logOdds }, k) => logOdds + memberships[k].atZero);
  const weights = logWeights.map((logWeight) => exp(logWeight - Math.max(...logWeights)));
  return parts.strata.map(({ mu, logZeta, theta }, k) => {
    const kernel = kernels[k];
    const belonging = {
      weight: weights[k] / sum(weights),
      ...(kernels.length > 1 && columns.length > 0 && { odds: memberships[k].slopes }),
    };
    if (kernel === "cured")
      return { ...belonging, kernel: "weibull", mu: 0, zeta: 1, theta: columns.map(() => 0), cured: true };
    const effects = inCovariates(theta.map((own, j) => time.scale * (parts.theta[j] + own)));
    return {
      ...belonging,
      kernel,
      mu: time.centre + time.scale * mu - effects.atZero,
      zeta: time.scale * (LEAST_ZETA + exp(parts.logZeta + logZeta)),
      theta: effects.slopes,
    };
  });
}
