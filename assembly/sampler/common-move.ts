// M1's Metropolis move of the common θ, which takes every μ along.

import { RandomWalk } from "../numeric/random-walk";
import { unset } from "../unset";
import { logPriorRatio, muVariance, thetaVariance } from "./base-measure";
import { atoms, clusterCount } from "./clusters";
import { drawStep, thetaStep } from "./coefficient-steps";
import { sumLikelihoods } from "./likelihood";
import { covariateCount, ownThetaCount, rowCount, rowCovariates, rowLogTimes } from "./rows";
import { chainRandom } from "./state";

/** The common θ. Empty under M0 and M2. */
export let commonTheta = unset<StaticArray<f64>>();
export let commonWalk = unset<RandomWalk>();
export let proposedTheta = unset<StaticArray<f64>>();
/** The log times plus the proposed θ′x. */
export let proposedLogTimes = unset<StaticArray<f64>>();
/** The log times alone. */
export let observedLogTimes = unset<StaticArray<f64>>();

export function prepareCommonMove(): void {
  commonTheta = new StaticArray<f64>(covariateCount - ownThetaCount);
  proposedTheta = new StaticArray<f64>(covariateCount - ownThetaCount);
  commonWalk = new RandomWalk(sqrt(muVariance / f64(rowCount)), covariateCount > 1 ? 0.3 : 0.44);
  observedLogTimes = rowLogTimes.slice<StaticArray<f64>>();
  proposedLogTimes = rowLogTimes.slice<StaticArray<f64>>();
}

/** Sets `proposedLogTimes` from `proposedTheta`. */
export function shiftTimes(): void {
  const shifted = proposedLogTimes;
  const covariates = rowCovariates;
  for (let l = 0; l < commonTheta.length; l++) {
    const from = l === 0 ? observedLogTimes : shifted;
    const theta = proposedTheta[l];
    for (let row = 0, end = rowCount, stride = covariateCount; row < end; row++)
      shifted[row] = from[row] + theta * covariates[row * stride + l];
  }
}

/** Makes the proposed θ the present one. */
export function acceptCommon(): void {
  for (let l = 0; l < commonTheta.length; l++) commonTheta[l] = proposedTheta[l];
  memory.copy(changetype<usize>(rowLogTimes), changetype<usize>(proposedLogTimes), rowCount * 8);
}

export function moveCommon(tuning: bool): void {
  // Propose θ, with its prior ratio.
  const muChange = drawStep(commonWalk.step);
  let logRatio: f64 = 0;
  for (let l = 0; l < covariateCount; l++) {
    proposedTheta[l] = commonTheta[l] + thetaStep[l];
    logRatio += (commonTheta[l] * commonTheta[l] - proposedTheta[l] * proposedTheta[l]) / (2 * thetaVariance);
  }
  shiftTimes();

  // Move every μ with it.
  for (let j = 0; j < clusterCount; j++) {
    const proposal = atoms[j].proposal;
    proposal.copyParameters(atoms[j]);
    proposal.mu += muChange;
    proposal.derive();
    logRatio += logPriorRatio(atoms[j], 0);
  }
  sumLikelihoods(proposedLogTimes);
  for (let j = 0; j < clusterCount; j++) logRatio += atoms[j].proposal.logLikelihood - atoms[j].logLikelihood;
  if (!commonWalk.accept(logRatio, chainRandom, tuning)) return;

  acceptCommon();
  for (let j = 0; j < clusterCount; j++) {
    atoms[j].copyParameters(atoms[j].proposal);
    atoms[j].logLikelihood = atoms[j].proposal.logLikelihood;
  }
}
