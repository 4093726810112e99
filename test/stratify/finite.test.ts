import { expect, test } from "vitest";
import { Random } from "../../src/numeric/random.js";
import { atomsOf, parameterPlacesOf, toParameters, toParts } from "../../src/stratify/models/finite/layout.js";
import { FiniteLikelihood, FiniteRows } from "../../src/stratify/models/finite/likelihood.js";
import { job } from "../../src/stratify/models/finite/search.js";
import { FlexibleLikelihood } from "../../src/stratify/models/flexible/likelihood.js";
import { learnPrior } from "../../src/stratify/models/flexible/priors.js";
import { plan } from "../../src/stratify/plan.js";
import { distinctnessOf } from "../../src/stratify/strata/distinctness.js";
import { gradeOf } from "../../src/stratify/verdict/rule.js";
import { kernelsOfFit, logLikelihood } from "../../src/survival/kernels.js";
import { observationAt, timesBetween } from "../../src/survival/observation.js";
import { plateauOf } from "../../src/survival/plateau.js";

const { exp, log } = Math;

/** Exact, narrow, wide, left-censored and right-censored rows, of which every other one enters late. */
function everyKindOfRow(n: number) {
  const random = new Random("rows");
  const times = Array.from({ length: n }, () => exp(1 + 0.6 * random.normal()));
  const lower = times.map((time, row) => [time, time, 0.7 * time, 0, time][row % 5]);
  const upper = times.map((time, row) => [time, 1.0001 * time, 1.4 * time, time, Infinity][row % 5]);
  return {
    ...timesBetween(lower, upper),
    entry: Float64Array.from(times, (time, row) => (row % 2 === 0 ? log(0.5 * time) : -Infinity)),
    x: Float64Array.from({ length: 3 * n }, () => 1 + 2 * random.normal()),
    covariates: ["a", "b", "c"],
  };
}

function expectGradient(likelihood, parameters: Float64Array) {
  const gradient = new Float64Array(parameters.length);
  likelihood.evaluate(parameters, gradient);
  const at = (j: number, step: number) =>
    likelihood.evaluate(parameters.with(j, parameters[j] + step), gradient.slice());
  for (const j of parameters.keys()) expect(gradient[j]).toBeCloseTo((at(j, 1e-6) - at(j, -1e-6)) / 2e-6, 3);
}

test.each([
  [["gamma"], false],
  [["weibull", "cured"], false],
  [["lognormal", "loglogistic", "cured", "weibull"], true],
])("the likelihood of %j is the sum over its atoms, given survival to entry", (kernels, hasOwnEffects) => {
  const data = everyKindOfRow(43);
  const columns = [2, 0, 1].map((covariate) => ({ covariate, centre: 1 + covariate / 3, scale: 2 - covariate / 4 }));
  const layout = { time: { centre: 0.8, scale: 0.7 }, columns, kernels, hasOwnEffects, gammaShape: 2.5 };
  const random = new Random("parameters");
  const drawn = Float64Array.from({ length: parameterPlacesOf(layout).size }, () => 0.3 * random.normal());
  const parameters = toParameters(layout, toParts(layout, drawn));
  const likelihood = new FiniteLikelihood(new FiniteRows(data, layout), layout);
  const values = likelihood.pointwise(parameters);
  const { before, after } = likelihood.memberships(parameters);

  const laws = kernelsOfFit(2.5);
  const total = (terms: number[]) => terms.reduce((a, b) => a + b);
  for (const row of values.keys()) {
    const times = (slopes: number[] = []) => slopes.reduce((sum, slope, l) => sum + slope * data.x[3 * row + l], 0);
    const termsOf = (seen) =>
      atomsOf(layout, parameters).map(({ weight, odds, cured, kernel, mu, zeta, theta }) => {
        const isAlive = seen.kind === "right-censored";
        const isSure = isAlive && (cured || seen.lower === -Infinity);
        const chance = isSure ? 1 : cured ? 0 : exp(logLikelihood(laws[kernel], seen, mu - times(theta), zeta));
        return weight * exp(times(odds)) * chance;
      });
    const seen = termsOf(observationAt(data, row));
    const entered = termsOf({ kind: "right-censored", lower: data.entry[row] });
    expect(values[row]).toBeCloseTo(log(total(seen) / total(entered)), 6);
    expect(after.map((chances) => chances[row])).toEqual(seen.map((term) => expect.closeTo(term / total(seen), 6)));
    expect(before.map((chances) => chances[row])).toEqual(
      entered.map((term) => expect.closeTo(term / total(entered), 6)),
    );
  }
  expectGradient(likelihood, parameters);
});

test("late entry divides the flexible population's likelihood by its survival until then", () => {
  const data = everyKindOfRow(80);
  const { layout, mode } = learnPrior(data);
  const parameters = mode.map((value, j) => value + 0.05 * Math.sin(j));
  const { entry, ...fromZero } = data;
  const clipped = {
    ...fromZero,
    bounds: { ...data.bounds, lower: data.bounds.lower.map((end, row) => Math.max(end, entry[row])) },
  };
  const untilEntry = {
    ...fromZero,
    bounds: undefined,
    y: entry.map((at) => Math.max(at, -300)),
    event: new Uint8Array(80),
  };
  const [late, whole, survived] = [data, clipped, untilEntry].map((rows) =>
    new FlexibleLikelihood(rows, layout).pointwise(parameters),
  );
  expect([...late]).toEqual([...whole].map((value, row) => expect.closeTo(value - survived[row], 8)));
  expectGradient(new FlexibleLikelihood(data, layout), parameters);
});

/** 600 rows with one covariate, followed until a time between 0.8 and 1 times `end`. */
function cohort(end: number, timeOf: (x: number, random: Random) => number) {
  const random = new Random("cohort");
  const x = Float64Array.from({ length: 600 }, () => random.normal());
  const times = x.map((value) => timeOf(value, random));
  const ends = x.map(() => end * (0.8 + 0.2 * random.uniform()));
  const event = Uint8Array.from(times, (time, row) => Number(time < ends[row]));
  return { y: times.map((time, row) => log(Math.min(time, ends[row]))), event, x, covariates: ["x"] };
}

const someCured = (x: number, random: Random) =>
  random.uniform() < 1 / (1 + exp(-x)) ? Infinity : exp(0.5 * random.normal());
const layoutFor = (data) =>
  job.run({ family: "finite", data, settings: plan({ preset: "robust" }, 600).settings })?.layout;

test("a stratum is cured only if follow-up is long enough to show a plateau", () => {
  expect(layoutFor(cohort(10, someCured)).kernels).toEqual([expect.any(String), "cured"]);
  expect(plateauOf(cohort(1.5, someCured)).isShown).toBe(false);
  expect(layoutFor(cohort(1.5, someCured))?.kernels ?? []).not.toContain("cured");
});

test("a constant hazard has half of its cumulative hazard in the second half of follow-up", () => {
  const { lateShare, isShown } = plateauOf(cohort(1, (_, random) => -log(random.uniform())));
  expect([lateShare, isShown]).toEqual([expect.closeTo(0.5, 0.7), false]);
});

test("the search finds three strata, and gives them effects of their own only if they differ", () => {
  const three = (slope: number) => (x: number, random: Random) => {
    const k = Math.floor(3 * random.uniform());
    return exp(2 * k + (0.3 + slope * k) * x + 0.3 * random.normal());
  };
  const [shared, own] = [0, -0.3].map((slope) => layoutFor(cohort(1000, three(slope))));
  expect([shared.kernels.length, shared.hasOwnEffects]).toEqual([3, false]);
  expect([own.kernels.length, own.hasOwnEffects]).toEqual([3, true]);
});

test("strata that the covariates decide get no credit for it, and must beat the flexible population", () => {
  const two = (...first: number[]) => [Float64Array.from(first), Float64Array.from(first, (chance) => 1 - chance)];
  expect(distinctnessOf(two(1, 0, 1, 0), two(1, 0, 1, 0))).toBe(0);
  expect(distinctnessOf(two(1, 0, 1, 0), two(1, 0, 0.5, 0.5))).toBeCloseTo(0.5, 12);
  const gradeAt = (gain: number) =>
    gradeOf({
      overPlain: { gain: 40, se: 8 },
      overFlexible: { gain, se: 4 },
      grouping: () => ({ count: 2, distinctness: 0.8, isImitator: true }),
    });
  expect([gradeAt(3), gradeAt(12)]).toEqual(["none", "strong"]);
});
