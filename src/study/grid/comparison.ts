import { groupBy } from "../../collections.js";
import { InputError } from "../../errors.js";
import type { Level } from "../../settings/setting.js";
import { dataSettingNames } from "../../settings/table.js";
import { metricOf } from "../metrics/metrics.js";
import type { Cell, Comparison, Definition } from "../study.js";
import { differingAxes, keyOn, levelsOn } from "./levels.js";
import { findLevel, findSetting, inSlice } from "./slices.js";

type Placed = Pick<Cell, "settings" | "dataKey">;

/**
 * The pairs of cells that a comparison subtracts. A pair shares its data sets, and every fit setting or parameter that
 * varies at both levels; one that is fixed at either level goes with that level.
 */
export function pairsOf<T extends Placed>(cells: readonly T[], { axis, levels, where }: Comparison): [T, T][] {
  const [first, second] = levels.map((level) => inSlice(cells, { ...where, [axis]: [level] }));
  const varied = differingAxes(second, differingAxes(first, Object.keys(cells[0].settings)));
  const keyOf = (cell: T): string => cell.dataKey + keyOn(cell, [...dataSettingNames, ...varied]);
  const partners = groupBy(second, keyOf);
  return first.flatMap((cell) => (partners.get(keyOf(cell)) ?? []).map((partner): [T, T] => [cell, partner]));
}

/** Whether no data set is seen at two levels of an axis, as with a generator's parameter. */
function decidesData(cells: readonly Placed[], axis: string): boolean {
  const placed = cells.filter(({ settings }) => settings[axis] !== null);
  const levelOf = new Map(placed.map(({ dataKey, settings }) => [dataKey, settings[axis]]));
  return placed.every(({ dataKey, settings }) => levelOf.get(dataKey) === settings[axis]);
}

type Known = Pick<Definition, "metrics" | "significance"> & { cells: Placed[] };
type Asked = Pick<Comparison, "axis" | "where" | "metrics"> & { levels: Level[] };

function comparisonOfTests(study: Known, asked: Asked): Comparison {
  const [first, second] = asked.levels;
  if (asked.levels.length !== 2 || first === second) throw new InputError("a comparison takes two different tests.");
  const other = asked.metrics.find((metric) => {
    const { derived } = metricOf(study, metric);
    return derived?.measure !== "rejection" || derived.name !== undefined;
  });
  if (other) throw new InputError(`two tests are compared by rejection, or by rejection@LEVEL, and not by "${other}".`);
  return { ...asked, levels: [first, second], ofTests: true };
}

/** A comparison, checked against the grid. Unless a parameter is called so, the axis `test` pairs two tests of each fit. */
export function comparisonOf(study: Known, asked: Asked): Comparison {
  const { cells } = study;
  if (asked.axis === "test" && !Object.hasOwn(cells[0].settings, "test")) return comparisonOfTests(study, asked);
  const axis = findSetting(asked.axis, cells);
  const levels = levelsOn(cells, axis);
  if (dataSettingNames.some((name) => name === axis) || (levels.length > 1 && decidesData(cells, axis))) {
    throw new InputError(
      `"${axis}" is a data setting. Only the levels of a fit setting share their data sets, and can be paired.`,
    );
  }
  if (asked.levels.length !== 2)
    throw new InputError(`a comparison takes two levels of "${axis}", from: ${levels.join(", ")}.`);
  const [first, second] = asked.levels.map((level) => findLevel(cells, axis, level));
  if (first === second) throw new InputError(`a comparison takes two different levels of "${axis}".`);
  const comparison: Comparison = { ...asked, levels: [first, second] };
  if (pairsOf(cells, comparison).length === 0)
    throw new InputError(`no cell with ${axis}=${first} has a partner with ${axis}=${second}.`);
  return comparison;
}
