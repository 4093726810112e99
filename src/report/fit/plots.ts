// The parts that a fit's figures share.

import type { TopLevelSpec } from "vega-lite";
import type { Analysis, Stratum } from "../../stratify/analysis.js";
import { largest, MOST_CURVES } from "../../stratify/strata/refit.js";
import type { TrueStratum } from "../../survival/generator.js";
import {
  colourOfGroup,
  type Encoding,
  type Layer,
  LEGEND,
  layer,
  OTHER_STRATA,
  type Plot,
  palette,
  quantitative,
  SINGLE_ROWS,
} from "../page/chart.js";
import { stratumName } from "./cells.js";

export type Size = Record<"width" | "height", number>;

/** For the plots that a study's report draws too. */
export interface PlotOptions extends Size {
  timeName?: string;
  legend?: boolean;
  /** Drawn in dashed black. It matches only an analysis whose covariates were not standardised. */
  truth?: readonly TrueStratum[];
}

/** The most covariates that get a plot each. */
export const MOST_PLOTS = 9;

/** The width of each of so many plots in a row. With their axes they fit a printed page, which is 688 pixels wide. */
export const WIDTH = { 1: 560, 2: 265, 3: 155 };

export const DASHED = { strokeDash: [5, 4] };

export const plot = ({ width, height }: Size, layers: Layer[]): Plot => ({ width, height, layer: layers });

/** A plot under a small title. */
export function titled(text: string, contents: Plot): Plot {
  return { ...contents, title: { text, fontSize: 12, fontWeight: "normal", frame: "group", offset: 4 } };
}

/** Plots in rows of `columns`, with one legend. */
export const grid = (plots: Plot[], columns: number): TopLevelSpec => ({ concat: plots, columns, spacing: 24 });

/** A plot of each item, in two columns or, if there are more than two items, in three. */
export function gridOf<Item>(items: Item[], plotOf: (item: Item, size: Size) => Plot): TopLevelSpec {
  const columns = items.length > 2 ? 3 : 2;
  const plots = items.map((item) => plotOf(item, { width: WIDTH[columns], height: columns > 2 ? 130 : 180 }));
  return grid(plots, columns);
}

/** A curve, over its band from the field `lower` to the field `upper`. */
export function bandedCurve(values: object[], encoding: Encoding, bandColour = encoding.color): Layer[] {
  const band = { y: { ...encoding.y, field: "lower" }, y2: { field: "upper" }, color: bandColour } as Encoding;
  return [
    layer(values, { type: "area", opacity: 0.22, clip: true }, { ...encoding, ...band }),
    layer(values, { type: "line", strokeWidth: 2, clip: true }, encoding),
  ];
}

/** A user's name, cut to fit an axis. */
export function cutToFit(name: string): string {
  const letters = [...name.replace(/\s+/g, " ")];
  return letters.length > 32 ? `${letters.slice(0, 31).join("")}…` : letters.join("");
}

/** The encoding of a field along a level axis that is titled with a user's name. */
export function across(field: string, name: string, isLog: boolean, width: number, scale: object = {}) {
  return {
    ...quantitative(field),
    scale: { ...(isLog ? ({ type: "log" } as const) : { zero: false }), nice: false, ...scale },
    title: cutToFit(name) + (isLog ? " (log scale)" : ""),
    axis: { tickCount: Math.max(3, width / 70), labelOverlap: true },
  } as const;
}

/** Whether times are so skewed that a linear axis would crowd most of them into its first thirtieth. */
export function usesLogTime({ kaplanMeier: { time, median } }: Analysis): boolean {
  return median !== null && time[time.length - 1] > 30 * median;
}

/** The strata that are drawn: all, or the largest of very many. */
export const drawnStrata = ({ strata }: Analysis, most = MOST_CURVES): Stratum[] =>
  largest(strata, most, ({ size }) => size);

/** The legend's entry for each label, and their colour encoding. The ten largest strata get a colour each. */
export function strataColours(analysis: Analysis, { singles = true, legend = true } = {}) {
  const { strata, singletons } = analysis;
  const coloured = drawnStrata(analysis, palette.length);
  const own = new Map(
    coloured.map((stratum, j) => [stratum.label, { name: stratumName(stratum), colour: palette[j] }]),
  );
  const entries = [...own.values()];
  if (coloured.length < strata.length) entries.push(OTHER_STRATA);
  if (singles && singletons > 0) entries.push(SINGLE_ROWS);
  const entryOf = (label: number) => own.get(label) ?? (label < strata.length ? OTHER_STRATA : SINGLE_ROWS);
  return { coloured, entryOf, color: colourOfGroup(entries, legend ? LEGEND : null) };
}

/** A caption's remark that a figure shows only the first so many covariates. */
export const onlyFirst = (most: number, count: number) =>
  count > most && `Only the first ${most} covariates are drawn.`;

/** A caption's remark that a figure leaves out the smaller strata. */
export const onlyLargest = ({ strata }: Analysis, most = MOST_CURVES) =>
  strata.length > most && `Only the ${most} largest strata are drawn.`;
