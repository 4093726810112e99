// What the figures of every report share: their look, and the parts of their Vega-Lite specs.

import type { Config, TopLevelSpec } from "vega-lite";
import { rounded } from "../../numeric/summaries.js";

/** Okabe and Ito's colour-blind-safe palette, then two of Paul Tol's colours. */
export const palette = [
  "#56b4e9",
  "#e69f00",
  "#d55e00",
  "#009e73",
  "#0072b2",
  "#cc79a7",
  "#666666",
  "#f0e442",
  "#332288",
  "#882255",
];

/** The look of every figure. Its font ships with the package, so figures are the same on every machine. */
export const theme: Config = {
  font: "DejaVu Sans, Verdana, sans-serif",
  background: "white",
  padding: 6,
  range: { category: palette },
  view: { stroke: "#cccccc" },
  axis: { gridColor: "#ececec", domain: false, tickColor: "#999999", titleFontWeight: "normal", titleFontSize: 12 },
  header: { labelFontSize: 12, titleFontSize: 12, titleFontWeight: "normal", labelPadding: 4, titlePadding: 4 },
  legend: { titleFontWeight: "normal", titleFontSize: 12, labelFontSize: 12, labelLimit: 320, titleLimit: 320 },
  title: { fontSize: 14, anchor: "start", subtitleColor: "#555555", offset: 10 },
};

/** One plot, which can stand alone or in a grid. */
export type Plot = Extract<TopLevelSpec, { layer: unknown }>;
export type Layer = Extract<Plot["layer"][number], { mark: unknown }>;
export type Encoding = NonNullable<Layer["encoding"]>;

/** The encoding of a field that holds numbers. */
export const quantitative = (field: string) => ({ field, type: "quantitative" }) as const;

/** Makes a row's field `tip` its mark's tooltip. */
export const tips = { tooltip: { field: "tip" }, description: { field: "tip" } };

/** Marks with data of their own. */
export function layer(values: object[], mark: Layer["mark"], encoding: Encoding): Layer {
  return { data: { values }, mark, encoding };
}

/** An entry of a legend. */
export type Group = { name: string; colour: string };

/** The legend's entries for the rows whose stratum has no colour of its own, and for those that are in none. */
export const OTHER_STRATA = { name: "other strata", colour: "#bbbbbb" };
export const SINGLE_ROWS = { name: "single rows", colour: "#000000" };

/** A legend goes above the plots, so that it takes none of their width. */
export const LEGEND = { title: null, orient: "top", columns: 3, symbolOpacity: 1 } as const;

/** The encoding that gives the field `group` the colour of each entry. */
export function colourOfGroup(entries: Group[], legend: object | null = LEGEND) {
  const scale = { domain: entries.map(({ name }) => name), range: entries.map(({ colour }) => colour) };
  return { field: "group", type: "nominal", scale, legend } as const;
}

/** Round numbers for a log axis: the more of them in each power of ten, the less that the axis spans. */
export function logTicks(from: number, to: number): number[] {
  const steps = to > 100 * from ? [1] : to > 5 * from ? [1, 2, 5] : [1, 1.25, 1.5, 2, 3, 4, 5, 6, 8];
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(from)); power <= Math.log10(to); power++)
    ticks.push(...steps.map((step) => rounded(step * 10 ** power, 6)));
  return ticks.filter((tick) => tick >= from && tick <= to);
}
