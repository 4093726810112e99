// Puts a fit's estimates beside the true values that they estimate.
import { likelyMeant } from "../../errors.js";
import { mean } from "../../numeric/summaries.js";
import type { Replicate } from "../data/replicate.js";
import type { FitEstimate, Output } from "../fitting/output.js";
import { matchStrata } from "./matching.js";

/** A row of the `estimates` view. Null marks what the fit or the generator does not give. */
export interface ScoredEstimate {
  /** The true stratum, from 1, or null for a quantity of the whole population. */
  stratum: number | null;
  parameter: string;
  truth: number | null;
  estimate: number;
  sd: number | null;
  lower: number | null;
  upper: number | null;
  df?: number;
  p_value?: number;
}

/** The estimates for the whole population, then those of each block that matches a true stratum. */
export function scoredEstimates({ labels, estimates = [] }: Output, replicate: Replicate): ScoredEstimate[] {
  if (estimates.length === 0) return [];
  const { truth, estimands = [] } = replicate;
  const scored = ({ name, estimate, se, lower, upper, df, p }: FitEstimate, stratum?: number): ScoredEstimate => {
    const named = estimands.filter((estimand) => estimand.name === name);
    // A value that is given for the whole population holds in each of its strata.
    const estimand = named.find((one) => one.stratum === stratum) ?? named.find((one) => one.stratum === undefined);
    return {
      stratum: stratum ?? null,
      parameter: name,
      truth: estimand?.value ?? null,
      estimate,
      sd: se ?? null,
      lower: lower ?? null,
      upper: upper ?? null,
      df,
      p_value: p,
    };
  };
  const inBlock = (wanted?: number): FitEstimate[] => estimates.filter(({ block }) => block === wanted);
  const matches = labels && truth ? [...matchStrata(Int32Array.from(labels), truth)] : [];
  return [
    ...inBlock(undefined).map((estimate) => scored(estimate)),
    ...matches.flatMap(([j, block]) => inBlock(block).map((estimate) => scored(estimate, j + 1))),
  ];
}

/** Why an estimate has no true value, for each one that was probably meant to have one. */
export function unscoredEstimates(estimates: ScoredEstimate[], { estimands = [] }: Replicate): string[] {
  const unused = [...new Set(estimands.map(({ name }) => name))].filter(
    (name) => !estimates.some(({ parameter, truth }) => parameter === name && truth !== null),
  );
  return estimates.flatMap(({ parameter, truth }) => {
    const meant = truth === null ? likelyMeant(parameter, unused) : undefined;
    if (meant === undefined) return [];
    const cause = meant === parameter ? 'one for each stratum, so it needs a "stratum"' : `"${meant}"`;
    return [`The estimate "${parameter}" has no true value, and is not scored. The generator has ${cause}.`];
  });
}

/** What one estimate adds to each of the measures that are means over the replicates. */
const contributions = {
  bias: ({ estimate, truth }) => (truth === null ? null : estimate - truth),
  mse: ({ estimate, truth }) => (truth === null ? null : (estimate - truth) * (estimate - truth)),
  coverage: ({ truth, lower, upper }) =>
    truth === null || lower === null || upper === null ? null : Number(lower <= truth && truth <= upper),
  width: ({ lower, upper }) => (lower === null || upper === null ? null : upper - lower),
} satisfies Record<string, (estimate: ScoredEstimate) => number | null>;

export type EstimateMeasure = keyof typeof contributions;
export const estimateMeasures = Object.keys(contributions) as EstimateMeasure[];

/** A measure's mean over those of one fit's estimates that have it. It is NaN if none does. */
export function measureEstimates(measure: EstimateMeasure, estimates: ScoredEstimate[]): number {
  return mean(estimates.map(contributions[measure]).filter((value) => value !== null));
}
