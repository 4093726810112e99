// What a fit gives, whether a built-in model or someone's method made it. Every metric is a function of this.

/** An estimate of a named quantity, for the whole population or for one block of the labels. */
export interface FitEstimate {
  name: string;
  /** From 1, as in `labels`. */
  block?: number;
  estimate: number;
  se?: number;
  /** Both limits or neither. They are the only numbers of an output that may be infinite. */
  lower?: number;
  upper?: number;
  /** The degrees of freedom of its t law. */
  df?: number;
  p?: number;
}

/** A test's p-value, which is null where the method could give none. */
export interface Test {
  name: string;
  p: number | null;
}

/** Predictions for the held-out rows. */
export interface Predictions {
  /** For each row, its probability of surviving beyond each of the replicate's times. */
  survival?: number[][];
  /** For each row, a number that is higher for those expected to fail sooner. */
  risk?: number[];
  /** For each row, the log density of its time if that is exact, or else the log probability of what is known. */
  logLikelihood?: number[];
}

/** A fit's output, as plain JSON. The store keeps all of it, and a fit's digest is a hash of it. */
export interface Output extends Predictions {
  /** Each row's block, from 1. */
  labels?: number[];
  /** What a method itself called each block. */
  blockNames?: (number | string)[];
  /** Each held-out row's group, as the method called it. */
  heldOutLabels?: (number | string)[];
  /** For each row, its probability of being in each of the fit's classes. */
  probabilities?: number[][];
  estimates?: FitEstimate[];
  /** P-values by name, with those of the estimates for the whole population. */
  tests?: Record<string, number | null>;
  numbers?: Record<string, number | null>;
  /** Any text that a method gave beside its fields, by name. */
  texts?: Record<string, string>;
  /** Under `inference: full`: a `StoredAnalysis` as JSON. */
  analysis?: string;
  /** For data from a user's generator, their hash: a later metric must be given the same data. */
  dataHash?: string;
}

/** A fit's output, and what is stored beside it without being part of its digest. */
export interface Fit {
  output: Output;
  seconds: number;
  warnings?: string[];
  /** Under `kernel: all`, the kernel that won. */
  chosenKernel?: string;
}
