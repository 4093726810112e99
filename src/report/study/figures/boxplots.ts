// Boxplots of one metric, for cells that differ only on the axes that have a role.

import type { Box } from "../../../store/aggregates.js";
import type { StoredCell, StoredStudy } from "../../../store/stored-study.js";
import { levelsOn } from "../../../study/grid/levels.js";
import { type MetricName, metricOf } from "../../../study/metrics/metrics.js";
import { counted } from "../../../text.js";
import { tips } from "../../page/chart.js";
import { inPieces, widest, wrap } from "../../page/wrap.js";
import { type AxisRoles, combinations, contrastOf, split } from "../layout.js";
import { methodsOf } from "../names.js";
import { short, written } from "../numbers.js";
import type { Page } from "../page.js";
import {
  along,
  arrange,
  axisRoom,
  axisTitle,
  bottomLabels,
  colourBy,
  FONT,
  GAP,
  headed,
  INK,
  indices,
  inRows,
  LINE,
  marksFor,
  mostLines,
  type Scale,
  scaleOf,
  sideLabels,
  TALLEST,
} from "./panels.js";

/** The width to which the label of a row, or of an upright box, is wrapped. */
const LABEL_ROOM = 80;
/** The gap between two grids of rows and columns. */
const GRID_GAP = 18;
const LEAST_HEIGHT = 70;

/** What a figure of boxplots shows. */
interface Boxes {
  page: Page;
  cells: StoredCell[];
  roles: AxisRoles;
  /** The names of the boxes that stand side by side. */
  boxNames: string[];
  /** The places in the palette that the data's `colour` stands for. */
  colours: number[];
  scale: Scale;
  /** A cell's box and outliers, as data. */
  valuesOf(cell: StoredCell): object[];
}

/** Boxes that stand upright, or lie on their side to leave room for long names. */
interface Orientation {
  /** The least width of a plot, and what its left axis takes. */
  least: number;
  left: number;
  /** The height of a plot, given the height that it could have. */
  height(room: number): number;
  plot(width: number, height: number): object;
}

/** What the boxes of some cells are called. Those to which the axis does not apply are named by their model. */
function boxName({ names }: Page, cells: StoredCell[], axes: string[]): string {
  if (axes.length !== 1) return names.heading(cells[0], axes);
  const models = levelsOn(cells, "model");
  return names.levels(cells[0], axes)[0] ?? (models.length === 1 ? names.level("model", models[0]) : "none");
}

function boxValues({ label }: StoredCell, box: Box, place: number, digits: number): object[] {
  const { q1, median, q3, fits, outliers, outlierReplicates } = box;
  const ends = (["lower", "q1", "median", "q3", "upper"] as const).map((end) => [end, short(box[end])]);
  const show = (value: number): string => written(value, digits);
  const summary = `median ${show(median)}; quartiles ${show(q1)} to ${show(q3)}; ${counted(fits, "fit")}`;
  return [
    { box: place, ...Object.fromEntries(ends), tip: `${label.replaceAll(",", ", ")}; ${summary}` },
    ...outliers.map((value, i) => ({
      box: place,
      outlier: short(value),
      tip: `outlier ${show(value)}; --cell ${label} --replicate ${outlierReplicates[i]}`,
    })),
  ];
}

/** The marks of the boxes, whose values run along `channel`. The fill is pale, so that the median shows on any colour. */
function boxMarks({ scale, colours }: Boxes, channel: "x" | "y", length: number, step: number): object[] {
  const at = (field: string) => ({ [channel]: along(scale, field, length) });
  const span = (from: string, to: string) => ({ ...at(from), [`${channel}2`]: { field: to } });
  const color = colourBy("colour", colours);
  const size = Math.min(30, 0.68 * step);

  const whisker = { type: "rule", color: INK, aria: false };
  const box = { type: "bar", size, fillOpacity: 0.6, stroke: INK, strokeWidth: 0.7 };
  const median = { type: "tick", size, thickness: 1.8, color: INK, opacity: 1 };
  const outlier = { type: "circle", size: 12, opacity: 1 };
  return [
    marksFor("median", whisker, span("lower", "q1")),
    marksFor("median", whisker, span("q3", "upper")),
    marksFor("median", box, { ...span("q1", "q3"), color, ...tips }),
    marksFor("median", median, { ...at("median"), ...tips }),
    marksFor("outlier", outlier, { ...at("outlier"), color, ...tips }),
  ];
}

function upright(shown: Boxes): Orientation {
  const { page, roles, boxNames, scale } = shown;
  const labels = boxNames.map((name) => wrap(name, LABEL_ROOM, FONT.tick));
  const step = Math.max(16, widest(labels.flat(), FONT.tick) + 4);
  return {
    least: Math.max(70, step * boxNames.length),
    left: axisRoom(scale.title, 100),
    height: (room) => Math.max(LEAST_HEIGHT, Math.min(190, room)),
    plot(width, height) {
      const title = roles.colour.length === 1 ? axisTitle(page.names.axis(roles.colour[0]), width) : { title: null };
      const x = bottomLabels("box", labels, { ...title, labelLimit: 0 });
      return { encoding: { x }, layer: boxMarks(shown, "y", height, width / boxNames.length) };
    },
  };
}

function onTheirSide(shown: Boxes): Orientation {
  const { page, roles, boxNames } = shown;
  // With no title on this axis, a bare number would not say what it is.
  const prefix = (name: string): string =>
    /^[\d.%-]+$/.test(name) ? `${page.names.axis(roles.colour[0])} = ${name}` : name;
  const side = sideLabels("box", boxNames.map(prefix), page.width / 4);
  return {
    least: 110,
    left: side.width,
    height: (room) => Math.max(side.step, Math.min(side.step + 8, room / boxNames.length)) * boxNames.length,
    plot: (width, height) => ({
      encoding: { y: side.encoding },
      layer: boxMarks(shown, "x", width, height / boxNames.length),
    }),
  };
}

/** A grid of rows and columns for each panel. Undefined if one such grid would not fit a page. */
function inGrids({ page, cells, roles, valuesOf }: Boxes, orientation: Orientation): object[] | undefined {
  const [rows, columns] = [roles.rows, roles.columns].map((axes) => combinations(cells, axes));
  const namesOf = (firsts: StoredCell[], axes: string[]): string[] =>
    firsts.map((cell) => page.names.heading(cell, axes));
  const panels = split(cells, roles.panels, [...roles.colour, ...roles.rows, ...roles.columns]);

  // Across: as many grids as fit, each with the rows' labels and an axis on its left.
  const rowLabels = namesOf(rows.firsts, roles.rows).map((name) => wrap(name, LABEL_ROOM, FONT.label, true));
  const left = orientation.left + (roles.rows.length > 0 ? widest(rowLabels.flat(), FONT.label, true) + 10 : 0);
  const leastGrid = left + columns.firsts.length * (orientation.least + GAP) - GAP;
  const fitting = Math.floor((page.width + GRID_GAP) / (leastGrid + GRID_GAP));
  if (fitting === 0) return undefined;
  const across = inPieces(panels, fitting)[0].length;
  const gridWidth = (page.width + GRID_GAP) / across - GRID_GAP;
  const width = Math.floor((gridWidth - left + GAP) / columns.firsts.length) - GAP;

  // Down: the plots share what the headings and the bottom axes leave of a page.
  const columnLabels = namesOf(columns.firsts, roles.columns).map((name) => wrap(name, width, FONT.label, true));
  const titles = panels.map((panel) => wrap(page.names.phrases(panel, roles.panels), gridWidth - left, FONT.label + 1));
  const headings = LINE * (mostLines(columnLabels) + mostLines(titles)) + 36 + GRID_GAP;
  const down = Math.ceil(panels.length / across);
  const tallest = TALLEST + 80;
  const height = Math.floor(orientation.height((tallest / down - headings) / rows.firsts.length - GAP));
  const gridsDown = Math.floor(tallest / (headings + rows.firsts.length * (height + GAP)));
  if (gridsDown === 0) return undefined;

  const bold = { labelFontWeight: "bold" };
  const facet = {
    ...(roles.rows.length > 0 && {
      row: headed("row", rowLabels, { ...bold, labelAngle: 0, labelAlign: "left", labelPadding: 8 }),
    }),
    ...(roles.columns.length > 0 && { column: headed("column", columnLabels, bold) }),
  };
  // Vega-Lite puts facets under the wrong headers unless every one of them has a datum.
  const blanks = indices(rows.firsts).flatMap((row) => indices(columns.firsts).map((column) => ({ row, column })));
  const placed = (cell: StoredCell): object[] =>
    valuesOf(cell).map((value) => ({ row: rows.placeOf(cell), column: columns.placeOf(cell), ...value }));
  const grids = panels.map((panel, i) => ({
    ...(roles.panels.length > 0 && {
      title: { text: titles[i], anchor: "middle", fontSize: FONT.label + 1, fontWeight: "normal", offset: 4 },
    }),
    data: { values: [...blanks, ...panel.cells.flatMap(placed)] },
    facet,
    spacing: GAP,
    spec: { width, height, ...orientation.plot(width, height) },
  }));
  return inPieces(grids, across * gridsDown).map((concat) => ({ columns: across, spacing: GRID_GAP, concat }));
}

/** A plot with a title of its own for each combination of levels. */
function inPanels({ page, cells, roles, valuesOf }: Boxes, orientation: Orientation): object[] {
  const axes = [...roles.panels, ...roles.rows, ...roles.columns];
  const panels = split(cells, axes, roles.colour).map((part) => ({
    title: page.names.phrases(part, axes),
    values: part.cells.flatMap(valuesOf),
  }));
  const arrangement = arrange(panels.length, page.width - orientation.left, Math.max(110, orientation.least));
  const height = Math.floor(orientation.height(TALLEST / Math.ceil(panels.length / arrangement.columns) - 45));
  return inRows(panels, arrangement, height, orientation.plot(arrangement.width, height));
}

/** A box has its method's colour, unless there is one method only, or the study gives the colour to another axis. */
function colouringAxes(study: StoredStudy, roles: AxisRoles): string[] {
  const { methods } = contrastOf(study);
  const { colour } = study.layout;
  return methods.length > 0 && (colour === undefined || methods.includes(colour)) ? methods : roles.colour;
}

/** The boxplots, in as many specs as keep each within a page. */
export function boxplotSpecs(
  page: Page,
  metric: MetricName,
  cells: StoredCell[],
  boxes: Map<number, Box>,
  roles: AxisRoles,
): object[] {
  const { digits, integer } = metricOf(page.study, metric);
  const abreast = combinations(cells, roles.colour);
  const boxNames = abreast.firsts.map((first) => {
    const alike = cells.filter((cell) => abreast.placeOf(cell) === abreast.placeOf(first));
    return boxName(page, alike, roles.colour);
  });

  const drawn = cells.flatMap(({ id }) => boxes.get(id) ?? []);
  const reached = drawn.flatMap(({ lower, upper, outliers }) => [lower, upper, ...outliers]);
  const scale = scaleOf(page.names.metric(metric), reached, { integer, mayBeLog: integer || metric === "seconds" });
  const { colours, placeOf } = methodsOf(page, colouringAxes(page.study, roles));
  const valuesOf = (cell: StoredCell): object[] => {
    const box = boxes.get(cell.id);
    const values = box ? boxValues(cell, box, abreast.placeOf(cell), integer ? 1 : digits) : [];
    return values.map((value) => ({ colour: placeOf(cell), ...value }));
  };
  const shown = { page, cells, roles, boxNames, colours, scale, valuesOf };

  // The first layout that fits: a grid before loose panels, and upright boxes before those on their side.
  const [standing, lying] = [upright(shown), onTheirSide(shown)];
  const crossed = roles.rows.length + roles.columns.length > 0;
  const grids = crossed ? (inGrids(shown, standing) ?? inGrids(shown, lying)) : undefined;
  const across = crossed || roles.panels.length > 0 ? 3 : 1;
  return grids ?? inPanels(shown, standing.left + across * standing.least <= page.width ? standing : lying);
}
