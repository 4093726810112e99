// The flexible population's likelihood, against closed forms, finite differences and R's `survreg`.
import { describe, expect, test } from "vitest";
import { findMode } from "../../src/inference/mode.js";
import { Target } from "../../src/inference/target.js";
import { Random } from "../../src/numeric/random.js";
import { FlexibleLaw } from "../../src/stratify/models/flexible/law.js";
import { Frame, placesOf } from "../../src/stratify/models/flexible/layout.js";
import { FlexibleLikelihood } from "../../src/stratify/models/flexible/likelihood.js";
import { learnPrior } from "../../src/stratify/models/flexible/priors.js";
import { fullLayout, linearLayout } from "../../src/stratify/models/flexible/terms.js";
import { covariatesAt } from "../../src/survival/dataset.js";
import { observationAt } from "../../src/survival/observation.js";
import { type IntervalCase, intervalsOf, reference } from "../fixtures/r-reference.js";
import { datasetOfRows } from "../support/engine/laws.js";

const random = new Random("flexible");

/** Rows that are exact, in a wide, a narrow and a tiny interval, left-censored and right-censored, in turn. */
const rows = Array.from({ length: 90 }, (_, i) => {
  const x = [50 + 10 * random.normal(), Number(random.uniform() < 0.4), Math.exp(random.normal())];
  const y = 4 - 0.03 * (x[0] - 50) + random.normal();
  const [below, above] = [
    [0, 0],
    [0.4, 0.7],
    [1e-4, 1e-4],
    [1e-9, 1e-9],
    [Infinity, 0],
    [0, Infinity],
  ][i % 6];
  return { lower: y - below, upper: y + above, x };
});
const data = datasetOfRows(rows);
const full = fullLayout(data, linearLayout(data), new Float64Array(90), [3, 2, 1]);

test("a Weibull baseline with terms of all four kinds has its closed form", () => {
  const layout = linearLayout(data);
  const places = placesOf(layout);
  const [level, slope, hazard, time, spread, late] = [-0.4, 1.3, 0.3, -0.2, 0.15, -0.5];
  const parameters = new Float64Array(places.size);
  parameters.set([level, Math.log(slope)]);
  parameters[places.hazard] = hazard;
  parameters[places.time + 2] = time;
  parameters[places.spread + 1] = spread;
  parameters[places.late + 1] = late;

  const { centre, scale, cut } = layout.time;
  const middle = (layout.knots[0] + layout.knots.at(-1)) / 2;
  const values = new FlexibleLikelihood(data, layout).pointwise(parameters);
  for (const [row, { lower, upper, x }] of rows.entries()) {
    const z = x.map((value, l) => (value - layout.covariates[l].centre) / layout.covariates[l].scale);
    const stretch = Math.exp(spread * z[1]);
    const early = (y: number) =>
      Math.exp(hazard * z[0] + level + slope * ((y + time * z[2]) * stretch - middle)) / slope;
    const factorAt = (y: number) => (y > cut ? Math.exp(late * z[1]) : 1);
    const survival = (y: number) =>
      Math.exp(y <= cut ? -early(y) : -early(cut) - factorAt(y) * (early(y) - early(cut)));
    const density = (y: number) => (factorAt(y) * early(y) * slope * stretch * survival(y)) / scale;
    const [from, to] = [lower, upper].map((end) => (end - centre) / scale);
    const truth =
      upper - lower < 1e-6 ? density((from + to) / 2) * (upper - lower || 1) : survival(from) - survival(to);
    expect(values[row]).toBeCloseTo(Math.log(truth), upper - lower < 2e-3 ? 6 : 8);
  }
});

describe.each(["hazard", "time"])("with a bent baseline, and curves and pairs on the %s", (channel) => {
  const layout = { ...full, channel };
  const likelihood = new FlexibleLikelihood(data, layout);
  const parameters = new Float64Array(placesOf(layout).size).map((_, j) => (j < 11 ? 0.5 : 0.08) * random.normal());
  const law = new FlexibleLaw(new Frame(layout), parameters);

  test("the gradient equals finite differences", () => {
    expect([layout.curves.length, layout.pairs.length]).toEqual([2, 3]);
    const gradient = new Float64Array(parameters.length);
    likelihood.evaluate(parameters, gradient);
    const valueAt = (j: number, step: number) =>
      likelihood.evaluate(parameters.with(j, parameters[j] + step), gradient.slice());
    for (const j of parameters.keys())
      expect(gradient[j]).toBeCloseTo((valueAt(j, 1e-6) - valueAt(j, -1e-6)) / 2e-6, 3);
  });

  test("the law that predicts has the engine's likelihood, and a density that adds up to its survival", () => {
    const values = likelihood.pointwise(parameters);
    for (const row of values.keys())
      expect(law.logLikelihood(observationAt(data, row), covariatesAt(data, row))).toBeCloseTo(values[row], 5);

    const x = covariatesAt(data, 0);
    let mass = 0;
    for (let at = 1.0005; at < 6; at += 0.001) mass += 0.001 * Math.exp(law.logLikelihood({ kind: "exact", at }, x));
    expect(mass).toBeCloseTo(law.survival(x)(1) - law.survival(x)(6), 3);
  });

  test("the baseline's hazard of log time never falls, so it has no second wave and no plateau", () => {
    const { logHazard } = law.hazards({ main: new Float64Array(40), side: new Float64Array(4) });
    const heights = Array.from({ length: 200 }, (_, i) => logHazard(i / 20));
    expect(heights).toEqual(heights.toSorted((a, b) => a - b));
  });
});

const tables = reference<IntervalCase[]>("intervals");

describe.each(tables)("$name", ({ lower, upper, x, fits }) => {
  const table = intervalsOf(lower, upper, x);
  const layout = linearLayout(table);
  const places = placesOf(layout);
  const likelihood = new FlexibleLikelihood(table, layout);
  const exactLogs = lower.reduce((total, time, row) => total + (time === upper[row] ? Math.log(time) : 0), 0);

  test.each(["hazard", "time"])("a straight baseline with linear terms on the %s is survreg's Weibull", (block) => {
    const isFree = (j: number) => j < 2 || (j >= places[block] && j < places[block] + table.covariates.length);
    const start = new Float64Array(places.size);
    const target = new Target(
      likelihood,
      start.map((_, j) => (isFree(j) ? 1e10 : 1e-14)),
    );
    const { parameters, logPosterior } = findMode(target, start, target.precisionFactor(start), 200, 1e-12);

    const { coefficients, scale, logLikelihood } = fits.weibull;
    const slope = Math.exp(parameters[1]);
    expect(logPosterior - exactLogs).toBeCloseTo(logLikelihood, 4);
    expect(layout.time.scale / slope / scale).toBeCloseTo(1, 4);
    for (const [l, covariate] of layout.covariates.entries()) {
      const shift = parameters[places[block] + l] / (block === "hazard" ? slope : 1);
      expect((-shift * layout.time.scale) / covariate.scale).toBeCloseTo(coefficients[1 + l], 4);
    }
  });
});

test("the learned prior and its mode do not depend on the units", () => {
  const inOtherUnits = datasetOfRows(
    rows.map(({ lower, upper, x }) => ({
      lower: lower + 5.9,
      upper: upper + 5.9,
      x: x.map((value) => 1000 * value - 7),
    })),
  );
  const [first, second] = [data, inOtherUnits].map(learnPrior);
  expect([...second.mode]).toEqual([...first.mode].map((value) => expect.closeTo(value, 4)));
});
