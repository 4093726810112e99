import type { Random } from "../numeric/random.js";
import { mean, variance } from "../numeric/summaries.js";
import type { Dataset } from "../survival/dataset.js";
import { kernelNames, kernels } from "../survival/kernels.js";
import { maximumLikelihood } from "../survival/maximum-likelihood.js";
import type { ChainSettings } from "./chain-settings.js";
import type { Cluster, Parameters } from "./parameters.js";

/** The mean and variance of μ's prior. */
export interface Location {
  mean: number;
  variance: number;
}

/** The paper's choice: the mean and the sample variance of the log times, censored rows included. */
export function recordedLocation(y: Float64Array): Location {
  return { mean: mean(y), variance: variance(y) };
}

/** The prior of μ that the settings ask for. Where no normal law can be fitted, it is the paper's. */
export function locationOf(data: Dataset, { muPrior }: Pick<ChainSettings, "muPrior">): Location {
  if (muPrior === "recorded") return recordedLocation(data.y);
  const fit = maximumLikelihood({ ...data, x: new Float64Array(), covariates: [] }, kernels.lognormal);
  return fit.exists ? { mean: fit.mu, variance: fit.zeta * fit.zeta } : recordedLocation(data.y);
}

/** The prior variance of each of p coefficients. `scaled` lets them together explain about all of the variance. */
export function thetaVarianceOf(
  { thetaVariance }: Pick<ChainSettings, "thetaVariance">,
  location: Location,
  p: number,
) {
  return thetaVariance === "scaled" ? location.variance / Math.max(1, p) : thetaVariance;
}

/** A cluster's parameters, drawn from the base measure as it is at one draw of the chain. */
export function drawAtom(
  { clusters: [largest], scale }: Parameters,
  settings: ChainSettings,
  location: Location,
  random: Random,
): Omit<Cluster, "size"> {
  const mu = location.mean + Math.sqrt(location.variance) * random.normal();
  const spread = scale / random.gamma(settings.scaleShape);
  const zeta = settings.inverseGammaOn === "variance" ? Math.sqrt(spread) : spread;
  const thetaSd = Math.sqrt(thetaVarianceOf(settings, location, largest.theta.length));
  const theta = settings.model === "M2" ? largest.theta.map(() => thetaSd * random.normal()) : largest.theta;
  const kernel =
    settings.kernel === "mixed" ? kernelNames[Math.floor(kernelNames.length * random.uniform())] : largest.kernel;
  return { kernel, mu, zeta, theta };
}
