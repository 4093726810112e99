import { exp, log } from "../numeric/elementary";
import { Random } from "../numeric/random";

/** A kernel at one w. `score` is the derivative of the log density. */
@final
export class KernelPoint {
  density: f64 = 0;
  survival: f64 = 0;
  cdf: f64 = 0;
  score: f64 = 0;
}

/**
 * The law of the standardised log time z = (y − μ + θ′x) / ζ, which has mean 0 and variance 1. It is written in the
 * law's natural variable, w = slope × z + shift, and its density must have a single peak, at w = 0.
 */
export abstract class Kernel {
  constructor(
    public slope: f64,
    public shift: f64,
  ) {}

  /** Log density of w. Add log(slope / ζ) for that of y. */
  abstract logDensity(w: f64): f64;
  abstract logSurvival(w: f64): f64;
  abstract logCdf(w: f64): f64;
  /** log P(|w − centre| < half), accurate however narrow the interval is and however far in either tail. */
  abstract logInterval(centre: f64, half: f64): f64;
  /** A draw of w. */
  abstract draw(random: Random): f64;

  /** All that a gradient needs at w. A kernel may have a quicker way. */
  evaluate(point: KernelPoint, w: f64): void {
    point.density = exp(this.logDensity(w));
    point.survival = exp(this.logSurvival(w));
    point.cdf = point.survival < 0.999 ? 1 - point.survival : exp(this.logCdf(w));
    point.score = point.density > 0 ? (this.logDensity(w + 1e-5) - this.logDensity(w - 1e-5)) / 2e-5 : 0;
  }

  /** The log of the density's mean over that interval. A kernel may have a quicker way for a narrow one. */
  logMeanDensity(centre: f64, half: f64): f64 {
    return this.logInterval(centre, half) - log(2 * half);
  }
}

/** Up to this half-width, in units of the density's own rate of change, `logMeanRatio` is accurate to 1e-9. */
export const NARROW: f64 = 0.06;

/** The log of a density's mean over a narrow interval, less that at its centre, from f″/f and f⁗/f there. */
export function logMeanRatio(half: f64, second: f64, fourth: f64): f64 {
  const h2 = half * half;
  const excess = h2 * (second * (1.0 / 6) + h2 * fourth * (1.0 / 120));
  return excess * (1 - excess * (0.5 - excess * (1.0 / 3)));
}
