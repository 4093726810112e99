// A joint Metropolis move of each cluster's μ, ζ and θ, and at times its kernel, given the partition.

import { exp, log } from "../numeric/elementary";
import { RandomWalk } from "../numeric/random-walk";
import { unset } from "../unset";
import { Atom } from "./atom";
import { drawKernel, logPriorRatio, mixesKernels, scaleInformation } from "./base-measure";
import { atomOf, atoms, clusterCount } from "./clusters";
import { drawStep, thetaStep } from "./coefficient-steps";
import { sumLikelihoods } from "./likelihood";
import { firstLeft, ownThetaCount, rowCount, rowLogTimes } from "./rows";
import { chainRandom } from "./state";

export let atomWalk = unset<RandomWalk>();

export function prepareAtomMove(): void {
  atomWalk = new RandomWalk(2.2 / sqrt(f64(2 + ownThetaCount)), NaN);
}

/** Brings each cluster's count of densities up to date with the partition. */
export function countDensities(): void {
  const clusterOf = atomOf;
  for (let j = 0; j < clusterCount; j++) atoms[j].densityCount = atoms[j].size;
  for (let row = firstLeft, end = rowCount; row < end; row++) clusterOf[row].densityCount--;
}

export function moveAtoms(): void {
  for (let j = 0; j < clusterCount; j++) propose(atoms[j]);
  sumLikelihoods(rowLogTimes);
  for (let j = 0; j < clusterCount; j++) {
    const atom = atoms[j];
    const proposal = atom.proposal;
    if (!atomWalk.accept(proposal.logRatio + proposal.logLikelihood - atom.logLikelihood, chainRandom, false)) continue;
    atom.copyParameters(proposal);
    atom.logLikelihood = proposal.logLikelihood;
  }
}

/** Steps shrink with a cluster's events. Those in μ and θ scale with √(ζζ′), which keeps the proposal symmetric. */
function propose(atom: Atom): void {
  const proposal = atom.proposal;
  const events = f64(atom.densityCount);
  const logGrowth = (atomWalk.step * chainRandom.normal()) / sqrt(2 * events + scaleInformation());
  const rootGrowth = exp(0.5 * logGrowth);
  const size = (atom.zeta * rootGrowth * atomWalk.step) / sqrt(events + 0.5);
  proposal.kernelIndex = mixesKernels && chainRandom.uniform() < 0.5 ? drawKernel(chainRandom) : atom.kernelIndex;
  proposal.zeta = atom.zeta * rootGrowth * rootGrowth;
  proposal.mu = atom.mu + size * chainRandom.normal();
  if (ownThetaCount > 0) proposal.mu += drawStep(size);
  for (let l = 0; l < ownThetaCount; l++) proposal.theta[l] = atom.theta[l] + thetaStep[l];
  proposal.derive();

  // Each density has the factor `slope`, which the sums of log likelihoods leave out.
  const logSlopeRatio = proposal.kernel === atom.kernel ? -logGrowth : log(proposal.slope / atom.slope);
  proposal.logRatio = logPriorRatio(atom, logGrowth) + events * logSlopeRatio;
}
