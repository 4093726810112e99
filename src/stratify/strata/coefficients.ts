import { exp } from "../../numeric/elementary.js";
import { finite, type Interval } from "../posterior.js";

/** A covariate in its own units is `baseline + scale` × the value that was fitted. Unstandardised, they are 0 and 1. */
export interface CovariateScale {
  name: string;
  baseline: number;
  scale: number;
}

/** A covariate's effect for one of its own units. */
export interface Effect {
  covariate: string;
  /** θ: a positive value shortens life. */
  coefficient: Interval;
  /** exp(−θ): the factor on survival time. Null where it overflows. */
  timeRatio: Interval<number | null>;
  excludesZero: boolean;
  /** One of the two levels that it compares has no event, so that its size rests on the prior. */
  noEvents?: true;
}

/** Converts a coefficient from the fitted scale. */
export function effectOf({ median, lower, upper }: Interval, { name, scale }: CovariateScale): Effect {
  const ratio = (theta: number): number | null => finite(exp(-theta / scale));
  return {
    covariate: name,
    coefficient: { median: median / scale, lower: lower / scale, upper: upper / scale },
    timeRatio: { median: ratio(median), lower: ratio(upper), upper: ratio(lower) },
    excludesZero: lower > 0 || upper < 0,
  };
}

/** A cluster's μ, θ and odds for the covariates in their own units, so that μ is for all of them at 0. */
export function inOwnUnits<T extends { mu: number; theta: number[]; odds?: number[] }>(
  cluster: T,
  covariates: readonly CovariateScale[],
): T {
  const theta = cluster.theta.map((coefficient, l) => coefficient / covariates[l].scale);
  return {
    ...cluster,
    theta,
    ...(cluster.odds && { odds: cluster.odds.map((slope, l) => slope / covariates[l].scale) }),
    mu: theta.reduce((mu, coefficient, l) => mu + coefficient * covariates[l].baseline, cluster.mu),
  };
}
