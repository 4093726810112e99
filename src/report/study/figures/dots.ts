// Means as dots with their Monte Carlo intervals: a labelled row for each, and a panel for each quantity.

import { differingAxes } from "../../../study/grid/levels.js";
import { tips } from "../../page/chart.js";
import { present } from "../../page/document.js";
import { inPieces } from "../../page/wrap.js";
import { contrastOf, split } from "../layout.js";
import { methodsOf } from "../names.js";
import { type Figure, type Page, titleOf } from "../page.js";
import { along, arrange, colourBy, GAP, INK, indices, sideLabels, TALLEST } from "./panels.js";
import { dotsNote, guideLayers, type Point, pointOf, type Quantity, type Shown, scaleFor } from "./quantity.js";

export const MOST_DOTS = 120;

export interface DotRow {
  label: string;
  /** Its place in the palette. Without one it is black. */
  colour?: number;
}

/** A quantity, with a point for each row that has one. */
export interface DotPanel extends Shown {
  points: (Point | undefined)[];
}

/** A point beyond the scale is an arrowhead at its edge. */
function shapeOf({ mean }: Point, [low, high]: number[]): string {
  if (mean < low) return "triangle-left";
  return mean > high ? "triangle-right" : "circle";
}

/** The panels side by side, in as many specs as keep each within a page. */
export function dotSpecs(page: Page, rows: DotRow[], panels: DotPanel[]): object[] {
  const labelsOf = (some: DotRow[]) => {
    const labels = some.map(({ label }) => label);
    return sideLabels("row", labels, page.width / 3);
  };
  const { step: least, width: labelWidth } = labelsOf(rows);
  const step = rows.length <= 12 ? least + 5 : least;
  const { columns, width } = arrange(panels.length, page.width - labelWidth - 2 * GAP, 110);
  const down = Math.ceil(panels.length / columns);
  const scales = panels.map((panel) => scaleFor(panel, present(panel.points)));

  return inPieces(indices(rows), Math.floor((TALLEST / down - 50) / step)).map((places) => {
    const side = labelsOf(places.map((place) => rows[place])).encoding;
    const colours = places.flatMap((place) => rows[place].colour ?? []);
    const color = colours.length > 0 ? colourBy("row", colours) : { value: INK };
    const concat = panels.map((panel, j) => {
      const values = places.flatMap((place, row) => {
        const point = panel.points[place];
        return point ? { row, ...point, shape: shapeOf(point, scales[j].scale.domain) } : [];
      });
      const x = (field: string): object => along(scales[j], field, width);
      const y = { ...side, axis: { ...side.axis, labels: j % columns === 0, grid: true } };
      const shape = { field: "shape", type: "nominal", scale: null };
      const bar = { type: "rule", strokeWidth: 1.5, aria: false };
      const dot = { type: "point", filled: true, size: 40, opacity: 1 };
      return {
        width: width - 4,
        height: step * places.length,
        data: { values },
        layer: [
          ...guideLayers(panel, "x", x),
          { mark: bar, encoding: { y, x: x("low"), x2: { field: "high" }, color } },
          { mark: dot, encoding: { y, x: x("mean"), color, shape, ...tips } },
        ],
      };
    });
    return { concat, columns, spacing: GAP };
  });
}

/** Some quantities in every cell that has one. The methods of a condition stand together, each in its colour. */
export function dotFigures(page: Page, file: string[], title: string, all: Quantity[], note = ""): Figure[] {
  const { study, names } = page;
  const quantities = all.filter(({ meanOf }) => study.cells.some((cell) => meanOf(cell)?.mean != null));
  const having = study.cells.filter((cell) => quantities.some(({ meanOf }) => meanOf(cell)?.mean != null));
  if (having.length === 0) return [];
  const { conditions, methods: axes } = contrastOf(study);
  const methods = methodsOf(page);
  const ordered = [...new Set(split(having, conditions, axes).flatMap((part) => part.cells))];
  const cells = ordered.slice(0, MOST_DOTS);

  // What all the rows have in common goes into the title.
  const differing = differingAxes(cells, [...conditions, ...axes]);
  const shared = study.axes.filter((axis) => !differing.includes(axis));
  const common = names.phrases(cells[0], shared);
  const rows = cells.map((cell) => ({
    label: names.phrases(cell, differing) || "all fits",
    colour: methods.colours[methods.placeOf(cell)],
  }));
  const panels = quantities.map((quantity) => ({
    ...quantity,
    points: cells.map((cell) => pointOf(quantity, quantity.meanOf(cell), cell.label)),
  }));
  const cut = ordered.length > cells.length ? ` The first ${MOST_DOTS} of ${ordered.length} cells are drawn.` : "";
  const caption = `${dotsNote(quantities, cells)}${note}${cut}`;
  return dotSpecs(page, rows, panels).map((spec) => ({ file, title: titleOf(title, common), spec, caption }));
}
