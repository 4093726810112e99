// How the covariates decide which stratum a subject is in, read from the draws of a model whose atoms have odds.
import { groupBy } from "../../collections.js";
import { exp, log } from "../../numeric/elementary.js";
import { dot } from "../../numeric/linear.js";
import { evenlySpaced, mean, quantiles, rounded, spaced, sum, variance } from "../../numeric/summaries.js";
import { covariateColumn, covariatesAt, type Dataset } from "../../survival/dataset.js";
import { recordedTime } from "../../survival/kaplan-meier.js";
import { comparedValues, ratioOf } from "../models/flexible/findings.js";
import { mixtureLaws } from "../models/mixture/saved.js";
import { type Model, onModelScale } from "../models/model.js";
import { type Interval, tails } from "../posterior.js";

/** The factor, for one of a covariate's own units, on the odds of being in a stratum and not in the reference stratum. */
export interface OddsRatio extends Interval {
  stratum: number;
  covariate: string;
  excludesOne: boolean;
}

/** Each stratum's probability if every row had one value of a covariate, and kept its other covariates. */
export interface MembershipCurve {
  /** A factor has one curve for all its dummies. */
  covariate: string;
  /** `at` is a value in the covariate's own units, a factor's level, or null for its reference level. */
  points: { at: number | string | null; strata: Interval[] }[];
  /** Whether an interval of its odds ratios excludes 1. */
  isClear: boolean;
}

export interface Membership {
  /** The number of the largest stratum that is not cured. */
  reference: number;
  oddsRatios: OddsRatio[];
  /** Of the covariates that clearly matter, the clearest first. If none does, of the one that comes nearest. */
  curves: MembershipCurve[];
}

export interface OverallEffects {
  /** About three quarters of the events have happened by then. Survival is to this time, from the first entry. */
  time: number;
  /** Two values of each covariate in its own units, the survival at each, and the second survival less the first. */
  effects: { covariate: string; values: number[]; survival: number[]; difference: Interval }[];
}

type Draw = Model["draws"][number];

/** The most curves, and the most draws, rows and points behind one. */
const MOST = { curves: 9, draws: 400, rows: 500, points: 15 };

/** The median and the credible interval of some draws, to five digits. */
function intervalOf(draws: number[], level: number): Interval {
  const [median, lower, upper] = quantiles(draws, [0.5, ...tails(level)]).map((end) => rounded(end, 5));
  return { median, lower, upper };
}

/** A draw's slope of a stratum's log weight. Several atoms in one stratum count by their weights. */
function slopeOf(draw: Draw, stratum: number, l: number): number {
  const atoms = draw.filter((atom) => atom.stratum === stratum);
  return sum(atoms.map(({ weight, odds }) => weight * (odds?.[l] ?? 0))) / sum(atoms.map(({ weight }) => weight));
}

/** The columns of each covariate: its own, or all the dummies of a factor, which are named like `stage=2`. */
function columnsByCovariate(data: Dataset): Map<string, number[]> {
  const isDummy = (l: number): boolean => covariateColumn(data, l).every((value) => value === 0 || value === 1);
  return groupBy(data.covariates.keys(), (l) => (isDummy(l) ? data.covariates[l].split("=")[0] : data.covariates[l]));
}

/** The points of a covariate's curve, each with the values that it gives the covariate's columns. */
function pointsOf(data: Dataset, covariate: string, columns: number[]) {
  if (data.covariates[columns[0]] !== covariate) {
    return [null, ...columns].map((level) => ({
      at: level === null ? null : data.covariates[level].slice(covariate.length + 1),
      values: columns.map((l) => Number(l === level)),
    }));
  }
  const column = covariateColumn(data, columns[0]);
  const distinct = [...new Set(column)].sort((a, b) => a - b);
  // A curve leaves out the extremes, unless nearly all the rows have one value.
  const [low, high] = quantiles(column, [0.02, 0.98]);
  const isDiscrete = distinct.length <= MOST.points || low === high;
  const values = isDiscrete ? evenlySpaced(distinct, MOST.points) : spaced(low, high, MOST.points);
  return values.map((at) => ({ at: rounded(at, 12), values: [at] }));
}

/** For one draw, a function from the values of some columns to each stratum's mean probability. All is on the model's scale. */
function meanProbabilities(draw: Draw, strata: number, rows: Float64Array[], columns: number[]) {
  const odds = draw.map((atom) => atom.odds ?? []);
  // The other columns' part in each atom's weight is the same at every point of a curve.
  const ofOthers = rows.map((x) => {
    const others = x.map((value, l) => (columns.includes(l) ? 0 : value));
    return draw.map(({ weight }, j) => weight * exp(dot(odds[j], others)));
  });
  return (values: number[]): number[] => {
    const factors = odds.map((slopes) => exp(sum(columns.map((l, k) => slopes[l] * values[k]))));
    const means = new Array<number>(strata).fill(0);
    for (const weights of ofOthers) {
      const total = dot(weights, factors) * rows.length;
      for (const [j, { stratum }] of draw.entries())
        if (stratum) means[stratum - 1] += (weights[j] * factors[j]) / total;
    }
    return means;
  };
}

function curvePoints(model: Model, data: Dataset, covariate: string, columns: number[]): MembershipCurve["points"] {
  const rows = evenlySpaced([...data.y.keys()], MOST.rows).map((row) => onModelScale(model, covariatesAt(data, row)));
  const underDraws = evenlySpaced(model.draws, MOST.draws).map((draw) =>
    meanProbabilities(draw, model.strata, rows, columns),
  );
  const scales = columns.map((l) => model.covariates[l]);
  return pointsOf(data, covariate, columns).map(({ at, values }) => {
    const scaled = values.map((value, k) => (value - scales[k].baseline) / scales[k].scale);
    const draws = underDraws.map((probabilitiesAt) => probabilitiesAt(scaled));
    const ofStratum = (k: number): number[] => draws.map((draw) => draw[k]);
    return { at, strata: draws[0].map((_, k) => intervalOf(ofStratum(k), model.level)) };
  });
}

/** Nothing, unless the model's strata have shares that depend on the covariates. `data` has those in their own units. */
export function whoBelongs(model: Model, data: Dataset): Membership | undefined {
  const { draws, covariates, level } = model;
  if (model.strata < 2 || covariates.length === 0 || !draws[0][0].odds) return undefined;
  const strata = Array.from({ length: model.strata }, (_, label) => label + 1);
  const atoms = draws.flat();
  const uncuredWeights = strata.map((stratum) =>
    sum(atoms.map((atom) => (atom.stratum === stratum && !atom.cured ? atom.weight : 0))),
  );
  const reference = strata[uncuredWeights.indexOf(Math.max(...uncuredWeights))];

  // For each column and each other stratum: the odds ratio, and how many SDs its log lies from 0.
  const contrasts = covariates.map(({ name, scale }, l) =>
    strata
      .filter((stratum) => stratum !== reference)
      .map((stratum) => {
        const logs = draws.map((draw) => (slopeOf(draw, stratum, l) - slopeOf(draw, reference, l)) / scale);
        const { lower, upper } = intervalOf(logs, level);
        const oddsRatio = { stratum, covariate: name, ...ratioOf(logs, level), excludesOne: lower > 0 || upper < 0 };
        return { oddsRatio, distance: Math.abs(mean(logs)) / Math.sqrt(variance(logs)) || 0 };
      }),
  );

  const ranked = [...columnsByCovariate(data)]
    .map(([covariate, columns]) => {
      const own = columns.flatMap((l) => contrasts[l]);
      const isClear = own.some(({ oddsRatio }) => oddsRatio.excludesOne);
      return { covariate, columns, isClear, distance: Math.max(...own.map(({ distance }) => distance)) };
    })
    .sort((a, b) => b.distance - a.distance);
  const clear = ranked.filter(({ isClear }) => isClear).slice(0, MOST.curves);
  return {
    reference,
    oddsRatios: contrasts
      .flat()
      .map(({ oddsRatio }) => oddsRatio)
      .sort((a, b) => a.stratum - b.stratum),
    curves: (clear.length > 0 ? clear : ranked.slice(0, 1)).map(({ covariate, columns, isClear }) => ({
      covariate,
      points: curvePoints(model, data, covariate, columns),
      isClear,
    })),
  };
}

/**
 * A covariate's effect on who is in a stratum and its effect within one, taken together. Each can be unclear when their
 * sum is not. The other covariates are at their means, and `data` has them in their own units.
 */
export function overallEffects(model: Model, data: Dataset): OverallEffects {
  const laws = mixtureLaws({ ...model, draws: evenlySpaced(model.draws, MOST.draws) });
  const [late] = quantiles(
    data.y.filter((_, row) => data.event[row]),
    [0.75],
  );
  const time = rounded(recordedTime(late), model.firstEntry ? 4 : 2);
  const means = Float64Array.from(data.covariates, (_, l) => mean(covariateColumn(data, l)));
  const survivals = (x: Float64Array): number[] =>
    laws.map((law) => {
      const survivalAt = law.survival(onModelScale(model, x));
      return survivalAt(log(time)) / (model.firstEntry ? survivalAt(log(model.firstEntry)) : 1);
    });

  const effects = [...columnsByCovariate(data).values()].flatMap((columns) =>
    columns.map((l) => {
      // A factor's level is set against its reference, so its other dummies are 0.
      const others = means.map((value, k) => (columns.includes(k) ? 0 : value));
      const values = comparedValues(covariateColumn(data, l));
      const [first, second] = values.map((value) => survivals(others.with(l, value)));
      const difference = intervalOf(
        second.map((survival, draw) => survival - first[draw]),
        model.level,
      );
      return { covariate: data.covariates[l], values, survival: [mean(first), mean(second)], difference };
    }),
  );
  return { time, effects };
}
