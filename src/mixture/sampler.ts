import { Random } from "../numeric/random.js";
import { Wasm } from "../numeric/wasm.js";
import { priorNames } from "../settings/model.js";
import { type Dataset, subset } from "../survival/dataset.js";
import { kernelNames } from "../survival/kernels.js";
import { type Location, locationOf, thetaVarianceOf } from "./base-measure.js";
import type { ChainSettings } from "./chain-settings.js";
import { type JointSchedule, jointSchedule } from "./joint-schedule.js";
import type { Cluster, Parameters } from "./parameters.js";
import { covariateSpread, samplerRows } from "./sampler-rows.js";

/** Labels are read out in 16 bits. */
const MOST_CLUSTERS = 65_536;
/** The Metropolis moves, in the order of `readAcceptance` in assembly/sampler/readout.ts. `glide` is the Hamiltonian one. */
const MOVES = [
  "clusters",
  "theta",
  "u",
  "tau",
  "glide",
  "split",
  "merge",
  "kernel",
  "crossover",
  "birth",
  "death",
  "exchange",
  "correction",
];

/** Choices that no study file makes. Only `location` changes the posterior. */
export interface SamplerOptions {
  /** μ's prior, when it is already known or is not to come from these rows. */
  location?: Location;
  /** Rejection attempts before a row goes to Algorithm 8; 0 sends every row there. */
  attempts?: number;
  joint?: Partial<JointSchedule>;
}

/** The marginal Gibbs sampler of assembly/sampler/, for every model, kernel and mixing measure. */
export class Sampler {
  private readonly wasm = new Wasm();
  private readonly n: number;
  private readonly p: number;
  private readonly source: number;
  private readonly out: number;
  private readonly scoreStream: number;
  private readonly location: Location;
  private clusters = 0;

  constructor(
    private readonly data: Dataset,
    settings: ChainSettings,
    seed: string,
    options: SamplerOptions = {},
  ) {
    const { location = locationOf(data, settings), attempts = 16 } = options;
    const { wasm } = this;
    const { call } = wasm;
    const random = new Random(seed);
    const { order, y, halfWidths, starts } = samplerRows(data);
    const { x, covariates } = subset(settings.model === "M0" ? { ...data, covariates: [] } : data, order);
    this.location = location;
    this.n = y.length;
    this.p = covariates.length;
    this.source = wasm.copy(Int32Array.from(order));
    this.out = wasm.allocate(8 * (4 + this.n * (4 + this.p)));

    // The data.
    const thetaVariance = thetaVarianceOf(settings, location, this.p);
    const { means, factor } = covariateSpread(x, this.n, location.variance / thetaVariance);
    call.setTimes(wasm.copy(y), wasm.copy(halfWidths), ...starts);
    call.setCovariates(wasm.copy(x), settings.model === "M2");
    call.setCovariateSpread(wasm.copy(means), wasm.copy(factor));

    // The priors.
    const { shape = 0, rate = 0 } = settings.alphaPrior ?? {};
    call.setKernel(settings.kernel === "mixed" ? -1 : kernelNames.indexOf(settings.kernel));
    call.setMeasure(priorNames.indexOf(settings.prior), settings.alpha, settings.discount, shape, rate);
    call.setBaseMeasure(location.mean, location.variance, thetaVariance);
    call.setScalePrior(settings.scaleShape, settings.inverseGammaOn === "variance", settings.scalePrior === "learned");

    // The random streams, and the first state.
    call.setSeed(wasm.copy(random.words(8)));
    this.scoreStream = call.createStream(wasm.copy(random.words(8)));
    const seedRows = random.permutation(this.n).subarray(0, settings.startClusters);
    call.start(wasm.copy(seedRows), settings.auxiliaries, attempts);
    if (settings.moves !== "rows") {
      const schedule = { ...jointSchedule(this.n, settings), ...options.joint };
      const { leastWeight, hamiltonian, splitMerge, kernel, birthDeath, crossover } = schedule;
      call.startJointMoves(leastWeight, hamiltonian, splitMerge, kernel, birthDeath, crossover);
      if (schedule.temper > 0) this.temper(schedule.temper);
    }
  }

  /** Gives each later sweep this chance of a round of tempering, which needs the joint moves. Some tuning should follow. */
  temper(chance: number): void {
    const fitted = locationOf(this.data, { muPrior: "fitted" });
    const { mean, variance } = fitted.variance > this.location.variance ? fitted : this.location;
    this.wasm.call.startTempering(chance, mean, variance);
  }

  /** Updates every unknown once, and returns the number of clusters. Step sizes adapt only while `tuning`. */
  sweep(tuning: boolean): number {
    this.clusters = this.wasm.call.sweep(tuning);
    return this.clusters;
  }

  /** Each row's cluster, in the data's order: a view that is valid until the next call. */
  labels(): Uint16Array {
    if (this.clusters > MOST_CLUSTERS) throw new RangeError(`The chain has more than ${MOST_CLUSTERS} clusters.`);
    this.wasm.call.readLabels(this.source, this.out);
    return this.wasm.labels(this.out, this.n);
  }

  parameters(): Parameters {
    const width = 4 + this.p;
    this.wasm.call.readParameters(this.out);
    const values = this.wasm.floats(this.out, 4 + this.clusters * width);
    const clusters: Cluster[] = [];
    for (let at = 4; at < values.length; at += width) {
      const theta: number[] = [];
      for (let l = 0; l < this.p; l++) theta.push(values[at + 4 + l]);
      const kernel = kernelNames[values[at + 1]];
      clusters.push({ size: values[at], kernel, mu: values[at + 2], zeta: values[at + 3], theta });
    }
    return { clusters, alpha: values[0], discount: values[1], newWeight: values[2], scale: values[3] };
  }

  /**
   * Each row's log likelihood (the density of y, if it is exact), under its own cluster and summed over the clusters that it could join.
   * The views are valid until the next call. The auxiliaries come from a stream of their own, so the chain is unchanged.
   */
  logLikelihoods(): { conditional: Float64Array; marginal: Float64Array } {
    this.wasm.call.readLogLikelihoods(this.source, this.scoreStream, this.out);
    const values = this.wasm.floats(this.out, 2 * this.n);
    return { conditional: values.subarray(0, this.n), marginal: values.subarray(this.n) };
  }

  /** Acceptance rates of the Metropolis moves that this model has. */
  acceptance(): Record<string, number> {
    const rates = MOVES.map((name, i) => [name, this.wasm.call.readAcceptance(i)] as const);
    return Object.fromEntries(rates.filter(([, rate]) => !Number.isNaN(rate)));
  }
}
