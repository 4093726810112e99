// What src/numeric/wasm.ts declares for predictions. An object is handed out as its address.
import { Baseline } from "../flexible/baseline";
import { kernels } from "../kernels";
import { ByRow, byRow, Draw } from "./block";
import { FlexibleDraw, Frame } from "./flexible-draw";
import { Forecast } from "./forecast";
import { DrawAtom, MixtureDraw } from "./mixture-draw";
import { SurvivalTable } from "./survival-table";

export function createSurvivalTable(kernel: i32): SurvivalTable {
  return new SurvivalTable(kernels[kernel]);
}

export function createAtom(
  weight: f64,
  table: SurvivalTable,
  mu: f64,
  zeta: f64,
  theta: StaticArray<f64>,
  odds: StaticArray<f64> | null,
  stratum: i32,
): DrawAtom {
  return new DrawAtom(weight, table, mu, zeta, theta, odds, stratum);
}

export function createMixtureDraw(covariates: ByRow, atoms: StaticArray<DrawAtom>, uncured: i32): MixtureDraw {
  return new MixtureDraw(covariates, atoms, uncured);
}

export function createFrame(
  main: ByRow,
  side: ByRow,
  places: StaticArray<i32>,
  centre: f64,
  scale: f64,
  cut: f64,
  baseline: Baseline,
  start: f64,
  width: f64,
): Frame {
  return new Frame(main, side, places, centre, scale, cut, baseline, start, width);
}

export function createFlexibleDraw(frame: Frame, parameters: StaticArray<f64>): FlexibleDraw {
  return new FlexibleDraw(frame, parameters);
}

// The next three are for a block of one row.
const oneRow = byRow();

export function beginFlexibleRow(draw: FlexibleDraw): void {
  draw.beginBlock(1);
}

export function flexibleCumulativeHazard(draw: FlexibleDraw, logTime: f64): f64 {
  oneRow[0] = logTime;
  draw.logSurvival(oneRow, oneRow);
  return -oneRow[0];
}

export function flexibleLogHazard(draw: FlexibleDraw, logTime: f64): f64 {
  return draw.logHazard(0, logTime);
}

export function createForecast(
  draws: StaticArray<Draw>,
  reported: StaticArray<MixtureDraw>,
  strata: i32,
  logTimes: StaticArray<f64>,
  logHorizons: StaticArray<f64>,
  lowerTail: f64,
  upperTail: f64,
  out: ByRow,
): Forecast {
  return new Forecast(draws, reported, strata, logTimes, logHorizons, lowerTail, upperTail, out);
}

export function runForecast(forecast: Forecast, rows: i32, lowers: ByRow, uppers: ByRow): void {
  forecast.run(rows, lowers, uppers);
}
