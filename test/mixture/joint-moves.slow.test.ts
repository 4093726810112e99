import { beforeAll, describe, expect, test } from "vitest";
import type { ChainSettings } from "../../src/mixture/chain-settings.js";
import { type Mutation, onBuild } from "../support/engine/builds.js";
import { type Case, compare, expectExact, TOLERANCE, truthOf } from "../support/engine/cases.js";
import { jointCase, type ScheduleName, twoArms } from "../support/engine/joint-cases.js";
import type { Row } from "../support/engine/laws.js";

/** One move alone mixes more slowly, and costs less. */
const sweepsOf = (schedule: ScheduleName): number => (schedule === "every move" ? 100_000 : 160_000);
const priors = ["nig", "dp", "py", "mfm"] as const;
const models = ["M0", "M1", "M2"] as const;

/** A move that is hardly ever accepted would keep any posterior. These are the least acceptance rates. */
const leastRates: Record<ScheduleName, Record<string, number>> = {
  "Hamiltonian move": { glide: 0.5 },
  "split–merge": { split: 0.08, merge: 0.04 },
  "kernel change": { kernel: 0.5 },
  "birth–death": { birth: 0.05, death: 0.05 },
  crossover: { crossover: 0.1 },
  tempering: { exchange: 0.1 },
  "every move": { glide: 0.5, split: 0.08, merge: 0.04, kernel: 0.5, birth: 0.05, exchange: 0.2 },
};

function expectInvariant(
  schedule: ScheduleName,
  settings: Partial<ChainSettings>,
  rows?: Row[],
): Record<string, number> {
  const { acceptance } = expectExact({
    ...jointCase(schedule, { kernel: "mixed", ...settings }, sweepsOf(schedule)),
    rows,
  });
  for (const [move, least] of Object.entries(leastRates[schedule]))
    expect(acceptance[move], move).toBeGreaterThan(least);
  expect(acceptance.correction).toBeGreaterThan(0.4);
  return acceptance;
}

/** Every prior and every model, in four of their twelve pairs. Three offsets in a row give all the pairs. */
const pairsFrom = (offset: number) => priors.map((prior, i) => ({ prior, model: models[(i + offset) % 3] }));

describe.each(["Hamiltonian move", "split–merge", "kernel change", "birth–death", "tempering"] as const)(
  "%s alone",
  (schedule) => {
    test.each(pairsFrom(Object.keys(leastRates).indexOf(schedule)))("$prior, $model", (settings) => {
      expectInvariant(schedule, settings);
    });
  },
);

test.each(priors)("crossover alone: %s, M2", (prior) => {
  expectInvariant("crossover", { prior, kernel: "weibull" }, twoArms);
});

describe("every move at once", () => {
  test("with crossovers", () => {
    expect(expectInvariant("every move", { prior: "dp" }, twoArms).crossover).toBeGreaterThan(0.1);
  });

  test.each(pairsFrom(2))("$prior, $model", (settings) => {
    expectInvariant("every move", settings);
  });
});

/**
 * Each fault touches one move alone, so one build can hold them all. The moves of single rows pull a chain back towards
 * the posterior, and tuning shortens a path that is often refused. So a milder fault can pass: a path that only leaves
 * out its kinetic energy is off by just under 0.01.
 */
const faults: (Mutation & { schedule: ScheduleName; fault: string; example?: Partial<Case> })[] = [
  {
    schedule: "Hamiltonian move",
    fault: "is never refused",
    file: "joint/moves/dynamics.ts",
    from: "path.endLogDensity - path.startLogDensity - kineticGain",
    to: "path.persistence < 1 ? path.endLogDensity - path.startLogDensity - kineticGain : 0",
  },
  {
    schedule: "split–merge",
    fault: "leaves out the chance of choosing the pair",
    file: "joint/moves/split-merge.ts",
    from: "-log(f64(count)) - logProposal",
    to: "-logProposal",
  },
  {
    schedule: "kernel change",
    fault: "takes a lopsided proposal for a symmetric one",
    file: "joint/moves/walker.ts",
    from: "chainRandom.below(CLUSTER_KERNELS - 1)",
    to: "(changed.kernel === 1 ? 1 : 0)",
  },
  {
    schedule: "birth–death",
    fault: "leaves out the chance of choosing which dies",
    file: "joint/moves/birth-death.ts",
    from: "log(f64(count)) + logBirthDensity",
    to: "logBirthDensity",
  },
  {
    schedule: "crossover",
    fault: "is never refused",
    file: "joint/moves/crossover.ts",
    from: "return 0;",
    to: "return 1000;",
    example: { rows: twoArms, settings: { kernel: "weibull", prior: "dp", model: "M2", moves: "joint" } },
  },
];

/** The replicas make the other moves too, so this one has a build of its own. */
const wrongExchange: Mutation = {
  file: "joint/tempering.ts",
  from: " + offer(cooler, hotter)",
  to: " + 0 * offer(cooler, hotter)",
};

describe("a wrong proposal ratio fails that test", () => {
  const load = () => import("../support/engine/cases.js");
  let faulty: Awaited<ReturnType<typeof load>>;
  beforeAll(async () => {
    faulty = await onBuild({ mutations: faults }, load);
  });
  const settings = { kernel: "mixed", prior: "dp", model: "M0" } as const;

  test.each(faults)("a $schedule that $fault", ({ schedule, example }) => {
    const tried = { ...jointCase(schedule, settings, sweepsOf(schedule)), ...example };
    const { gap, error } = compare(faulty.estimatesOf(tried), truthOf(tried));
    expect(gap).toBeGreaterThan(TOLERANCE + 3 * error);
  });

  test("an exchange that leaves out the hotter mixture's part", async () => {
    const tried = jointCase("tempering", settings, sweepsOf("tempering"));
    const { estimatesOf } = await onBuild({ mutations: [wrongExchange] }, load);
    const { gap, error } = compare(estimatesOf(tried), truthOf(tried));
    expect(gap).toBeGreaterThan(TOLERANCE + 3 * error);
  });

  test("while the same build passes it without those moves", () => {
    faulty.expectExact({ settings, sweeps: 200_000 });
  });
});
