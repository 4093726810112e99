import { expect, test } from "vitest";
import { mixtureFault, mixtureLaws, type SavedMixture } from "../../src/stratify/models/mixture/saved.js";

type SavedAtom = SavedMixture["draws"][number][number];

// Log-logistic times with S(t) = 1 / (1 + t e^(0.5x)), beside a cured atom whose odds are e^(1.2x) / 3.
const zeta = Math.PI / Math.sqrt(3);
const uncured: SavedAtom = { weight: 0.75, kernel: "loglogistic", mu: 0, zeta, theta: [0.5], odds: [0], stratum: 1 };
const cured: SavedAtom = { ...uncured, weight: 0.25, theta: [], odds: [1.2], cured: true, stratum: 2 };

test("a cure model whose odds depend on a covariate has its closed form", () => {
  const [law] = mixtureLaws({ draws: [[cured, uncured]] });
  const x = Float64Array.of(0.8);
  const cure = 1 / (1 + 3 * Math.exp(-1.2 * 0.8));
  const survival = (time: number) => cure + (1 - cure) / (1 + time * Math.exp(0.4));
  const likelihood = (seen: Parameters<typeof law.logLikelihood>[0]) => Math.exp(law.logLikelihood(seen, x));

  expect(law.logWeights(x).map(Math.exp)).toEqual([expect.closeTo(cure, 12), expect.closeTo(1 - cure, 12)]);
  expect(law.survival(x)(Math.log(3))).toBeCloseTo(survival(3), 12);
  expect(likelihood({ kind: "right-censored", lower: Math.log(3) })).toBeCloseTo(survival(3), 12);
  expect(likelihood({ kind: "interval", lower: 0, upper: Math.log(3) })).toBeCloseTo(survival(1) - survival(3), 12);
  expect(likelihood({ kind: "exact", at: -0.4 })).toBeCloseTo((1 - cure) / 4, 12);
});

test.each([
  [[cured, { ...uncured, odds: undefined }], "only some atoms of a draw have odds"],
  [[cured, { ...uncured, odds: [0, 1] }], "do not fit its covariates"],
  [[{ ...cured, weight: 1 }], "only cured atoms"],
])("a damaged draw is refused: %#", (atoms, message) => {
  expect(mixtureFault({ draws: [atoms] }, 1)).toMatch(message);
});
