// A declared data-generating process: how its rows are drawn, and how a rule that knows it would label them.

import { exp, log } from "../numeric/elementary.js";
import { dot } from "../numeric/linear.js";
import type { Random } from "../numeric/random.js";
import { sum } from "../numeric/summaries.js";
import { CovariateLaw, type Marginal } from "./covariate-law.js";
import { covariatesAt, type Dataset } from "./dataset.js";
import { type KernelName, kernels, logLikelihood, standardQuantile } from "./kernels.js";
import { observationAt } from "./observation.js";

/** A covariate's name and law. */
export type Covariate = { name: string } & Marginal;

/** Who belongs to a stratum, cured or not. */
export interface Members {
  /** Its size relative to the others. Shares need not add to 1. */
  share: number;
  /** Under a multinomial logit, a row joins it with a weight of exp(intercept + coefficients′x). Absent means 0. */
  membership?: { intercept: number; coefficients: number[] };
  /** Its own law for each covariate, in place of the generator's. */
  covariates?: Marginal[];
  /** Its own correlation matrix of the normal covariates, in place of the generator's. */
  correlation?: number[][];
}

/** A true stratum whose rows have the event in the end: log time = mu − theta′x + zeta × error. */
export interface TrueStratum extends Members {
  kernel: KernelName;
  mu: number;
  zeta: number;
  theta: number[];
}

/** A declared data-generating process. */
export interface Generator {
  covariates: Covariate[];
  strata: TrueStratum[];
  /** A stratum that never has the event. Its label follows the others': it is `strata.length`. */
  cured?: Members;
  /** Whether each row draws its stratum. Otherwise the shares fix the sizes, unless there is a membership model. */
  randomSizes?: true;
  /** The correlation matrix of the normal covariates, in their order. */
  correlation?: number[][];
}

/** A simulated data set and each row's true stratum, from 0. */
export interface Simulated {
  data: Dataset;
  truth: Int32Array;
}

/** Every stratum in the order of the labels, the cured one included. */
export function allStrata({ strata, cured }: Generator): Members[] {
  return cured ? [...strata, cured] : strata;
}

/** Whether a row's stratum follows a multinomial logit of its covariates. */
export function hasMembershipModel(generator: Generator): boolean {
  return allStrata(generator).some(({ membership }) => membership);
}

/** The law of the covariates in each stratum. Under a membership model, it is their law before a stratum is drawn. */
export function covariateLaws(generator: Generator): CovariateLaw[] {
  const common = new CovariateLaw(generator.covariates, generator.correlation);
  return allStrata(generator).map(({ covariates, correlation }) =>
    covariates || correlation
      ? new CovariateLaw(covariates ?? generator.covariates, correlation ?? generator.correlation)
      : common,
  );
}

/** Each stratum's share of the whole, where there is no membership model. */
export function sharesOf(generator: Generator): number[] {
  const shares = allStrata(generator).map(({ share }) => share);
  const total = sum(shares);
  return shares.map((share) => share / total);
}

const logOdds = ({ membership }: Members, x: ArrayLike<number>): number =>
  membership ? membership.intercept + dot(membership.coefficients, x) : 0;

/** Under a membership model, the probability of each stratum for a row with these covariates. */
export function membershipProbabilities(generator: Generator, x: ArrayLike<number>): number[] {
  const scores = allStrata(generator).map((stratum) => logOdds(stratum, x));
  const highest = Math.max(...scores);
  const weights = scores.map((score) => exp(score - highest));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The strata's fixed sizes: as near their shares as whole rows allow (largest remainders). */
export function stratumSizes(generator: Generator, n: number): number[] {
  const exact = sharesOf(generator).map((share) => share * n);
  const sizes = exact.map(Math.floor);
  const byRemainder = [...exact.keys()].sort((a, b) => (exact[b] % 1) - (exact[a] % 1));
  for (const j of byRemainder.slice(0, n - sum(sizes))) sizes[j]++;
  return sizes;
}

/** The p-quantile of the log time, given the stratum and the covariates. It is infinite in the cured stratum. */
export function logTimeQuantile({ strata }: Generator, label: number, x: ArrayLike<number>, p: number): number {
  if (label === strata.length) return Infinity;
  const { kernel, mu, zeta, theta } = strata[label];
  return mu - dot(theta, x) + zeta * standardQuantile(kernels[kernel], p);
}

function drawLabel(probabilities: number[], random: Random): number {
  let rest = random.uniform();
  for (const [label, probability] of probabilities.entries()) {
    rest -= probability;
    if (rest < 0) return label;
  }
  return probabilities.length - 1;
}

/** n labels that follow the shares, in random order, so that no method can read the strata from the rows' order. */
function labelsByShare(generator: Generator, n: number, random: Random): Int32Array {
  if (generator.randomSizes) {
    const shares = sharesOf(generator);
    return Int32Array.from({ length: n }, () => drawLabel(shares, random));
  }
  const sorted = stratumSizes(generator, n).flatMap((size, j) => new Array<number>(size).fill(j));
  return random.permutation(n).map((place) => sorted[place]);
}

/** Draws n uncensored rows. A cured row's log time is infinite until censoring ends it. */
export function generate(generator: Generator, n: number, random: Random): Simulated {
  const laws = covariateLaws(generator);
  const covariates = generator.covariates.map(({ name }) => name);
  const data = {
    y: new Float64Array(n),
    event: new Uint8Array(n).fill(1),
    x: new Float64Array(n * covariates.length),
    covariates,
  };

  // Under a membership model the covariates come first and decide the stratum. Otherwise the stratum comes first.
  const covariatesFirst = hasMembershipModel(generator);
  const truth = covariatesFirst ? new Int32Array(n) : labelsByShare(generator, n, random);
  for (let i = 0; i < n; i++) {
    const errorRank = random.uniform();
    const x = laws[truth[i]].draw(() => random.uniform());
    if (covariatesFirst) truth[i] = drawLabel(membershipProbabilities(generator, x), random);
    data.y[i] = logTimeQuantile(generator, truth[i], x, errorRank);
    data.x.set(x, i * covariates.length);
  }
  return { data, truth };
}

/** Gives each row the stratum with the highest log likelihood of its time plus `logWeight`. A tie goes to the first. */
function bestFittingLabels(
  generator: Generator,
  data: Dataset,
  logWeight: (label: number, x: Float64Array) => number,
): Int32Array {
  return Int32Array.from(data.y, (_, row) => {
    const x = covariatesAt(data, row);
    const seen = observationAt(data, row);
    const fits = generator.strata.map(({ kernel, mu, zeta, theta }) =>
      logLikelihood(kernels[kernel], seen, mu - dot(theta, x), zeta),
    );
    if (generator.cured) fits.push(seen.kind === "right-censored" ? 0 : -Infinity);
    const scores = fits.map((fit, label) => fit + logWeight(label, x));
    return scores.indexOf(Math.max(...scores));
  });
}

/** The known-parameter rule: each row goes to the true stratum under which its time is most likely. */
export function knownParameterLabels(generator: Generator, data: Dataset): Int32Array {
  return bestFittingLabels(generator, data, () => 0);
}

/**
 * The known-parameter rule with shares, which is Bayes' rule: each row goes to its most probable stratum, given its
 * time and its covariates. It weighs the strata by the membership model, or by their shares and covariate laws.
 */
export function bayesRuleLabels(generator: Generator, data: Dataset): Int32Array {
  const strata = allStrata(generator);
  if (hasMembershipModel(generator)) return bestFittingLabels(generator, data, (label, x) => logOdds(strata[label], x));

  const logShares = sharesOf(generator).map((share) => log(share));
  const laws = covariateLaws(generator);
  const lawsDiffer = laws.some((law) => law !== laws[0]);
  return bestFittingLabels(
    generator,
    data,
    (label, x) => logShares[label] + (lawsDiffer ? laws[label].logDensity(x) : 0),
  );
}
