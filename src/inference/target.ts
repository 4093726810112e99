// What the optimiser and the gradient sampler need of a model: a smooth likelihood, and normal priors.
import { cholesky } from "../numeric/linear.js";

export interface Likelihood {
  /** The log likelihood. It writes its gradient into `gradient`. */
  evaluate(parameters: Float64Array, gradient: Float64Array): number;
  /** An estimate of the Fisher information that is never indefinite: row-major, and only the lower triangle is read. */
  information(parameters: Float64Array): Float64Array;
  /** The quantities that must converge besides the log likelihood, at the parameters that it has just evaluated. */
  watched?(parameters: Float64Array): number[];
}

/** The log posterior at some parameters, up to a constant. */
export interface Position {
  parameters: Float64Array;
  logLikelihood: number;
  logPosterior: number;
  gradient: Float64Array;
  watched: number[];
}

/** A posterior under independent normal priors with mean 0 and these variances. */
export class Target {
  constructor(
    private readonly likelihood: Likelihood,
    private readonly variances: Float64Array,
  ) {}

  at(parameters: Float64Array): Position {
    const gradient = new Float64Array(parameters.length);
    const logLikelihood = this.likelihood.evaluate(parameters, gradient);
    let logPosterior = logLikelihood;
    for (let j = 0; j < parameters.length; j++) {
      const pull = parameters[j] / this.variances[j];
      gradient[j] -= pull;
      logPosterior -= (pull * parameters[j]) / 2;
    }
    return { parameters, logLikelihood, logPosterior, gradient, watched: this.likelihood.watched?.(parameters) ?? [] };
  }

  /** The Cholesky factor of the posterior's precision, as it is on average around these parameters. */
  precisionFactor(...around: Float64Array[]): Float64Array {
    const size = this.variances.length;
    const precision = new Float64Array(size * size);
    for (const parameters of around) {
      const information = this.likelihood.information(parameters);
      for (let at = 0; at < precision.length; at++) precision[at] += information[at] / around.length;
    }
    // The small factor keeps rounding from making a very large precision indefinite.
    for (let j = 0; j < size; j++)
      precision[j * (size + 1)] = precision[j * (size + 1)] * (1 + 1e-9) + 1 / this.variances[j];
    const factor = cholesky(precision, size);
    if (!factor) throw new RangeError("The posterior's precision is not finite.");
    return factor;
  }
}
