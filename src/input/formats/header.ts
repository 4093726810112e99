// Finds the header. It may have several rows: a heading with "Months" and "Event" under it, or names with their units.

import { tally } from "../../collections.js";
import { isDate } from "../cells/dates.js";
import { isMissing } from "../cells/missing.js";
import { isNumber } from "../cells/numerals.js";
import { isUnknownWord, statusKey } from "../cells/status-words.js";
import { bareName } from "../names.js";
import type { Row } from "../reading.js";

/** How many rows from the top are searched for the header. */
export const HEADER_SEARCH = 100;

const MOST_SUBHEADINGS = 4;

/** So many rows show what a column holds. */
const SAMPLE = 200;

const isValue = (cell: string) => isNumber(cell) || isDate(cell);

/** The commonest number of cells in a row. A tie goes to the wider. */
export function usualWidth(rows: readonly Row[]): number {
  const widths = [...tally(rows.map(({ cells }) => cells.length))];
  return widths.sort(([a, timesA], [b, timesB]) => timesB - timesA || b - a)[0]?.[0] ?? 0;
}

/** The row that holds the most of the wanted names, and how many. Among equals, the first that spans the table. */
export function findHeader(rows: readonly Row[], wanted: readonly string[]): { index: number; matches: number } {
  const top = rows.slice(0, HEADER_SEARCH);
  const width = usualWidth(top);
  const names = new Set(wanted.map(bareName));
  const candidates = top.map(({ cells }, index) => {
    const filled = cells.filter(Boolean);
    const matches = new Set(filled.map(bareName).filter((name) => names.has(name))).size;
    const spans = filled.length > Math.max(1, width / 2) && Math.abs(cells.length - width) <= 1;
    const topsNumbers = matches === 0 && rows[index + 1]?.cells.some(isNumber) === true;
    return { index, matches, rank: 4 * matches + 2 * Number(spans) + Number(topsNumbers) };
  });
  return candidates.sort((a, b) => b.rank - a.rank)[0] ?? { index: 0, matches: 0 };
}

/** How many of the rows under the header belong to it. */
export function subheadingCount(rows: readonly Row[]): number {
  // The data start with the first row that has a number or a date.
  const count = rows.slice(0, MOST_SUBHEADINGS + 1).findIndex(({ cells }) => cells.some(isValue));
  const body = rows.slice(count, count + SAMPLE);
  return rows.slice(0, Math.max(count, 0)).findLastIndex((row) => isSubheading(row, body)) + 1;
}

/** Whether a row has words over columns of numbers, and nothing that the data have too. */
function isSubheading({ cells }: Row, body: readonly Row[]): boolean {
  let overValues = 0;
  for (const [j, cell] of cells.entries()) {
    if (isMissing(cell)) continue;
    const below = body.map((row) => row.cells[j] ?? "").filter((other) => !isMissing(other));
    if (below.includes(cell) || isUnknownWord(statusKey(cell))) return false;
    if (2 * below.filter(isValue).length > below.length) overValues++;
  }
  // One word among numbers may be a slip in a subject's row, whose identifier has a digit.
  return overValues > 1 || (overValues === 1 && !cells.some((cell) => /\d/.test(cell)));
}

/** Whether one of the wanted names is this heading, or starts with it. */
export function beginsName(heading: string, wanted: readonly string[]): boolean {
  return heading !== "" && wanted.some((name) => `${name} `.toLowerCase().startsWith(`${heading.toLowerCase()} `));
}

/** Whether the row just above the header is a part of it: it tells apart names that repeat, or has one that is wanted. */
export function isHeading(above: Row, header: Row, wanted: readonly string[]): boolean {
  // A title stands alone in the first column.
  if (above.line + 1 < header.line || !above.cells.slice(1).some(Boolean)) return false;
  const names = header.cells.filter(Boolean).map(bareName);
  const absent = wanted.filter((name) => !names.includes(bareName(name)));
  return new Set(names).size < names.length || above.cells.some((cell) => beginsName(cell, absent));
}

/**
 * Each column's name, and the other names that it goes by. It keeps its name in the `main` row if that is its alone,
 * and is otherwise named by all the rows: "Overall survival Event".
 */
export function namesOf(rows: readonly Row[], main: Row): { header: string[]; aliases: string[][] } {
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  const counts = tally(main.cells);
  const names = { header: [] as string[], aliases: [] as string[][] };
  let before: string[] = [];
  for (let j = 0; j < width; j++) {
    const own = rows.map(({ cells }) => cells[j] ?? "");
    // A heading stands over its first column only, and holds for the next ones that have a subheading.
    const first = own.findIndex(Boolean);
    const parts = own.map((cell, level) => (level < first ? (before[level] ?? "") : cell));
    const whole = [...new Set(parts.filter(Boolean))].join(" ");
    const name = main.cells[j] ?? "";
    names.header.push(name && counts.get(name) === 1 ? name : whole);
    names.aliases.push([whole, ...own, `column${j + 1}`].filter(Boolean));
    before = parts;
  }
  return names;
}
