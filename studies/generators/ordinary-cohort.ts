// Cohorts like those that people bring: three covariates, and follow-up that ends uniformly between 3 and 18.
// a and c are standard normal, and b is 1 with probability 0.45. `population` names the law of the times.
import { exponential, normal } from "./variates.js";

const { exp, log, sqrt, max, random } = Math;

type Covariates = Record<"a" | "b" | "c", number>;
export type Law = (row: Covariates) => number;
/** The first stratum's share, and the law of each of two. */
type Strata = [share: number, first: Law, second: Law];

/** Single populations that are no accelerated failure time regression with one of the kernels, but for the last. */
const populations: Record<string, Law> = {
  Gompertz: ({ a, b }) => log(1 + exponential() / (0.03 * exp(0.7 * a + 0.4 * b))) / 0.4,
  "Cox on log-logistic": ({ a, b }) => 3 * sqrt(exp(exponential() / exp(0.7 * a - 0.5 * b)) - 1),
  curve: ({ a, b }) => 8 * (exponential() / exp(0.3 * a + 0.35 * a * a + 0.4 * b)) ** (1 / 1.4),
  interaction: ({ a, b }) => 7 * exp(-0.2 * a - 0.7 * a * b + 0.8 * normal()),
  "unequal spread": ({ a, b }) => 6 * exp(-0.3 * a + (0.6 + 0.7 * b) * normal()),
  "delayed effect": ({ a, b }) => {
    // Where b = 1 the hazard is halved after t = 2, so the time beyond 2 is doubled.
    const time = exponential() / (0.18 * exp(0.4 * a));
    return time + b * max(0, time - 2);
  },
  "skewed marker": ({ a, c }) => 8 * (exponential() / (exp(0.3 * a) * (0.2 + max(0, c + 1) ** 2) ** 0.8)) ** (1 / 1.3),
  frailty: ({ a, b }) => 6 * (exponential() / exp(0.6 * a + 0.4 * b + normal())) ** (1 / 1.8),
  "log-normal": ({ a, b }) => 6 * exp(-0.4 * a + 0.3 * b + normal()),
};

const logNormal = (mean: number, sd: number): number => exp(mean + sd * normal());

const groupings: Record<string, Strata> = {
  "4 SD apart": [0.35, ({ a }) => logNormal(0.3 * a, 0.45), ({ a }) => logNormal(1.8 + 0.3 * a, 0.45)],
  "3 SD apart": [0.35, ({ a }) => logNormal(0.3 + 0.3 * a, 0.45), ({ a }) => logNormal(1.65 + 0.3 * a, 0.45)],
  "opposite effects": [0.5, ({ a }) => logNormal(1.5 + 0.6 * a, 0.6), ({ a }) => logNormal(1.5 - 0.6 * a, 0.6)],
  responders: [0.3, ({ a }) => logNormal(-0.5 - 0.2 * a, 0.4), ({ a, b }) => logNormal(1.3 + 0.9 * b - 0.2 * a, 0.4)],
  "latent classes": [
    1 / 3,
    ({ b }) => log(1 + 10 * exponential() * exp(2 * b)),
    ({ a }) => log(1 + (10 * exponential()) / exp(3 + 0.6 * a)),
  ],
  cure: [0.6, ({ a }) => logNormal(0.3 - 0.3 * a, 0.7), () => Infinity],
};

/** n rows, with their follow-up. */
export function cohortOf(n: number, [share, first, second]: Strata) {
  const rows = Array.from({ length: n }, () => {
    const covariates = { a: normal(), b: Number(random() < 0.45), c: normal() };
    const stratum = random() < share ? 1 : 2;
    return { ...covariates, stratum, time: (stratum === 1 ? first : second)(covariates), end: 3 + 15 * random() };
  });
  return {
    time: rows.map(({ time, end }) => Math.min(time, end)),
    event: rows.map(({ time, end }) => Number(time <= end)),
    covariates: { a: rows.map(({ a }) => a), b: rows.map(({ b }) => b), c: rows.map(({ c }) => c) },
    stratum: rows.map(({ stratum }) => stratum),
  };
}

export default function generator(n: number, _seed: number, { population }: { population: string }) {
  const names = Object.keys({ ...populations, ...groupings });
  if (!names.includes(population))
    throw new Error(`There is no population "${population}". Choose from: ${names.join(", ")}.`);
  return cohortOf(n, groupings[population] ?? [1, populations[population], populations[population]]);
}
