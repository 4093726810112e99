import { expect, test } from "vitest";
import { differs, signFlipPValue } from "../../src/check/paired-test.js";
import { compareWithBaseline, FALSE_ALARM_RATE } from "../../src/check/regression.js";
import { Random } from "../../src/numeric/random.js";
import { mean, sum } from "../../src/numeric/summaries.js";
import { grid } from "../support/enumeration.js";

test.each([[[200, 50, -10, 30, 30, 0, -120, 7]], [[1, 1, 1, 1, 1]], [[4, -4]]])(
  "the p-value of %j is that of all sign patterns",
  (differences) => {
    const sums = grid(0, 2 ** differences.length, 1).map((signs) =>
      sum(differences.map((d, i) => ((signs >> i) & 1 ? d : -d))),
    );
    expect(signFlipPValue(differences)).toBeCloseTo(
      mean(sums.map((total) => Number(Math.abs(total) >= Math.abs(sum(differences))))),
      12,
    );
  },
);

test("many differences get the normal approximation", () => {
  expect(signFlipPValue(grid(0, 400, 1).map((i) => (i < 220 ? 1 : -1)))).toBeCloseTo(0.0455, 4);
});

test("three replicates can still show a gross change, but not a small one", () => {
  expect(differs([0.99, 0.991, 0.992], [0.5, 0.501, 0.503], 1e-3)).toBe(true);
  expect(differs([0.9, 0.8, 0.85], [0.91, 0.81, 0.86], 1e-3)).toBe(false);
});

/** Twelve cells of 24 replicates, with skewed and discrete noise. */
function baseline(engine, random, shift = () => 0) {
  const cells = grid(0, 12, 1).map((id) => {
    const rand = grid(0, 24, 1).map((replicate) => 0.7 + 0.01 * replicate - 0.02 * random.gamma(0.5) + shift(id));
    const clusters = rand.map(() => 3 + Number(random.uniform() < 0.15));
    return { id: `${id}`, cell: `cell ${id}`, digests: "0000".repeat(24), rand, adjusted_rand: rand, clusters };
  });
  return { engine, versions: { rand: "rand", adjusted_rand: "adjusted_rand", clusters: "clusters" }, cells };
}

const failing = (before, after) =>
  compareWithBaseline(before, after, false)
    .filter(({ status }) => status === "fail")
    .map(({ name }) => name);

test("a sound new engine raises false alarms no more often than stated", () => {
  const random = new Random("alarms");
  const alarms = sum(grid(0, 400, 1).map(() => Number(failing(baseline(1, random), baseline(2, random)).length > 0)));
  expect(alarms).toBeLessThanOrEqual(400 * FALSE_ALARM_RATE + 2 * Math.sqrt(400 * FALSE_ALARM_RATE));
});

test("a shift in one cell is named, and a small shift in all shows in their average", () => {
  const random = new Random("shifts");
  expect(
    failing(
      baseline(1, random),
      baseline(2, random, (id) => (id === 5 ? -0.04 : 0)),
    ),
  ).toContain("cell 5");
  expect(
    failing(
      baseline(1, random),
      baseline(2, random, () => -0.008),
    ),
  ).toContain("the average of all cells");
});

/** The level of one cell and metric in a study of 324 cells. */
const CELL_ALPHA = FALSE_ALARM_RATE / 2 / 3 / 324;

test.each([
  ["always 3", () => 3, 0],
  ["2 to 4", (i) => 2 + (i % 3), 0],
  ["2 to 4, and one other replicate loses one", (i) => 2 + (i % 3), -1],
])("18 of 50 replicates that each gain five clusters are seen, when the counts were %s", (_, countOf, other) => {
  const before = grid(0, 50, 1).map(countOf);
  const after = before.map((count, i) => count + (i < 18 ? 5 : 0) + (i === 49 ? other : 0));
  expect(differs(before, after, CELL_ALPHA)).toBe(true);
});

test("a few replicates that gain clusters are put down to chance", () => {
  const before = grid(0, 50, 1).map(() => 3);
  for (const gaining of [0, 1, 2, 5, 12]) {
    const after = before.map((count, i) => (i < gaining ? count + 5 : count));
    expect(differs(before, after, CELL_ALPHA)).toBe(false);
  }
});

test.each([20, 30])("with %i replicates of a two-valued count, the exact false-alarm rate is near alpha", (n) => {
  // Every outcome is a number of replicates that gain a cluster and a number that lose one.
  const logFactorial = (k) => sum(grid(1, k + 1, 1).map(Math.log));
  const alarms = [];
  for (let gains = 0; gains <= n; gains++) {
    for (let losses = 0; gains + losses <= n; losses++) {
      const before = grid(0, n, 1).map((i) => (i >= gains && i < gains + losses ? 4 : 3));
      const after = grid(0, n, 1).map((i) => (i < gains ? 4 : 3));
      const logWays = logFactorial(n) - logFactorial(gains) - logFactorial(losses) - logFactorial(n - gains - losses);
      if (differs(before, after, CELL_ALPHA)) alarms.push({ changed: gains + losses, logWays });
    }
  }
  // If a replicate has the extra cluster with probability p under either engine, it changes with probability 2p(1 − p).
  for (const p of [0.05, 0.2, 0.35, 0.5]) {
    const change = 2 * p * (1 - p);
    const chances = alarms.map(
      ({ changed, logWays }) => Math.exp(logWays) * (change / 2) ** changed * (1 - change) ** (n - changed),
    );
    expect(sum(chances)).toBeLessThan(1.5 * CELL_ALPHA);
  }
});
