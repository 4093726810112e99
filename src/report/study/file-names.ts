import { type Levelled, levelsOn } from "../../study/grid/levels.js";
import { hashOf } from "../../study/identity.js";
import type { Comparison } from "../../study/study.js";

const LONGEST = 80;
/** Names that Windows keeps for devices, whatever the extension. */
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/** Any words as lower-case letters, digits and hyphens. Different words may give the same result, or an empty one. */
function slug(...words: unknown[]): string {
  const hyphenated = words
    .join(" ")
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-");
  return hyphenated.slice(0, LONGEST).replace(/^-|-$/g, "");
}

/** Makes file names out of any words, and never the same one twice. */
export function namer(): (...words: string[]) => string {
  const used = new Set<string>();
  return (...words) => {
    const base = slug(...words) || "unnamed";
    let name = base;
    for (let copy = 2; used.has(name) || DEVICE.test(name); copy++) name = `${base}-${copy}`;
    used.add(name);
    return name;
  };
}

/**
 * The folder of a comparison that was asked for on the command line. It is named in words, and ends in a hash unless
 * those words can mean no other comparison of the study.
 */
export function comparisonFolder(cells: readonly Levelled[], comparison: Comparison, ownMetrics: boolean): string {
  const { axis, levels, where, metrics } = comparison;
  const name = slug("compare", axis, levels[0], "minus", levels[1], ...Object.entries(where).flat(2));

  // A word is plain if it is whole in the name, and no other word that could stand there begins like it.
  const plain = (word: unknown, among: unknown[]): boolean =>
    /^[a-z0-9]+$/i.test(String(word)) &&
    slug(word) !== "minus" &&
    among.filter((other) => slug(other).split("-")[0] === slug(word)).length === 1;
  const settings = [...new Set(cells.flatMap((cell) => Object.keys(cell.settings)))];
  const named = [[axis, levels] as const, ...Object.entries(where)];
  const unambiguous =
    name.length < LONGEST - 1 &&
    Object.values(where).every((allowed) => allowed.length === 1) &&
    named.every(([key, own]) => plain(key, settings) && own.every((level) => plain(level, levelsOn(cells, key))));

  if (unambiguous && !ownMetrics) return name;
  // A slug has no two hyphens in a row, so this name cannot be a plain one.
  return `${name}--${hashOf([axis, levels, where, ownMetrics ? metrics : null]).slice(0, 10)}`;
}
