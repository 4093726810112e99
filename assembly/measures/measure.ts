import { log } from "../numeric/elementary";
import { Random } from "../numeric/random";

/**
 * The prior on partitions. When the other rows form k clusters, a row joins cluster j with weight nⱼ − discount, or a
 * new one with weight `newWeight(k)`, which for most priors is newBase + k × newPerCluster.
 */
export abstract class MixingMeasure {
  discount: f64 = 0;
  newBase: f64 = 0;
  newPerCluster: f64 = 0;

  constructor(public alpha: f64) {}

  newWeight(clusters: i32): f64 {
    return this.newBase + f64(clusters) * this.newPerCluster;
  }

  /** Draws the measure's own variables given that n rows form so many clusters. */
  update(_n: f64, _clusters: f64, _random: Random, _tuning: bool): void {}

  /** The acceptance rate of its first or second Metropolis move. */
  acceptance(_move: i32): f64 {
    return NaN;
  }
}

/** A gamma prior on the mass α. A shape of 0 holds α fixed. */
export class MassPrior {
  constructor(
    public shape: f64,
    public rate: f64,
  ) {}
}

/** The Dirichlet process. A gamma prior on its mass is sampled as by Escobar and West (1995). */
export class Dirichlet extends MixingMeasure {
  constructor(
    alpha: f64,
    private prior: MassPrior,
  ) {
    super(alpha);
    this.newBase = alpha;
  }

  update(n: f64, clusters: f64, random: Random, _tuning: bool): void {
    if (this.prior.shape === 0) return;
    const first = random.gamma(this.alpha + 1);
    const rate = this.prior.rate - log(first / (first + random.gamma(n)));
    const shape = this.prior.shape + clusters - 1;
    this.alpha = random.gamma(random.uniform() * (shape + n * rate) < shape ? shape + 1 : shape) / rate;
    this.newBase = this.alpha;
  }
}

/** The Pitman–Yor process, with a fixed mass and discount. */
export class PitmanYor extends MixingMeasure {
  constructor(alpha: f64, discount: f64) {
    super(alpha);
    this.discount = discount;
    this.newBase = alpha;
    this.newPerCluster = discount;
  }
}
