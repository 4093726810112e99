// Draws of the flexible population, as laws of log time given the covariates. assembly/predict/ computes them.
import { log } from "../../../numeric/elementary.js";
import { quickExp, Wasm } from "../../../numeric/wasm.js";
import { BLOCK_ROWS, type EngineDraws, type SurvivalLaw, writeRow } from "../../../survival/law.js";
import type { Observation } from "../../../survival/observation.js";
import { CELLS, type Frame, type RowColumns } from "./layout.js";

/** The draws of one layout in an engine, where they all read one block's columns. */
export class FlexibleDraws implements EngineDraws {
  readonly addresses: number[] = [];
  private readonly at: Record<"main" | "side" | "frame", number>;

  constructor(
    readonly wasm: Wasm,
    private readonly frame: Frame,
  ) {
    const { mainWidth, sideWidth, hazard, time, spread, late, size } = frame.places;
    const { centre, scale, cut } = frame.layout.time;
    const { start, width, shapes } = frame.cells;
    const [main, side] = [mainWidth, sideWidth].map((columns) => wasm.allocate(8 * BLOCK_ROWS * columns));
    const places = wasm.copy(Int32Array.of(hazard, time, spread, late, size));
    const baseline = wasm.call.createBaseline(start, width, CELLS, wasm.copy(shapes));
    const shared = wasm.call.createFrame(main, side, places, centre, scale, cut, baseline, start, width);
    this.at = { main, side, frame: shared };
  }

  /** Returns the draw's address. */
  add(parameters: ArrayLike<number>): number {
    const address = this.wasm.call.createFlexibleDraw(this.at.frame, this.wasm.copy(Float64Array.from(parameters)));
    this.addresses.push(address);
    return address;
  }

  setColumns(row: number, { main, side }: RowColumns): void {
    writeRow(this.wasm, this.at.main, row, main);
    writeRow(this.wasm, this.at.side, row, side);
  }

  setRow(row: number, x: Float64Array): void {
    this.setColumns(row, this.frame.rowColumnsOf(x));
  }
}

/** One row's cumulative hazard, and the log hazard of its log time, at a log time. */
export type Hazards = Record<"cumulative" | "logHazard", (logTime: number) => number>;

/** The laws of one frame share an engine. */
const engines = new WeakMap<Frame, FlexibleDraws>();

export class FlexibleLaw implements SurvivalLaw {
  private readonly draws: FlexibleDraws;
  private readonly address: number;
  /** The row that the engine's draw has taken up. */
  private current?: RowColumns;

  constructor(
    private readonly frame: Frame,
    parameters: ArrayLike<number>,
  ) {
    this.draws = engines.get(frame) ?? new FlexibleDraws(new Wasm(), frame);
    engines.set(frame, this.draws);
    this.address = this.draws.add(parameters);
  }

  /** The draw's address, once it has taken up this row. */
  private drawAt(columns: RowColumns): number {
    if (columns !== this.current) {
      this.draws.setColumns(0, columns);
      this.draws.wasm.call.beginFlexibleRow(this.address);
      this.current = columns;
    }
    return this.address;
  }

  hazards(columns: RowColumns): Hazards {
    const { flexibleCumulativeHazard, flexibleLogHazard } = this.draws.wasm.call;
    return {
      cumulative: (logTime) => flexibleCumulativeHazard(this.drawAt(columns), logTime),
      logHazard: (logTime) => flexibleLogHazard(this.drawAt(columns), logTime),
    };
  }

  survival(x: Float64Array): (logTime: number) => number {
    const { cumulative } = this.hazards(this.frame.rowColumnsOf(x));
    return (logTime) => quickExp(-cumulative(logTime));
  }

  logLikelihood(seen: Observation, x: Float64Array): number {
    const { cumulative, logHazard } = this.hazards(this.frame.rowColumnsOf(x));
    if (seen.kind === "exact") return logHazard(seen.at) - cumulative(seen.at);
    const before = cumulative(seen.lower);
    if (seen.kind === "right-censored" || before === Infinity) return -before;
    // 1 − e^−within, by its series where the difference would cancel.
    const within = cumulative(seen.upper) - before;
    return log(within < 1e-4 ? within * (1 - within * (0.5 - within / 6)) : 1 - quickExp(-within)) - before;
  }
}
