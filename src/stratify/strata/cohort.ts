// What a fit says of the cohort as a whole, and of who is in each stratum.
import { cached } from "../../collections.js";
import { exp, log } from "../../numeric/elementary.js";
import { evenlySpaced, extent, mean, quantiles, rounded, spaced, sum } from "../../numeric/summaries.js";
import { covariateColumn, covariatesAt, type Dataset } from "../../survival/dataset.js";
import type { SurvivalLaw } from "../../survival/law.js";
import { type Model, predictingLaws } from "../models/model.js";
import { type BaselineCurve, curveOfDraws, timeGrid } from "./stratum.js";

const ROWS = 120;
const DRAWS = 100;
const TIMES = 30;

/** A covariate's mean and standard deviation in its own units, with each row weighted by its membership. */
export interface CovariateProfile {
  name: string;
  mean: number;
  sd: number;
}

export function profileOf(data: Dataset, weights: Float64Array): CovariateProfile[] {
  const total = sum(weights);
  return data.covariates.map((name, l) => {
    const values = covariateColumn(data, l);
    const centre = sum(values.map((value, row) => weights[row] * value)) / total;
    const squares = sum(values.map((value, row) => weights[row] * (value - centre) * (value - centre)));
    return { name, mean: centre, sd: Math.sqrt(squares / total) };
  });
}

/** So many rows from the middles of equal slices of a list, which stand for all of it. */
function typicalOf(rows: number[], most: number): number[] {
  const count = Math.min(most, rows.length);
  return Array.from({ length: count }, (_, i) => rows[Math.floor(((i + 0.5) * rows.length) / count)]);
}

/** For each law, the mean over some rows of their survival at each time. */
function meanCurves(laws: SurvivalLaw[], data: Dataset, order: number[], times: number[]): number[][] {
  const typical = typicalOf(order, data.covariates.length === 0 ? 1 : ROWS).map((row) => covariatesAt(data, row));
  return laws.map((law) => {
    const functions = typical.map((x) => law.survival(x));
    return times.map((time) => mean(functions.map((survivalAt) => survivalAt(log(time)))));
  });
}

/**
 * Under delayed entry, Kaplan–Meier adds up the mean hazard of whoever is at risk. So does this, in two steps to each
 * time, with the rows that are at risk in the middle of the step. While there is none, the curve is flat.
 */
function curvesOfRiskSets(laws: SurvivalLaw[], data: Dataset, order: number[], times: number[], from: number) {
  const steps = times.flatMap((end, at) => {
    const start = times[at - 1] ?? Math.min(end, exp(from));
    const [opening, early, middle, late, closing] = spaced(start, end, 5).map((time) => log(time));
    const atRisk = (at: number) => order.filter((row) => (data.entry?.[row] ?? -Infinity) < at && at <= data.y[row]);
    return [
      { start: opening, end: middle, rows: typicalOf(atRisk(early), ROWS / 2) },
      { start: middle, end: closing, rows: typicalOf(atRisk(late), ROWS / 2) },
    ];
  });
  return laws.map((law) => {
    const functions = new Map<number, (logTime: number) => number>();
    const cumulative = (row: number, logTime: number): number => {
      const survivalAt = cached(functions, row, () => law.survival(covariatesAt(data, row)));
      return logTime === -Infinity ? 0 : -log(Math.max(Number.MIN_VALUE, survivalAt(logTime)));
    };
    let total = 0;
    const curve = steps.map(({ start, end, rows }) => {
      if (rows.length > 0) total += mean(rows.map((row) => cumulative(row, end) - cumulative(row, start)));
      return exp(-total);
    });
    return curve.filter((_, step) => step % 2 === 1);
  });
}

/** The model's version of what Kaplan–Meier estimates, from the first entry on. `data` is on the model's scale. */
export function cohortSurvival(model: Model, data: Dataset): BaselineCurve {
  const laws = evenlySpaced(predictingLaws(model), DRAWS);
  const [first, last] = extent(data.y);
  const [middle] = quantiles(data.y, [0.5]);
  const survivals = data.y.map((_, row) => laws[0].survival(covariatesAt(data, row))(middle));
  const order = [...survivals.keys()].sort((a, b) => survivals[a] - survivals[b]);

  // A grid begins 2 before its span.
  const from = data.entry ? extent(data.entry)[0] : -Infinity;
  const grid = timeGrid([Math.max(first + 1, from + 2), last], (first + last) / 2, 0);
  const times = evenlySpaced(
    grid.filter((time) => time >= rounded(exp(from), 6)),
    TIMES,
  );
  const curves = data.entry ? curvesOfRiskSets(laws, data, order, times, from) : meanCurves(laws, data, order, times);
  return curveOfDraws(curves, times, model.level);
}
