// One stratum of a finite mixture, and what it makes of one row.

import { Terms } from "../inference/terms";
import { Kernel, KernelPoint } from "../kernels/kernel";
import { exp } from "../numeric/elementary";

/** ζ is this plus the exponential of its parameters, so that tied times cannot take it to zero. */
const LEAST_ZETA: f64 = 1e-4;
/** An interval with a smaller half-width in w counts as its density times its width, to within about a millionth. */
const NARROW: f64 = 2e-3;

@final
export class FiniteComponent {
  private readonly lower: KernelPoint = new KernelPoint();
  private readonly upper: KernelPoint = new KernelPoint();
  mu: f64 = 0;
  /** Its odds against the reference at the covariates' means. */
  odds: f64 = 1;
  /** The rate at which w grows with y, and the derivative of its log in the parameters of ζ. */
  rate: f64 = 0;
  logRateByParameter: f64 = 0;
  /** The sum of the rows' probabilities of it, as far as they have been seen under these parameters. */
  size: f64 = 0;

  /** The current row's mean of y, and its weight before the weights are made to add up to 1. */
  mean: f64 = 0;
  weight: f64 = 1;
  /** The probability of what was seen, and its derivatives in w and in the log of `rate`. */
  seen: f64 = 0;
  seenByW: f64 = 0;
  seenByLogRate: f64 = 0;
  /** The same for the row's survival until its entry. */
  entered: f64 = 1;
  enteredByW: f64 = 0;
  enteredByLogRate: f64 = 0;

  constructor(
    private readonly kernel: Kernel,
    readonly isCured: bool,
    /** The place of its μ among the parameters. Its own part of log ζ and its log odds follow. */
    readonly start: i32,
    /** Its departures from the common effects, and the covariates' effects on its log odds. */
    readonly onTime: Terms,
    readonly onOdds: Terms,
  ) {}

  set(mu: f64, logZeta: f64, logOdds: f64): void {
    const zeta = LEAST_ZETA + exp(logZeta);
    this.mu = mu;
    this.size = 0;
    this.odds = exp(logOdds);
    this.rate = this.kernel.slope / zeta;
    this.logRateByParameter = LEAST_ZETA / zeta - 1;
  }

  /** Evaluates the kernel at y, and returns the part of w that grows with `rate`. */
  private locate(point: KernelPoint, y: f64): f64 {
    const distance = this.rate * (y - this.mean);
    this.kernel.evaluate(point, distance + this.kernel.shift);
    return distance;
  }

  seeEntry(y: f64): void {
    const distance = this.locate(this.lower, y);
    this.entered = this.lower.survival;
    this.enteredByW = -this.lower.density;
    this.enteredByLogRate = this.enteredByW * distance;
  }

  seeNoEntry(): void {
    this.entered = 1;
    this.enteredByW = this.enteredByLogRate = 0;
  }

  seeCensored(y: f64, isLeft: bool): void {
    const distance = this.locate(this.lower, y);
    this.seen = isLeft ? this.lower.cdf : this.lower.survival;
    this.seenByW = isLeft ? this.lower.density : -this.lower.density;
    this.seenByLogRate = this.seenByW * distance;
  }

  /** An event within `half` of y. If that is 0, `seen` is a density. */
  seeEvent(y: f64, half: f64): void {
    const lower = this.lower;
    const upper = this.upper;
    if (half * this.rate < NARROW) {
      const distance = this.locate(lower, y);
      this.seen = lower.density * this.rate * (half > 0 ? 2 * half : 1);
      this.seenByW = this.seen * lower.score;
      this.seenByLogRate = this.seenByW * distance + this.seen;
      return;
    }
    const from = this.locate(lower, y - half);
    const to = this.locate(upper, y + half);
    // Subtract in the nearer tail, where the two probabilities keep their digits.
    this.seen = max(0, lower.cdf < 0.5 ? upper.cdf - lower.cdf : lower.survival - upper.survival);
    this.seenByW = upper.density - lower.density;
    this.seenByLogRate = upper.density * to - lower.density * from;
  }
}
