// What a figure of means shows, and the parts that such figures share.

import type { Mean } from "../../../store/aggregates.js";
import type { StoredCell } from "../../../store/stored-study.js";
import { counted } from "../../../text.js";
import { prose } from "../../page/document.js";
import { fitsInWords, short, tLimits, wilsonLimits, withSe } from "../numbers.js";
import { INK, onAxis, type Scale, scaleOf } from "./panels.js";

export interface DrawnMean extends Mean {
  /** Wild estimates have a part in it, so the scale makes no room for it. */
  wild?: boolean;
  /** It is a test's size. */
  ringed?: boolean;
}

/** Something that cells have a mean of: a metric, a measure of performance or a rate of rejection. */
export interface Quantity {
  /** For the names of files. */
  name: string;
  title: string;
  digits: number;
  /** Whether each fit counts as 0 or 1. */
  isShare?: boolean;
  /** The values to mark with a dashed line. */
  guides?: number[];
  meanOf(cell: StoredCell): DrawnMean | undefined;
}

export type Point = NonNullable<ReturnType<typeof pointOf>>;
export type Shown = Pick<Quantity, "title" | "digits" | "isShare" | "guides">;

/** A mean and its 95% Monte Carlo interval, as a figure's data, if it has a value. */
export function pointOf({ digits, isShare }: Shown, drawn: DrawnMean | undefined, label: string, unit = "fit") {
  if (drawn?.mean == null) return undefined;
  const { mean } = drawn;
  const [low, high] = (isShare ? wilsonLimits(mean, drawn.count) : tLimits(drawn)).map(onAxis);
  return {
    mean: onAxis(mean),
    low,
    high,
    tip: `${label.replace(/,(?! )/g, ", ")}; ${withSe(drawn, digits)}; ${counted(drawn.count, unit)}`,
    ...(drawn.wild && { wild: 1 }),
    ...(drawn.ringed && { ringed: 1 }),
  };
}

/** A scale with room for the guides and the intervals. */
export function scaleFor({ title, guides = [] }: Shown, points: Point[], options: { mayBeLog?: boolean } = {}): Scale {
  const tame = points.filter(({ wild }) => !wild);
  const reached = (tame.length > 0 ? tame : points).flatMap(({ low, high }) => [low, high]);
  return scaleOf(title, [...guides, ...reached], options);
}

/** A dashed line for each guide. `at` gives the encoding of a field on the quantity's scale. */
export function guideLayers({ guides = [] }: Shown, channel: "x" | "y", at: (field: string) => object): object[] {
  if (guides.length === 0) return [];
  const mark = { type: "rule", color: INK, strokeWidth: 0.8, strokeDash: [3, 3], aria: false };
  const values = guides.map((guide) => ({ guide: short(guide) }));
  return [{ data: { values }, mark, encoding: { [channel]: at("guide") } }];
}

/** The start of a caption: what the dots of these cells rest on, and what their bars are. */
export function dotsNote(quantities: Quantity[], cells: StoredCell[]): string {
  const means = quantities.flatMap(({ meanOf }) => cells.flatMap((cell) => meanOf(cell) ?? []));
  const [first, other] = new Set(quantities.map(({ isShare }) => (isShare ? "Wilson" : "t")));
  const intervals = other ? "intervals (t, or Wilson's for a share)" : `${first} intervals`;
  return prose(
    `Means of ${fitsInWords(means.map(({ count }) => count))}, with 95% ${intervals} for their Monte Carlo error.`,
    means.some(({ wild }) => wild) && "A mean that wild estimates carry off the scale is drawn at its edge.",
  );
}
