import { exp, log, log1mexp } from "../numeric/elementary";
import { expPair } from "../numeric/pairs";
import { Random } from "../numeric/random";
import { Kernel, KernelPoint, logMeanRatio, NARROW } from "./kernel";

/** Weibull times: log times follow the type-I minimum law. The shift is Euler's constant. */
@final
export class Weibull extends Kernel {
  constructor() {
    super(Math.PI / Math.sqrt(6), -0.5772156649015329);
  }

  logDensity(w: f64): f64 {
    return w - exp(w);
  }

  logSurvival(w: f64): f64 {
    return -exp(w);
  }

  /** The log density, the log survival and the survival of two values at once. */
  logDensities(w: v128): v128 {
    return f64x2.sub(w, expPair(w));
  }

  logSurvivals(w: v128): v128 {
    return f64x2.neg(expPair(w));
  }

  survivals(w: v128): v128 {
    return expPair(f64x2.neg(expPair(w)));
  }

  evaluate(point: KernelPoint, w: f64): void {
    const hazard = exp(w < 7 ? w : 7);
    point.survival = exp(-hazard);
    point.density = hazard * point.survival;
    point.cdf = hazard < 1e-4 ? hazard * (1 - hazard * (0.5 - hazard * (1.0 / 6))) : 1 - point.survival;
    point.score = 1 - hazard;
  }

  logCdf(w: f64): f64 {
    return w < -40 ? w : log1mexp(exp(w));
  }

  /** S(lower) × P(the event falls within the interval, given that), whose hazard is e^upper − e^lower. */
  logInterval(centre: f64, half: f64): f64 {
    return this.logSurvival(centre - half) + this.logCdf(centre + half + log1mexp(2 * half));
  }

  logMeanDensity(centre: f64, half: f64): f64 {
    const e = exp(centre);
    if (half * (1 + e) > 2 * NARROW) return super.logMeanDensity(centre, half);
    return centre - e + logMeanRatio(half, 1 + e * (e - 3), 1 + e * (e * (25 + e * (e - 10)) - 15));
  }

  draw(random: Random): f64 {
    return log(abs(log(random.uniform())));
  }
}
