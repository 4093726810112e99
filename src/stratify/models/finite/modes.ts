// A finite mixture's priors, and the modes of its posteriors on one data set.
import { findMode } from "../../../inference/mode.js";
import { learnVariances, type TermKind } from "../../../inference/shrinkage.js";
import { Target } from "../../../inference/target.js";
import { locationOf, thetaVarianceOf } from "../../../mixture/base-measure.js";
import { covariateColumn, type Dataset } from "../../../survival/dataset.js";
import type { Start } from "../../chains/gradient-chains.js";
import type { AnalysisSettings } from "../../plan.js";
import { shrinkageScaleOf } from "../standardize.js";
import {
  type Coefficients,
  type FiniteLayout,
  indicesOf,
  type MixtureParts,
  parameterPlacesOf,
  type Scales,
  toParameters,
  toParts,
} from "./layout.js";
import { FiniteLikelihood, FiniteRows } from "./likelihood.js";

/** Prior variances, on the scales of y and z. Those of the coefficients hold only until they are learned. */
const VARIANCES = { mu: 1, logZeta: 2.25, ownLogZeta: 0.64, logOdds: 4, ownTheta: 0.25, odds: 1 };
/** The size that a coefficient of each kind is expected to have, for one SD, and the largest prior SD that it can earn. */
const SCALES = {
  theta: { expectedScale: 0.2, largestScale: 3 },
  ownTheta: { expectedScale: 0.2, largestScale: 3 },
  odds: { expectedScale: 0.5, largestScale: 3 },
};
const STEPS_IN_ROUND = 6;

/** A mixture at the mode of its posterior. It is plain data, for passing between threads. */
export interface Mode extends Start {
  layout: FiniteLayout;
  /** The log posterior there. If the variances were learned, it is the log marginal likelihood instead. */
  height: number;
  /** Another number of strata that was nearly chosen. */
  rivalCount?: number;
}

export const partsAt = ({ layout, mode }: Mode): MixtureParts => toParts(layout, mode);

export const REFERENCE = { mu: 0, logZeta: 0, theta: [], logOdds: 0, odds: [] };
/** One population with the mean and the spread of all the times, and no effects. */
export const NO_EFFECTS: MixtureParts = { logZeta: 0, theta: [], strata: [REFERENCE] };

/** The scales of a data set. The score of each column's effect, where there is none, ranks them. */
function scalesOf(data: Dataset, settings: AnalysisSettings): Scales {
  const { mean, variance } = locationOf(data, settings);
  const time = { centre: mean, scale: Math.sqrt(variance) || 1 };
  const columns = data.covariates.map((_, l) => ({ covariate: l, ...shrinkageScaleOf(covariateColumn(data, l)) }));
  const layout: FiniteLayout = { time, columns, kernels: ["loglogistic"], hasOwnEffects: false };
  const { theta, size } = parameterPlacesOf(layout);
  const scores = new Float64Array(size);
  new FiniteLikelihood(new FiniteRows(data, layout), layout).evaluate(toParameters(layout, NO_EFFECTS), scores);
  const strength = ({ covariate }: Scales["columns"][number]): number => Math.abs(scores[theta.start + covariate]);
  return { time, columns: columns.toSorted((a, b) => strength(b) - strength(a)) };
}

/** Finds the modes of mixtures on one data set. */
export class ModeFinder {
  readonly scales: Scales;
  private readonly rows: FiniteRows;
  /** The prior variance of each column's common effect, as the settings give it. */
  private readonly thetaVariances: number[];

  constructor(data: Dataset, settings: AnalysisSettings) {
    this.scales = scalesOf(data, settings);
    this.rows = new FiniteRows(data, this.scales);
    const { time, columns } = this.scales;
    const variance = time.scale * time.scale;
    const given = thetaVarianceOf(settings, { mean: time.centre, variance }, columns.length);
    this.thetaVariances = columns.map(({ scale }) => (given * scale * scale) / variance);
  }

  likelihoodOf(layout: FiniteLayout): FiniteLikelihood {
    return new FiniteLikelihood(this.rows, layout);
  }

  private variancesOf(layout: FiniteLayout): Float64Array {
    const { mu, logZeta, ownLogZeta, logOdds, ownTheta, odds } = VARIANCES;
    const each = (variance: number): number[] => layout.columns.map(() => variance);
    const part = { mu, logZeta: ownLogZeta, logOdds, theta: each(ownTheta), odds: each(odds) };
    const variances = toParameters(layout, {
      logZeta,
      theta: this.thetaVariances,
      strata: layout.kernels.map(() => part),
    });
    // The spare places, which no row depends on, need a prior too.
    return variances.map((variance) => variance || 1);
  }

  /** Climbs from some parts under the fixed priors. The information is taken anew for each round of steps. */
  climb(layout: FiniteLayout, from: MixtureParts, rounds: number): Mode {
    const variances = this.variancesOf(layout);
    const target = new Target(this.likelihoodOf(layout), variances);
    let here = target.at(toParameters(layout, from));
    for (let round = 0; round < rounds; round++) {
      const before = here.logPosterior;
      here = findMode(target, here.parameters, target.precisionFactor(here.parameters), STEPS_IN_ROUND);
      if (here.logPosterior - before < 0.05) break;
    }
    return { layout, variances, mode: here.parameters, height: here.logPosterior };
  }

  /** Climbs from some parts while it learns how far to shrink each coefficient. */
  learn(layout: FiniteLayout, from: MixtureParts): Mode {
    const { theta, strata } = parameterPlacesOf(layout);
    const kind = (name: keyof typeof SCALES, blocks: Coefficients[]): TermKind => ({
      ...SCALES[name],
      terms: blocks.flatMap(indicesOf).map((place) => [place]),
    });
    const kinds = [
      kind("theta", [theta]),
      kind(
        "ownTheta",
        strata.map((stratum) => stratum.theta),
      ),
      kind(
        "odds",
        strata.map(({ odds }) => odds),
      ),
    ].filter(({ terms }) => terms.length > 0);
    const learned = learnVariances(
      this.likelihoodOf(layout),
      kinds,
      this.variancesOf(layout),
      toParameters(layout, from),
    );
    return { layout, variances: learned.variances, mode: learned.mode, height: learned.logEvidence };
  }
}

export const highest = (modes: Mode[]): Mode =>
  modes.reduce((best, other) => (other.height > best.height ? other : best));
