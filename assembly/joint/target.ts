// The density of a finite mixture that the moves aim at: the posterior given the small clusters, or a tempered one.
import { meanScale, muVariance, thetaVariance } from "../sampler/base-measure";
import { unset } from "../unset";
import { MOST_COMPONENTS } from "./components";
import { Tile } from "./surrogate/tiles";

@final
export class Target {
  /** The power of the likelihood. The weights add up to about this share of the rows. */
  power: f64 = 1;
  /** The normal priors of μ, less the base measure's mean, and of each coefficient. */
  muShift: f64 = 0;
  muVariance: f64 = muVariance;
  thetaVariance: f64 = thetaVariance;
  /** The power of its weight by which the prior favours a component, beyond the mixing measure's own. */
  weightPower: f64 = 0;
  /** What the tiles' backgrounds are multiplied by: about the weight of the small clusters. */
  background: f64 = 0;
  /** No weight's root may fall below this. */
  leastRoot: f64 = 0;
  /** Under M1, whether the common θ moves too. */
  movesCommon: bool = false;
  /** The gamma law of a learned b, before the components are seen. */
  scaleShape: f64 = 1;
  scaleRate: f64 = 1 / meanScale();
  /** The log of the prior's weight of one more component, beside 0, 1, 2, … others. The first stays 0. */
  readonly logNewWeights: StaticArray<f64> = new StaticArray<f64>(MOST_COMPONENTS);

  constructor(public tiles: Tile[]) {}
}

export let activeTarget = unset<Target>();

export function activate(chosen: Target): void {
  activeTarget = chosen;
}
