import { log } from "../numeric/elementary.js";
import { Wasm } from "../numeric/wasm.js";
import type { Observation } from "./observation.js";

/** Every kernel, in the order of assembly/kernels/index.ts, which defines them. */
export const kernelNames = ["weibull", "loglogistic", "lognormal"] as const;
export type KernelName = (typeof kernelNames)[number];

/** Each kernel's name in a sentence. */
export const kernelWords: Record<KernelName, string> = {
  weibull: "Weibull",
  loglogistic: "log-logistic",
  lognormal: "log-normal",
};

/** The law of z = (y − μ + θ′x) / ζ, with mean 0 and variance 1, in its natural variable w = slope × z + shift. */
export interface Kernel {
  slope: number;
  shift: number;
  /** Log density of w. Add log(slope / ζ) for that of y. */
  logDensity(w: number): number;
  logSurvival(w: number): number;
  logCdf(w: number): number;
  /** log P(|w − centre| < half), accurate however narrow the interval is and however far in either tail. */
  logInterval(centre: number, half: number): number;
}

function kernelAt(index: number, wasm: Wasm): Kernel {
  const { kernelSlope, kernelShift, kernelLogDensity, kernelLogSurvival, kernelLogCdf, kernelLogInterval } = wasm.call;
  return {
    slope: kernelSlope(index),
    shift: kernelShift(index),
    logDensity: (w) => kernelLogDensity(index, w),
    logSurvival: (w) => kernelLogSurvival(index, w),
    logCdf: (w) => kernelLogCdf(index, w),
    logInterval: (centre, half) => kernelLogInterval(index, centre, half),
  };
}

const shared = new Wasm();

/** The sampler's own kernels, by name. */
export const kernels = Object.fromEntries(kernelNames.map((name, i) => [name, kernelAt(i, shared)])) as Record<
  KernelName,
  Kernel
>;

/** A kernel as a fit names it. Only a single population can be `gamma`, whose shape is then given beside it. */
export type FittedKernelName = KernelName | "gamma";
export const fittedKernelNames: readonly FittedKernelName[] = [...kernelNames, "gamma"];

/** Generalised gamma times: their log is, up to location and scale, that of a gamma variable with this shape. */
export function gammaKernel(shape: number): Kernel {
  const wasm = new Wasm();
  wasm.call.setGammaShape(shape);
  return kernelAt(fittedKernelNames.indexOf("gamma"), wasm);
}

/** The kernels that a fit can name. */
export function kernelsOfFit(gammaShape?: number): Record<FittedKernelName, Kernel> {
  return { ...kernels, gamma: gammaShape === undefined ? kernels.weibull : gammaKernel(gammaShape) };
}

/** An observation's log likelihood when its log time has this mean and standard deviation. A density is that of y. */
export function logLikelihood(kernel: Kernel, observation: Observation, mean: number, zeta: number): number {
  const w = (logTime: number): number => (kernel.slope * (logTime - mean)) / zeta + kernel.shift;
  if (observation.kind === "exact") return kernel.logDensity(w(observation.at)) + log(kernel.slope / zeta);
  if (observation.kind === "right-censored") return kernel.logSurvival(w(observation.lower));
  const { lower, upper } = observation;
  if (lower === -Infinity) return kernel.logCdf(w(upper));
  return kernel.logInterval(w((lower + upper) / 2), (kernel.slope * (upper - lower)) / (2 * zeta));
}

/** The p-quantile of z, by bisection to within 1e-12. */
export function standardQuantile(kernel: Kernel, p: number): number {
  const goal = log(1 - p);
  let w = 0;
  for (let step = 32; step > 1e-13; step /= 2) w += kernel.logSurvival(w) > goal ? step : -step;
  return (w - kernel.shift) / kernel.slope;
}
