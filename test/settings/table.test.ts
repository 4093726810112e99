import { expect, test } from "vitest";
import { defaults, settingNames, settingTable } from "../../src/settings/table.js";

/** Never edit an entry: keys leave these values out, so another default would relabel stored results. Add new ones. */
const PINNED = {
  censoring: 0,
  censoringAxis: "log-time",
  model: "M2",
  kernel: "weibull",
  prior: "nig",
  alpha: 1,
  discount: 0.25,
  inverseGammaOn: "variance",
  scalePrior: "fixed",
  scaleShape: 5,
  thetaVariance: 20,
  auxiliaries: 3,
  startClusters: 300,
  iterations: 5000,
  burnIn: 3000,
  thin: 1,
  standardize: false,
  estimator: "vi",
  inference: "none",
  chains: 1,
  level: 0.95,
  preset: "paper",
  muPrior: "recorded",
  resolution: "none",
  heaps: "keep",
  moves: "rows",
  stop: "iterations",
  choose: "model",
  intervals: "refit",
};

test("the defaults that keys leave out are the pinned ones, and every other setting has none", () => {
  expect(Object.fromEntries(Object.entries(defaults).filter(([, level]) => level !== null))).toEqual(PINNED);
  expect(Object.isFrozen(defaults)).toBe(true);
});

test.each(settingNames)("the default and the presets' values of %s are within its limits", (name) => {
  const { schema, default: fallback, robust, fit } = settingTable[name];
  const refused = [fallback, robust, fit?.default].filter((level) => level != null && !schema.safeParse(level).success);
  expect(refused).toEqual([]);
});
