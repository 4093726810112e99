// The large clusters as a finite mixture, in coordinates in which each direction is about as wide as any other.
import { exp, log } from "../numeric/elementary";
import { Atom } from "../sampler/atom";
import { muMean } from "../sampler/base-measure";
import { covariateFactor, covariateMeans, unwhiten } from "../sampler/coefficient-steps";
import { covariateCount, ownThetaCount } from "../sampler/rows";

/** With more large clusters than this, no joint move is made. */
export const MOST_COMPONENTS = 24;

/** A component's coordinates: the root of its weight, which is about its size; log ζ; and its location. */
export const ROOT = 0;
export const LOG_ZETA = 1;
/** The average row's mean log time, less the prior mean of μ. The coefficients of the whitened covariates follow. */
export const CENTRE = 2;
export const SLOPES = 3;

@final
export class Component {
  kernel: i32 = 0;
  /** Along a path that changes its kernel, the one that it started with. */
  formerKernel: i32 = 0;
  /** e to the power `position[LOG_ZETA]`. */
  zeta: f64 = 1;
  /** Under M1, every component holds the same slopes, and the first one's are moved for all. */
  readonly position: StaticArray<f64> = new StaticArray<f64>(SLOPES + covariateCount);
  readonly velocity: StaticArray<f64> = new StaticArray<f64>(SLOPES + covariateCount);
  /** The gradient of the log density. */
  readonly force: StaticArray<f64> = new StaticArray<f64>(SLOPES + covariateCount);

  /** Working space for one step of the dynamics. */
  readonly change: StaticArray<f64> = new StaticArray<f64>(SLOPES + covariateCount);

  get weight(): f64 {
    return this.position[ROOT] * this.position[ROOT];
  }

  /** Must follow every change of log ζ. */
  derive(): void {
    this.zeta = exp(this.position[LOG_ZETA]);
  }

  private setKernel(kernel: i32): void {
    this.kernel = kernel;
    this.formerKernel = kernel;
  }

  /** Sets all but the location. */
  start(kernel: i32, root: f64, zeta: f64): void {
    this.setKernel(kernel);
    this.position[ROOT] = root;
    this.position[LOG_ZETA] = log(zeta);
    this.derive();
  }

  copy(from: Component): void {
    this.setKernel(from.kernel);
    this.zeta = from.zeta;
    for (let i = 0; i < this.position.length; i++) this.position[i] = from.position[i];
  }

  /** Sets the location from μ and θ. */
  locate(mu: f64, theta: StaticArray<f64>): void {
    this.position[CENTRE] = mu - muMean;
    for (let l = 0; l < covariateCount; l++) {
      this.position[CENTRE] -= theta[l] * covariateMeans[l];
      this.position[SLOPES + l] = 0;
      for (let m = l; m < covariateCount; m++)
        this.position[SLOPES + l] += covariateFactor[m * covariateCount + l] * theta[m];
    }
  }

  /** Writes θ, and returns μ less its prior mean. */
  readLocation(theta: StaticArray<f64>): f64 {
    for (let l = 0; l < covariateCount; l++) theta[l] = this.position[SLOPES + l];
    return this.position[CENTRE] + unwhiten(theta);
  }

  /** Gives an atom these parameters. Under M1, θ goes to `common` instead. */
  writeTo(atom: Atom, common: StaticArray<f64>): void {
    atom.kernelIndex = this.kernel;
    atom.zeta = this.zeta;
    atom.mu = muMean + this.readLocation(ownThetaCount > 0 ? atom.theta : common);
    atom.derive();
  }
}

@final
export class Mixture {
  count: i32 = 0;
  readonly components: StaticArray<Component> = new StaticArray<Component>(MOST_COMPONENTS);

  constructor() {
    for (let j = 0; j < MOST_COMPONENTS; j++) this.components[j] = new Component();
  }

  copy(from: Mixture): void {
    this.count = from.count;
    for (let j = 0; j < from.count; j++) this.components[j].copy(from.components[j]);
  }

  /** Takes a component out. The last one gets its place. */
  remove(index: i32): void {
    this.count--;
    this.components[index].copy(this.components[this.count]);
  }
}
