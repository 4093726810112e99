// The figures of the rows themselves: scatter plots and histograms.

import { exp } from "../../numeric/elementary.js";
import { evenlySpaced, extent, rounded } from "../../numeric/summaries.js";
import type { Analysis } from "../../stratify/analysis.js";
import { covariateColumn, type Dataset } from "../../survival/dataset.js";
import { observationAt } from "../../survival/observation.js";
import { counted } from "../../text.js";
import { colourOfGroup, LEGEND, layer, type Plot, quantitative, SINGLE_ROWS, tips } from "../page/chart.js";
import type { Blocks } from "../page/document.js";
import { significant } from "./cells.js";
import {
  across,
  cutToFit,
  grid,
  onlyFirst,
  type PlotOptions,
  plot,
  type Size,
  strataColours,
  usesLogTime,
  WIDTH,
} from "./plots.js";
import type { Subject } from "./subject.js";

/** The most plots, and the most points in one of them and in all. */
const MOST = { plots: 6, inOne: 1200, inAll: 2400 };
const SHAPES = { event: "circle", censored: "triangle-up", "in no stratum": "M-1,-1L1,1M-1,1L1,-1" };
const HOLLOW = { symbolStrokeColor: "black", symbolFillColor: "white", symbolStrokeWidth: 1 };
const SHAPE_LEGEND = { ...LEGEND, ...HOLLOW, orient: "bottom" } as const;

/** The rows that the scatter plots show: all, or an even sample from each stratum. */
function drawnRows({ labels, covariates }: Analysis): number[] {
  const most = Math.min(MOST.inOne, MOST.inAll / Math.min(MOST.plots, covariates.length));
  const byStratum = [...labels.keys()].sort((a, b) => labels[a] - labels[b]);
  return evenlySpaced(byStratum, most).sort((a, b) => a - b);
}

/** Whether covariate l is 0 or 1 in every row. */
export function isDummy(data: Dataset, l: number): boolean {
  return covariateColumn(data, l).every((value) => value === 0 || value === 1);
}

/**
 * The ends, in time, of each row's interval, by row. It is empty unless a quarter of them are wider than a point of the
 * plot, which those of finely rounded times are not. A left-censored row starts at 0.
 */
function wideIntervals(data: Dataset): Map<number, [from: number, to: number]> {
  const [first, last] = extent(data.y);
  const intervals = [...data.y.keys()].flatMap((row) => {
    const seen = observationAt(data, row);
    return seen.kind === "interval" ? [{ row, ...seen }] : [];
  });
  const wide = intervals.filter(({ lower, upper }) => upper - lower > (last - first) / 50);
  // Even fine rounding makes the few earliest intervals wide on a log axis.
  if (wide.length < intervals.length / 4) return new Map();
  return new Map(intervals.map(({ row, lower, upper }) => [row, [rounded(exp(lower), 6), rounded(exp(upper), 6)]]));
}

/** A caption's remark on the rows whose interval is wide enough to matter. */
export const intervalRemark = (data: Dataset) =>
  wideIntervals(data).size > 0 && "An event that is known only to lie in an interval is counted at its middle.";

/** Covariate l against time on a log axis. Censored rows are triangles, and rows in no stratum black crosses. */
export function scatterPlot(analysis: Analysis, data: Dataset, l: number, options: PlotOptions): Plot {
  const { width, timeName = "time", legend = true } = options;
  const { entryOf, color } = strataColours(analysis, { singles: false, legend });
  const dummy = isDummy(data, l);
  const jitter = (row: number): number => (dummy ? (((row * 61) % 101) - 50) / 200 : 0);
  const intervals = wideIntervals(data);
  const earliest = exp(extent(data.y)[0]);
  const points = drawnRows(analysis).map((row) => {
    const group = entryOf(analysis.labels[row]).name;
    const time = rounded(exp(data.y[row]), 6);
    const status = data.event[row] ? "event" : "censored";
    const kind = group === SINGLE_ROWS.name ? "in no stratum" : status;
    const ends = intervals.get(row);
    const when = ends ? `between ${significant(ends[0])} and ${significant(ends[1])}` : `at ${significant(time)}`;
    // A log axis has no zero, so a left-censored row's line starts just before the earliest point.
    const span = ends && { from: ends[0] || rounded(earliest / 1.5, 6), to: ends[1] };
    const tip = `${group}; ${status} ${when}; probability ${analysis.probabilities[row].toFixed(2)}`;
    return { time, value: data.x[row * data.covariates.length + l] + jitter(row), group, kind, tip, ...span };
  });
  const spans = points.filter(({ from }) => from !== undefined);
  const placed = points.filter(({ kind }) => kind !== "in no stratum");
  const single = points.filter(({ kind }) => kind === "in no stratum");

  const kinds = analysis.singletons > 0 ? 3 : 2;
  const shapes = { domain: Object.keys(SHAPES).slice(0, kinds), range: Object.values(SHAPES).slice(0, kinds) };
  const x = (field: string) => across(field, timeName, true, width, { padding: 8 });
  const axis = { title: cutToFit(data.covariates[l]), ...(dummy && { values: [0, 1], format: "d" }) };
  const y = { ...quantitative("value"), scale: { zero: false, nice: false, padding: 8 }, axis };
  const shape = { field: "kind", scale: shapes, legend: legend ? SHAPE_LEGEND : null };
  const point = { x: x("time"), y, shape, ...tips };
  return plot(options, [
    layer(spans, { type: "rule", opacity: 0.4, aria: false }, { x: x("from"), x2: { field: "to" }, y, color }),
    layer(placed, { type: "point", filled: true, size: 32, opacity: 0.75 }, { ...point, color }),
    layer(single, { type: "point", color: "black", size: 36, strokeWidth: 1.2, opacity: 1 }, point),
  ]);
}

/** The scatter plots of the first covariates, if there are any. */
export function scatterFigure({ analysis, data, timeName, figure }: Subject): Blocks {
  const shown = [...data.covariates.keys()].slice(0, MOST.plots);
  if (shown.length === 0) return [];
  const size = shown.length > 1 ? { width: WIDTH[2], height: 220 } : { width: WIDTH[1], height: 280 };
  const plots = shown.map((l) => scatterPlot(analysis, data, l, { ...size, timeName }));
  const rows = drawnRows(analysis).length;
  return figure(
    "scatter",
    grid(plots, 2),
    "Covariates, in their own units, against time.",
    wideIntervals(data).size > 0 && "A line spans the interval that holds an event, with the point at its middle.",
    shown.some((l) => isDummy(data, l)) && "Values of 0 and 1 are jittered.",
    rows < analysis.n && `An even sample of ${counted(rows, "row")} is drawn.`,
    onlyFirst(MOST.plots, data.covariates.length),
  );
}

const BINS = 30;

/** Stacked bars of the times of the rows that `groupOf` gives a group. The bins are those of the whole data. */
export function histogram(
  { analysis, data, timeName }: Subject,
  groupOf: (row: number) => string | undefined,
  color: ReturnType<typeof colourOfGroup>,
  size: Size = { width: WIDTH[1], height: 240 },
): Plot {
  const isLog = usesLogTime(analysis);
  const places = isLog ? data.y : data.y.map(exp);
  const [least, greatest] = extent(places);
  const from = isLog ? least : (analysis.kaplanMeier.from ?? 0);
  const step = (greatest - from) / BINS;
  const edge = (bin: number): number => rounded(isLog ? exp(from + bin * step) : from + bin * step, 6);
  const counts = new Map(color.scale.domain.map((group) => [group, new Array<number>(BINS).fill(0)]));
  for (const [row, place] of places.entries()) {
    const tally = counts.get(groupOf(row) ?? "");
    if (tally) tally[Math.max(0, Math.min(BINS - 1, Math.floor((place - from) / step)))]++;
  }

  // Each group's bars stand on those of the groups before it.
  const tops = new Array<number>(BINS).fill(0);
  const bars = [...counts].flatMap(([group, tally]) =>
    tally.flatMap((count, bin) => {
      tops[bin] += count;
      const [start, end] = [edge(bin), edge(bin + 1)];
      const tip = `${group}; ${significant(start)} to ${significant(end)}; ${counted(count, "row")}`;
      return count > 0 ? [{ group, start, end, bottom: tops[bin] - count, top: tops[bin], tip }] : [];
    }),
  );
  const x = across("start", timeName, isLog, size.width, { domain: [edge(0), edge(BINS)] });
  const axis = { tickCount: Math.min(4, Math.max(...tops)), format: ",d" };
  const y = { ...quantitative("bottom"), title: "rows", axis };
  const encoding = { x, x2: { field: "end" }, y, y2: { field: "top" }, color, ...tips };
  return plot(size, [layer(bars, { type: "rect", stroke: "white", strokeWidth: 0.4 }, encoding)]);
}

const STATUS = [
  { name: "event", colour: "#555555" },
  { name: "censored", colour: "#c4c4c4" },
];

export function dataSection(subject: Subject): Blocks {
  const { data, figure } = subject;
  const times = histogram(subject, (row) => STATUS[1 - data.event[row]].name, colourOfGroup(STATUS));
  return figure("data", times, "The times of all the rows.", intervalRemark(data));
}
