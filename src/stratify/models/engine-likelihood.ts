// The bridge to a likelihood of assembly/inference/: a data set's rows inside the engine, and calls on them.
import type { Likelihood } from "../../inference/target.js";
import { samplerRows } from "../../mixture/sampler-rows.js";
import { log } from "../../numeric/elementary.js";
import { Wasm } from "../../numeric/wasm.js";
import type { Dataset } from "../../survival/dataset.js";

/** The engine takes doubles in twos, so every block of parameters has an even length. A spare column is all zeros. */
export const even = (count: number): number => count + (count % 2);

const TERM_ROWS = 8;

/** A data set's times in an engine of their own, as y = (log time − centre) / scale. */
export class EngineRows {
  readonly wasm = new Wasm();
  readonly times: number;
  /** The data's row at each of the engine's. The exact ones come first. */
  readonly order: number[];
  readonly exactRows: number;
  readonly logScale: number;
  /** Room for a value for each row. */
  readonly pointwise: number;

  constructor(data: Dataset, { centre, scale }: { centre: number; scale: number }) {
    const { wasm } = this;
    const { order, y, halfWidths, starts } = samplerRows(data);
    const [firstInterval, firstLeft, firstRight] = starts;
    const standardized = (logTime: number): number => (logTime - centre) / scale;
    this.times = wasm.call.createTimes(
      wasm.copy(y.map(standardized)),
      wasm.copy(halfWidths.map((half) => half / scale)),
      wasm.copy(Float64Array.from(order, (row) => standardized(data.entry?.[row] ?? -Infinity))),
      firstLeft,
      firstRight,
    );
    this.order = order;
    this.exactRows = firstInterval;
    this.logScale = log(scale);
    this.pointwise = wasm.allocate(8 * order.length);
  }

  /** Copies some columns of every row into the engine, as assembly/inference/terms.ts takes them, and returns their address. */
  matrix(width: number, columnsOf: (row: number) => ArrayLike<number>): number {
    const values = new Float64Array(Math.ceil(this.order.length / TERM_ROWS) * TERM_ROWS * width);
    for (const [i, row] of this.order.entries()) {
      const place = i % TERM_ROWS;
      const columns = columnsOf(row);
      for (let j = 0; j < columns.length; j++) values[(i - place) * width + j * TERM_ROWS + place] = columns[j];
    }
    return this.wasm.copy(values);
  }

  /** The values at an address, one for each of the engine's rows, in the data's order. */
  byRow(address: number): Float64Array {
    const values = this.wasm.floats(address, this.order.length);
    const ordered = new Float64Array(values.length);
    for (let i = 0; i < values.length; i++) ordered[this.order[i]] = values[i];
    return ordered;
  }

  /** What the engine last wrote into `pointwise`, in the data's order and for log times. */
  logLikelihoods(): Float64Array {
    const values = this.byRow(this.pointwise);
    for (let i = 0; i < this.exactRows; i++) values[this.order[i]] -= this.logScale;
    return values;
  }
}

export class EngineLikelihood implements Likelihood {
  private readonly at: Record<"parameters" | "gradient", number>;

  /** `model` is its address. The information is estimated from one block of rows in `stride`. */
  constructor(
    protected readonly rows: EngineRows,
    protected readonly model: number,
    private readonly size: number,
    private readonly stride: number,
  ) {
    this.at = { parameters: rows.wasm.allocate(8 * size), gradient: rows.wasm.allocate(8 * size) };
  }

  /** Copies parameters into the engine, and returns their address. */
  protected load(parameters: Float64Array): number {
    this.rows.wasm.floats(this.at.parameters, this.size).set(parameters);
    return this.at.parameters;
  }

  /** An exact time counts with the density of its log. */
  evaluate(parameters: Float64Array, gradient: Float64Array): number {
    const { wasm, pointwise, exactRows, logScale } = this.rows;
    const value = wasm.call.evaluateLikelihood(this.model, this.load(parameters), this.at.gradient, pointwise);
    gradient.set(wasm.floats(this.at.gradient, this.size));
    return value - exactRows * logScale;
  }

  /** Each row's log likelihood, in the data's order. */
  pointwise(parameters: Float64Array): Float64Array {
    this.evaluate(parameters, new Float64Array(this.size));
    return this.rows.logLikelihoods();
  }

  information(parameters: Float64Array): Float64Array {
    const { rows, size, stride } = this;
    const matrix = rows.wasm.call.estimateInformation(this.model, this.load(parameters), stride) >>> 0;
    const information = rows.wasm.floats(matrix, size * size);
    return stride === 1 ? information.slice() : information.map((entry) => entry * stride);
  }

  /** Parameter 0 sets the level or the spread of every row. */
  watched(parameters: Float64Array): number[] {
    return [parameters[0]];
  }
}
