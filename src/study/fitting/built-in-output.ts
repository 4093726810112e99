// The one place where what the built-in models compute becomes the kind of output that any method gives.

import { effectiveSampleSize } from "../../mixture/diagnostics.js";
import { log } from "../../numeric/elementary.js";
import { logSumExp } from "../../numeric/log-sum.js";
import { evenlySpaced, extent, mean } from "../../numeric/summaries.js";
import { hasConverged } from "../../stratify/chains/convergence.js";
import type { Models } from "../../stratify/fitted.js";
import { verdictKinds } from "../../stratify/models/family.js";
import { type Model, onModelScale, predictingLaws } from "../../stratify/models/model.js";
import { finite, type Posterior, posteriorOf } from "../../stratify/posterior.js";
import { alignerFor } from "../../stratify/strata/alignment.js";
import type { ChainStratum } from "../../stratify/strata/chain-strata.js";
import type { Sample } from "../../stratify/strata/memberships.js";
import type { StratumInference } from "../../stratify/strata/stratum.js";
import { covariatesAt } from "../../survival/dataset.js";
import { meanSurvival, type SurvivalLaw } from "../../survival/law.js";
import { observationAt } from "../../survival/observation.js";
import type { HeldOut } from "../data/replicate.js";
import type { FitEstimate, Output, Predictions } from "./output.js";
import { oddsAgainstOthers, withEstimands } from "./task.js";

/** Labels from 0, as output has them: from 1. */
export const labelsOf = (labels: ArrayLike<number>): number[] => Array.from(labels, (label) => label + 1);

/**
 * The named numbers that the metrics `chain_clusters` and `ess` read. Chains that were `monitored` add whether they
 * converged, and a verdict adds a flag for each kind and grade.
 */
export function numbersOf(
  { reported: { chains, segments, hasCure = false }, verdict }: Models,
  monitored: boolean,
): Output["numbers"] {
  const counts = segments.flatMap(({ traces }) => traces.clusterCount);
  const flags = {
    ...(monitored && { converged: hasConverged(chains.worst) }),
    ...(verdict && {
      ...Object.fromEntries(verdictKinds.map((kind) => [kind.replace("-", "_"), kind === verdict.kind])),
      cured: hasCure,
      strong: verdict.evidence === "strong",
      suggestive: verdict.evidence === "suggestive",
      close: verdict.close,
    }),
  };
  return {
    chain_clusters: mean(counts),
    ess: finite(effectiveSampleSize([counts])),
    ...Object.fromEntries(Object.entries(flags).map(([name, holds]) => [name, Number(holds)])),
  };
}

function estimateOf(label: number, name: string, { median, sd, lower, upper }: Posterior): FitEstimate {
  return { name, block: label + 1, estimate: median, se: sd ?? 0, lower, upper };
}

/** The posteriors of the effects on membership of each uncured stratum, if the model has any. */
export function oddsEstimatesOf({ states, lasting }: Sample, labels: number[], level: number): FitEstimate[] {
  const { clusters } = states[0];
  if (!lasting || !clusters[0].odds) return [];
  const { mainClusterOf } = alignerFor(labels, extent(labels)[1] + 1)(lasting, clusters.length);
  const oddsByDraw = states.map((state) => state.clusters.map(({ odds = [] }) => odds));
  return mainClusterOf.flatMap((k, label) => {
    if (clusters[k].cured) return [];
    const draws = oddsByDraw.map((odds) => oddsAgainstOthers(odds, k));
    const byCovariate = draws[0].map((_, l) => draws.map((odds) => odds[l]));
    return withEstimands({ odds: byCovariate }).map(({ name, value }) =>
      estimateOf(label, name, posteriorOf(value, level)),
    );
  });
}

/** The posterior medians and intervals of each stratum's μ and θ, and of its percentiles if it has them. */
export function estimatesOf(strata: readonly (StratumInference & Partial<ChainStratum>)[]): FitEstimate[] {
  return strata.flatMap(({ label, cured, mu, theta, logPercentiles: log_q = [] }) =>
    cured ? [] : withEstimands({ mu: [mu], theta, log_q }).map(({ name, value }) => estimateOf(label, name, value)),
  );
}

const PREDICTING_DRAWS = 200;

/** Predictions for held-out rows. A likelihood is given survival to the row's entry, and the curves are from time zero. */
export function predictionsOf(model: Model, { data, times }: HeldOut): Predictions {
  const laws = evenlySpaced(predictingLaws(model), PREDICTING_DRAWS);
  const rows = { ...data, x: onModelScale(model, data.x) };
  const logTimes = times.map((time) => log(time));
  const logLikelihood = Array.from(rows.y, (_, row) => {
    const observation = observationAt(rows, row);
    const x = covariatesAt(rows, row);
    const lower = rows.entry?.[row] ?? -Infinity;
    const entered = (law: SurvivalLaw) =>
      lower > -Infinity ? law.logLikelihood({ kind: "right-censored", lower }, x) : 0;
    const value = logSumExp(laws.map((law) => law.logLikelihood(observation, x) - entered(law))) - log(laws.length);
    if (!Number.isFinite(value)) throw new RangeError(`Held-out row ${row + 1} has the log likelihood ${value}.`);
    // The density of a time t is that of its log, over t.
    return observation.kind === "exact" ? value - observation.at : value;
  });
  return {
    survival: Array.from(rows.y, (_, row) => meanSurvival(laws, covariatesAt(rows, row), logTimes)),
    logLikelihood,
  };
}
