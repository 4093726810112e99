// Where cells lie on a study's axes.

import type { Level, Levels } from "../../settings/setting.js";

/** Whatever has levels on a study's axes: a cell, or a row that stands for several. */
export interface Levelled {
  settings: Levels;
}

/** The level on an axis, whose name is any string. Null where the axis does not apply. */
export function levelOn({ settings }: Levelled, axis: string): Level | null {
  return Object.hasOwn(settings, axis) ? (settings[axis] ?? null) : null;
}

/** An axis's levels, in order of first appearance. */
export function levelsOn(cells: readonly Levelled[], axis: string): Level[] {
  return [...new Set(cells.map((cell) => levelOn(cell, axis)))].filter((level) => level !== null);
}

/** Equal for cells that have the same levels on some axes. */
export function keyOn(cell: Levelled, axes: readonly string[]): string {
  return JSON.stringify(axes.map((axis) => levelOn(cell, axis)));
}

/** Those of the axes on which some cells differ. */
export function differingAxes(cells: readonly Levelled[], axes: readonly string[]): string[] {
  return axes.filter((axis) => cells.some((cell) => levelOn(cell, axis) !== levelOn(cells[0], axis)));
}
