import { expect, test } from "vitest";
import { Random } from "../../src/numeric/random.js";
import { cohortSurvival } from "../../src/stratify/strata/cohort.js";
import { kaplanMeier } from "../../src/survival/kaplan-meier.js";
import { modelOf, weibull } from "../support/saved-models.js";

// Exponential times at the rate 0.05 eˣ.
const model = modelOf([[weibull(0.05, 1, { theta: [1] })]], { covariates: [{ name: "x", baseline: 0, scale: 1 }] });

test.each([50, 0])("with entry from %i on, the true model's curve is the one that Kaplan–Meier finds", (earliest) => {
  // Those who enter later are frailer, and each is followed for 4, so that the mix of those at risk keeps changing.
  const random = new Random("cohort");
  const rows = Array.from({ length: 6000 }, () => {
    const delay = Math.max(0, 24 * random.uniform() - 4);
    const x = delay / 10 - 1 + 0.5 * random.normal();
    const wait = -Math.log(random.uniform()) / (0.05 * Math.exp(x));
    return { x, entry: earliest + delay, end: earliest + delay + Math.min(wait, 4), event: Number(wait < 4) };
  });
  const data = {
    y: Float64Array.from(rows, ({ end }) => Math.log(end)),
    event: Uint8Array.from(rows, ({ event }) => event),
    entry: Float64Array.from(rows, ({ entry }) => Math.log(entry)),
    x: Float64Array.from(rows, ({ x }) => x),
    covariates: ["x"],
  };
  const observed = kaplanMeier(data);
  const { time, mean } = cohortSurvival(model, data);

  expect([time[0], mean[0]]).toEqual([expect.closeTo(earliest, 1), expect.closeTo(1, 2)]);
  expect(mean.at(-1)).toBeLessThan(0.3);
  // Kaplan–Meier's standard error is about 0.012.
  for (const [at, value] of mean.entries()) {
    const step = observed.findLast((one) => one.time <= time[at]);
    expect(Math.abs(value - (step?.survival ?? 1))).toBeLessThan(0.03);
  }
});
