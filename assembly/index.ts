// The WebAssembly module's exports. src/numeric/wasm.ts declares their types.
export * from "./finite";
export * from "./flexible";
export * from "./inference";
export { startJointMoves, startTempering } from "./joint/move";
export {
  kernelLogCdf,
  kernelLogDensity,
  kernelLogInterval,
  kernelLogSurvival,
  kernelShift,
  kernelSlope,
  setGammaShape,
} from "./kernels";
export { exp, log } from "./numeric/elementary";
export * from "./partition/distance";
export * from "./predict";
export { setBaseMeasure, setKernel, setScalePrior } from "./sampler/base-measure";
export { setCovariateSpread } from "./sampler/coefficient-steps";
export { createStream, readAcceptance, readLabels, readLogLikelihoods, readParameters } from "./sampler/readout";
export { setCovariates, setTimes } from "./sampler/rows";
export { setMeasure, setSeed } from "./sampler/state";
export { start, sweep } from "./sampler/sweep";

/** Zeroed memory that any StaticArray parameter accepts. It is never freed. */
export function allocate(bytes: i32): StaticArray<u8> {
  return new StaticArray<u8>(bytes);
}
