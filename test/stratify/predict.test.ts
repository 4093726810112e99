import { describe, expect, test } from "vitest";
import { InputError, predict } from "../../src/index.js";
import { cureDraw, modelOf, weibull } from "../support/saved-models.js";

/** Exponential times: 30% at rate 1, 60% at rate 0.1, and 10% at rate 0.5 in no stratum. */
const parts = [
  { weight: 0.3, rate: 1, stratum: 1 },
  { weight: 0.6, rate: 0.1, stratum: 2 },
  { weight: 0.1, rate: 0.5, stratum: null },
];
const mixture = modelOf([parts.map(({ rate, ...more }) => weibull(rate, 1, more))], { strata: 2 });
const total = (term: (rate: number) => number): number =>
  parts.reduce((sum, { weight, rate }) => sum + weight * term(rate), 0);
const survivalOfMixture = (time: number): number => total((rate) => Math.exp(-rate * time));
const close = (values: number[]) => values.map((value) => expect.closeTo(value, 6));

/** Bayes' rule, given the likelihood of each rate. */
function strataGiven(likelihood: (rate: number) => number) {
  return close(parts.slice(0, 2).map(({ weight, rate }) => (weight * likelihood(rate)) / total(likelihood)));
}

describe("against closed forms", () => {
  test("a covariate, in its own units, scales a Weibull's times", () => {
    const covariates = [{ name: "age", baseline: 50, scale: 10 }];
    const model = modelOf([[weibull(0.01, 2, { theta: [0.4] })]], { covariates });
    const ages = [50, 70, 50];
    for (const [row, { survival, median }] of predict(
      model,
      { covariates: { age: ages } },
      { times: [30] },
    ).entries()) {
      const rate = 0.01 * Math.exp(0.04 * (ages[row] - 50));
      expect(survival[0].estimate).toBeCloseTo(Math.exp(-((rate * 30) ** 2)), 9);
      expect(median.estimate).toBeCloseTo(Math.sqrt(Math.LN2) / rate, 4);
    }
  });

  test.each([
    ["lognormal", 0.15865525393145707],
    ["loglogistic", 1 / (1 + Math.exp(Math.PI / Math.sqrt(3)))],
  ] as const)("the %s kernel has its median at exp(μ), and its tail at one ζ beyond", (kernel, tail) => {
    const [row] = predict(modelOf([[weibull(1, 1, { kernel, mu: 3, zeta: 0.5 })]]), {}, { times: [Math.exp(3.5)] });
    expect([row.median.estimate, row.survival[0].estimate]).toEqual(close([Math.exp(3), tail]));
  });

  test("a generalised gamma takes its shape from the model", () => {
    // The log of a Gamma(2, 1) time has mean ψ(2) and variance ψ′(2), and the time survives t with (1 + t) exp(−t).
    const atom = weibull(1, 1, { kernel: "gamma", mu: 0.42278433509846713, zeta: Math.sqrt(Math.PI ** 2 / 6 - 1) });
    const [{ survival }] = predict(modelOf([[atom]], { gammaShape: 2 }), {}, { times: [3] });
    expect(survival[0].estimate).toBeCloseTo(4 * Math.exp(-3), 6);
  });

  test("intervals are quantiles over the draws", () => {
    const rates = Array.from({ length: 101 }, (_, i) => 1 + i / 100);
    const model = modelOf(rates.map((rate) => [weibull(rate, 1)]));
    const [{ survival, median }] = predict(model, {}, { times: [1], level: 0.8 });
    const mean = rates.reduce((sum, rate) => sum + Math.exp(-rate), 0) / 101;
    expect(Object.values(survival[0])).toEqual(close([mean, Math.exp(-1.9), Math.exp(-1.1)]));
    expect(Object.values(median)).toEqual(close([1.5, 1.9, 1.1].map((rate) => Math.LN2 / rate)));
  });

  test("a mixture's median halves its survival, also across a wide gap", () => {
    expect(survivalOfMixture(predict(mixture)[0].median.estimate)).toBeCloseTo(0.5, 7);
    const apart = modelOf([[weibull(1e3, 20, { weight: 0.49 }), weibull(1e-6, 20, { weight: 0.51 })]]);
    expect(predict(apart)[0].median.estimate / (1e6 * Math.log(0.51 / 0.5) ** (1 / 20))).toBeCloseTo(1, 5);
  });

  test("follow-up gives strata by Bayes' rule, and survival from then on", () => {
    const [none, alive, dead] = predict(mixture, { time: [0, 2, 2], event: [0, 0, 1] }, { times: [1, 2, 5] });
    expect(none.strata).toEqual(close([0.3, 0.6]));
    expect(none.conditionalSurvival).toEqual(none.survival);
    expect(alive.strata).toEqual(strataGiven((rate) => Math.exp(-2 * rate)));
    expect(alive.conditionalSurvival?.map(({ estimate }) => estimate)).toEqual(
      close([1, 1, survivalOfMixture(5) / survivalOfMixture(2)]),
    );
    expect(dead.strata).toEqual(strataGiven((rate) => rate * Math.exp(-2 * rate)));
    expect(dead.conditionalSurvival).toBeNull();
    expect(dead.survival).toEqual(none.survival);
  });

  test("an event is rounded as the fit's were", () => {
    const [atTwo, atZero] = predict({ ...mixture, resolution: 1 }, { time: [2, 0], event: [true, true] });
    expect(atTwo.strata).toEqual(strataGiven((rate) => Math.exp(-1.5 * rate) - Math.exp(-2.5 * rate)));
    expect(atZero.strata).toEqual(strataGiven((rate) => 1 - Math.exp(-0.5 * rate)));
  });

  test("survival from then on is right where survival itself is too small for a double", () => {
    const [row] = predict(mixture, { time: [20_000] }, { times: [20_010] });
    expect(row.strata).toEqual(close([0, 1]));
    expect(row.conditionalSurvival?.[0].estimate).toBeCloseTo(Math.exp(-1), 6);
    expect(row.remainingMedian?.estimate).toBeCloseTo(10 * Math.LN2, 5);
  });
});

describe("a cure model", () => {
  const covariates = [{ name: "x", baseline: 0, scale: 1 }];
  const model = modelOf([cureDraw(0.25, 1)], { format: 2, covariates, strata: 2 });
  const cureAt = (x: number) => 1 / (1 + 3 * Math.exp(-x));
  const survivalAt = (x: number, time: number) => cureAt(x) + (1 - cureAt(x)) * Math.exp(-time / 2);
  const never = { estimate: Infinity, lower: Infinity, upper: Infinity };

  test("the covariates decide the strata, the cure, the restricted mean and whether there is a median", () => {
    const [low, high] = predict(model, { covariates: { x: [-1, 2] } }, { rmst: [3, 400] });
    for (const [x, { strata, cure, rmst }] of [
      [-1, low],
      [2, high],
    ] as const) {
      expect([...strata, cure?.estimate]).toEqual(close([1 - cureAt(x), cureAt(x), cureAt(x)]));
      const area = (horizon: number) => cureAt(x) * horizon + 2 * (1 - survivalAt(x, horizon));
      expect([rmst[0].estimate / area(3), rmst[1].estimate / area(400)]).toEqual(
        [1, 1].map((one) => expect.closeTo(one, 5)),
      );
    }
    expect(survivalAt(-1, low.median.estimate)).toBeCloseTo(0.5, 7);
    expect([low.remainingMedian, low.warnings]).toEqual([low.median, []]);
    expect([high.median, high.warnings]).toEqual([never, [expect.stringContaining("median is never reached")]]);
  });

  test("follow-up raises the cure until no median remains, and an event rules it out", () => {
    const data = { covariates: { x: [0, 0, 0] }, time: [1, 3, 3], event: [0, 0, 1] };
    const [early, late, dead] = predict(model, data);
    expect([early, late].map(({ cure }) => cure?.estimate)).toEqual(
      close([1, 3].map((time) => 0.25 / survivalAt(0, time))),
    );
    expect(survivalAt(0, 1 + Number(early.remainingMedian?.estimate)) / survivalAt(0, 1)).toBeCloseTo(0.5, 7);
    expect(late).toMatchObject({ median: early.median, remainingMedian: never });
    expect(dead).toMatchObject({ strata: [1, 0], cure: { estimate: 0, upper: 0 }, remainingMedian: null });
  });

  test("there is a median exactly if the cure is below one half, whatever the middle draw says", () => {
    const rowOf = (...cures: number[]) =>
      predict(
        modelOf(
          cures.map((cure) => cureDraw(cure)),
          { strata: 2 },
        ),
      )[0];
    // The means are 0.55 and 0.4.
    expect(rowOf(0.4, 0.45, 0.8).median).toEqual({ ...never, lower: expect.closeTo(3.7, 0) });
    expect(rowOf(0.05, 0.55, 0.6).median).toMatchObject({
      estimate: expect.closeTo(2 * Math.log(6), 5),
      upper: Infinity,
    });
  });

  test("an average of other models cannot take survival below the cure", () => {
    const stack = [{ form: "mixture" as const, draws: [[weibull(1, 1)]] }];
    const [{ survival }] = predict({ ...model, stack }, { covariates: { x: [0] } }, { times: [9] });
    expect(survival[0].estimate).toBeCloseTo(survivalAt(0, 9), 7);
  });
});

test("a row without follow-up has survived until its entry", () => {
  const entered = predict(mixture, { entry: [2, 2, 0], time: [0, 3, 0] }, { times: [5] });
  expect(entered).toEqual(predict(mixture, { time: [2, 3, 0] }, { times: [5] }));
  expect(predict(mixture, { entry: [2] }, { times: [5] })).toEqual([entered[0]]);
});

test("a model that knows its follow-up warns of what lies outside it", () => {
  const warningsOf = (more: object, options: object) => predict({ ...mixture, ...more }, {}, options)[0].warnings;
  expect(warningsOf({ lastTime: 10 }, { times: [10], rmst: [10] })).toEqual([]);
  expect(warningsOf({ lastTime: 2, firstEntry: 1, provisional: true }, { times: [1, 3], rmst: [4] })).toEqual(
    [/provisional/, /survival at 3 is extra/, /mean up to 4 is extra/, /nobody before 1/, /a median is extra/].map(
      (pattern) => expect.stringMatching(pattern),
    ),
  );
});

const aged = modelOf([[weibull(1, 1, { theta: [1] })]], { covariates: [{ name: "age", baseline: 0, scale: 1 }] });
const covariates = { age: [1, 2] };

test.each([
  ["a missing covariate", { covariates: { Age: [1] } }, {}, /"age" is missing/],
  ["a missing value", { covariates: { age: [1, Number.NaN] } }, {}, /"age" must hold finite numbers.*row 2/],
  ["a lone number", { covariates: { age: 1 } }, {}, /"age" must be an array/],
  ["uneven arrays", { covariates, time: [1] }, {}, /"time" has 1 value, but "age" has 2/],
  ["events without times", { covariates, event: [0, 1] }, {}, /"event" needs "time"/],
  ["a negative follow-up", { covariates, time: [1, -1] }, {}, /from 0.*row 2/],
  ["an exact event at zero", { covariates, time: [0, 1], event: [1, 0] }, {}, /no event can be at zero.*row 1/],
  ["a time before entry", { covariates, time: [1, 1], entry: [0, 2] }, {}, /before its row's entry.*row 2/],
  ["a negative horizon", { covariates }, { rmst: [-1] }, /rmst must be positive numbers, not -1/],
  ["a covariate out of place", { age: [1] }, {}, /Unknown key "age"/],
  ["a misspelt option", { covariates }, { time: [1] }, /Did you mean "times"/],
  ["a time of zero", { covariates }, { times: [0] }, /times must be positive numbers, not 0/],
  ["a percentage", { covariates }, { level: 95 }, /level must be a number from 0.5 to 0.999/],
])("refuses %s", (_, data, options, message) => {
  expect(() => predict(aged, data, options)).toThrow(InputError);
  expect(() => predict(aged, data, options)).toThrow(message);
});

test("an average predicts survival, and the strata stay the reported model's", () => {
  const part = (...rates: number[]) => ({
    form: "mixture",
    draws: rates.map((rate) => [weibull(rate, 1, { stratum: null })]),
  });
  const [row] = predict({ ...mixture, format: 2, stack: [part(1, 1, 1), part(2)] }, { time: [2] }, { times: [3] });
  expect(row.survival[0].estimate).toBeCloseTo(0.75 * Math.exp(-3) + 0.25 * Math.exp(-6), 9);
  expect(row.conditionalSurvival?.[0].estimate).toBeCloseTo(0.75 * Math.exp(-1) + 0.25 * Math.exp(-2), 9);
  expect(row.strata).toEqual(strataGiven((rate) => Math.exp(-2 * rate)));
});

test.each([
  ["a level in percent", { level: 95 }],
  ["weights that add up to 0.4", { draws: [[weibull(1, 1, { weight: 0.4 })]] }],
  ["two billion strata", { strata: 2e9 }],
  ["a stratum beyond its count", { strata: 1 }],
  ["a coefficient without a covariate", { draws: [[weibull(1, 1, { theta: [1] })]], strata: 1 }],
  ["a generalised gamma without a shape", { draws: [[weibull(1, 1, { kernel: "gamma" })]], strata: 1 }],
  ["an average with such a fault", { stack: [{ form: "mixture", draws: [[weibull(1, 1, { weight: 2 })]] }] }],
])("a model with %s is refused as damaged", (_, fault) => {
  expect(() => predict({ ...mixture, ...fault })).toThrow(/^The model is damaged/);
});
