import { expect, test } from "vitest";
import { type ClusterPrior, expectedClusters, matchedAlpha } from "../../src/mixture/expected-clusters.js";
import { sum } from "../../src/numeric/summaries.js";
import { reference } from "../fixtures/r-reference.js";
import { finiteMixtures, grid, partitions } from "../support/enumeration.js";

const cases = reference<{ n: number; prior: ClusterPrior; mean: number }[]>("expected-clusters");
const nig: ClusterPrior = { prior: "nig", alpha: 1 };

test.each(cases)("agrees with another formula, in R, for $prior at n = $n", ({ n, prior, mean }) => {
  expect(expectedClusters(n, prior) / mean).toBeCloseTo(1, 7);
});

test("agrees with the N-IG's partition probabilities, summed over the partitions of three rows", () => {
  // A partition into k blocks weighs ∏ Γ(nⱼ − 1/2)/(2√π); these are the totals for k = 1, 2, 3.
  const blocks = [3 / 8, 3 / 8, 1 / 8];
  const step = 0.1;
  let mean = 0;
  for (let logTau = -25; logTau < 4; logTau += step) {
    for (let logU = -20; logU < 9; logU += step) {
      const [tau, u] = [Math.exp(logTau), Math.exp(logU)];
      const shared = ((tau * u ** 3) / 2) * Math.exp(-tau - Math.sqrt(u + tau) + Math.sqrt(tau));
      for (const k of [1, 2, 3]) mean += step * step * k * blocks[k - 1] * shared * (u + tau) ** (k / 2 - 3);
    }
  }
  expect(expectedClusters(3, nig)).toBeCloseTo(mean, 7);
});

test.each([2, 5, 8])("mfm agrees with its partition probabilities, summed over the partitions of %i rows", (n) => {
  const law = finiteMixtures();
  const all = partitions(grid(0, n, 1)).map((blocks) => blocks.map(({ length }) => length));
  expect(sum(all.map(law))).toBeCloseTo(1, 12);
  const mean = sum(all.map((sizes) => sizes.length * law(sizes)));
  expect(expectedClusters(n, { prior: "mfm", alpha: 1 })).toBeCloseTo(mean, 12);
});

test("among very many rows, mfm expects its two components", () => {
  expect(expectedClusters(200_000, { prior: "mfm", alpha: 1 })).toBeCloseTo(2, 4);
});

test.each([
  [150, 20.67, 6.277],
  [455, 36.65, 9.227],
])("at n = %i the default N-IG expects %f clusters, as does the DP with α = %f", (n, clusters, alpha) => {
  expect(expectedClusters(n, nig)).toBeCloseTo(clusters, 2);
  expect(matchedAlpha(n, 0)).toBeCloseTo(alpha, 3);
});

test.each([2, 150, 200_000])("the matched α gives the N-IG's expectation at n = %i", (n) => {
  for (const discount of [0, 0.25, 0.9]) {
    const alpha = matchedAlpha(n, discount);
    expect(alpha).toBeGreaterThan(-discount);
    expect(expectedClusters(n, { prior: "py", alpha, discount })).toBeCloseTo(expectedClusters(n, nig), 5);
  }
});

test.each(["nig", "dp"] as const)("%s copes with very sharp and very vague priors on α", (prior) => {
  const under = (shape: number, rate: number) =>
    expectedClusters(150, { prior, alpha: 9, alphaPrior: { shape, rate } });
  expect(under(1e6, 1e6)).toBeCloseTo(expectedClusters(150, { prior, alpha: 1 }), 4);
  const floor = expectedClusters(150, { prior, alpha: 1e-12 });
  expect(under(0.001, 0.001)).toBeGreaterThan(floor);
  expect(under(0.001, 0.001)).toBeLessThan(floor + 1);
});
