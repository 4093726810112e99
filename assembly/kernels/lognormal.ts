import { exp, log, log1mexp } from "../numeric/elementary";
import { LOG_SQRT_2PI, logNormalTail, mills, normalTails } from "../numeric/normal-tail";
import { pair, plusProduct } from "../numeric/pairs";
import { Random } from "../numeric/random";
import { Kernel, KernelPoint, logMeanRatio, NARROW } from "./kernel";

function isNarrow(centre: f64, half: f64): bool {
  return half * max(abs(centre), 1) < NARROW;
}

/** Log-normal times: log times follow the normal law. */
@final
export class LogNormal extends Kernel {
  constructor() {
    super(1, 0);
  }

  logDensity(w: f64): f64 {
    return -0.5 * w * w - LOG_SQRT_2PI;
  }

  logSurvival(w: f64): f64 {
    return logNormalTail(w);
  }

  /** The log density, the log survival and the survival of two values at once. */
  logDensities(w: v128): v128 {
    return plusProduct(f64x2.splat(-LOG_SQRT_2PI), f64x2.splat(-0.5), f64x2.mul(w, w));
  }

  logSurvivals(w: v128): v128 {
    return pair(logNormalTail(f64x2.extract_lane(w, 0)), logNormalTail(f64x2.extract_lane(w, 1)));
  }

  survivals(w: v128): v128 {
    return normalTails(w);
  }

  evaluate(point: KernelPoint, w: f64): void {
    point.density = exp(-0.5 * w * w - LOG_SQRT_2PI);
    const smaller = point.density * mills(abs(w));
    point.survival = w > 0 ? smaller : 1 - smaller;
    point.cdf = w > 0 ? 1 - smaller : smaller;
    point.score = -w;
  }

  logCdf(w: f64): f64 {
    return logNormalTail(-w);
  }

  logInterval(centre: f64, half: f64): f64 {
    if (isNarrow(centre, half)) return this.logMeanDensity(centre, half) + log(2 * half);
    // The law is symmetric, so the interval can be moved to the right, where the survival function keeps its digits.
    const beyondLower = logNormalTail(abs(centre) - half);
    return beyondLower + log1mexp(beyondLower - logNormalTail(abs(centre) + half));
  }

  /** The density's derivatives are Hermite polynomials times itself. */
  logMeanDensity(centre: f64, half: f64): f64 {
    if (!isNarrow(centre, half)) return super.logMeanDensity(centre, half);
    const c2 = centre * centre;
    return this.logDensity(centre) + logMeanRatio(half, c2 - 1, c2 * (c2 - 6) + 3);
  }

  draw(random: Random): f64 {
    return random.normal();
  }
}
