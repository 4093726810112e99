// Data sets as scatter plots of log time against the first covariate, coloured by stratum.

import { evenlySpaced, rounded } from "../../../numeric/summaries.js";
import type { Dataset } from "../../../survival/dataset.js";
import { quantitative } from "../../page/chart.js";
import { arrange, axisRoom, axisTitle, having, inRows, legendOf } from "./panels.js";

const MOST_POINTS = 1000;
const HEIGHT = 150;
/** The height of a level axis with its title. */
const AXIS_HEIGHT = 40;

/** A data set under a title. */
export interface Plotted {
  title: string;
  data: Dataset;
  /** The position of a row's group among the legend's. */
  groupOf(row: number): number;
}

/** An entry of the legend. */
export interface Group {
  name: string;
  colour: string;
}

function points({ data, groupOf }: Plotted): object[] {
  const { y, x, event, covariates } = data;
  const rows = evenlySpaced([...y.keys()], MOST_POINTS).filter((row) => Number.isFinite(y[row]));
  return rows.map((row) => ({
    time: rounded(y[row], 4),
    covariate: covariates.length > 0 ? rounded(x[row * covariates.length], 4) : row + 1,
    group: groupOf(row),
    shape: event[row] ? "circle" : "triangle-right",
  }));
}

/** A panel for each data set. Without covariates, the rows are spread out by their number. */
export function dataSpecs(width: number, plotted: Plotted[], groups: Group[]): object[] {
  const upright = new Set(plotted.map(({ data }) => data.covariates[0] ?? "row"));
  const title = upright.size === 1 ? [...upright][0] : "first covariate";
  const panels = plotted.map((one) => ({ title: one.title, values: points(one) }));
  const arrangement = arrange(panels.length, width - axisRoom(title, HEIGHT), 140);
  const height = panels.length > arrangement.columns ? HEIGHT : 220;

  const position = (field: string, words: string, length: number) => ({
    ...quantitative(field),
    scale: { zero: false, nice: false, padding: 6 },
    axis: { ...axisTitle(words, length), tickCount: 4, labelFlush: false },
  });
  const names = groups.map(({ name }) => name);
  const color = {
    field: "group",
    type: "nominal",
    scale: { domain: [...groups.keys()], range: groups.map(({ colour }) => colour) },
    legend: groups.length > 1 ? legendOf(names, width) : null,
  };
  const plot = {
    transform: having("time"),
    mark: { type: "point", filled: true, size: 22, opacity: 0.85, aria: false },
    encoding: {
      x: position("time", "log time", arrangement.width),
      y: position("covariate", title, height),
      shape: { field: "shape", type: "nominal", scale: null },
      color,
    },
  };
  if (panels.length % arrangement.columns === 0) return inRows(panels, arrangement, height, plot);
  // A shared axis would also be drawn under the gap in the last row, so each panel gets its own.
  const resolve = { axis: { x: "independent" } };
  return inRows(panels, arrangement, height, plot, AXIS_HEIGHT).map((spec) => ({ ...spec, resolve }));
}
