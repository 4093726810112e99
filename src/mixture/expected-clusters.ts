import { exp, log } from "../numeric/elementary.js";
import { sum } from "../numeric/summaries.js";
import type { PriorName } from "../settings/model.js";
import { kernels } from "../survival/kernels.js";

/** log(1 + eˣ). */
const softplus = (x: number): number => -kernels.loglogistic.logSurvival(x);
const logNormalTail = kernels.lognormal.logSurvival;

/** A prior on partitions. `discount` is read for `py` only; `alphaPrior` replaces `alpha` for `nig` and `dp`. */
export interface ClusterPrior {
  prior: PriorName;
  alpha: number;
  discount?: number;
  alphaPrior?: { shape: number; rate: number };
}

interface Node {
  alpha: number;
  weight: number;
}

/** The prior expected number of clusters among n rows. The N-IG's τ has its Gamma(1, 1) prior. */
export function expectedClusters(n: number, { prior, alpha, discount = 0, alphaPrior }: ClusterPrior): number {
  if (n < 2) return n;
  const nodes = alphaPrior ? gammaNodes(alphaPrior.shape, alphaPrior.rate) : [{ alpha, weight: 1 }];
  const expectations: Record<PriorName, () => number> = {
    nig: () => inverseGaussian(n, nodes),
    dp: () => sum(nodes.map((node) => node.weight * pitmanYor(n, node.alpha, 0))),
    py: () => pitmanYor(n, alpha, discount),
    mfm: () => finiteMixtures(n),
  };
  return expectations[prior]();
}

// With k components, which has probability 2⁻ᵏ, each holds a row with probability n / (n + k − 1).
function finiteMixtures(n: number): number {
  let total = 0;
  for (let k = 1, chance = 0.5; k < 64; k++, chance /= 2) total += (chance * k * n) / (n + k - 1);
  return total;
}

/**
 * The α at which a Dirichlet (discount 0) or Pitman–Yor process expects as many clusters as the default N-IG. It
 * always exceeds −discount, but is negative for a large discount. For one row every α matches, and 1 is returned.
 */
export function matchedAlpha(n: number, discount: number): number {
  if (n < 2) return 1;
  const target = expectedClusters(n, { prior: "nig", alpha: 1 });
  let low = -discount;
  let high = target;
  while (pitmanYor(n, high, discount) < target) high *= 2;
  for (let halving = 0; halving < 48; halving++) {
    const middle = (low + high) / 2;
    if (pitmanYor(n, middle, discount) < target) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

function pitmanYor(n: number, alpha: number, discount: number): number {
  let clusters = 1;
  for (let rows = 1; rows < n; rows++) clusters += (alpha + discount * clusters) * (1 / (alpha + rows));
  return clusters;
}

// The trapezoid rule in u, where log α is linear in u + 1 − e⁻ᵘ. That shortens the long left tail of a small shape.
function gammaNodes(shape: number, rate: number): Node[] {
  const centre = Math.max(shape, 1);
  const nodes: Node[] = [];
  for (let u = -20; u <= 10; u += 0.1) {
    const x = (u + 1 - exp(-u)) / Math.sqrt(centre);
    const weight = exp(shape * x - centre * (exp(x) - 1)) * (1 + exp(-u));
    if (weight > 1e-14) nodes.push({ alpha: (centre / rate) * exp(x), weight });
  }
  const total = sum(nodes.map((node) => node.weight));
  return nodes.map(({ alpha, weight }) => ({ alpha, weight: weight / total }));
}

// Given the total mass T, the N-IG's partition depends on s = α²/(2T) alone (Pitman 2003, Poisson–Kingman
// partitions, section 8). This is the trapezoid rule in log s.
function inverseGaussian(n: number, nodes: Node[]): number {
  const step = 0.2;
  const top = log(80 + 7 * nodes[nodes.length - 1].alpha);
  let total = 0;
  for (let logS = -50; logS < top; logS += step) {
    const density = sum(nodes.map(({ alpha, weight }) => weight * densityOfLogS(exp(logS), alpha)));
    total += step * density * clustersGivenS(n, logS);
  }
  return total;
}

// T is inverse Gaussian given τ, and τ integrates out in closed form.
function densityOfLogS(s: number, alpha: number): number {
  const a = 1 + (alpha * alpha) / (2 * s);
  const tilted = alpha * Math.sqrt(Math.PI / a) * exp(logNormalTail(-alpha / Math.sqrt(2 * a)) - s / (2 * a));
  return (Math.sqrt(s / (2 * Math.PI)) * (exp(-s / 2) + tilted)) / a;
}

// The first row's cluster has weight p = z²/(z² + s), z standard normal, and the count's mean is E[(1 − (1 − p)ⁿ)/p].
function clustersGivenS(n: number, logS: number): number {
  const step = 0.2;
  let total = 0;
  for (let logZ = -36; logZ < 2.4; logZ += step) {
    const logOdds = 2 * logZ - logS;
    const hazard = n * softplus(logOdds);
    const occupied = hazard < 1e-4 ? hazard * (1 - hazard * (0.5 - hazard / 6)) : 1 - exp(-hazard);
    total += exp(logZ - exp(2 * logZ) / 2) * occupied * (1 + exp(-logOdds));
  }
  return step * Math.sqrt(2 / Math.PI) * total;
}
