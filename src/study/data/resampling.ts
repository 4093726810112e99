// The replicates of a data file: all its rows, or a resample, with a fold held out if the cell asks for one.
import { Random } from "../../numeric/random.js";
import { subset } from "../../survival/dataset.js";
import { eventDeciles } from "../../survival/prediction-scores.js";
import { streamSeed } from "../identity.js";
import type { Cell } from "../study.js";
import { subsetOfColumns } from "./columns.js";
import type { NamedDataset, Replicate, Rows } from "./replicate.js";

/** The rows at these places. */
export function rowsOf({ data, truth, further }: Rows, rows: number[]) {
  return {
    data: subset(data, rows),
    truth: truth && Int32Array.from(rows, (row) => truth[row]),
    further: further && subsetOfColumns(further, rows),
  };
}

/** Each row's fold, from 0. The shuffled events are dealt out first and then the rest, so that folds are alike. */
function foldsOf(event: Uint8Array, folds: number, random: Random): Int32Array {
  const dealt = [...random.permutation(event.length)].sort((a, b) => event[b] - event[a]);
  const fold = new Int32Array(event.length);
  for (const [place, row] of dealt.entries()) fold[row] = place % folds;
  return fold;
}

function resampled(rows: number[], n: number, withReplacement: boolean, random: Random): number[] {
  if (withReplacement) return Array.from({ length: n }, () => rows[Math.floor(random.uniform() * rows.length)]);
  return Array.from(random.permutation(rows.length).subarray(0, n), (place) => rows[place]);
}

/**
 * One replicate. Replicates 1 to `folds` hold out each fold of one split in turn. Then the rows are split anew, unless
 * the dataset gives its own folds.
 */
export function replicateOfDataset(dataset: NamedDataset, { identity, settings }: Cell, replicate: number): Replicate {
  const { data, further, truth, stratumNames, timeName } = dataset;
  const { folds, resample, n } = settings;
  if (folds === null && resample === null) return { data, further, truth, stratumNames, timeName };
  const stream = (purpose: string, dependsOn: unknown, count: number): Random =>
    new Random(streamSeed(identity.seed, purpose, [identity.source, dependsOn], count));

  let fitted = [...data.y.keys()];
  let heldOut: Replicate["heldOut"];
  if (folds !== null) {
    const fold =
      dataset.givenFolds?.fold ?? foldsOf(data.event, folds, stream("folds", folds, Math.ceil(replicate / folds)));
    const isHeldOut = (row: number): boolean => fold[row] === (replicate - 1) % folds;
    const times = dataset.predictAt ?? eventDeciles(data);
    heldOut = { ...rowsOf(dataset, fitted.filter(isHeldOut)), times, followUp: data };
    fitted = fitted.filter((row) => !isHeldOut(row));
  }
  // Only the rows that are left are resampled, so that no copy of a held-out row is fitted.
  if (resample !== null && n !== null)
    fitted = resampled(fitted, n, resample === "with-replacement", stream("resample", [n, folds], replicate));
  return { ...rowsOf(dataset, fitted), stratumNames, heldOut, timeName };
}
