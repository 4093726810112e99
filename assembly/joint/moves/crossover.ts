// Lets two components trade their mean log times at one level of a two-valued covariate.
//
// With such a covariate, "early controls and late treated rows" against the rest fits almost as well as early against
// late. No gradual path joins the two, so without this move a chain stays in whichever it finds first.
import { muMean } from "../../sampler/base-measure";
import { covariateMeans, scratchTheta } from "../../sampler/coefficient-steps";
import { covariateCount, ownThetaCount, rowCount, rowCovariates } from "../../sampler/rows";
import { chainRandom } from "../../sampler/state";
import { CENTRE, Component, Mixture } from "../components";

@final
class TwoValued {
  constructor(
    public covariate: i32,
    public low: f64,
    public high: f64,
  ) {}
}

const twoValued: TwoValued[] = [];

/** Finds the two-valued covariates among a cluster's own, and says whether there are any. */
export function prepareCrossovers(): bool {
  for (let l = 0; l < ownThetaCount; l++) {
    let low = rowCovariates[l];
    let high = rowCovariates[l];
    for (let row = 1; row < rowCount; row++) {
      low = min(low, rowCovariates[row * covariateCount + l]);
      high = max(high, rowCovariates[row * covariateCount + l]);
    }
    let between = 0;
    for (let row = 0; row < rowCount; row++)
      between += i32(rowCovariates[row * covariateCount + l] > low && rowCovariates[row * covariateCount + l] < high);
    if (low < high && between === 0) twoValued.push(new TwoValued(l, low, high));
  }
  return twoValued.length > 0;
}

/** A component's mean log time, less a constant, at this value of covariate l and the means of the others. */
function meanAt(component: Component, l: i32, value: f64): f64 {
  component.readLocation(scratchTheta);
  return component.position[CENTRE] - scratchTheta[l] * (value - covariateMeans[l]);
}

/** Raises a component's mean log time at the `traded` value of covariate l, and keeps that at the `kept` one. */
function raise(component: Component, l: i32, kept: f64, traded: f64, rise: f64): void {
  const mu = muMean + component.readLocation(scratchTheta);
  const change = -rise / (traded - kept);
  scratchTheta[l] += change;
  component.locate(mu + change * kept, scratchTheta);
}

/** Changes the mixture into the proposal, and returns the log proposal ratio. The trade is linear and undoes itself. */
export function proposeCrossover(mixture: Mixture): f64 {
  const count = mixture.count;
  if (count < 2) return -Infinity;
  const first = chainRandom.below(count);
  const a = mixture.components[first];
  const b = mixture.components[(first + 1 + chainRandom.below(count - 1)) % count];
  const chosen = twoValued[chainRandom.below(twoValued.length)];
  const keepsLow = chainRandom.uniform() < 0.5;
  const kept = keepsLow ? chosen.low : chosen.high;
  const traded = keepsLow ? chosen.high : chosen.low;

  const gap = meanAt(b, chosen.covariate, traded) - meanAt(a, chosen.covariate, traded);
  raise(a, chosen.covariate, kept, traded, gap);
  raise(b, chosen.covariate, kept, traded, -gap);
  return 0;
}
