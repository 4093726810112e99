import { expect, test } from "vitest";
import { Random } from "../../src/numeric/random.js";
import { ModeFinder } from "../../src/stratify/models/finite/modes.js";
import { bestPopulation } from "../../src/stratify/models/finite/single-kernel.js";
import { stack } from "../../src/stratify/models/stacking.js";
import { plan, verdictPlan } from "../../src/stratify/plan.js";
import { alignerFor } from "../../src/stratify/strata/alignment.js";
import { closestPair, distinctnessOf } from "../../src/stratify/strata/distinctness.js";
import { likeliestCounts } from "../../src/stratify/strata/likeliest.js";
import { likeliestLabels } from "../../src/stratify/strata/memberships.js";
import { doubtsAbout } from "../../src/stratify/verdict/doubts.js";
import { decide, gainOf, gradeOf } from "../../src/stratify/verdict/rule.js";

const gain = (value: number, se: number) => ({ gain: value, se });

test("a gain is the sum of the rows' differences, with the SE of that sum", () => {
  expect(gainOf(Float64Array.of(1, 2, 3, 6), Float64Array.of(1, 1, 1, 1))).toEqual({
    gain: 8,
    se: Math.sqrt((4 * 14) / 3),
  });
});

/** A model with strata: its gains over the plain and the flexible population, its distinctness, and its rows' scores. */
const contender = (plain, flexible, distinctness, { scores = [0, 0], count = 2 } = {}) => ({
  overPlain: gain(...plain),
  overFlexible: gain(...flexible),
  scores: Float64Array.from(scores),
  grouping: () => ({ count, distinctness }),
});

test.each([
  ["no gain", contender([0, 1], [0, 1], 0.9), "none"],
  ["a tiny gain with a tinier SE", contender([1, 0.1], [1, 0.1], 0.9), "none"],
  ["a large gain within two SEs", contender([12, 10], [12, 10], 0.9), "none"],
  ["a gain over both populations", contender([40, 8], [30, 8], 0.3), "strong"],
  ["the same, from strata that the times hardly tell apart", contender([40, 8], [30, 8], 0.1), "none"],
  ["the same, with all the rows in one stratum", contender([40, 8], [30, 8], 0.9, { count: 1 }), "none"],
  ["a small lead over the flexible population", contender([40, 8], [3, 4], 0.4), "suggestive"],
  ["a small loss to it", contender([40, 8], [-3, 4], 0.4), "none"],
  ["a small loss to it, from distinct strata", contender([40, 8], [-3, 4], 0.7), "suggestive"],
  ["a clear loss to it", contender([40, 8], [-30, 8], 0.9), "none"],
])("the evidence from %s", (_, model, evidence) => {
  expect(gradeOf(model)).toBe(evidence);
});

test("the winner is the simplest model with evidence that no other with evidence beats", () => {
  const same = contender([40, 8], [30, 6], 0.8);
  const winnerWith = (first, second) => [first, second].indexOf(decide([first, second]).winner);
  expect(winnerWith(same, contender([41, 8], [31, 6], 0.8, { scores: [1.5, -0.5] }))).toBe(0);
  expect(winnerWith(same, contender([80, 9], [70, 8], 0.8, { scores: [24, 16] }))).toBe(1);
  expect(winnerWith(same, contender([80, 9], [70, 8], 0.1, { scores: [24, 16] }))).toBe(0);
  expect(winnerWith(contender([0, 1], [0, 1], 0), contender([40, 8], [40, 8], 0.3, { scores: [24, 16] }))).toBe(1);
});

test("a finding is close if a slightly different gain or distinctness would change it", () => {
  expect(decide([contender([40, 8], [30, 6], 0.8)]).rivals).toEqual([]);
  expect(decide([contender([17, 8], [17, 8], 0.8)]).rivals).toEqual([undefined]);
  const nearly = contender([40, 8], [-3, 4], 0.52);
  expect(decide([nearly])).toEqual({ winner: undefined, rivals: [nearly] });
});

test("distinctness is the share of the entropy of a row's stratum that its time removes", () => {
  const two = (...first: number[]) => [Float64Array.from(first), Float64Array.from(first, (chance) => 1 - chance)];
  expect(distinctnessOf(two(1, 0, 0))).toBe(1);
  expect(distinctnessOf(two(0.3, 0.3, 0.3))).toBeCloseTo(0, 12);
  expect(distinctnessOf(two(0.9, 0.1))).toBeCloseTo(1 + 0.9 * Math.log2(0.9) + 0.1 * Math.log2(0.1), 12);
  const three = [
    [1, 0, 0],
    [0, 0.6, 0.4],
    [0, 0.4, 0.6],
  ].map((chances) => Float64Array.from(chances));
  expect(closestPair(three).pair).toEqual([1, 2]);
});

test("stacking finds the weights of a known mixture, and leaves out a model that adds nothing", () => {
  const random = new Random("stacking");
  const y = Float64Array.from({ length: 4000 }, (_, row) => (row % 4 === 0 ? 3 : 0) + random.normal());
  const scoresAt = (mean: number) => y.map((value) => -((value - mean) ** 2) / 2);
  const { weights, logScore } = stack([0, 3, 8].map(scoresAt));
  expect(weights).toEqual([expect.closeTo(0.75, 1.5), expect.closeTo(0.25, 1.5), 0]);
  const densityAt = (value: number) =>
    weights[0] * Math.exp(-(value ** 2) / 2) + weights[1] * Math.exp(-((value - 3) ** 2) / 2);
  expect(logScore).toBeCloseTo(
    y.reduce((total, value) => total + Math.log(densityAt(value)), 0),
    6,
  );
});

test("passing clusters do not count as strata, and a near tie is reported", () => {
  const state = (...sizes: number[]) => ({ clusters: sizes.map((size) => ({ size })) });
  const draws = (count: number, ...sizes: number[]) => new Array(count).fill(state(...sizes));
  expect(likeliestCounts([...draws(60, 200, 195, 4, 1), ...draws(40, 200, 100, 100)], 1)).toEqual([2]);
  expect(likeliestCounts([...draws(48, 200, 200), ...draws(52, 200, 100, 100)], 1)).toEqual([3, 2]);
  expect(likeliestCounts([...draws(90, 400), ...draws(10, 200, 200)], 2)).toEqual([2]);
});

test("a cluster goes with the stratum that it is enriched for, and the one with most of a stratum's rows speaks", () => {
  const labels = [0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2];
  const draw = Uint16Array.of(0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2);
  expect(alignerFor(labels, 2)(draw, 3)).toEqual({ stratumOf: [0, 1, null], mainClusterOf: [0, 1] });
});

test("a row that says nothing follows the shares only if they clearly differ", () => {
  const labelOfSilentRow = (inFirst: number) => {
    const first = Float64Array.from({ length: 100 }, (_, row) => (row === 99 ? inFirst / 99 : Number(row < inFirst)));
    const memberships = [
      { probabilities: first, meanLogTimes: new Float64Array(100).fill(1) },
      { probabilities: first.map((chance) => 1 - chance), meanLogTimes: new Float64Array(100).fill(2) },
    ];
    return likeliestLabels({ event: new Uint8Array(100) }, memberships)[99];
  };
  expect([labelOfSilentRow(54), labelOfSilentRow(80)]).toEqual([1, 0]);
});

test("strata are doubted for the verdict, for their membership, and for being too many", () => {
  const strata = [
    { size: 50, meanProbability: 0.9 },
    { size: 40, meanProbability: 0.001 },
    { size: 30, meanProbability: 0.8 },
    { size: 9, meanProbability: 0.7 },
  ];
  expect(doubtsAbout(strata, { kind: "different-effects", strata: 2 })).toEqual([
    null,
    "its rows belong to it with probability 0.00",
    null,
    "the verdict has only 2 strata",
  ]);
  expect(new Set(doubtsAbout(strata, { kind: "one-population", strata: 1 }))).toEqual(
    new Set(["the verdict is one population"]),
  );
});

test("one population's kernel is the true one, or a generalised gamma of about the true shape", () => {
  const random = new Random("single kernel");
  const kernelFor = (draw: () => number) => {
    const y = Float64Array.from({ length: 4000 }, draw);
    const data = { y, event: new Uint8Array(4000).fill(1), x: new Float64Array(), covariates: [] };
    const { kernels, gammaShape } = bestPopulation(
      new ModeFinder(data, plan({ preset: "robust" }, 4000).settings),
    ).layout;
    return { kernel: kernels[0], gammaShape };
  };
  expect(kernelFor(() => Math.log(random.gamma(1) / random.gamma(1)))).toEqual({ kernel: "loglogistic" });
  const { kernel, gammaShape } = kernelFor(() => Math.log(random.gamma(4)));
  expect(kernel).toBe("gamma");
  expect(Math.abs(1 / Math.sqrt(gammaShape) - 0.5)).toBeLessThan(0.12);
});

test("a given setting overrides the preset, and a given length its stopping rule", () => {
  expect(plan({ preset: "robust" }, 500).settings).toMatchObject({
    prior: "mfm",
    stop: "converged",
    iterations: 51_000,
  });
  expect(plan({ preset: "robust", prior: "dp", iterations: 900 }, 500).settings).toMatchObject({
    prior: "dp",
    kernel: "mixed",
    stop: "iterations",
    iterations: 900,
  });
  const { settings } = plan({ prior: "dp", iterations: 900, model: "M0" }, 500);
  expect(verdictPlan(settings, 500)).toMatchObject({ prior: "mfm", model: "M0", stop: "converged", iterations: 900 });
});
