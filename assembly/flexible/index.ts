// What src/stratify/models/flexible/likelihood.ts calls.
import { Times } from "../inference/likelihood";
import { Predictor } from "../numeric/vectors";
import { Baseline } from "./baseline";
import { FlexibleLikelihood } from "./likelihood";

export function createBaseline(start: f64, width: f64, cells: i32, shapes: StaticArray<f64>): Baseline {
  return new Baseline(start, width, cells, shapes, shapes.length / cells);
}

export function createFlexible(
  times: Times,
  baseline: Baseline,
  onHazard: Predictor,
  onTime: Predictor,
  onSpread: Predictor,
  onLate: Predictor,
  cut: f64,
): FlexibleLikelihood {
  return new FlexibleLikelihood(times, baseline, onHazard, onTime, onSpread, onLate, cut);
}
