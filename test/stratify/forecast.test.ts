// The engine's tables, searches and histograms, against each draw's law with bisection, sums and sorts.
import { expect, test } from "vitest";
import { type Model, predict } from "../../src/index.js";
import { Random } from "../../src/numeric/random.js";
import { mean, quantiles } from "../../src/numeric/summaries.js";
import { predictingLaws } from "../../src/stratify/models/model.js";
import { fittedKernelNames } from "../../src/survival/kernels.js";
import { fixture } from "../support/formats.js";
import { modelOf } from "../support/saved-models.js";

const flexible: Model = JSON.parse(String(fixture("model-2/model.json")));

/** Atoms of every kernel, from very narrow to very wide. */
function mixtureOf(seed: string, has: { odds?: boolean; cure?: boolean; gammaShape?: number }): Model {
  const random = new Random(seed);
  const slopes = () => [0.5 * random.normal(), 0.5 * random.normal()];
  const draws = Array.from({ length: 11 }, (_, draw) => {
    const weights = Array.from({ length: 2 + (draw % 3) }, () => random.gamma(2));
    return weights.map((weight, j) => ({
      weight: weight / (weights.length * mean(weights)),
      kernel: fittedKernelNames[(draw + j) % (has.gammaShape ? 4 : 3)],
      mu: 1 + 1.5 * random.normal(),
      zeta: Math.exp(-3 + 3.5 * random.uniform()),
      theta: slopes(),
      stratum: 1,
      ...(has.odds && { odds: slopes() }),
      ...(has.cure && j === 1 && { cured: true as const }),
    }));
  });
  return modelOf(draws, { covariates: flexible.covariates, gammaShape: has.gammaShape });
}

const models = Object.entries({
  flexible,
  "a mixture": mixtureOf("a", {}),
  "a skewed gamma": mixtureOf("b", { gammaShape: 0.15 }),
  "odds and cure": mixtureOf("c", { odds: true, cure: true }),
});
const random = new Random("rows");
const column = (draw: () => number) => Array.from({ length: 19 }, draw);
const covariates = { a: column(() => 1.5 * random.normal()), b: column(() => random.normal()) };
const time = column(() => (random.uniform() < 0.3 ? 0 : Math.exp(2 * random.normal())));
const options = { times: [6], rmst: [9], level: 0.7 };

function halvingTime(logSurvival: (time: number) => number, from: number): number {
  const goal = logSurvival(from) - Math.LN2;
  if (logSurvival(1e100) > goal) return Infinity;
  let logTime = 0;
  for (let step = 64; step > 1e-12; step /= 2) logTime += logSurvival(Math.exp(logTime)) > goal ? step : -step;
  return logTime;
}

/** The midpoint rule in the fourth root of time. */
function areaUpTo(horizon: number, survivalAt: (logTime: number) => number): number {
  let area = 0;
  for (let u = 0.0005; u < 1; u += 0.001) area += 0.004 * horizon * u ** 3 * survivalAt(Math.log(horizon * u ** 4));
  return area;
}

const summaryOf = (values: number[]) => [mean(values), ...quantiles(values, [0.15, 0.85])];

/** Equal to so many significant digits. */
function expectClose(found: object | null | undefined, expected: number[], digits: number): void {
  const ratios = Object.values(found ?? {}).map((value, k) => (value === expected[k] ? 1 : value / expected[k]));
  expect(ratios).toEqual(expected.map(() => expect.closeTo(1, digits)));
}

test.each(models)("%s is predicted as its laws have it", (_, model) => {
  const laws = predictingLaws(model);
  for (const [row, found] of predict(model, { covariates, time }, options).slice(0, 8).entries()) {
    const x = Float64Array.from(
      model.covariates,
      ({ name, baseline, scale }) => (covariates[name][row] - baseline) / scale,
    );
    const curves = laws.map(
      (law) => (at: number) => (at === 0 ? 0 : law.logLikelihood({ kind: "right-censored", lower: Math.log(at) }, x)),
    );
    const survival = (from: number) => curves.map((curve) => Math.exp(curve(Math.max(6, from)) - curve(from)));
    expectClose(found.survival[0], summaryOf(survival(0)), 5);
    expectClose(found.conditionalSurvival?.[0], summaryOf(survival(time[row])), 5);
    expectClose(found.rmst[0], summaryOf(laws.map((law) => areaUpTo(9, law.survival(x)))), 4);

    for (const [median, from] of [
      [found.median, 0],
      [found.remainingMedian, time[row]],
    ] as const) {
      const logTimes = curves.map((curve) => Math.min(1e9, halvingTime(curve, from)));
      const expected = quantiles(logTimes, [0.5, 0.15, 0.85]).map((logTime) => Math.exp(logTime) - from);
      // Near a cure of one half, the mean decides the estimate. predict.test.ts has that.
      if (found.cure) expectClose([median?.lower], [expected[1]], 5);
      else expectClose(median, expected, 5);
    }
  }
});

test.each(models)("under %s, no row's numbers depend on the other rows", (_, model) => {
  const together = predict(model, { covariates, time }, options);
  for (const row of [0, 5, 18]) {
    const alone = { covariates: { a: [covariates.a[row]], b: [covariates.b[row]] }, time: [time[row]] };
    expect(predict(model, alone, options)).toEqual([together[row]]);
  }
});

test.each(models)("under %s, absurd covariates and times give numbers in their ranges", (_, model) => {
  const far = { covariates: { a: [1e3, -1e3, 1e9, -1e9, 0], b: [0, 0, 0, 0, 0] }, time: [0, 1, 1e-9, 5, 1e12] };
  for (const row of predict(model, far, { times: [1e-30, 1e30], rmst: [1e-30, 1e30] })) {
    const probabilities = [...row.survival, ...(row.conditionalSurvival ?? [])].flatMap(Object.values);
    for (const value of [...probabilities, ...row.strata]) expect(value >= 0 && value <= 1).toBe(true);
    for (const value of [row.median, row.remainingMedian, ...row.rmst].flatMap(Object.values))
      expect(value).toBeGreaterThanOrEqual(0);
  }
});
