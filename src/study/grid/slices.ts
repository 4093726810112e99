import { InputError, nearest, suggest } from "../../errors.js";
import type { Level } from "../../settings/setting.js";
import { settingNames } from "../../settings/table.js";
import { type Levelled, levelsOn } from "./levels.js";

/** A slice of the grid: the allowed levels of some settings or parameters. Null allows cells in which one is unset. */
export type Slice = Record<string, (Level | null)[]>;

/** A slice that the grid does not have. `setting` is the one that was probably meant. */
export class SliceError extends InputError {
  constructor(
    message: string,
    readonly setting?: string,
  ) {
    super(message);
  }
}

/** The cells in a slice. */
export function inSlice<T extends Levelled>(cells: readonly T[], slice: Slice): T[] {
  const conditions = Object.entries(slice);
  return cells.filter(({ settings }) => conditions.every(([name, levels]) => levels.includes(settings[name] ?? null)));
}

/** A slice in words. */
export function sliceLabel(slice: Slice): string {
  const conditions = Object.entries(slice).map(([name, levels]) => `${name}=${levels.join("|")}`);
  return conditions.join() || "all cells";
}

/** The setting that `word` names, or the parameter of these cells. */
export function findSetting(word: string, cells: readonly Levelled[]): string {
  const names = [...new Set([...settingNames, ...Object.keys(cells[0]?.settings ?? {})])];
  if (names.includes(word)) return word;
  throw new SliceError(`there is no setting "${word}". ${suggest(word, names)}`, nearest(word, names));
}

/** The level that `given` spells: "0.20" is 0.2. */
export function findLevel(cells: readonly Levelled[], name: string, given: Level): Level {
  const levels = levelsOn(cells, name);
  const text = String(given);
  const level = levels.find((candidate) => String(candidate) === text || (text !== "" && candidate === Number(text)));
  if (level !== undefined) return level;

  // Among numbers the nearest is the one nearest in value, not in spelling.
  const gap = (candidate: Level): number => Math.abs(Number(candidate) - Number(text));
  const numeric = levels.length > 0 && Number.isFinite(gap(levels[0]));
  const meant = numeric ? String(levels.reduce((a, b) => (gap(b) < gap(a) ? b : a))) : text;
  throw new SliceError(`no cell has ${name}=${text}. ${suggest(meant, levels.map(String))}`, name);
}

/** A slice whose names and levels are checked against the grid, and that holds a cell. */
export function resolveSlice(cells: readonly Levelled[], given: [string, Level | null][]): Slice {
  const slice: Slice = {};
  for (const [word, level] of given) {
    const name = findSetting(word, cells);
    slice[name] = [...(slice[name] ?? []), level === null ? null : findLevel(cells, name, level)];
  }
  if (inSlice(cells, slice).length === 0)
    throw new SliceError(`no cell has all of ${sliceLabel(slice)}.`, Object.keys(slice)[0]);
  return slice;
}

/** Reads "generator=D2,n=150". A setting that is named twice allows both levels, and "discount=" means unset. */
export function parseSlice(cells: readonly Levelled[], text: string): Slice {
  const pairs = text.split(",").map((part): [string, Level | null] => {
    const [, name, level] = /^([^=]+)=(.*)$/.exec(part) ?? [];
    if (!name)
      throw new SliceError(
        `"${part}" is not of the form setting=level, as in generator=D2,n=150. For two levels, write model=M1,model=M2.`,
      );
    return [name.trim(), level.trim() || null];
  });
  return resolveSlice(cells, pairs);
}
