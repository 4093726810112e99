// Rules about several settings at once, for `fit` and studies alike.
import type { Levels, Spelling } from "./setting.js";

/** Kept draws × rows, over all chains: 800 MB of labels. */
const MOST_LABELS = 4e8;

export type ChainLength = Record<"iterations" | "burnIn" | "thin", number>;

/** How many draws a chain keeps. */
export function keptDraws({ iterations, burnIn, thin }: ChainLength): number {
  return Math.floor((iterations - burnIn) / thin);
}

/** Why chains of this length cannot be run on n rows, if they cannot. */
export function chainLengthProblem(length: ChainLength, n: number, chains = 1, spell: Spelling = String) {
  const { iterations, burnIn, thin } = length;
  const kept = keptDraws(length) * chains;
  if (kept < 1) {
    const given = `${spell("iterations")} ${iterations}, ${spell("burnIn")} ${burnIn} and ${spell("thin")} ${thin}`;
    return `${given} keep no draw. The iterations include the burn-in.`;
  }
  if (kept * n <= MOST_LABELS) return undefined;
  return `${kept} draws of ${n} rows are more than the ${MOST_LABELS / 1e6} million labels that a fit can keep. Raise ${spell("thin")}.`;
}

/** Why a gamma prior on the mass is incomplete, if it is. */
export function massPriorProblem({ alphaShape, alphaRate }: Levels, spell: Spelling = String): string | undefined {
  if ((alphaShape == null) === (alphaRate == null)) return undefined;
  return `Give both ${spell("alphaShape")} and ${spell("alphaRate")}, or neither.`;
}

/** Why these settings cannot fit rows that enter late, if they cannot. The Gibbs sampler follows every row from time zero. */
export function delayedEntryProblem({ preset, choose }: Levels, spell: Spelling = String): string | undefined {
  if (choose !== "model") return undefined;
  const [cause, remedy] =
    preset === "robust"
      ? [`${spell("choose")} model`, `Leave it out, or use ${spell("choose")} verdict or flexible`]
      : ["the paper's preset", `Use ${spell("preset")} robust`];
  return `Delayed entry cannot be fitted under ${cause}, whose sampler takes every row to be at risk from time zero. ${remedy}.`;
}

/**
 * The given settings that apply, yet would not do what they say on data with p covariates. `fit` refuses them. A study
 * notes those that hold in every cell of a block, since a grid may cross them with levels where they matter.
 */
export function idleSettings(given: Levels, settings: Levels, p: number, spell: Spelling = String): string[] {
  const matched = `${spell("alpha")} matched`;
  const reasons: string[] = [];
  if (given.alpha === "matched" && settings.prior === "nig")
    reasons.push(`${matched} matches another prior to nig. Add ${spell("prior")} dp or py.`);
  if (given.alpha === "matched" && given.alphaShape != null)
    reasons.push(`${matched} fixes alpha, so it cannot have a gamma prior too.`);
  if (given.thetaVariance != null && (settings.model === "M0" || p === 0))
    reasons.push(`${spell("thetaVariance")} applies only to a model with coefficients: M1 or M2, with covariates.`);
  return reasons;
}
