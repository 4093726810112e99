import type { Dataset } from "../../survival/dataset.js";
import type { Times } from "../../survival/observation.js";
import type { FurtherColumns } from "./columns.js";

/** The true value of a named quantity, of the whole population or of one true stratum. */
export interface Estimand {
  name: string;
  /** From 1, in the generator's order. */
  stratum?: number;
  value: number;
}

/** Rows that a fit does not see, and is asked to predict. */
export interface HeldOut {
  data: Dataset;
  truth?: Int32Array;
  further?: FurtherColumns;
  /** The times at which survival is predicted: a dataset's own, or else the deciles of the event times in `followUp`. */
  times: number[];
  /** The rows that give the law of censoring: a test set itself, or the whole dataset that a fold is part of. */
  followUp: Times;
}

/** One replicate's data, with as much of the truth as is known. */
export interface Replicate {
  /** The rows to fit. */
  data: Dataset;
  /** What those rows have that `data` cannot hold as it was given. */
  further?: FurtherColumns;
  /** Each row's true stratum, from 0. */
  truth?: Int32Array;
  /** What a dataset or a user's generator itself calls each true stratum. */
  stratumNames?: (number | string)[];
  /** The labels of the known-parameter rule, without the strata's shares and with them. */
  oracle?: Int32Array;
  bayesOracle?: Int32Array;
  estimands?: Estimand[];
  heldOut?: HeldOut;
  /** What a report calls the times. */
  timeName?: string;
  /** For data from a user's generator, a hash of all that it gave. */
  hash?: string;
}

/** A data file that a study names. */
export interface NamedDataset extends Pick<Replicate, "data" | "further" | "truth" | "stratumNames"> {
  timeName: string;
  /** The folds that a column gives: each row's fold, from 0, and the rows in each fold. */
  givenFolds?: { fold: Int32Array; sizes: number[] };
  /** The times at which held-out rows are predicted, if the study gives them. */
  predictAt?: number[];
  fingerprint: string;
}
