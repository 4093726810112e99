// Opens new clusters by rejection, which needs neither auxiliary components nor the integral of the likelihood over G₀.
//
// A row sees an atom's μ and θ only through its mean log time, η = μ − θ′x, which is normal under G₀. So a birth draws
// the kernel, ζ and the error ε = ζz from their priors, and then needs an η for which η + ε is what was observed:
// - For an exact time, η = y − ε. Its prior density there, over that density's peak, is the chance of acceptance.
// - For a narrow interval, the same with a y drawn uniformly from it.
// - For any other row, η is drawn from its prior, and accepted if η + ε lies in the row's range.
// An accepted (kernel, ζ, η) comes from the posterior given the row. Last, (μ, θ) are drawn given η.

import { kernels } from "../kernels";
import { log } from "../numeric/elementary";
import { unset } from "../unset";
import { Atom, NONE } from "./atom";
import { drawKernel, drawLocation, drawZeta, etaVarianceOf, muMean, muVariance, thetaVariance } from "./base-measure";
import { open } from "./clusters";
import {
  firstInterval,
  halfWidths,
  isDensity,
  isInRange,
  ownThetaCount,
  rowCount,
  rowCovariates,
  rowLogTimes,
} from "./rows";
import { chainRandom } from "./state";

/** An upper bound on each row's likelihood averaged over G₀. */
export let birthBounds = unset<StaticArray<f64>>();
let etaVariances = unset<StaticArray<f64>>();
let newborn = unset<Atom>();

export function prepareBirths(): void {
  birthBounds = new StaticArray<f64>(rowCount);
  etaVariances = new StaticArray<f64>(rowCount);
  newborn = new Atom();
  for (let row = 0; row < rowCount; row++) {
    const variance = etaVarianceOf(row);
    etaVariances[row] = variance;
    if (isPinned(row)) birthBounds[row] = 1 / sqrt(2 * Math.PI * variance);
    else birthBounds[row] = isDensity(row) ? 0.5 / halfWidths[row] : 1;
  }
}

/** Whether the row's time is exact, or its interval so narrow that the peak of η's density is the better bound. */
function isPinned(row: i32): bool {
  return isDensity(row) && 2 * halfWidths[row] * halfWidths[row] < Math.PI * etaVariances[row];
}

/** An η that goes with this error, or NaN for a refusal. */
function attemptEta(row: i32, error: f64): f64 {
  const variance = etaVariances[row];
  if (!isPinned(row)) {
    const drawn = muMean + sqrt(variance) * chainRandom.normal();
    return isInRange(row, drawn + error) ? drawn : NaN;
  }
  const logTime =
    row < firstInterval ? rowLogTimes[row] : rowLogTimes[row] + halfWidths[row] * (2 * chainRandom.uniform() - 1);
  const gap = logTime - error - muMean;
  return gap * gap < -2 * variance * log(chainRandom.uniform()) ? logTime - error : NaN;
}

/** Draws the newborn's (μ, θ) from their prior, and moves them to have this η, as conditioning a normal does. */
function drawLocationGiven(row: i32, eta: f64): void {
  drawLocation(newborn, chainRandom);
  let gap = eta - newborn.mu;
  for (let l = 0; l < ownThetaCount; l++) gap += newborn.theta[l] * rowCovariates[row * ownThetaCount + l];
  const pull = gap / etaVariances[row];
  newborn.mu += pull * muVariance;
  for (let l = 0; l < ownThetaCount; l++)
    newborn.theta[l] -= pull * thetaVariance * rowCovariates[row * ownThetaCount + l];
}

/** With probability (the row's likelihood averaged over G₀) / bound, a new cluster drawn given the row; else NONE. */
export function attemptBirth(row: i32): Atom {
  newborn.kernelIndex = drawKernel(chainRandom);
  newborn.zeta = drawZeta(chainRandom);
  const kernel = kernels[newborn.kernelIndex];
  const eta = attemptEta(row, (newborn.zeta * (kernel.draw(chainRandom) - kernel.shift)) / kernel.slope);
  if (Number.isNaN(eta)) return NONE;
  drawLocationGiven(row, eta);
  newborn.derive();
  return open(newborn);
}
