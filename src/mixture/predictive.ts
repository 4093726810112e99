import { log } from "../numeric/elementary.js";
import { logSumExp } from "../numeric/log-sum.js";
import { sum } from "../numeric/summaries.js";
import { quickExp } from "../numeric/wasm.js";
import { type FittedKernelName, type Kernel, logLikelihood } from "../survival/kernels.js";
import type { SurvivalLaw } from "../survival/law.js";
import type { Observation } from "../survival/observation.js";
import type { Atom } from "./random-measure.js";

/** The part of the mixing measure that no row occupies is small, and a few atoms stand for it. */
export const FRESH_ATOMS = 6;

/** The mean log time of a row with covariates x under an atom. */
export function meanOf({ mu, theta }: Pick<Atom, "mu" | "theta">, x: ArrayLike<number>): number {
  let mean = mu;
  for (let l = 0; l < Math.min(theta.length, x.length); l++) mean -= theta[l] * x[l];
  return mean;
}

/** The law of a row's log time under one draw of the mixing measure. An empty x stands for x = 0. */
export class MixtureLaw implements SurvivalLaw {
  constructor(
    readonly atoms: readonly Atom[],
    private readonly kernels: Record<FittedKernelName, Kernel>,
  ) {}

  /** The log of each atom's weight for a row. */
  logWeights(x: ArrayLike<number>): number[] {
    const logs = this.atoms.map(({ weight, odds = [] }) =>
      odds.reduce((total, slope, l) => total + slope * (x[l] ?? 0), log(weight)),
    );
    if (!this.atoms[0].odds) return logs;
    const logTotal = logSumExp(logs);
    return logs.map((value) => value - logTotal);
  }

  /** log(weight × likelihood) of an observation under each atom. */
  logTerms(seen: Observation, x: ArrayLike<number>): number[] {
    return this.logWeights(x).map((logWeight, j) => {
      const atom = this.atoms[j];
      if (atom.cured) return seen.kind === "right-censored" ? logWeight : -Infinity;
      return logWeight + logLikelihood(this.kernels[atom.kernel], seen, meanOf(atom, x), atom.zeta);
    });
  }

  logLikelihood(seen: Observation, x: ArrayLike<number>): number {
    return logSumExp(this.logTerms(seen, x));
  }

  survival(x: ArrayLike<number>): (logTime: number) => number {
    const weights = this.atoms[0].odds ? this.logWeights(x).map(quickExp) : this.atoms.map(({ weight }) => weight);
    const cure = sum(weights.filter((_, j) => this.atoms[j].cured));
    const terms = this.atoms.flatMap((atom, j) => {
      if (atom.cured) return [];
      const { slope, shift, logSurvival } = this.kernels[atom.kernel];
      const scale = slope / atom.zeta;
      return { weight: weights[j], logSurvival, scale, offset: shift - scale * meanOf(atom, x) };
    });
    return (logTime) => {
      let total = cure;
      for (const { weight, logSurvival, scale, offset } of terms)
        total += weight * quickExp(logSurvival(offset + scale * logTime));
      return Math.min(1, total);
    };
  }
}
