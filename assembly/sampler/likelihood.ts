// Each cluster's log likelihood under its atom and under its proposal, side by side in the two lanes of a vector.
import { kernels } from "../kernels";
import { LogLogistic } from "../kernels/loglogistic";
import { LogNormal } from "../kernels/lognormal";
import { Weibull } from "../kernels/weibull";
import { log } from "../numeric/elementary";
import { loadPair, pair, plusProduct, storePair } from "../numeric/pairs";
import { unset } from "../unset";
import { Atom, PAIR_OFFSET, PAIR_PRODUCT, PAIR_SLOPE, PAIR_SUM, PAIR_TILTS } from "./atom";
import { onlyKernel } from "./base-measure";
import { atomOf, atoms, clusterCount } from "./clusters";
import {
  firstCovariate,
  firstInterval,
  firstLeft,
  firstRight,
  halfWidths,
  logKernelValue,
  ownThetaCount,
  rowCount,
  rowCovariates,
  rowLogTimes,
} from "./rows";

let proposedTimes = unset<StaticArray<f64>>();

function writePairs(atom: Atom): void {
  const pairs = atom.pairs;
  const to = atom.proposal;
  storePair(pairs, PAIR_SUM, pair(0, 0));
  storePair(pairs, PAIR_PRODUCT, pair(1, 1));
  storePair(pairs, PAIR_OFFSET, pair(atom.offset, to.offset));
  storePair(pairs, PAIR_SLOPE, pair(atom.slope, to.slope));
  storePair(pairs, PAIR_TILTS, pair(atom.tilt, to.tilt));
  for (let l = 1; l < ownThetaCount; l++)
    storePair(pairs, PAIR_TILTS + 2 * l, pair(atom.slope * atom.theta[l], to.slope * to.theta[l]));
}

/** A row's w under its atom and under the proposal. */
function pairOfW(pairs: StaticArray<f64>, row: i32): v128 {
  let w = plusProduct(
    loadPair(pairs, PAIR_OFFSET),
    loadPair(pairs, PAIR_SLOPE),
    pair(rowLogTimes[row], proposedTimes[row]),
  );
  w = plusProduct(w, loadPair(pairs, PAIR_TILTS), f64x2.splat(firstCovariate[row]));
  if (ownThetaCount > 1)
    for (let l = 1; l < ownThetaCount; l++)
      w = plusProduct(w, loadPair(pairs, PAIR_TILTS + 2 * l), f64x2.splat(rowCovariates[row * ownThetaCount + l]));
  return w;
}

function addPair(pairs: StaticArray<f64>, values: v128): void {
  storePair(pairs, PAIR_SUM, f64x2.add(loadPair(pairs, PAIR_SUM), values));
}

/** Adds rows of any kind under any kernels, a lane at a time. */
function addSingly(from: i32, to: i32): void {
  for (let row = from; row < to; row++) {
    const atom = atomOf[row];
    const proposal = atom.proposal;
    const w = pairOfW(atom.pairs, row);
    const present = logKernelValue(atom.kernel, row, f64x2.extract_lane(w, 0), atom.slope);
    addPair(atom.pairs, pair(present, logKernelValue(proposal.kernel, row, f64x2.extract_lane(w, 1), proposal.slope)));
  }
}

/** Moves the product of some intervals' mean densities into the sum of logs. */
function settleProduct(pairs: StaticArray<f64>): void {
  addPair(pairs, pair(log(pairs[PAIR_PRODUCT]), log(pairs[PAIR_PRODUCT + 1])));
  storePair(pairs, PAIR_PRODUCT, pair(1, 1));
}

/** A smaller probability would lose too many digits as a difference of two survivals. */
const LEAST_DIFFERENCE: f64 = 1e-5;

/** Adds the intervals, as differences of survivals. They are multiplied together, so that one log serves many. */
function addIntervals<Law>(kernel: Law): void {
  for (let row = firstInterval, end = firstLeft; row < end; row++) {
    const pairs = atomOf[row].pairs;
    const w = pairOfW(pairs, row);
    const half = f64x2.mul(loadPair(pairs, PAIR_SLOPE), f64x2.splat(halfWidths[row]));
    const probabilities = f64x2.sub(kernel.survivals(f64x2.sub(w, half)), kernel.survivals(f64x2.add(w, half)));
    if (!i64x2.all_true(f64x2.gt(probabilities, f64x2.splat(LEAST_DIFFERENCE)))) {
      addSingly(row, row + 1);
      continue;
    }
    const product = f64x2.mul(loadPair(pairs, PAIR_PRODUCT), f64x2.div(probabilities, f64x2.add(half, half)));
    storePair(pairs, PAIR_PRODUCT, product);
    if (v128.any_true(f64x2.lt(product, f64x2.splat(1e-200)))) settleProduct(pairs);
  }
  for (let j = 0; j < clusterCount; j++) settleProduct(atoms[j].pairs);
}

/** Adds every row when all clusters have one kernel. It is compiled for each, so that no call is left in its loops. */
function addAll<Law>(kernel: Law): void {
  const clusterOf = atomOf;
  for (let row = 0, end = firstInterval; row < end; row++) {
    const pairs = clusterOf[row].pairs;
    addPair(pairs, kernel.logDensities(pairOfW(pairs, row)));
  }
  if (firstInterval < firstLeft) addIntervals<Law>(kernel);
  addSingly(firstLeft, firstRight);
  for (let row = firstRight, end = rowCount; row < end; row++) {
    const pairs = clusterOf[row].pairs;
    addPair(pairs, kernel.logSurvivals(pairOfW(pairs, row)));
  }
}

/** Sets `logLikelihood` of every cluster's atom, and of its proposal, for which the log times are the given ones. */
export function sumLikelihoods(logTimes: StaticArray<f64>): void {
  proposedTimes = logTimes;
  for (let j = 0; j < clusterCount; j++) writePairs(atoms[j]);
  const kernel = kernels[max(onlyKernel, 0)];
  if (onlyKernel < 0) addSingly(0, rowCount);
  else if (kernel instanceof Weibull) addAll<Weibull>(kernel as Weibull);
  else if (kernel instanceof LogLogistic) addAll<LogLogistic>(kernel as LogLogistic);
  else if (kernel instanceof LogNormal) addAll<LogNormal>(kernel as LogNormal);
  else addSingly(0, rowCount);
  for (let j = 0; j < clusterCount; j++) {
    atoms[j].logLikelihood = atoms[j].pairs[PAIR_SUM];
    atoms[j].proposal.logLikelihood = atoms[j].pairs[PAIR_SUM + 1];
  }
}
