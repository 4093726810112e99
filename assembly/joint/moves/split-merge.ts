// Splits a component in two, or merges two, with every label summed out.
//
// A split makes two near copies that share the weight, which leaves the likelihood almost as it was. A spring holds
// them together, and is let go along a path on which all the components can adjust. A merge is that path backwards.
// Each function changes the mixture into the proposal, and returns the log acceptance ratio.
import { exp, log } from "../../numeric/elementary";
import { LOG_SQRT_2PI } from "../../numeric/normal-tail";
import { drawKernel } from "../../sampler/base-measure";
import { chainRandom } from "../../sampler/state";
import { Component, LOG_ZETA, Mixture, MOST_COMPONENTS, ROOT } from "../components";
import { logDensityOf } from "../surrogate/density";
import { activeTarget } from "../target";
import { follow, Path } from "./dynamics";
import { firstStiffness, gapPrecision, springEnd } from "./spring";

/**
 * The log of the factors that favour two halves over the whole, besides the mixture's density: the chance of choosing
 * this pair, over the density of proposing them. `count` includes both halves.
 */
function logSplitFactor(a: Component, b: Component, zeta: f64, count: i32): f64 {
  // The first half's share of the weight is uniform, and that is this density for the two roots.
  let logProposal = log(
    (2 * a.position[ROOT] * b.position[ROOT]) / ((a.weight + b.weight) * sqrt(a.weight + b.weight)),
  );
  const stiffness = firstStiffness(a, b);
  for (let i = LOG_ZETA; i < springEnd(); i++) {
    const precision = stiffness * gapPrecision(i, zeta);
    const gap = a.position[i] - b.position[i];
    logProposal += 0.5 * log(precision) - LOG_SQRT_2PI - 0.5 * precision * gap * gap;
  }
  return -log(f64(count)) - logProposal;
}

export function proposeSplit(mixture: Mixture, path: Path): f64 {
  if (mixture.count === MOST_COMPONENTS) return -Infinity;
  path.first = chainRandom.below(mixture.count);
  path.second = mixture.count;
  path.tightens = false;
  const a = mixture.components[path.first];
  const b = mixture.components[path.second];
  const share = chainRandom.uniform();
  if (a.position[ROOT] * sqrt(min(share, 1 - share)) < activeTarget.leastRoot) return -Infinity;
  const before = logDensityOf(mixture);

  // Share the weight, and open a small gap that keeps the halves' weighted mean in place.
  mixture.count++;
  b.copy(a);
  a.position[ROOT] *= sqrt(share);
  b.position[ROOT] *= sqrt(1 - share);
  const zeta = a.zeta;
  const stiffness = firstStiffness(a, b);
  for (let i = LOG_ZETA; i < springEnd(); i++) {
    const gap = chainRandom.normal() / sqrt(stiffness * gapPrecision(i, zeta));
    a.position[i] += (1 - share) * gap;
    b.position[i] -= share * gap;
  }
  a.derive();
  b.derive();
  // The second half turns into a kernel drawn from the prior, whose probability therefore cancels.
  b.kernel = drawKernel(chainRandom);

  const logFactor = logSplitFactor(a, b, zeta, mixture.count);
  const logPathRatio = follow(mixture, path);
  return path.startLogDensity - before + logFactor + logPathRatio;
}

export function proposeMerge(mixture: Mixture, path: Path): f64 {
  const count = mixture.count;
  if (count < 2) return -Infinity;
  path.first = chainRandom.below(count);
  path.second = (path.first + 1 + chainRandom.below(count - 1)) % count;
  path.tightens = true;
  const a = mixture.components[path.first];
  const b = mixture.components[path.second];
  b.kernel = a.kernel;
  const logPathRatio = follow(mixture, path);

  // The whole is the halves' weighted mean.
  const weight = a.weight + b.weight;
  const share = a.weight / weight;
  const zeta = exp(share * a.position[LOG_ZETA] + (1 - share) * b.position[LOG_ZETA]);
  const logFactor = logSplitFactor(a, b, zeta, count);
  for (let i = LOG_ZETA; i < springEnd(); i++) a.position[i] = share * a.position[i] + (1 - share) * b.position[i];
  a.position[ROOT] = sqrt(weight);
  a.derive();
  mixture.remove(path.second);
  return logPathRatio - logFactor + logDensityOf(mixture) - path.endLogDensity;
}
