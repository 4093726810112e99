// What src/stratify/models/flexible/likelihood.ts calls.
import { Times } from "../inference/likelihood";
import { Terms } from "../inference/terms";
import { Baseline } from "./baseline";
import { FlexibleLikelihood } from "./likelihood";

export function createBaseline(start: f64, width: f64, cells: i32, shapes: StaticArray<f64>): Baseline {
  return new Baseline(start, width, cells, shapes, shapes.length / cells);
}

export function createFlexible(
  times: Times,
  baseline: Baseline,
  terms: StaticArray<Terms>,
  cut: f64,
): FlexibleLikelihood {
  return new FlexibleLikelihood(times, baseline, terms, cut);
}
