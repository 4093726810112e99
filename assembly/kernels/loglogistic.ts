import { exp, log, log1mexp, log1p } from "../numeric/elementary";
import { expPair, logOnePlusExpPair } from "../numeric/pairs";
import { Random } from "../numeric/random";
import { Kernel, KernelPoint, NARROW } from "./kernel";

/** Log-logistic times: log times follow the logistic law. */
@final
export class LogLogistic extends Kernel {
  constructor() {
    super(Math.PI / Math.sqrt(3), 0);
  }

  logDensity(w: f64): f64 {
    return -abs(w) - 2 * log(1 + exp(-abs(w)));
  }

  logSurvival(w: f64): f64 {
    return -0.5 * (w + abs(w)) - log1p(exp(-abs(w)));
  }

  /** The log density, the log survival and the survival of two values at once. */
  logDensities(w: v128): v128 {
    const rest = logOnePlusExpPair(w);
    return f64x2.neg(f64x2.add(f64x2.abs(w), f64x2.add(rest, rest)));
  }

  logSurvivals(w: v128): v128 {
    return f64x2.neg(f64x2.add(f64x2.pmax(w, f64x2.splat(0)), logOnePlusExpPair(w)));
  }

  survivals(w: v128): v128 {
    return f64x2.div(f64x2.splat(1), f64x2.add(f64x2.splat(1), expPair(w)));
  }

  evaluate(point: KernelPoint, w: f64): void {
    const odds = exp(-abs(w));
    const larger = 1 / (1 + odds);
    const smaller = odds * larger;
    point.density = larger * smaller;
    point.survival = w > 0 ? smaller : larger;
    point.cdf = w > 0 ? larger : smaller;
    point.score = point.survival - point.cdf;
  }

  logCdf(w: f64): f64 {
    return this.logSurvival(-w);
  }

  /** For this law, F(upper) − F(lower) = S(lower) × F(upper) × (1 − e^−width). */
  logInterval(centre: f64, half: f64): f64 {
    return this.logSurvival(centre - half) + this.logCdf(centre + half) + log1mexp(2 * half);
  }

  /** The interval's probability is sinh(half) / (cosh(centre) + cosh(half)). */
  logMeanDensity(centre: f64, half: f64): f64 {
    if (half > 2 * NARROW) return super.logMeanDensity(centre, half);
    const e = exp(-abs(centre));
    const h2 = half * half;
    const sinhRatio = 1 + h2 * (1.0 / 6 + h2 * (1.0 / 120 + h2 * (1.0 / 5040)));
    const twiceCosh = 2 + h2 * (1 + h2 * (1.0 / 12 + h2 * (1.0 / 360)));
    return log(sinhRatio / (1 + e * (e + twiceCosh))) - abs(centre);
  }

  draw(random: Random): f64 {
    const u = random.uniform();
    return log(u / (1 - u));
  }
}
