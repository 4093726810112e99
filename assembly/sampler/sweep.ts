import { makesJointMoves, moveJointly } from "../joint/move";
import { allocateRows, prepareAllocation } from "./allocation";
import { Atom } from "./atom";
import { countDensities, moveAtoms, prepareAtomMove } from "./atom-move";
import { prepareAuxiliaries } from "./auxiliary";
import { drawKernel, drawZeta, muMean, muVariance, updateScale } from "./base-measure";
import { prepareBirths } from "./birth";
import { atomOf, clusterCount, createClusters, open } from "./clusters";
import { commonTheta, moveCommon, prepareCommonMove } from "./common-move";
import { covariateCount, rowCount, rowLogTimes } from "./rows";
import { chainRandom, mixingMeasure } from "./state";

function openAt(mu: f64, zeta: f64, size: i32): Atom {
  const parameters = new Atom();
  parameters.kernelIndex = drawKernel(chainRandom);
  parameters.mu = mu;
  parameters.zeta = zeta;
  parameters.derive();
  const atom = open(parameters);
  atom.size = size;
  return atom;
}

/**
 * Starts the chain with the given rows in clusters of their own; the others join in the first sweep. With one such
 * row, all the rows start together.
 */
export function start(seedRows: StaticArray<i32>, auxiliaries: i32, attempts: i32): void {
  createClusters();
  prepareBirths();
  prepareAuxiliaries(auxiliaries);
  prepareAllocation(attempts);
  prepareAtomMove();
  prepareCommonMove();
  if (seedRows.length === 1) {
    const everyone = openAt(muMean, sqrt(muVariance), rowCount);
    for (let row = 0; row < rowCount; row++) atomOf[row] = everyone;
  } else {
    for (let i = 0; i < seedRows.length; i++)
      atomOf[seedRows[i]] = openAt(rowLogTimes[seedRows[i]], drawZeta(chainRandom), 1);
  }
}

/** Updates every unknown once, and returns the number of clusters. Step sizes adapt only while `tuning`. */
export function sweep(tuning: bool): i32 {
  // 1. Each row's cluster, given the other rows'.
  allocateRows();
  countDensities();

  // 2. Each cluster's parameters, given its rows. On its own, a random walk needs more steps in more dimensions.
  const rounds = makesJointMoves ? 1 : min(4, 1 + covariateCount / 2);
  for (let round = 0; round < rounds; round++) {
    moveAtoms();
    if (commonTheta.length > 0) moveCommon(tuning);
  }

  // 3. The large clusters together, with their rows' labels summed out.
  if (makesJointMoves) moveJointly(tuning);

  // 4. The hyperparameters.
  updateScale();
  mixingMeasure.update(f64(rowCount), f64(clusterCount), chainRandom, tuning);
  return clusterCount;
}
