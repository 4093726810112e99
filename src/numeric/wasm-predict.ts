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
  createRootSearch(): Pointer;
  createMixtureDraw(covariates: Pointer, search: Pointer, atoms: Pointer, uncured: number): Pointer;

  createFrame(
    main: Pointer,
    side: Pointer,
    places: Pointer,
    centre: number,
    scale: number,
    cut: number,
    baseline: Pointer,
    start: number,
    width: number,
  ): Pointer;
  createFlexibleDraw(frame: Pointer, parameters: Pointer): Pointer;
  beginFlexibleRow(draw: Pointer): void;
  flexibleCumulativeHazard(draw: Pointer, logTime: number): number;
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
  runForecast(forecast: Pointer, rows: number, lowers: Pointer, uppers: Pointer): void;
}
