// Draws the mixing measure G itself, which the sampler integrates out, from its law given one state of a chain.
import type { Random } from "../numeric/random.js";
import { sum } from "../numeric/summaries.js";
import type { PriorName } from "../settings/model.js";
import { drawAtom, type Location } from "./base-measure.js";
import type { ChainSettings } from "./chain-settings.js";
import type { Cluster, Parameters } from "./parameters.js";

/** An atom of the mixing measure. */
export interface Atom extends Omit<Cluster, "size"> {
  /** With `odds`, this is its weight at x = 0. */
  weight: number;
}

/** The weights of about `count` atoms that no row occupies, on the scale on which a cluster's is Gamma(nⱼ − discount). */
type FreshWeights = (state: Parameters, count: number, random: Random) => number[];

/** So many fresh atoms overstate the variance of their part of G by a tenth at most, up to the cap. */
const enoughAtoms = (newWeight: number): number => Math.min(2000, Math.max(100, Math.ceil(20 * newWeight)));

/** Michael, Schucany and Haas's method, in a form that does not cancel when the shape is small. */
function inverseGaussian(mean: number, shape: number, random: Random): number {
  const z = random.normal();
  const r = (mean * z * z) / (2 * shape);
  const ratio = 1 + r + Math.sqrt(r * (r + 2));
  return random.uniform() * (1 + ratio) < ratio ? mean / ratio : mean * ratio;
}

// All N-IG weights are multiplied by u + τ, which normalising undoes. They then depend on α√(u + τ) / 2 alone.
const inverseGaussianWeights: FreshWeights = ({ newWeight }, count, random) => {
  const mean = newWeight / count;
  return Array.from({ length: count }, () => inverseGaussian(mean, 2 * mean * mean, random));
};

// Half of the atoms come from stick-breaking. The rest of the stick would give very many tiny atoms, so it is shared
// evenly among the other half.
const stickWeights: FreshWeights = ({ newWeight, discount }, count, random) => {
  const total = random.gamma(newWeight);
  const weights: number[] = [];
  let left = 1;
  while (weights.length < count / 2 && left > 1e-6) {
    const piece = random.gamma(1 - discount);
    const share = piece / (piece + random.gamma(newWeight + (weights.length + 1) * discount));
    weights.push(total * left * share);
    left *= 1 - share;
  }
  return [...weights, ...weights.map(() => (total * left) / weights.length)];
};

// Given t clusters among n rows, there are K components with probability ∝ 2⁻ᴷ K! (K − 1)! / ((K − t)! (K + n − 1)!).
const spareComponents: FreshWeights = ({ clusters }, _count, random) => {
  const t = clusters.length;
  const n = sum(clusters.map(({ size }) => size));
  const chances = [1];
  for (let k = t; chances[k - t] > 1e-12; k++)
    chances.push((chances[k - t] * (k + 1) * k) / (2 * (k + 1 - t) * (k + n)));
  let spare = 0;
  for (let mark = random.uniform() * sum(chances) - chances[0]; mark > 0; mark -= chances[spare]) spare++;
  return Array.from({ length: spare }, () => random.gamma(1));
};

const freshWeights: Record<PriorName, FreshWeights> = {
  nig: inverseGaussianWeights,
  dp: stickWeights,
  py: stickWeights,
  mfm: spareComponents,
};

/** One draw of G, whose weights add up to 1. The state's clusters come first, in their order. */
export function drawMeasure(
  state: Parameters,
  settings: ChainSettings,
  location: Location,
  random: Random,
  freshAtoms = enoughAtoms(state.newWeight),
): Atom[] {
  const atoms = state.clusters.map(({ size, ...cluster }) => ({
    weight: random.gamma(size - state.discount),
    ...cluster,
  }));
  for (const weight of freshWeights[settings.prior](state, freshAtoms, random))
    atoms.push({ weight, ...drawAtom(state, settings, location, random) });
  const total = sum(atoms.map(({ weight }) => weight));
  for (const atom of atoms) atom.weight /= total;
  return atoms;
}
