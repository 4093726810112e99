import { Random } from "../../src/numeric/random.js";
import { censorAt, censoringLimits, censoringRate, type Mechanism } from "../../src/survival/censoring.js";
import type { Dataset } from "../../src/survival/dataset.js";
import { type Generator, generate, type Simulated } from "../../src/survival/generator.js";

const scenario = (thetas: number[]): Generator => ({
  covariates: [{ name: "x", distribution: "normal", mean: 0, variance: 0.25 }],
  strata: [
    [1, 0.15],
    [3, 0.1],
    [2, 0.12],
  ].map(([mu, zeta], j) => ({ share: 1, kernel: "weibull", mu, zeta, theta: [thetas[j]] })),
});

/** The paper's generators. */
export const scenarios = { D0: scenario([0, 0, 0]), D1: scenario([-1.5, -1.5, -1.5]), D2: scenario([-1.5, 1.6, -0.1]) };

/** A data set, censored on the log-time axis. */
export function sample(name: keyof typeof scenarios, n: number, censoring = 0, seed: unknown = 1): Simulated {
  const random = new Random(`${name} ${n} ${seed}`);
  const { data, truth } = generate(scenarios[name], n, random);
  return { data: censor(data, censoringRate(scenarios[name], censoring, "log-time"), "log-time", random), truth };
}

/** Censors the rows by a mechanism alone. */
export function censor(data: Dataset, rate: number, mechanism: Mechanism, random: Random): Dataset {
  return rate === 0 ? data : censorAt(data, censoringLimits(data.y.length, rate, mechanism, random));
}
