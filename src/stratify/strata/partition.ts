// An estimate of the partition, whichever the estimator.
import { Distances } from "../../partition/distance.js";
import { estimators } from "../../partition/estimators.js";
import { viLoss } from "../../partition/losses.js";
import { membership } from "../../partition/membership.js";
import type { Dataset } from "../../survival/dataset.js";
import type { StrataModel } from "../models/family.js";
import type { AnalysisSettings } from "../plan.js";
import type { Sample } from "./memberships.js";
import { orderBySurvival } from "./observed.js";

export interface Partition {
  labels: number[];
  /** Its posterior expected loss, if the estimator minimised one. */
  loss?: number;
  /** Under `likeliest`, every stratum's probability for every row. */
  memberships?: Float64Array[];
}

/** From all of a model's chains, or from one. Strata that keep their places from draw to draw need no search. */
export function partitionOf(model: StrataModel, estimator: AnalysisSettings["estimator"], chain?: number): Partition {
  const { draws } = chain === undefined ? model.sample : model.segments[chain];
  const { labels, ...rest } =
    estimator === "likeliest" || model.sample.lasting ? model.likeliest(chain) : estimators[estimator](draws);
  return { labels: [...labels], ...rest };
}

/** Each row's posterior probability of belonging to its block. */
export function probabilitiesOf({ labels, memberships }: Partition, { draws }: Pick<Sample, "draws">): number[] {
  return memberships ? labels.map((label, row) => memberships[label][row]) : membership(draws, labels);
}

/** Its posterior expected loss: Binder's for those estimators, else the variation of information. */
export function lossOf({ labels, loss }: Partition, { draws }: Sample): number {
  return loss ?? new Distances(draws, viLoss).expected(Int32Array.from(labels));
}

/** Renumbers the blocks from the shortest survival to the longest, and then the single rows. */
export function inOrder(data: Dataset, partition: Partition): Partition {
  const labels = orderBySurvival(data, partition.labels);
  const formerLabel = (label: number): number => partition.labels[labels.indexOf(label)];
  const { memberships } = partition;
  return { ...partition, labels, memberships: memberships?.map((_, label) => memberships[formerLabel(label)]) };
}
