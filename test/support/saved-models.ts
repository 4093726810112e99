// Saved models made by hand, whose predictions have closed forms.
import type { Model } from "../../src/index.js";

export type Atom = Model["draws"][number][number];

/** An atom whose times are Weibull, with survival exp(−(rate × t)^shape) at x = 0. */
export function weibull(rate: number, shape: number, more: Partial<Atom> = {}): Atom {
  const mu = -Math.log(rate) - 0.5772156649015329 / shape;
  return { weight: 1, kernel: "weibull", mu, zeta: Math.PI / Math.sqrt(6) / shape, theta: [], stratum: 1, ...more };
}

export function modelOf(draws: Atom[][], more: Partial<Model> = {}): Model {
  return { format: 1, covariates: [], strata: 1, level: 0.95, resolution: "none", draws, ...more };
}

/** A draw in which this share is cured at x = 0, and the others' times are exponential at rate 0.5. */
export function cureDraw(cure: number, odds?: number): Atom[] {
  const slope = (value: number) => (odds === undefined ? {} : { odds: [value] });
  return [
    weibull(1, 1, { weight: cure, cured: true, stratum: 2, ...slope(odds ?? 0) }),
    weibull(0.5, 1, { weight: 1 - cure, ...slope(0) }),
  ];
}
