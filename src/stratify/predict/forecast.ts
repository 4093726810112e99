// One model's predictions, row by row. assembly/predict/forecast.ts computes them.
import { log } from "../../numeric/elementary.js";
import { Wasm } from "../../numeric/wasm.js";
import type { EngineDraws } from "../../survival/law.js";
import type { Observation } from "../../survival/observation.js";
import { MixtureDraws } from "../models/mixture/saved.js";
import { drawsIn, hasCure, type Model, onModelScale, stackOf } from "../models/model.js";
import { tails } from "../posterior.js";
import type { Predicted, Prediction, PredictOptions } from "./predict.js";

/** Rows often repeat where the covariates are factors, so the numbers of this many different ones are remembered. */
const REMEMBERED_ROWS = 4096;

/** The log times between which a row's event lies. */
function endsOf(seen: Observation): [number, number] {
  if (seen.kind === "exact") return [seen.at, seen.at];
  return [seen.lower, seen.kind === "interval" ? seen.upper : Infinity];
}

export class Forecast {
  private readonly wasm = new Wasm();
  private readonly parts: EngineDraws[];
  private readonly at: Record<"forecast" | "out", number>;
  private readonly times: readonly number[];
  private readonly horizons: readonly number[];
  /** The most numbers that the engine writes for a row. */
  private readonly size: number;
  private readonly hasCure: boolean;
  private readonly remembered = new Map<string, Float64Array>();

  constructor(
    private readonly model: Model,
    { times = [], rmst = [], level = model.level }: PredictOptions,
  ) {
    const { wasm } = this;
    const reported = new MixtureDraws(wasm, model, model.covariates.length);
    const stack = stackOf(model)?.map((part) => drawsIn(wasm, part, model.covariates.length));
    this.parts = [reported, ...(stack ?? [])];
    this.times = times;
    this.horizons = rmst;
    this.hasCure = hasCure(model);
    this.size = model.strata + 3 * (2 * (times.length + 2) + rmst.length);

    const listOf = (parts: EngineDraws[]) => wasm.copy(Int32Array.from(parts.flatMap(({ addresses }) => addresses)));
    const logsOf = (values: readonly number[]) => wasm.copy(Float64Array.from(values, (value) => log(value)));
    const own = listOf([reported]);
    const predicting = stack ? listOf(stack) : own;
    const out = wasm.allocate(8 * this.size);
    const forecast = wasm.call.createForecast(
      predicting,
      own,
      model.strata,
      logsOf(times),
      logsOf(rmst),
      ...tails(level),
      out,
    );
    this.at = { forecast, out };
  }

  private numbersOf(x: Float64Array, lower: number, upper: number): Float64Array {
    const key = `${lower} ${upper} ${x}`;
    const known = this.remembered.get(key);
    if (known) return known;
    const scaled = onModelScale(this.model, x);
    for (const part of this.parts) part.setRow(scaled);
    this.wasm.call.runForecast(this.at.forecast, lower, upper);
    const numbers = this.wasm.floats(this.at.out, this.size);
    if (this.remembered.size < REMEMBERED_ROWS) this.remembered.set(key, numbers.slice());
    return numbers;
  }

  /** The covariates are in their own units. A row that is censored at time zero has no follow-up. */
  predict(x: Float64Array, seen: Observation): Omit<Prediction, "warnings"> {
    const [lower, upper] = endsOf(seen);
    const numbers = this.numbersOf(x, lower, upper);
    const strata = Array.from(numbers.subarray(0, this.model.strata));
    let at = strata.length;
    const next = (): Predicted => ({ estimate: numbers[at++], lower: numbers[at++], upper: numbers[at++] });
    const nextOutlook = () => ({ survival: this.times.map(next), cure: next(), median: next() });

    const { survival, median } = nextOutlook();
    const rmst = this.horizons.map(next);
    // Without follow-up, what holds from now on is what held from the start.
    if (lower === -Infinity) at = strata.length;
    const fromNow = upper === Infinity ? nextOutlook() : undefined;
    return {
      survival,
      median,
      rmst,
      strata,
      cure: this.hasCure ? (fromNow?.cure ?? { estimate: 0, lower: 0, upper: 0 }) : null,
      conditionalSurvival: fromNow?.survival ?? null,
      remainingMedian: fromNow?.median ?? null,
    };
  }
}
