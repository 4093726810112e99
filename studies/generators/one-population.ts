// One population with one standard normal covariate, whose times follow the law that `population` names.
// Each has log t = 4 − (zeta / 2) x + zeta × z, where z has variance 1.
import { exponential, normal } from "./variates.js";

/** A gamma variable with rate 1 (Marsaglia and Tsang). */
function gamma(shape: number): number {
  if (shape < 1) return gamma(shape + 1) * Math.exp(-exponential() / shape);
  const d = shape - 1 / 3;
  for (;;) {
    const z = normal();
    const v = (1 + z / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && -exponential() < (z * z) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

/** The gamma shape at which log times have this standard deviation, by bisection on the trigamma function. */
function gammaShape(zeta: number): number {
  const trigamma = (k: number): number => (k < 20 ? 1 / (k * k) + trigamma(k + 1) : (1 + (0.5 + 1 / (6 * k)) / k) / k);
  let [low, high] = [1e-3, 1e3];
  for (let halving = 0; halving < 50; halving++) {
    const middle = Math.sqrt(low * high);
    if (trigamma(middle) > zeta * zeta) low = middle;
    else high = middle;
  }
  return low;
}

/** A family's time for a row with covariate x. */
function lawOf(family: string, zeta: number): (x: number) => number {
  const accelerated = (error: () => number) => (x: number) => Math.exp(4 - (zeta / 2) * x + error());
  const shape = gammaShape(zeta);
  const laws: Record<string, (x: number) => number> = {
    weibull: accelerated(() => ((zeta * Math.sqrt(6)) / Math.PI) * Math.log(exponential())),
    lognormal: accelerated(() => zeta * normal()),
    loglogistic: accelerated(() => ((zeta * Math.sqrt(3)) / Math.PI) * Math.log(exponential() / exponential())),
    // Exponential times with a gamma frailty of variance 2, whose tail is heavier still. It does not have that variance.
    pareto: accelerated(() => zeta * Math.log(exponential() / gamma(0.5))),
    gamma: accelerated(() => Math.log(gamma(shape) / shape)),
  };
  if (!laws[family]) throw new Error(`There is no family "${family}". Choose from: ${Object.keys(laws).join(", ")}.`);
  return laws[family];
}

export default function generator(
  n: number,
  _seed: number,
  { population, zeta = 1 }: { population: string; zeta?: number },
) {
  const x = Array.from({ length: n }, normal);
  return { time: x.map(lawOf(population, zeta)), covariates: { x }, stratum: x.map(() => 1) };
}
