// The parts that a study's figures share. Their data hold positions in lists of labels and never a user's text, so no
// name can be taken for a field or an expression, and Vega-Lite keeps the order.

import { extent, rounded } from "../../../numeric/summaries.js";
import type { Levelled } from "../../../study/grid/levels.js";
import type { Dataset } from "../../../survival/dataset.js";
import { palette, quantitative } from "../../page/chart.js";
import { PAGE_HEIGHT, pixelsIn, SMALL_FONT } from "../../page/print-size.js";
import { inChunks, inPieces, widest, wrap } from "../../page/wrap.js";
import type { Methods } from "../names.js";
import { short } from "../numbers.js";

export const INK = "#222222";
/** Font sizes in pixels, for tick labels and for all other text. */
export const FONT = { tick: SMALL_FONT, label: 11 };
/** The height of a line of text, and the gap between two panels. */
export const LINE = 13;
export const GAP = 10;
/** The height that panels may take, so that a figure fits a page with its title, legend and bottom axis. */
export const TALLEST = pixelsIn(PAGE_HEIGHT) - 130;

/** Text in lines. */
export type Lines = string[];

export const indices = (items: readonly unknown[]): number[] => items.map((_, i) => i);

/** The most lines that one of some labels has. */
export const mostLines = (labels: Lines[]): number => labels.reduce((most, lines) => Math.max(most, lines.length), 1);

/** An expression that turns a position into its label. The position is the tick's value, unless another is given. */
export function labelExpr(labels: Lines[], position = "datum.value"): string {
  // Vega reads the strings "if" and "constructor" as names, so each line ends in a space, which is not drawn.
  const list = JSON.stringify(labels.map((lines) => lines.map((line) => `${line} `)));
  // Vega-Lite rewrites "datum.value" even within strings.
  return `${list.replaceAll("datum", "\\u0064atum")}[${position}]`;
}

/** Keeps the rows that have a field. */
export const having = (field: string): object[] => [{ filter: { field, valid: true } }];

/** Marks for those of the shared rows that have a field. */
export function marksFor(field: string, mark: object | string, encoding?: object): object {
  return { transform: having(field), mark, encoding };
}

/** The title of an axis that is `length` pixels long. */
export function axisTitle(text: string, length: number): { title: Lines; titleFontSize: number } {
  return { title: wrap(text, length, FONT.label), titleFontSize: FONT.label };
}

/** What the numbers and the title of an upright axis take from a figure's width. */
export function axisRoom(title: string, height: number): number {
  return 42 + LINE * wrap(title, height, FONT.label).length;
}

/** A numeric axis, before it has a field and a length. */
export interface Scale {
  title: string;
  isLog: boolean;
  scale: { domain: number[] } & Record<string, unknown>;
  axis: object;
}

/** The least and the greatest size that an axis tells apart from 0 and from infinity. Vega squares and multiplies them. */
const SIZES = { least: 1e-100, most: 1e100 };

/** A value as an axis sees it: to the digits that a spec keeps, so that rounding error alone spans nothing. */
export function onAxis(value: number): number {
  return Math.abs(value) < SIZES.least ? 0 : short(Math.min(SIZES.most, Math.max(-SIZES.most, value)));
}

function logScale(title: string, low: number, high: number): Scale {
  const [from, to] = [low / 1.3, high * 1.3];
  const [first, last] = [Math.floor(Math.log10(from)), Math.floor(Math.log10(to))];
  const steps = high > 1000 * low ? [1] : [1, 3];
  const stride = Math.ceil((last - first + 1) / 10);
  const ticks: number[] = [];
  for (let power = first; power <= last; power += stride) ticks.push(...steps.map((step) => short(step * 10 ** power)));
  return {
    title: `${title} (log scale)`,
    isLog: true,
    scale: { type: "log", domain: [short(from), short(to)], nice: false, clamp: true },
    axis: { values: ticks.filter((tick) => tick >= from && tick <= to), format: "~g" },
  };
}

/**
 * A numeric scale with a little room at each end, and at whose ends any further value is drawn. Under `mayBeLog`, values
 * that span a factor of 20 get a log scale.
 */
export function scaleOf(title: string, values: number[], { integer = false, mayBeLog = false } = {}): Scale {
  const known = values.filter((value) => !Number.isNaN(value)).map(onAxis);
  const [low, high] = known.length > 0 ? extent(known) : [0, 0];
  if (mayBeLog && low > 0 && high >= 20 * low) return logScale(title, low, high);
  const room = 0.06 * (high - low) || 0.05 * Math.abs(high) || 0.5;
  const size = Math.max(-low, high);
  const needsExponent = size >= 1e7 || (size > 0 && size < 1e-5);
  const format = needsExponent ? { format: "~e" } : integer && { tickMinStep: 1, format: "d" };
  return {
    title,
    isLog: false,
    scale: { domain: [low - room, high + room], nice: false, zero: false, clamp: true },
    axis: { tickCount: 4, labelFlush: false, labelSeparation: 4, ...format },
  };
}

/** The encoding of a field on such a scale, along an axis of `length` pixels. */
export function along({ title, scale, axis }: Scale, field: string, length: number): object {
  return { ...quantitative(field), scale, axis: { ...axis, ...axisTitle(title, length) } };
}

/** Labels along the bottom of a panel, for the field `field`. */
export function bottomLabels(field: string, labels: Lines[], more: object): object {
  const axis = { ...more, aria: false, labelAngle: 0, labelExpr: labelExpr(labels) };
  return { field, type: "ordinal", scale: { domain: indices(labels) }, axis };
}

/** Labels down the left of a panel, for the field `field`: their encoding, and the room that they take. */
export function sideLabels(field: string, names: string[], room: number) {
  const labels = names.map((name) => wrap(name, room, FONT.tick));
  const axis = {
    title: null,
    aria: false,
    ticks: false,
    labelPadding: 4,
    labelLimit: 0,
    labelLineHeight: 11,
    labelExpr: labelExpr(labels),
    // Vega centres a label's first line on its tick.
    labelOffset: { expr: `${JSON.stringify(labels.map((lines) => -5.5 * (lines.length - 1)))}[datum.value]` },
  };
  return {
    encoding: { field, type: "ordinal", scale: { domain: indices(names) }, axis },
    width: widest(labels.flat(), FONT.tick) + 8,
    /** The least height of a row. */
    step: 11 * mostLines(labels) + 4,
  };
}

/** A legend above a figure, in as many columns as fit its width. It lists the `shown` positions. */
export function legendAbove(names: string[], width: number, shown = indices(names)): object {
  const labels = names.map((name) => wrap(name, width / 2 - 70, FONT.label));
  const entry = widest(labels.flat(), FONT.label) + 36;
  return {
    title: null,
    aria: false,
    values: shown,
    orient: "top",
    offset: 8,
    columns: inPieces(shown, Math.floor((width - 70) / entry))[0].length,
    labelExpr: labelExpr(labels),
    labelFontSize: FONT.label,
    labelLimit: 0,
    symbolOpacity: 1,
    symbolStrokeWidth: 2.5,
  };
}

/** The legend of the methods that some cells have, unless the study has only one. */
export function methodLegend({ names, placeOf }: Methods, width: number, cells: Levelled[]): object | null {
  const shown = [...new Set(cells.map(placeOf))].sort((a, b) => a - b);
  return names.length > 1 ? legendAbove(names, width, shown) : null;
}

/** Gives each position in `field` the colour at its place in the palette. Colours repeat after the palette's last. */
export function colourBy(field: string, places: number[], legend: object | null = null): object {
  const range = places.map((place) => palette[place % palette.length]);
  return { field, type: "nominal", scale: { domain: indices(places), range }, legend };
}

/** The facet channel that heads each panel, row or column with its label. */
export function headed(field: string, labels: Lines[], header: object = {}): object {
  const labelled = { labelExpr: labelExpr(labels), labelFontSize: FONT.label, labelLimit: 0, labelPadding: 3 };
  return { field, type: "ordinal", title: null, header: { ...labelled, ...header } };
}

/** A row's log time and first covariate. Without covariates, the rows are spread out by their number. */
export function rowPoint({ y, x, covariates }: Dataset, row: number): { time: number; covariate: number } {
  return {
    time: rounded(y[row], 4),
    covariate: covariates.length > 0 ? rounded(x[row * covariates.length], 4) : row + 1,
  };
}

/** One of a figure's small plots. */
export interface Panel {
  title: string;
  values: object[];
}

/** How panels share a width. */
export interface Arrangement {
  columns: number;
  /** Of one panel. */
  width: number;
}

/** The fewest rows that give each of `count` panels its `least` width. A full grid of `period` columns is preferred. */
export function arrange(count: number, room: number, least: number, period = 1): Arrangement {
  const most = Math.max(1, Math.floor((room + GAP) / (least + GAP)));
  const columns =
    period > 1 && period <= most && count % period === 0 && count > most
      ? period * Math.floor(most / period)
      : Math.ceil(count / Math.ceil(count / most));
  return { columns, width: Math.max(40, Math.floor((room + GAP) / columns) - GAP) };
}

/** Panels in rows, with shared axes. They take as many specs as keep each within a page. `below` is the room under each. */
export function inRows(
  panels: Panel[],
  { columns, width }: Arrangement,
  height: number,
  plot: object,
  below = 0,
): object[] {
  const titleOf = ({ title }: Panel): Lines => title.split("\n").flatMap((line) => wrap(line, width, FONT.label));
  const rowHeight = height + below + GAP + LINE * mostLines(panels.map(titleOf)) + 4;
  return inPieces(inChunks(panels, columns), Math.floor(TALLEST / rowHeight)).map((piece) => {
    const members = piece.flat();
    // Vega-Lite leaves out a panel that has no datum.
    const values = members.flatMap((member, panel) => [{ panel }, ...member.values.map((row) => ({ panel, ...row }))]);
    const titled = members.some(({ title }) => title);
    return {
      data: { values },
      facet: headed("panel", members.map(titleOf), { labels: titled }),
      columns,
      // With scales of their own, panels under titles of different heights would otherwise slip off their axis.
      align: "all",
      spacing: GAP,
      spec: { width, height, ...plot },
    };
  });
}
