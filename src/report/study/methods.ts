// The methods that a figure's lines, or a table's columns, stand for.

import type { Levelled } from "../../study/grid/levels.js";
import { combinations } from "./layout.js";
import { TEST_AXIS, type Wording } from "./names.js";

export interface Methods {
  names: string[];
  /** The position of each in the palette. It is the same whichever cells a figure shows. */
  colours: number[];
  /** The position of a cell's method among the names. */
  placeOf(cell: Levelled): number;
  /** The positions of the methods that some cells have. */
  placesOf(cells: Levelled[]): number[];
}

/** A method for each combination of levels on some axes, among these cells. With no axis there is one, with no name. */
export function methodsOf({ study, names }: Wording, axes: string[], cells = study.cells): Methods {
  const { firsts, placeOf } = combinations(cells, axes);
  const placesOf = (some: Levelled[]): number[] => [...new Set(some.map(placeOf))].sort((a, b) => a - b);
  // The tests of one method share its colour, unless it is the only method.
  const colouring = axes.length > 1 ? axes.filter((axis) => axis !== TEST_AXIS) : axes;
  const colours = firsts.map(combinations(study.cells, colouring).placeOf);
  return { names: firsts.map((cell) => names.heading(cell, axes)), colours, placeOf, placesOf };
}
