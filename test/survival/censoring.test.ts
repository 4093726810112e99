import { expect, test } from "vitest";
import { Random } from "../../src/numeric/random.js";
import { mean } from "../../src/numeric/summaries.js";
import { censoringRate } from "../../src/survival/censoring.js";
import { censor, sample, scenarios } from "../support/scenarios.js";
import { exponential } from "../support/simulation.js";

test.each([
  ["D0", "log-time", [0.0532, 0.114, 0.184]],
  ["D1", "log-time", [0.0532, 0.115, 0.188]],
  ["D2", "log-time", [0.0531, 0.114, 0.186]],
  ["D0", "time", [0.0107, 0.0235, 0.0392]],
  ["D1", "time", [0.00856, 0.0198, 0.0349]],
  ["D2", "time", [0.00899, 0.021, 0.037]],
])("the rates of %s on the %s axis are an independent implementation's, within 1%", (name, axis, rates) => {
  for (const [i, share] of [0.1, 0.2, 0.3].entries())
    expect(Math.abs(censoringRate(scenarios[name], share, axis) / rates[i] - 1)).toBeLessThan(0.01);
});

test("exponential times with mean 1 need the rate s / (1 − s)", () => {
  const strata = [{ share: 1, kernel: "weibull", mu: -0.5772156649, zeta: Math.PI / Math.sqrt(6), theta: [] }];
  expect(censoringRate({ covariates: [], strata }, 0.4, "time")).toBeCloseTo(0.4 / 0.6, 3);
  expect(() => censoringRate({ covariates: [], strata }, 0.4, "log-time")).toThrow(
    "only 36.8% of the log times are positive",
  );
});

test.each(["log-time", "time"])(
  "on the %s axis the share is met, and heavier censoring only adds censored rows",
  (axis) => {
    const { data } = sample("D1", 20_000);
    const [light, heavy] = [0.1, 0.3].map((share) =>
      censor(data, censoringRate(scenarios.D1, share, axis), axis, new Random("c")),
    );
    expect(Math.abs(mean(heavy.event) - 0.7)).toBeLessThan(4 * Math.sqrt(0.21 / 20_000));
    expect(
      heavy.event.every(
        (event, i) => event <= light.event[i] && (event ? heavy.y[i] === data.y[i] : heavy.y[i] < data.y[i]),
      ),
    ).toBe(true);
  },
);

const cured = { ...exponential, cured: { share: 0.25 } };

// Each share is the closed form for exponential times with mean 1, at the given rate.
test.each([
  ["uniform on (0, 2)", exponential, "uniform", undefined, 0.5, (1 - Math.exp(-2)) / 2],
  ["administrative at 1.25", exponential, "administrative", undefined, 0.8, Math.exp(-1.25)],
  ["exponential, with a fifth cured", cured, "time", undefined, 0.5, 0.2 + 0.8 / 3],
  ["exponential, closing at 2", exponential, "time", { followUp: 2, accrual: 0 }, 0.5, 1 - (1 - Math.exp(-3)) / 1.5],
  [
    "exponential, closing between 1 and 2",
    exponential,
    "time",
    { followUp: 2, accrual: 1 },
    1,
    0.5 + (Math.exp(-2) - Math.exp(-4)) / 4,
  ],
])("the solved rate is the closed form's: %s", (_, generator, mechanism, closing, rate, share) => {
  expect(censoringRate(generator, share, mechanism, closing) / rate).toBeCloseTo(1, 2);
});
