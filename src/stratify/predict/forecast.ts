// One model's predictions, a block of rows at a time. assembly/predict/forecast.ts computes them.
import { log } from "../../numeric/elementary.js";
import { Wasm } from "../../numeric/wasm.js";
import { covariatesAt, type Dataset } from "../../survival/dataset.js";
import { BLOCK_ROWS, type EngineDraws } from "../../survival/law.js";
import { boundsOf } from "../../survival/observation.js";
import { mixtureDraws } from "../models/mixture/saved.js";
import { drawsIn, hasCure, type Model, onModelScale, stackOf } from "../models/model.js";
import { tails } from "../posterior.js";
import type { Predicted, Prediction, PredictOptions } from "./predict.js";

export type Numbers = Omit<Prediction, "warnings">;

/** Rows often repeat where the covariates are factors, so the numbers of this many different ones are remembered. */
const REMEMBERED_ROWS = 4096;

export class Forecast {
  private readonly wasm = new Wasm();
  private readonly parts: EngineDraws[];
  private readonly at: Record<"forecast" | "out" | "lowers" | "uppers", number>;
  private readonly times: readonly number[];
  private readonly horizons: readonly number[];
  /** The most numbers that the engine writes for a row. */
  private readonly size: number;
  private readonly hasCure: boolean;
  private readonly remembered = new Map<string, Float64Array>();
  /** The arrays that await the numbers of the engine's next block. */
  private block: Float64Array[] = [];

  constructor(
    private readonly model: Model,
    { times = [], rmst = [], level = model.level }: PredictOptions,
  ) {
    const { wasm } = this;
    const reported = mixtureDraws(wasm, model, model.covariates.length);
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
    const out = wasm.allocate(8 * BLOCK_ROWS * this.size);
    const forecast = wasm.call.createForecast(
      predicting,
      own,
      model.strata,
      logsOf(times),
      logsOf(rmst),
      ...tails(level),
      out,
    );
    this.at = { forecast, out, lowers: wasm.allocate(8 * BLOCK_ROWS), uppers: wasm.allocate(8 * BLOCK_ROWS) };
  }

  /** The covariates are in their own units. A row that is censored at time zero has no follow-up. */
  *predict(rows: Dataset): Generator<Numbers> {
    const bounds = boundsOf(rows);
    let waiting: (() => Numbers)[] = [];
    for (let row = 0; row < rows.y.length; row++) {
      const [lower, upper] = [bounds.lower[row], bounds.upper[row]];
      const numbers = this.order(covariatesAt(rows, row), lower, upper);
      waiting.push(() => this.read(numbers, lower, upper));
      if (this.block.length < BLOCK_ROWS && row < rows.y.length - 1) continue;
      this.runBlock();
      for (const read of waiting) yield read();
      waiting = [];
    }
  }

  /** The array that holds a row's numbers once the next block has run. */
  private order(x: Float64Array, lower: number, upper: number): Float64Array {
    const key = `${lower} ${upper} ${x}`;
    const known = this.remembered.get(key);
    if (known) return known;

    const { wasm, at } = this;
    const row = this.block.length;
    const scaled = onModelScale(this.model, x);
    for (const part of this.parts) part.setRow(row, scaled);
    wasm.floats(at.lowers, BLOCK_ROWS)[row] = lower;
    wasm.floats(at.uppers, BLOCK_ROWS)[row] = upper;
    const numbers = new Float64Array(this.size);
    this.block.push(numbers);
    if (this.remembered.size < REMEMBERED_ROWS) this.remembered.set(key, numbers);
    return numbers;
  }

  private runBlock(): void {
    const { wasm, at, block, size } = this;
    if (block.length === 0) return;
    wasm.call.runForecast(at.forecast, block.length, at.lowers, at.uppers);
    const out = wasm.floats(at.out, BLOCK_ROWS * size);
    for (const [row, numbers] of block.entries()) for (let k = 0; k < size; k++) numbers[k] = out[k * BLOCK_ROWS + row];
    this.block = [];
  }

  private read(numbers: Float64Array, lower: number, upper: number): Numbers {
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
