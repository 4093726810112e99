import { expect, test } from "vitest";
import { Random } from "../../src/numeric/random.js";
import { ChainSet } from "../../src/stratify/chains/chain-set.js";
import { hasConverged } from "../../src/stratify/chains/convergence.js";
import { plan } from "../../src/stratify/plan.js";
import { Threads } from "../../src/stratify/threads.js";
import { datasetOfRows, rowOf } from "../support/engine/laws.js";

const random = new Random("chain set");
const times = Array.from({ length: 12 }, () => Math.exp(0.4 * random.normal()));
const data = datasetOfRows(times.map((time) => rowOf(time, time, random.normal())));

async function finished(iterations: number, temperedSweeps: number): Promise<ChainSet> {
  const { settings } = plan({ model: "M0", prior: "dp", alpha: 1, iterations, chains: 2 }, times.length);
  const chains = new ChainSet(data, { ...settings, temperedSweeps });
  await chains.finish(new Threads(1), () => {});
  return chains;
}

test("chains that have not converged go on with tempering until they do, and keep only the tempered draws", async () => {
  const chains = await finished(60, 50_000);
  expect(chains).toMatchObject({ temperedAfter: 60, mostSweeps: 50_060, isOpenEnded: true });
  expect(hasConverged(chains.worst)).toBe(true);
  expect(chains.extent(1000)).toBe("tempering, 1,000 of at most 50,060 sweeps");
  const { iterations, burnIn, thin } = chains.settings;
  expect(iterations).toBeLessThan(chains.mostSweeps);
  expect(burnIn).toBeGreaterThanOrEqual(60 + 400);
  expect(chains.segments[0].draws.count).toBe((iterations - burnIn) / thin);
  expect(chains.segments[0].acceptance.exchange).toBeGreaterThan(0);
});

test.each([
  ["have converged", 6000, 50_000, true],
  ["were given their length", 60, 0, false],
])("chains that %s are not tempered", async (_, iterations, temperedSweeps, converged) => {
  const chains = await finished(iterations, temperedSweeps);
  expect(chains).toMatchObject({ temperedAfter: undefined, settings: { iterations } });
  expect(hasConverged(chains.worst)).toBe(converged);
  expect(chains.segments[0].acceptance).not.toHaveProperty("exchange");
});

test("moves: tempered tempers chains of a given length", async () => {
  const chains = new ChainSet(data, plan({ moves: "tempered", iterations: 60, chains: 1 }, times.length).settings);
  await chains.finish(new Threads(1), () => {});
  expect(chains.settings.iterations).toBe(60);
  expect(chains.segments[0].acceptance).toHaveProperty("exchange");
});
