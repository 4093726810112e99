type Pointer = number;

/** The exports of assembly/predict/index.ts. */
export interface PredictExports {
  createSurvivalTable(kernel: number): Pointer;
  createAtom(
    weight: number,
    table: Pointer,
    mu: number,
    zeta: number,
    theta: Pointer,
    odds: Pointer,
    stratum: number,
  ): Pointer;
  createMixtureDraw(covariates: Pointer, atoms: Pointer, uncured: number): Pointer;

  createFrame(
    predictors: Pointer,
    centre: number,
    scale: number,
    cut: number,
    start: number,
    width: number,
    cells: number,
    shapes: Pointer,
  ): Pointer;
  createFlexibleDraw(frame: Pointer, parameters: Pointer): Pointer;
  beginFlexibleRow(draw: Pointer): void;
  flexibleLogSurvival(draw: Pointer, logTime: number): number;
  flexibleLogHazard(draw: Pointer, logTime: number): number;

  createForecast(
    draws: Pointer,
    reported: Pointer,
    strata: number,
    logTimes: Pointer,
    logHorizons: Pointer,
    lowerTail: number,
    upperTail: number,
    out: Pointer,
  ): Pointer;
  runForecast(forecast: Pointer, lower: number, upper: number): void;
}
