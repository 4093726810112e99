import { FiniteMixtures } from "./finite-mixtures";
import { Dirichlet, MassPrior, MixingMeasure, PitmanYor } from "./measure";
import { NormalizedInverseGaussian } from "./nig";

/** Every mixing measure, in the order of `priorNames` in src/settings/model.ts. */
enum Measure {
  NIG,
  DP,
  PY,
  MFM,
}

export function createMeasure(which: Measure, rows: i32, alpha: f64, discount: f64, prior: MassPrior): MixingMeasure {
  switch (which) {
    case Measure.NIG:
      return new NormalizedInverseGaussian(alpha, prior);
    case Measure.DP:
      return new Dirichlet(alpha, prior);
    case Measure.PY:
      return new PitmanYor(alpha, discount);
    case Measure.MFM:
      return new FiniteMixtures(rows);
  }
  return unreachable();
}
