import { expect, test } from "vitest";
import { chainSettingsOf, defaultChainSettings } from "../../src/mixture/chain-settings.js";
import { plan } from "../../src/stratify/plan.js";

test("unset settings fall back, and a matched Dirichlet process has the known mass", () => {
  expect(chainSettingsOf({ alpha: null, thin: undefined }, 9)).toEqual(defaultChainSettings);
  expect(chainSettingsOf({ prior: "dp", alpha: "matched" }, 455).alpha).toBeCloseTo(9.227, 2);
  expect(chainSettingsOf({ alphaShape: 2, alphaRate: 3 }, 9).alphaPrior).toEqual({ shape: 2, rate: 3 });
});

test("the default chains are the paper's, and shorter for large data", () => {
  expect(plan({}, 455)).toMatchObject({
    settings: { iterations: 30_000, burnIn: 10_000, thin: 10, chains: 4 },
    notes: [],
  });
  expect(plan({ iterations: 900 }, 455)).toMatchObject({ settings: { burnIn: 300, thin: 1 } });
  expect(plan({ iterations: 900 }, 455).notes).toEqual([]);
  expect(plan({}, 50_000)).toMatchObject({
    settings: { iterations: 3000, thin: 8 },
    notes: [expect.stringContaining("3,000 sweeps")],
  });
});

test.each([
  [{ chains: 0 }, "chains must be a whole number from 1 to 32, not 0."],
  [{ level: 95 }, "level must be a number from 0.5 to 0.999, not 95."],
  [{ model: "m2" }, 'model must be one of M0, M1, M2, not "m2".'],
  [{ burnin: 5 }, 'Did you mean "burnIn"?'],
  [{ alphaShape: 1 }, "Give both alphaShape and alphaRate"],
  [{ iterations: 10, burnIn: 10 }, "keep no draw"],
])("%j is refused", (options, message) => {
  expect(() => plan(options as object, 100)).toThrow(message);
});

test("chains may go on with tempering unless their length is given, for fewer sweeps on more rows", () => {
  const allowed = (options: object, n = 455): number => plan(options, n).settings.temperedSweeps;
  expect([allowed({}), allowed({ preset: "robust" }), allowed({}, 10_000), allowed({}, 50_000)]).toEqual([
    50_000, 50_000, 11_600, 2000,
  ]);
  for (const given of [{ iterations: 900 }, { burnIn: 5 }, { thin: 5 }, { stop: "iterations" }, { moves: "rows" }])
    expect([allowed(given), allowed({ preset: "robust", ...given })], JSON.stringify(given)).toEqual([0, 0]);
});
