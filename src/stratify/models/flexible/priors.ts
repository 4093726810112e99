// The flexible population's priors, and the two passes that learn them from a data set.
import { learnVariances, type TermKind } from "../../../inference/shrinkage.js";
import { exp, log } from "../../../numeric/elementary.js";
import { dot } from "../../../numeric/linear.js";
import { sum } from "../../../numeric/summaries.js";
import { covariatesAt, type Dataset } from "../../../survival/dataset.js";
import type { ThreadJob } from "../../threads.js";
import {
  baselineCellsOf,
  CELLS,
  curveColumns,
  type FlexibleLayout,
  placesOf,
  predictorsOf,
  rowColumnsOf,
} from "./layout.js";
import { FlexibleLikelihood } from "./likelihood.js";
import { fullLayout, linearLayout } from "./terms.js";

/**
 * The size that a term of each kind is expected to have, for one SD, and the largest prior SD that it can earn. Small
 * expectations favour the plain regression. Without the limit on the shape, the baseline can turn into a wall on which
 * the other terms place some events exactly.
 */
const SCALES = {
  linear: { expectedScale: 0.2, largestScale: 3 },
  shape: { expectedScale: 0.3, largestScale: 0.6 },
  spread: { expectedScale: 0.03, largestScale: 0.3 },
  late: { expectedScale: 0.04, largestScale: 0.5 },
  curve: { expectedScale: 0.04, largestScale: 0.5 },
  pair: { expectedScale: 0.02, largestScale: 0.5 },
};
/** A slope just short of the steepest that the engine allows, and the scales of the bends that keep a baseline from it. */
const WALL = { slope: 90, shape: { expectedScale: 0.05, largestScale: 0.1 } };
/** The prior variances of the baseline's level, of its log slope, and of that slope's trend. */
const BASELINE_VARIANCES = [25, 1, 2];

/** A layout, its prior variances, and the posterior's mode under them. It is plain data, for passing between threads. */
export interface FlexiblePrior {
  layout: FlexibleLayout;
  variances: Float64Array;
  mode: Float64Array;
  logEvidence: number;
}

function kindsOf(layout: FlexibleLayout, shape: typeof SCALES.shape): TermKind[] {
  const places = placesOf(layout);
  const kind = (scales: Omit<TermKind, "terms">, start: number, terms: number[][]): TermKind => ({
    ...scales,
    terms: terms.map((term) => term.map((column) => start + column)),
  });
  const each = (items: unknown[]): number[][] => items.map((_, j) => [j]);
  const kinds = [
    kind(shape, BASELINE_VARIANCES.length, each(layout.knots.slice(1))),
    kind(SCALES.spread, places.spread, each(layout.covariates)),
    kind(SCALES.late, places.late, each(layout.covariates)),
    kind(SCALES.linear, places.hazard, each(layout.covariates)),
    kind(SCALES.linear, places.time, each(layout.covariates)),
    kind(SCALES.curve, places[layout.channel], curveColumns(layout)),
    kind(SCALES.pair, places[layout.channel] + places.firstPair, each(layout.pairs)),
  ];
  return kinds.filter(({ terms }) => terms.length > 0);
}

function steepestSlope({ layout, mode }: FlexiblePrior): number {
  const { shapes } = baselineCellsOf(layout);
  const terms = shapes.length / CELLS;
  const shape = mode.subarray(1, 1 + terms);
  return exp(Math.max(...Array.from({ length: CELLS }, (_, cell) => dot(shape, shapes.subarray(cell * terms)))));
}

/** With nearly as many terms as events, the mode can run into a wall even so. The baseline is then held stiff. */
function learn(data: Dataset, layout: FlexibleLayout): FlexiblePrior {
  const usual = learnUnder(data, layout, SCALES.shape);
  return steepestSlope(usual) < WALL.slope ? usual : learnUnder(data, layout, WALL.shape);
}

function learnUnder(data: Dataset, layout: FlexibleLayout, shape: typeof SCALES.shape): FlexiblePrior {
  const { size } = placesOf(layout);
  const fixed = new Float64Array(size).fill(1);
  fixed.set(BASELINE_VARIANCES);

  // The search starts from a Weibull law with slope 1 that expects as many events as there are.
  const { time, knots } = layout;
  const middle = (knots[0] + knots[knots.length - 1]) / 2;
  const hazardBy = (logTime: number): number => exp(Math.min(10, (logTime - time.centre) / time.scale - middle));
  const exposure = sum(data.y.map(hazardBy)) - sum(data.entry?.map(hazardBy) ?? []);
  const start = new Float64Array(size);
  start[0] = log(sum(data.event) / exposure);
  return { layout, ...learnVariances(new FlexibleLikelihood(data, layout), kindsOf(layout, shape), fixed, start) };
}

/** A first pass with linear terms alone says where the baseline needs its knots, and which covariates matter most. */
export function learnPrior(data: Dataset): FlexiblePrior {
  const first = learn(data, linearLayout(data));
  if (data.covariates.length === 0) return first;
  const { layout, mode } = first;
  const places = placesOf(layout);
  const shifts = data.y.map(
    (_, row) =>
      layout.time.scale * predictorsOf(places, mode, rowColumnsOf(layout, places, covariatesAt(data, row))).time,
  );
  const slope = exp(mode[1]);
  const strengths = data.covariates.map((_, l) => Math.abs(mode[places.hazard + l] + slope * mode[places.time + l]));
  const full = fullLayout(data, layout, shifts, strengths);
  const onHazard = learn(data, full);
  if (full.curves.length + full.pairs.length === 0) return onHazard;
  const onTime = learn(data, { ...full, channel: "time" });
  return onTime.logEvidence > onHazard.logEvidence ? onTime : onHazard;
}

export const job: ThreadJob<{ data: Dataset }, FlexiblePrior> = {
  module: "stratify/models/flexible/priors",
  run: ({ data }) => learnPrior(data),
};
