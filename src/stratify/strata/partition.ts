// An estimate of the partition, whichever the estimator.
import { log } from "../../numeric/elementary.js";
import { extent, mean } from "../../numeric/summaries.js";
import { blocksOf } from "../../partition/draws.js";
import { estimators } from "../../partition/estimators.js";
import { membership } from "../../partition/membership.js";
import { type Dataset, subset } from "../../survival/dataset.js";
import { kaplanMeier, thinSteps } from "../../survival/kaplan-meier.js";
import type { StrataModel } from "../models/family.js";
import type { AnalysisSettings } from "../plan.js";
import type { Sample } from "./memberships.js";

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

/** The Kaplan–Meier mean of the log time, restricted to `horizon`. Early events among a few entrants would decide it, and are passed over. */
function restrictedMean(data: Dataset, horizon: number): number {
  let [total, left] = [0, 1];
  const steps = kaplanMeier(data);
  const thin = new Set(thinSteps(steps));
  for (const { time, events, atRisk } of steps.filter((step) => !thin.has(step))) {
    const survival = left * ((atRisk - events) / atRisk);
    total += (left - survival) * log(time);
    left = survival;
  }
  return total + left * horizon;
}

/** Renumbers the blocks from 0: the strata from the shortest observed survival to the longest, then the single rows. */
export function inOrder(data: Dataset, partition: Partition): Partition {
  const [, horizon] = extent(data.y);
  const blocks = blocksOf(partition.labels).map((rows) => {
    const block = subset(data, rows);
    return { rows, single: +(rows.length === 1), survival: restrictedMean(block, horizon), followUp: mean(block.y) };
  });
  blocks.sort((a, b) => a.single - b.single || a.survival - b.survival || a.followUp - b.followUp);

  const former = blocks.map(({ rows }) => partition.labels[rows[0]]);
  const labels = [...partition.labels];
  for (const [label, { rows }] of blocks.entries()) for (const row of rows) labels[row] = label;
  const { memberships } = partition;
  return { ...partition, labels, memberships: memberships?.map((_, label) => memberships[former[label]]) };
}
