import { expect, test } from "vitest";
import { levelsWithoutEvents } from "../../src/input/eventless.js";
import { plan } from "../../src/stratify/plan.js";
import { medianOverRows, refitStrata } from "../../src/stratify/strata/refit.js";
import { Threads } from "../../src/stratify/threads.js";
import { twoStrata } from "../support/strata.js";

const { data, truth } = twoStrata(60);
const { settings } = plan({ iterations: 900, burnIn: 300, chains: 1, seed: "s" }, 60);
const refit = (...given) => refitStrata(...given, new Threads(1));
const quick = { level: 0.95, curves: false };

test("the median is over rows, not over clusters", () => {
  const median = (...pairs: number[][]) =>
    medianOverRows(
      pairs.map(([size, value]) => ({ size, value })),
      ({ value }) => value,
    );
  expect(median([5, 9], [1, 1], [1, 2])).toBe(9);
  expect(median([2, 9], [1, 1], [1, 2])).toBe(5.5);
  expect(median([2, 4])).toBe(4);
});

test("single rows are left out, and neither labels nor curves change a posterior", async () => {
  const labels = truth.with(0, 2);
  const plain = await refit(data, labels, settings, quick);
  const renamed = await refit(
    data,
    labels.map((label) => 9 - label),
    settings,
    { ...quick, curves: true },
  );
  expect(plain.map(({ label, curve }) => [label, curve])).toEqual([
    [0, null],
    [1, null],
  ]);
  expect(renamed.map(({ mu, theta }) => [mu, theta]).reverse()).toEqual(plain.map(({ mu, theta }) => [mu, theta]));
});

test("a stratum without events, or without spread, borrows the prior of μ", async () => {
  const odd = { ...data, event: data.event.map((_, i) => 1 - truth[i]), y: data.y.map((y, i) => (truth[i] ? y : 1)) };
  const [tied, censored] = await refit(odd, truth, { ...settings, model: "M0" }, quick);
  expect(tied).toMatchObject({
    borrowedLocation: true,
    priorOnly: false,
    theta: [],
    mu: { median: expect.closeTo(1, 0) },
  });
  expect(censored).toMatchObject({ borrowedLocation: true, priorOnly: true, events: 0, censored: 30 });
  expect(censored.mu.lower).toBeGreaterThan(6);
});

test("the coefficient of a covariate that is constant in a stratum is marked", async () => {
  const x = data.x.map((value, i) => (truth[i] ? value : 1));
  expect((await refit({ ...data, x }, truth, settings, quick)).map(({ theta }) => theta[0].priorOnly)).toEqual([
    true,
    false,
  ]);
});

test.each([
  ["every level has events", [1, 1, 1, 1], [false, false, false, false]],
  ["site C has none", [1, 1, 0, 1], [false, true, false, false]],
  ["the reference site has none", [0, 1, 1, 0], [true, true, true, false]],
])("an effect is marked if it compares a level without events: %s", (_, event, marked) => {
  const rows = [
    [0, 0, 1, 50],
    [1, 0, 2, 60],
    [0, 1, 2, 70],
    [0, 0, 2, 80],
  ];
  const covariates = ["site=B", "site=C", "sex", "age"];
  const table = {
    y: new Float64Array(4),
    event: Uint8Array.from(event),
    x: Float64Array.from(rows.flat()),
    covariates,
  };
  expect(levelsWithoutEvents(table)).toEqual(marked);
});
