import { expect, test } from "vitest";
import { defaultChainSettings } from "../../src/mixture/chain-settings.js";
import { drawMeasure } from "../../src/mixture/random-measure.js";
import { Random } from "../../src/numeric/random.js";
import { mean, sum, variance } from "../../src/numeric/summaries.js";
import type { PriorName } from "../../src/settings/model.js";
import { baselineCurve } from "../../src/stratify/strata/stratum.js";
import { kernelNames, kernelsOfFit } from "../../src/survival/kernels.js";
import { finiteMixtures } from "../support/enumeration.js";

const DRAWS = 10_000;
const clusters = [
  { size: 3, kernel: "weibull" as const, mu: -9, zeta: 1, theta: [] },
  { size: 1, kernel: "weibull" as const, mu: 9, zeta: 1, theta: [] },
];
const location = { mean: 0, variance: 4 };

function measures(prior: PriorName, discount: number, newWeight: number, more = {}) {
  const random = new Random(prior);
  const state = { clusters, alpha: 1, discount, newWeight, scale: 2 };
  const settings = { ...defaultChainSettings, prior, ...more };
  return Array.from({ length: DRAWS }, () => drawMeasure(state, settings, location, random));
}

/** G(μ < 0) holds the first cluster and half of G₀. The mean is held to four standard errors, the variance to 6%. */
function expectMoments(draws: ReturnType<typeof measures>, first: number, second: number): void {
  const masses = draws.map((atoms) => sum(atoms.map(({ weight, mu }) => (mu < 0 ? weight : 0))));
  const spread = second - first * first;
  expect(Math.abs(mean(masses) - first)).toBeLessThan(4 * Math.sqrt(spread / DRAWS));
  expect(Math.abs(variance(masses) / spread - 1)).toBeLessThan(0.06);
}

test.each([
  ["dp", 0, 2],
  ["py", 0.6, 3.2],
] as const)("%s has the moments of two steps of its urn", (prior, discount, fresh) => {
  const own = 3 - discount;
  const total = 4 - 2 * discount + fresh;
  const inside = own + fresh / 2;
  const second = (own * (inside + 1) + (fresh / 2) * (inside + 1 - discount / 2)) / (total * (total + 1));
  expectMoments(measures(prior, discount, fresh), inside / total, second);
});

test("mfm has the moments of the next two rows of its partition law", () => {
  const law = finiteMixtures();
  const given = (...sizes: number[]): number => law(sizes) / law([3, 1]);
  // A row has μ < 0 if it joins the first cluster, and half the time if it opens a cluster.
  const first = given(4, 1) + given(3, 1, 1) / 2;
  const second = given(5, 1) + given(4, 1, 1) + given(3, 1, 2) / 2 + given(3, 1, 1, 1) / 4;
  expectMoments(measures("mfm", -1, Number.NaN), first, second);
});

test("nig has the moments that its Laplace transform gives", () => {
  // With T the total mass, E[Aᵏ/Tᵏ] = ∫ sᵏ⁻¹ E[Aᵏ exp(−sT)] ds. The rest of G has exponent α(√(β + s) − √β), β = u + τ.
  const [alpha, beta] = [1.5, 7];
  let [first, second] = [0, 0];
  for (let s = 0.005; s < 1000; s += 0.01) {
    const transform = (beta / (beta + s)) ** 3 * Math.exp(-alpha * (Math.sqrt(beta + s) - Math.sqrt(beta)));
    const tiltedMean = 2.5 / (beta + s) + alpha / 4 / Math.sqrt(beta + s);
    const tiltedVariance = 2.5 / (beta + s) ** 2 + alpha / 8 / (beta + s) ** 1.5;
    first += 0.01 * transform * tiltedMean;
    second += 0.01 * s * transform * (tiltedMean ** 2 + tiltedVariance);
  }
  expectMoments(measures("nig", 0.5, (alpha * Math.sqrt(beta)) / 2), first, second);
});

test.each([
  ["variance", 2],
  ["scale", 1],
])("fresh atoms follow G₀ with the inverse gamma on the %s", (inverseGammaOn, power) => {
  const atoms = measures("dp", 0, 0.2, { inverseGammaOn }).flatMap((measure) => measure.slice(2));
  expect(mean(atoms.map(({ zeta }) => zeta ** power))).toBeCloseTo(2 / (5 - 1), 2);
  expect(variance(atoms.map(({ mu }) => mu))).toBeCloseTo(4, 0);
});

test("fresh atoms have each kernel equally often under `mixed`, and θ's scaled prior", () => {
  const random = new Random("fresh");
  const state = { clusters: [{ ...clusters[0], theta: [7, 7] }], alpha: 1, discount: 0, newWeight: 5, scale: 1 };
  const freshUnder = (model: "M1" | "M2") => {
    const settings = { ...defaultChainSettings, model, prior: "dp", kernel: "mixed", thetaVariance: "scaled" } as const;
    return Array.from({ length: 300 }, () => drawMeasure(state, settings, location, random).slice(1)).flat();
  };
  const atoms = freshUnder("M2");
  for (const name of kernelNames)
    expect(mean(atoms.map(({ kernel }) => Number(kernel === name)))).toBeCloseTo(1 / 3, 1);
  expect(variance(atoms.flatMap(({ theta }) => theta))).toBeCloseTo(location.variance / 2, 1);
  expect(new Set(freshUnder("M1").flatMap(({ theta }) => theta))).toEqual(new Set([7]));
});

test("the band is the quantiles of the random curve", () => {
  const draws = Array.from({ length: 101 }, (_, i) => [
    { weight: i / 100, kernel: "lognormal" as const, mu: 50, zeta: 1, theta: [] },
    { weight: 1 - i / 100, kernel: "lognormal" as const, mu: 0, zeta: 1, theta: [] },
  ]);
  expect(baselineCurve(draws, kernelsOfFit(), [1], 0.9)).toEqual({
    time: [1],
    mean: [0.75],
    lower: [0.525],
    upper: [0.975],
  });
});
