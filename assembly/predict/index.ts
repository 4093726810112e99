// What src/numeric/wasm-predict.ts declares. An object is handed out as its address.
import { kernels } from "../kernels";
import { Predictor } from "../numeric/vectors";
import { Draw } from "./draw";
import { FlexibleDraw, Frame } from "./flexible-draw";
import { Forecast } from "./forecast";
import { Atom, MixtureDraw } from "./mixture-draw";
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
): Atom {
  return new Atom(weight, table, mu, zeta, theta, odds, stratum);
}

export function createMixtureDraw(covariates: Predictor, atoms: StaticArray<Atom>, uncured: i32): MixtureDraw {
  return new MixtureDraw(covariates, atoms, uncured);
}

export function createFrame(
  predictors: StaticArray<Predictor>,
  centre: f64,
  scale: f64,
  cut: f64,
  start: f64,
  width: f64,
  cells: i32,
  shapes: StaticArray<f64>,
): Frame {
  return new Frame(
    predictors[0],
    predictors[1],
    predictors[2],
    predictors[3],
    centre,
    scale,
    cut,
    start,
    width,
    cells,
    shapes,
  );
}

export function createFlexibleDraw(frame: Frame, parameters: StaticArray<f64>): FlexibleDraw {
  return new FlexibleDraw(frame, parameters);
}

export function beginFlexibleRow(draw: FlexibleDraw): void {
  draw.beginRow();
}

export function flexibleLogSurvival(draw: FlexibleDraw, logTime: f64): f64 {
  return draw.logSurvival(logTime);
}

export function flexibleLogHazard(draw: FlexibleDraw, logTime: f64): f64 {
  return draw.logHazard(logTime);
}

export function createForecast(
  draws: StaticArray<Draw>,
  reported: StaticArray<MixtureDraw>,
  strata: i32,
  logTimes: StaticArray<f64>,
  logHorizons: StaticArray<f64>,
  lowerTail: f64,
  upperTail: f64,
  out: StaticArray<f64>,
): Forecast {
  return new Forecast(draws, reported, strata, logTimes, logHorizons, lowerTail, upperTail, out);
}

export function runForecast(forecast: Forecast, lower: f64, upper: f64): void {
  forecast.run(lower, upper);
}
