// Reads the state between sweeps. Nothing here changes the chain or draws from its stream.
import { jointRate } from "../joint/move";
import { log } from "../numeric/elementary";
import { Random } from "../numeric/random";
import { atomWalk } from "./atom-move";
import { drawAuxiliaries, weighChoices } from "./auxiliary";
import { zetaPriorScale } from "./base-measure";
import { atomOf, atoms, clusterCount } from "./clusters";
import { commonTheta, commonWalk } from "./common-move";
import { covariateCount, firstInterval, firstLeft, halfWidths, ownThetaCount, rowCount } from "./rows";
import { mixingMeasure } from "./state";

/** Writes each row's label to the place that `source` gives. */
export function readLabels(source: StaticArray<i32>, out: StaticArray<u16>): void {
  const clusterOf = atomOf;
  for (let row = 0, end = rowCount; row < end; row++) out[source[row]] = u16(clusterOf[row].place);
}

/** Writes α, the discount, a new cluster's weight and b; then each cluster's size, kernel, μ, ζ and p coefficients. */
export function readParameters(out: StaticArray<f64>): void {
  out[0] = mixingMeasure.alpha;
  out[1] = mixingMeasure.discount;
  out[2] = mixingMeasure.newWeight(clusterCount);
  out[3] = zetaPriorScale;
  for (let j = 0, at = 4; j < clusterCount; j++, at += 4 + covariateCount) {
    const atom = atoms[j];
    out[at] = f64(atom.size);
    out[at + 1] = f64(atom.kernelIndex);
    out[at + 2] = atom.mu;
    out[at + 3] = atom.zeta;
    for (let l = 0; l < covariateCount; l++) out[at + 4 + l] = ownThetaCount > 0 ? atom.theta[l] : commonTheta[l];
  }
}

/** A move's acceptance rate, in the order of `MOVES` in src/mixture/sampler.ts. NaN if the chain does not make it. */
export function readAcceptance(move: i32): f64 {
  if (move < 2) return (move === 0 ? atomWalk : commonWalk).rate();
  return move < 4 ? mixingMeasure.acceptance(move - 2) : jointRate(move - 4);
}

export function createStream(words: StaticArray<u32>): Random {
  return new Random(words);
}

/** Writes the rows' log likelihoods: n under their own clusters, then n summed over the clusters that they could join. */
export function readLogLikelihoods(source: StaticArray<i32>, stream: Random, out: StaticArray<f64>): void {
  drawAuxiliaries(stream);
  for (let row = 0; row < rowCount; row++) {
    const atom = atomOf[row];
    // An interval's likelihood is held as a mean density, but is reported as a probability.
    const logWidth = row >= firstInterval && row < firstLeft ? log(2 * halfWidths[row]) : 0;
    out[source[row]] = atom.rowLogLikelihood(row) + logWidth;

    // Take the row out, weigh its choices, and put it back.
    atom.size--;
    const others = atom.size > 0 ? clusterCount : clusterCount - 1;
    const totalWeight = f64(rowCount - 1) - f64(others) * mixingMeasure.discount + mixingMeasure.newWeight(others);
    out[rowCount + source[row]] = weighChoices(row, atom, others) - log(totalWeight) + logWidth;
    atom.size++;
  }
}
