// How the flexible population turns covariates into columns, and where each of its parameters stands.
import { z } from "zod";
import { dot } from "../../../numeric/linear.js";
import { even } from "../engine-likelihood.js";

/** A bend of a curve at a knot, less the straight line that it has in common with the covariate, and scaled. */
const bendSchema = z.object({
  knot: z.number(),
  softness: z.number().positive(),
  intercept: z.number(),
  slope: z.number(),
  scale: z.number().positive(),
});

const index = z.int().min(0);

export const layoutSchema = z.object({
  /** y = (log time − centre) / scale. The late terms act once y is past `cut`. */
  time: z.object({ centre: z.number(), scale: z.number().positive(), cut: z.number() }),
  /** Rising values of w, between which the baseline can bend. */
  knots: z.array(z.number()).min(2).max(100),
  /** z = (x − centre) / scale. */
  covariates: z.array(z.object({ centre: z.number(), scale: z.number().positive() })),
  /** What the curves and pairs act on. On both at once they could shape the spread at will, and so imitate groups. */
  channel: z.enum(["hazard", "time"]),
  curves: z.array(z.object({ covariate: index, bends: z.array(bendSchema).min(1) })),
  /** Products of two covariates, less their mean. */
  pairs: z.array(z.object({ first: index, second: index, mean: z.number() })),
});

export type FlexibleLayout = z.infer<typeof layoutSchema>;
export type Bend = z.infer<typeof bendSchema>;

/** The baseline's cells. */
export const CELLS = 64;

/** Beyond this, a covariate's z counts no further in a product, on the spread or after the cut. */
const FARTHEST = 2.5;
export const bounded = (value: number): number => Math.max(-FARTHEST, Math.min(FARTHEST, value));

/** A rounded |z − knot|. Sums of these are smooth curves that go on as straight lines. */
export function bendAt({ knot, softness, intercept, slope, scale }: Bend, value: number): number {
  return (Math.sqrt((value - knot) * (value - knot) + softness * softness) - intercept - slope * value) / scale;
}

/**
 * Where each block of parameters starts. The baseline's level and shape come first. The other blocks have one for each
 * covariate, and the layout's channel goes on with the other main columns: the curves' bends, and then the pairs.
 */
export function placesOf({ knots, covariates, channel, curves, pairs }: FlexibleLayout) {
  const sideWidth = even(covariates.length);
  const firstPair = curves.reduce((count, { bends }) => count + bends.length, sideWidth);
  const mainWidth = even(firstPair + pairs.length);
  const hazard = even(2 + knots.length);
  const time = hazard + (channel === "hazard" ? mainWidth : sideWidth);
  const spread = hazard + mainWidth + sideWidth;
  const late = spread + sideWidth;
  return { firstPair, mainWidth, sideWidth, hazard, time, spread, late, size: late + sideWidth };
}

export type Places = ReturnType<typeof placesOf>;

/** The main columns of each curve. */
export function curveColumns({ covariates, curves }: FlexibleLayout): number[][] {
  let next = even(covariates.length);
  return curves.map(({ bends }) => bends.map(() => next++));
}

/** One row's columns. */
export interface RowColumns {
  main: Float64Array;
  side: Float64Array;
}

export function rowColumnsOf(
  layout: FlexibleLayout,
  { mainWidth, sideWidth }: Places,
  x: ArrayLike<number>,
): RowColumns {
  const main = new Float64Array(mainWidth);
  const side = new Float64Array(sideWidth);
  let at = 0;
  for (const { centre, scale } of layout.covariates) {
    main[at] = (x[at] - centre) / scale;
    side[at] = bounded(main[at]);
    at++;
  }
  at = sideWidth;
  for (const { covariate, bends } of layout.curves)
    for (const bend of bends) main[at++] = bendAt(bend, main[covariate]);
  for (const { first, second, mean } of layout.pairs) main[at++] = side[first] * side[second] - mean;
  return { main, side };
}

/** A row's four linear predictors. */
export function predictorsOf(places: Places, parameters: Float64Array, { main, side }: RowColumns) {
  return {
    hazard: dot(parameters.subarray(places.hazard, places.time), main),
    time: dot(parameters.subarray(places.time, places.spread), main),
    spread: dot(side, parameters.subarray(places.spread)),
    late: dot(side, parameters.subarray(places.late)),
  };
}

/**
 * The baseline's cells, and what each of the shape's parameters adds to each cell's log slope: a constant, a trend over
 * the knots, and a step from each knot to the next. All but the constant add nothing at the middle knot.
 */
export function baselineCellsOf({ knots }: FlexibleLayout): { start: number; width: number; shapes: Float64Array } {
  const steps = knots.length - 1;
  const width = (knots[steps] - knots[0]) / CELLS;
  const shapes = Array.from({ length: CELLS }, (_, cell) => {
    const w = knots[0] + (cell + 0.5) * width;
    const ramps = knots.slice(1).map((end, k) => {
      const risen = Math.max(0, Math.min(1, (w - knots[k]) / (end - knots[k])));
      return k < steps / 2 ? risen - 1 : risen;
    });
    return [1, ramps.reduce((total, ramp) => total + ramp) / steps, ...ramps];
  });
  return { start: knots[0], width, shapes: Float64Array.from(shapes.flat()) };
}

/** What all the draws of one layout share. It remembers the last row's columns, since every draw asks for them in turn. */
export class Frame {
  readonly places: Places;
  readonly cells: ReturnType<typeof baselineCellsOf>;
  private last?: { x: Float64Array; columns: RowColumns };

  constructor(readonly layout: FlexibleLayout) {
    this.places = placesOf(layout);
    this.cells = baselineCellsOf(layout);
  }

  rowColumnsOf(x: Float64Array): RowColumns {
    if (this.last?.x !== x) this.last = { x, columns: rowColumnsOf(this.layout, this.places, x) };
    return this.last.columns;
  }
}
