// Between the partition and the finite mixture of its large clusters: there, and back with new labels.
import { log } from "../numeric/elementary";
import { Atom } from "../sampler/atom";
import { meanScale, precisionOf, zetaPriorShape } from "../sampler/base-measure";
import { atomOf, atoms, close, clusterCount, compact, open } from "../sampler/clusters";
import { acceptCommon, commonTheta, proposedLogTimes, proposedTheta, shiftTimes } from "../sampler/common-move";
import { firstCovariate, isDensity, logKernelValue, ownThetaCount, rowCount, rowLogTimes } from "../sampler/rows";
import { chainRandom, mixingMeasure } from "../sampler/state";
import { unset } from "../unset";
import { Mixture, MOST_COMPONENTS } from "./components";
import { chooseSplines, componentTerms, rowTotals, weighTile } from "./surrogate/surrogate";
import { rowTiles } from "./surrogate/tiles";
import { activeTarget } from "./target";

/** The component of each slot and of each row, or −1 for a small cluster. */
let componentOfSlot = unset<StaticArray<i32>>();
let componentOfRow = unset<StaticArray<i32>>();
/** The components as atoms. */
const trialAtoms = new StaticArray<Atom>(MOST_COMPONENTS);
/** The clusters that take their places. */
const openedAtoms = new StaticArray<Atom>(MOST_COMPONENTS);
/** The rows of the clusters that the mixture leaves out. */
export let rowsLeftOut = 0;

export function prepareLabels(): void {
  componentOfSlot = new StaticArray<i32>(rowCount);
  componentOfRow = new StaticArray<i32>(rowCount);
  for (let j = 0; j < MOST_COMPONENTS; j++) trialAtoms[j] = new Atom();
}

/**
 * Draws every cluster's weight, and makes a component of each that reaches the target's least one. The target becomes
 * their posterior given the other clusters. False if none or too many are large.
 */
export function gatherLargeClusters(mixture: Mixture): bool {
  const leastRoot = activeTarget.leastRoot;
  activeTarget.scaleShape = 1;
  activeTarget.scaleRate = 1 / meanScale();
  mixture.count = 0;
  rowsLeftOut = 0;
  for (let slot = 0; slot < clusterCount; slot++) {
    const atom = atoms[slot];
    const root = sqrt(chainRandom.gamma(f64(atom.size) - mixingMeasure.discount));
    componentOfSlot[slot] = root < leastRoot ? -1 : mixture.count;
    if (root < leastRoot) {
      rowsLeftOut += atom.size;
      activeTarget.scaleShape += zetaPriorShape;
      activeTarget.scaleRate += precisionOf(atom.zeta);
      continue;
    }
    if (mixture.count === MOST_COMPONENTS) return false;
    const component = mixture.components[mixture.count++];
    component.start(atom.kernelIndex, root, atom.zeta);
    component.locate(atom.mu, ownThetaCount > 0 ? atom.theta : commonTheta);
  }
  const smallClusters = clusterCount - mixture.count;
  for (let j = 1; j < MOST_COMPONENTS; j++)
    activeTarget.logNewWeights[j] = log(mixingMeasure.newWeight(min(rowCount, smallClusters + j)));

  for (let b = 0; b < rowTiles.length; b++) {
    const tile = rowTiles[b];
    for (let i = 0, row = tile.firstRow; i < tile.count; i++, row++) {
      componentOfRow[row] = componentOfSlot[atomOf[row].place];
      tile.counts[i] = f32(componentOfRow[row] >= 0);
    }
  }
  return mixture.count > 0;
}

/** A component for row i of the tile that was last weighed, in proportion to weight × likelihood. */
function drawLabel(i: i32, count: i32): i32 {
  let mark = chainRandom.uniform() * f64(rowTotals[i]);
  let label = 0;
  for (let j = 0; j < count - 1; j++) {
    mark -= componentTerms[j].factor * f64(componentTerms[j].values[i]);
    label += i32(mark >= 0);
  }
  return label;
}

/** The surrogate log likelihood of the included rows given their labels, which are first drawn anew if `redraw`. */
function surrogateGivenLabels(mixture: Mixture, redraw: bool): f64 {
  chooseSplines(mixture, 1);
  let logLikelihood: f64 = 0;
  let product: f64 = 1;
  for (let b = 0; b < rowTiles.length; b++) {
    const tile = rowTiles[b];
    weighTile(tile, mixture);
    for (let i = 0, row = tile.firstRow; redraw && i < tile.count; i++, row++)
      if (componentOfRow[row] >= 0) componentOfRow[row] = drawLabel(i, mixture.count);

    // Given the labels, the weights play no part.
    for (let j = 0; j < mixture.count; j++) componentTerms[j].factor /= mixture.components[j].weight;

    // One log serves eight rows.
    for (let i = 0, row = tile.firstRow; i < tile.count; i++, row++) {
      const label = componentOfRow[row];
      if (label >= 0) product *= componentTerms[label].factor * f64(componentTerms[label].values[i]);
      if ((row & 7) < 7) continue;
      logLikelihood += log(product);
      product = 1;
    }
  }
  return logLikelihood + log(product);
}

/** A cluster's sum of log likelihoods, with the factor dw/dy that each density has. */
function withSlopes(atom: Atom, sum: f64): f64 {
  return sum + f64(atom.densityCount) * log(atom.slope);
}

/** The exact log likelihood of all the rows, as the partition stands. */
function presentLogLikelihood(): f64 {
  let total: f64 = 0;
  for (let j = 0; j < clusterCount; j++) total += withSlopes(atoms[j], atoms[j].logLikelihood);
  return total;
}

/**
 * The exact log likelihood of all the rows with their new labels; −∞ if a component got no row. It fills in the sums of
 * the trial atoms and, as the common θ may have moved, of the small clusters' proposals.
 */
function trialLogLikelihood(count: i32, logTimes: StaticArray<f64>): f64 {
  for (let j = 0; j < count; j++) {
    trialAtoms[j].size = 0;
    trialAtoms[j].densityCount = 0;
    trialAtoms[j].logLikelihood = 0;
  }
  for (let slot = 0; slot < clusterCount; slot++) atoms[slot].proposal.logLikelihood = 0;
  for (let row = 0, end = rowCount; row < end; row++) {
    const label = componentOfRow[row];
    const atom = label < 0 ? atomOf[row] : trialAtoms[label];
    const value = logKernelValue(atom.kernel, row, atom.w(row, logTimes[row], firstCovariate[row]), atom.slope);
    if (label < 0) {
      atom.proposal.logLikelihood += value;
      continue;
    }
    atom.logLikelihood += value;
    atom.size++;
    atom.densityCount += i32(isDensity(row));
  }

  let total: f64 = 0;
  for (let j = 0; j < count; j++)
    total += trialAtoms[j].size > 0 ? withSlopes(trialAtoms[j], trialAtoms[j].logLikelihood) : -Infinity;
  for (let slot = 0; slot < clusterCount; slot++)
    if (componentOfSlot[slot] < 0) total += withSlopes(atoms[slot], atoms[slot].proposal.logLikelihood);
  return total;
}

/** Puts the trial atoms in the place of the large clusters. */
function replaceLargeClusters(count: i32): void {
  for (let slot = 0, end = clusterCount; slot < end; slot++) {
    const atom = atoms[slot];
    atom.logLikelihood = atom.proposal.logLikelihood;
    if (componentOfSlot[slot] < 0) continue;
    atom.size = 0;
    close(atom);
  }
  for (let j = 0; j < count; j++) {
    const atom = open(trialAtoms[j]);
    atom.size = trialAtoms[j].size;
    atom.densityCount = trialAtoms[j].densityCount;
    atom.logLikelihood = trialAtoms[j].logLikelihood;
    openedAtoms[j] = atom;
  }
  for (let row = 0, end = rowCount; row < end; row++)
    if (componentOfRow[row] >= 0) atomOf[row] = openedAtoms[componentOfRow[row]];
  compact();
}

/**
 * Draws labels under the mixture that the surrogate has moved to, and accepts the whole by the ratio of the exact
 * likelihood to the surrogate's, after and before. That makes the move exact, however rough the surrogate is.
 */
export function adopt(before: Mixture, after: Mixture, movedCommon: bool): bool {
  const errorBefore = presentLogLikelihood() - surrogateGivenLabels(before, false);
  for (let j = 0; j < after.count; j++) after.components[j].writeTo(trialAtoms[j], proposedTheta);
  if (movedCommon) shiftTimes();
  const surrogateAfter = surrogateGivenLabels(after, true);
  const errorAfter = trialLogLikelihood(after.count, movedCommon ? proposedLogTimes : rowLogTimes) - surrogateAfter;
  if (!(log(chainRandom.uniform()) < errorAfter - errorBefore)) return false;
  replaceLargeClusters(after.count);
  if (movedCommon) acceptCommon();
  return true;
}
