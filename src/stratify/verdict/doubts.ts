import type { Stratum } from "../analysis.js";
import type { Verdict } from "./verdict.js";

/** A stratum's rows must on average be at least this likely to belong to it. */
const LEAST_MEMBERSHIP = 0.5;

/** For each stratum, why the verdict or its membership does not support it; null if both do. */
export function doubtsAbout(strata: readonly Stratum[], verdict: Verdict): (string | null)[] {
  const isFirm = ({ meanProbability }: Stratum): boolean => meanProbability >= LEAST_MEMBERSHIP;
  // If there are more strata than the verdict has, the largest firm ones stand for those.
  const standing = strata
    .filter(isFirm)
    .toSorted((a, b) => b.size - a.size)
    .slice(0, verdict.strata);
  return strata.map((stratum) => {
    if (verdict.kind === "one-population" && strata.length > 1) return "the verdict is one population";
    if (!isFirm(stratum)) return `its rows belong to it with probability ${stratum.meanProbability.toFixed(2)}`;
    return standing.includes(stratum) ? null : `the verdict has only ${verdict.strata} strata`;
  });
}
