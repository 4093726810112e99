import { extent } from "../../numeric/summaries.js";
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

/** Some rows of a data set, with whatever else is known of them. */
export interface Rows {
  data: Dataset;
  /** What they have that `data` cannot hold as it was given. */
  further?: FurtherColumns;
  /** Each row's true stratum, from 0. */
  truth?: Int32Array;
}

/** Rows that a fit does not see, and is asked to predict. */
export interface HeldOut extends Rows {
  /** The times at which survival is predicted: a dataset's own, or else the deciles of the event times in `followUp`. */
  times: number[];
  /** The rows that give the law of censoring: a test set itself, or the whole dataset that a fold is part of. */
  followUp: Times;
}

/** One replicate's rows to fit, with as much of the truth as is known. */
export interface Replicate extends Rows {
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
export interface NamedDataset extends Rows, Pick<Replicate, "stratumNames"> {
  timeName: string;
  /** The folds that a column gives: each row's fold, from 0, and the rows in each fold. */
  givenFolds?: { fold: Int32Array; sizes: number[] };
  /** The times at which held-out rows are predicted, if the study gives them. */
  predictAt?: number[];
  fingerprint: string;
}

const MOST_NUMBERED = 1000;

/** Whether strata are called 1, 2, 3, …, so that stratum j can be told even in a sample that lacks another. */
export function areNumbered(strata: readonly (number | string)[]): strata is number[] {
  return strata.every(
    (name) => typeof name === "number" && Number.isInteger(name) && name >= 1 && name <= MOST_NUMBERED,
  );
}

/** True strata as a user gives them, numbered from 0: by their own numbers, or else in sorted order. */
export function truthOf(strata: readonly (number | string)[]): Required<Pick<Replicate, "truth" | "stratumNames">> {
  const stratumNames = areNumbered(strata)
    ? Array.from({ length: extent(strata)[1] }, (_, j) => j + 1)
    : [...new Set(strata)].sort((a, b) => (a < b ? -1 : 1));
  const indices = new Map(stratumNames.map((name, j) => [name, j]));
  return { truth: Int32Array.from(strata, (name) => indices.get(name) ?? 0), stratumNames };
}
