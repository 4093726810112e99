// Which of a study's axes goes where in its figures and tables.

import { cached, groupBy } from "../../collections.js";
import type { Level } from "../../settings/setting.js";
import { dataSettingNames } from "../../settings/table.js";
import { keyOn, type Levelled, levelOn, levelsOn } from "../../study/grid/levels.js";
import type { Definition } from "../../study/study.js";

type Grid = Pick<Definition, "axes" | "layout" | "parameters"> & { cells: Levelled[] };

/** So many combinations of fit settings are each a method. A ragged grid, which has no rows to fold into, may have more. */
const MOST_METHODS = { crossed: 6, ragged: 10, onOneAxis: 12 };

/** Whether an axis changes the data sets, and not how they are fitted. */
export function isDataAxis({ parameters }: Pick<Grid, "parameters">, axis: string): boolean {
  return [...dataSettingNames, ...(parameters?.data ?? [])].includes(axis);
}

export const dataAxesOf = (study: Definition): string[] => study.axes.filter((axis) => isDataAxis(study, axis));
export const fitAxesOf = (study: Definition): string[] => study.axes.filter((axis) => !isDataAxis(study, axis));

/** The level that a cell's intervals are meant to have. */
export function nominalOf({ layout }: Pick<Grid, "layout">, cell: Levelled): number {
  return Number(levelOn(cell, "level") ?? layout.nominal ?? 0.95);
}

/**
 * The first cell of each combination of levels on some axes, and for any cell the place of its combination. They come
 * in the study's order, but one numeric axis rises.
 */
export function combinations<T extends Levelled>(cells: readonly T[], axes: readonly string[]) {
  const firsts = [...groupBy(cells, (cell) => keyOn(cell, axes)).values()].map(([first]) => first);
  if (axes.length === 1 && firsts.every((cell) => typeof levelOn(cell, axes[0]) === "number"))
    firsts.sort((a, b) => Number(levelOn(a, axes[0])) - Number(levelOn(b, axes[0])));

  const places = new Map(firsts.map((cell, place) => [keyOn(cell, axes), place]));
  return { firsts, placeOf: (cell: Levelled): number => places.get(keyOn(cell, axes)) as number };
}

/** The axes that tell methods apart, and those that tell apart the conditions under which they are compared. */
export interface Contrast {
  methods: string[];
  /** Fit settings come first. */
  conditions: string[];
}

/** Divides the axes, less one that is drawn along x, into those of the methods and those of the conditions. */
export function contrastOf(study: Grid, x?: string): Contrast {
  const axes = study.axes.filter((axis) => axis !== x);
  const fit = axes.filter((axis) => !isDataAxis(study, axis));
  const count = combinations(study.cells, fit).firsts.length;
  const crossed = count === fit.reduce((product, axis) => product * levelsOn(study.cells, axis).length, 1);

  let methods = fit;
  if (study.layout.methods) methods = [study.layout.methods];
  else if (count > MOST_METHODS[crossed ? "crossed" : "ragged"]) {
    // An axis with very many levels is better off down the rows.
    methods = fit.filter((axis) => levelsOn(study.cells, axis).length <= MOST_METHODS.onOneAxis).slice(0, 1);
  }

  const conditions = [...fit, ...axes.filter((axis) => !fit.includes(axis))];
  return { methods, conditions: conditions.filter((axis) => !methods.includes(axis)) };
}

/** Which axes go where in a boxplot. Those that are left over get a figure for each combination. */
export type AxisRoles = Record<"colour" | "rows" | "columns" | "panels" | "figures", string[]>;

/**
 * The study's own choices, then the paper's layout, then the other axes in order. A setting that only some methods have,
 * such as a competitor's penalty, shares the role of the methods. With one of its own it would leave most of the grid empty.
 */
export function axisRolesOf(study: Grid): AxisRoles {
  let { colour, rows, columns, panels } = study.layout;
  const isFree = (axis: string): boolean => ![colour, rows, columns, panels].flat().includes(axis);
  const [leading, ...others] = contrastOf(study).methods;
  const nested = others.filter((axis) => isFree(axis) && study.cells.some((cell) => levelOn(cell, axis) === null));
  const free = (): string[] => study.axes.filter((axis) => isFree(axis) && !nested.includes(axis));
  const named = (name: string): string | undefined => free().find((axis) => axis === name);
  // Boxes that stand side by side are the easiest to compare, so a fit setting takes the colour if n does not.
  colour ??= named("n") ?? free().find((axis) => !isDataAxis(study, axis)) ?? free()[0];
  rows ??= named("generator");
  columns ??= named("model");
  if (columns) panels ??= named("censoring");
  columns ??= free()[0];
  rows ??= free()[0];
  panels ??= free()[0];

  const sharing = (role?: string | string[]): string[] =>
    [role ?? []].flat().flatMap((axis) => (axis === leading ? [axis, ...nested] : [axis]));
  return {
    colour: sharing(colour),
    rows: sharing(rows),
    columns: sharing(columns),
    panels: sharing(panels),
    figures: sharing(free()),
  };
}

/** The axis to draw means against: the study's choice, or a numeric one of `fewest` levels or more, if there is one. */
export function numericAxisOf(study: Grid, fewest: number): string | undefined {
  const { x, methods } = study.layout;
  if (x) return x;
  const levels = (axis: string): Level[] => levelsOn(study.cells, axis);
  const numeric = study.axes.filter(
    (axis) =>
      axis !== methods && levels(axis).length >= fewest && levels(axis).every((level) => typeof level === "number"),
  );
  // A generator's own parameter is what a study is most likely about, then any other property of the data.
  const rank = (axis: string): number => (study.parameters?.data.includes(axis) ? 2 : Number(isDataAxis(study, axis)));
  return numeric.sort((a, b) => rank(b) - rank(a) || levels(b).length - levels(a).length)[0];
}

/** The cells that share their levels on some axes, and those levels. */
export interface CellGroup<T> extends Levelled {
  cells: T[];
}

function splitOnce<T extends Levelled>(part: CellGroup<T>, axis: string, inside: readonly string[]): CellGroup<T>[] {
  const levels = levelsOn(part.cells, axis);
  if (levels.length === 0) return [part];
  const placed = part.cells.filter((cell) => levelOn(cell, axis) !== null);
  const taken = new Set(placed.length < part.cells.length ? placed.map((cell) => keyOn(cell, inside)) : []);

  const groups = new Map<Level | null, T[]>(levels.map((level) => [level, []]));
  for (const cell of part.cells) {
    const level = levelOn(cell, axis);
    const besideAll = level === null && !taken.has(keyOn(cell, inside));
    for (const home of besideAll ? levels : [level]) cached(groups, home, () => []).push(cell);
  }
  return [...groups].map(([level, cells]) => ({ settings: { ...part.settings, [axis]: level }, cells }));
}

/**
 * The cells, split by their levels on some axes. The axes `inside` tell a part's cells apart. A cell to which an axis
 * does not apply, as the kernel to a competitor, stands beside the others in every part. If it would there take the
 * place of another, it gets a part of its own.
 */
export function split<T extends Levelled>(
  cells: T[],
  axes: readonly string[],
  inside: readonly string[],
): CellGroup<T>[] {
  let parts: CellGroup<T>[] = [{ settings: {}, cells }];
  for (const axis of axes) parts = parts.flatMap((part) => splitOnce(part, axis, inside));
  return parts;
}

/** Gives each cell its own among some rows of results. */
export function rowsByCell<Row extends { cell: number }>(rows: readonly Row[]): (cell: { id: number }) => Row[] {
  const groups = groupBy(rows, ({ cell }) => cell);
  return ({ id }) => groups.get(id) ?? [];
}
