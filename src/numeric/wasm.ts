import { readFileSync } from "node:fs";
import { packagePath } from "../package-path.js";
import type { InferenceExports } from "./wasm-inference.js";

type Pointer = number;

/** The exports of assembly/index.ts, where each is documented. */
export interface WasmExports extends DistanceExports, InferenceExports, PredictExports {
  memory: { buffer: ArrayBuffer };
  allocate(bytes: number): Pointer;
  exp(x: number): number;
  log(x: number): number;
  kernelSlope(kernel: number): number;
  kernelShift(kernel: number): number;
  kernelLogDensity(kernel: number, w: number): number;
  kernelLogSurvival(kernel: number, w: number): number;
  kernelLogCdf(kernel: number, w: number): number;
  kernelLogInterval(kernel: number, centre: number, half: number): number;
  setGammaShape(shape: number): void;
  setTimes(logTimes: Pointer, halfWidths: Pointer, firstInterval: number, firstLeft: number, firstRight: number): void;
  setCovariates(covariates: Pointer, perCluster: boolean): void;
  setKernel(index: number): void;
  setMeasure(index: number, alpha: number, discount: number, alphaShape: number, alphaRate: number): void;
  setBaseMeasure(mean: number, variance: number, thetaVariance: number): void;
  setScalePrior(shape: number, onVariance: boolean, learned: boolean): void;
  setCovariateSpread(means: Pointer, lowerFactor: Pointer): void;
  setSeed(words: Pointer): void;
  start(seedRows: Pointer, auxiliaries: number, attempts: number): void;
  startJointMoves(
    leastWeight: number,
    hamiltonianChance: number,
    splitMergeChance: number,
    kernelChance: number,
    birthDeathChance: number,
    crossoverShare: number,
  ): void;
  startTempering(chance: number, mean: number, variance: number): void;
  sweep(tuning: boolean): number;
  createStream(words: Pointer): Pointer;
  readLabels(source: Pointer, out: Pointer): void;
  readParameters(out: Pointer): void;
  readAcceptance(move: number): number;
  readLogLikelihoods(source: Pointer, stream: Pointer, out: Pointer): void;
}

/** The exports of assembly/partition/distance.ts, where each is documented. */
interface DistanceExports {
  startDistances(rows: number, table: Pointer): void;
  addDraws(draws: Pointer): void;
  measureDistances(labels: Pointer, from: number, to: number, out: Pointer): void;
  releaseDistances(): void;
}

/** The exports of assembly/predict/index.ts. */
interface PredictExports {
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

// Node's types leave WebAssembly out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: WasmExports };
};

/** The tests set SURVSTRATA_ENGINE to a build that checks every array access. */
const compiled = new WebAssembly.Module(readFileSync(process.env.SURVSTRATA_ENGINE ?? packagePath("dist/engine.wasm")));

/** A fresh instance of the compiled hot loops, with a memory of its own. */
export class Wasm {
  readonly call: WasmExports = new WebAssembly.Instance(compiled).exports;

  /** Zeroed memory. */
  allocate(bytes: number): Pointer {
    return this.call.allocate(bytes) >>> 0;
  }

  /** Copies an array into the instance. */
  copy(values: Float64Array | Int32Array | Uint16Array): Pointer {
    const pointer = this.allocate(values.byteLength);
    new Uint8Array(this.call.memory.buffer).set(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
      pointer,
    );
    return pointer;
  }

  /** A view that is valid until the next call into the instance. */
  floats(pointer: Pointer, length: number): Float64Array {
    return new Float64Array(this.call.memory.buffer, pointer, length);
  }

  /** A view that is valid until the next call into the instance. */
  labels(pointer: Pointer, length: number): Uint16Array {
    return new Uint16Array(this.call.memory.buffer, pointer, length);
  }
}

/** The engine's own eˣ and log, which also give the same bits everywhere. They are several times as quick, for long loops. */
export const { exp: quickExp, log: quickLog } = new Wasm().call;
