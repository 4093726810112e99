import type { FittedKernelName } from "../survival/kernels.js";

/** One cluster at one draw. θ is empty under M0, and the same in every cluster under M1. */
export interface Cluster {
  size: number;
  kernel: FittedKernelName;
  mu: number;
  zeta: number;
  theta: number[];
  /** A row's weight is proportional to exp(odds′x), among other things. In one draw, all have odds or none has. */
  odds?: number[];
  /** It never has the event, and its kernel, μ, ζ and θ mean nothing. */
  cured?: true;
}

/** The parameters at one draw. */
export interface Parameters {
  /** By label, the largest first. */
  clusters: Cluster[];
  alpha: number;
  discount: number;
  /** The weight of a new cluster for one more row, beside nⱼ − discount for each cluster. */
  newWeight: number;
  /** The scale b of the base measure's inverse gamma. */
  scale: number;
}
