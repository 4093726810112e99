// Dates that are written as one number, such as 201612. Their differences are no lengths of time.
import { isDate } from "./dates.js";

const YEAR = "((?:18|19|20)\\d\\d)";
const MONTH = "(0[1-9]|1[0-2])";

/** One way to write a date as a number. */
interface Form {
  pattern: string;
  /** The date as text, from the pattern's groups. */
  spell(parts: string[]): string;
  /** The fewest characters that one of a column's numbers must have: spreadsheets count their days in five digits. */
  longest?: number;
  /** Whether plain numbers are in this form so often that only all of a column's being so shows it. */
  isLoose?: boolean;
}

/** In the order in which they are tried. A number has lost any zero at its start, and after its point at its end. */
const FORMS = {
  YYYYMM: { pattern: `${YEAR}${MONTH}`, spell: ([year, month]) => `${year}-${month}` },
  MMYYYY: { pattern: `(0?[1-9]|1[0-2])${YEAR}`, spell: ([month, year]) => `${year}-${month}`, longest: 6 },
  "YYYY.MM": {
    pattern: `${YEAR}[.,](0[1-9]|1[0-2]?)`,
    spell: ([year, month]) => `${year}-${month.padEnd(2, "0")}`,
    longest: 7,
    isLoose: true,
  },
  YYYYMMDD: { pattern: `${YEAR}(\\d\\d)(\\d\\d)`, spell: (parts) => parts.join("") },
  DDMMYYYY: { pattern: `([0-3]?\\d)([0-3]\\d)${YEAR}`, spell: (parts) => parts.join("").padStart(8, "0") },
  YYYYMMDDhhmm: {
    pattern: `${YEAR}${MONTH}([0-3]\\d)([0-2]\\d)([0-5]\\d)([0-5]\\d)?`,
    spell: ([year, month, day, hour, minute, second = "00"]) => `${year}-${month}-${day}T${hour}:${minute}:${second}`,
  },
  YYYYDDD: {
    pattern: `${YEAR}(00[1-9]|0[1-9]\\d|[12]\\d\\d|3[0-5]\\d|36[0-6])`,
    spell: ([year, day]) => new Date(Date.UTC(Number(year), 0, Number(day))).toISOString().slice(0, 10),
    isLoose: true,
  },
  // In any order, which is found as for other dates.
  YYMMDD: { pattern: "(\\d{3,6})", spell: ([digits]) => sixDigitDate(digits), longest: 6, isLoose: true },
} satisfies Record<string, Form>;

export type DateNumeral = keyof typeof FORMS;
export const DATE_NUMERALS = Object.keys(FORMS) as [DateNumeral, ...DateNumeral[]];

const formOf = (name: DateNumeral): Form => FORMS[name];

// A column of whole numbers with a gap in it comes out of pandas as 201612.0.
const PATTERNS = new Map(DATE_NUMERALS.map((name) => [name, new RegExp(`^${FORMS[name].pattern}(?:[.,]0+)?$`)]));

/** A year with its week or its quarter. So many different ones show that a column holds them. */
const YEAR_AND_PART = { pattern: new RegExp(`^${YEAR}(0[1-9]|[1-4]\\d|5[0-3]|[1-4])$`), distinct: 10 };

function sixDigitDate(digits: string): string {
  return digits.padStart(6, "0").replace(/(..)(..)(..)/, "$1/$2/$3");
}

/** A cell as the text of a date, if it is a number of this form. Otherwise the cell as it is. */
export function asDateText(cell: string, name: DateNumeral | undefined): string {
  const parts = name && PATTERNS.get(name)?.exec(cell)?.slice(1);
  return name && parts ? formOf(name).spell(parts) : cell;
}

/** The form in which these cells are dates, if there is one. A few of them may be wrong, unless the form is loose. */
export function findDateNumeral(cells: readonly string[]): DateNumeral | undefined {
  const distinct = [...new Set(cells)];
  return DATE_NUMERALS.find((name) => {
    const { longest = 0, isLoose } = formOf(name);
    const fits = (cell: string) =>
      PATTERNS.get(name)?.test(cell) && (!/DD(YYYY)?$/.test(name) || isDate(asDateText(cell, name)));
    if (distinct.length === 0 || (isLoose && !distinct.every(fits))) return false;
    const fitting = distinct.filter(fits);
    return (
      2 * fitting.length > distinct.length && fitting.some((cell) => cell.replace(/[.,]0+$/, "").length >= longest)
    );
  });
}

/** Whether every cell is a number that has a whole year in it, and the rest of a date. */
export function areDateNumerals(cells: readonly string[]): boolean {
  const name = findDateNumeral(cells);
  return name !== undefined && name !== "YYMMDD" && cells.every((cell) => PATTERNS.get(name)?.test(cell));
}

/** Whether the cells are years with their weeks, as 201652, or with their quarters, as 20164. */
export function areWeeksOrQuarters(cells: readonly string[]): boolean {
  return cells.every((cell) => YEAR_AND_PART.pattern.test(cell)) && new Set(cells).size >= YEAR_AND_PART.distinct;
}
