// Each part of the robust preset against its exact posterior, and then all of them.
import { expect, test } from "vitest";
import { type ChainSettings, chainSettingsOf } from "../../src/mixture/chain-settings.js";
import { withPreset } from "../../src/settings/table.js";
import { withResolution } from "../../src/survival/resolution.js";
import { compare, expectExact, robustParts, TOLERANCE, truthOf } from "../support/engine/cases.js";
import { datasetOfRows, rowOf } from "../support/engine/laws.js";

/** Times that were rounded to multiples of 4, with a tie. */
const recorded = [
  rowOf(4, 4, -0.6),
  rowOf(4, 4, 0.1),
  rowOf(8, Infinity, 0.5),
  rowOf(12, 12, -0.3),
  rowOf(16, Infinity, 1.3),
  rowOf(40, 40, 0.7),
];
const rounded = [
  rowOf(2, 6, -0.6),
  rowOf(2, 6, 0.1),
  rowOf(8, Infinity, 0.5),
  rowOf(10, 14, -0.3),
  rowOf(16, Infinity, 1.3),
  rowOf(38, 42, 0.7),
];
const { data } = withResolution(datasetOfRows(recorded), 4);

test("a resolution gives the posterior of the intervals, and not that of the recorded times", () => {
  const settings = { model: "M0", muPrior: "fitted", scalePrior: "learned", scaleShape: 2 } as const;
  const estimates = expectExact({ rows: rounded, data, settings, sweeps: 500_000 });
  expect(compare(estimates, truthOf({ rows: recorded, settings })).gap).toBeGreaterThan(TOLERANCE);
});

test.each<[string, Partial<ChainSettings>]>([
  ["a kernel for each cluster", { kernel: "mixed" }],
  ["a fitted prior of μ, with θ's scaled to it", { muPrior: "fitted", thetaVariance: "scaled" }],
  ["a learned scale", { scalePrior: "learned", scaleShape: 2 }],
  ["a mixture of finite mixtures", { prior: "mfm" }],
])("%s", (_, settings) => {
  expectExact({ settings, sweeps: 700_000 });
});

test("the data move a row's kernel from its prior, and the chain follows", () => {
  // Five close times and an early one favour the Weibull's long left tail.
  const rows = [1.5, 9, 10, 11, 12, 13].map((time) => rowOf(time, time, 0));
  const settings = { model: "M0", kernel: "mixed", prior: "dp", alpha: 0.05 } as const;
  expect(truthOf({ rows, settings }).get("row 1 has the first kernel")).toBeGreaterThan(0.4);
  expectExact({ rows, settings, sweeps: 600_000 });
});

test("these parts are the preset's", () => {
  expect(chainSettingsOf(withPreset({ preset: "robust" }), 6)).toMatchObject({ ...robustParts, moves: "joint" });
});

test("every part, on rounded times, with the preset's own schedule of joint moves", () => {
  expectExact({ rows: rounded, data, settings: { ...robustParts, moves: "joint" }, sweeps: 600_000 });
});

test("every part under M1, on rows of every kind, with joint moves of small clusters too", () => {
  // The learned scale mixes slowly and no joint move changes it, so this chain has many sweeps with few of them.
  const joint = { leastWeight: 0.1, hamiltonian: 0.2, splitMerge: 0.2, kernel: 0.2 };
  expectExact({ settings: { ...robustParts, model: "M1", moves: "joint" }, options: { joint }, sweeps: 1_400_000 });
});
