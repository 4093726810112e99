import { naturalOrder, tally, which } from "../collections.js";
import { InputError } from "../errors.js";
import { extent } from "../numeric/summaries.js";
import { counted } from "../text.js";
import { matchCells } from "./cells/column-values.js";
import { areDateNumerals } from "./cells/date-numerals.js";
import { isDate } from "./cells/dates.js";
import { readNumbers } from "./cells/numbers.js";
import { isNumber } from "./cells/numerals.js";
import type { CovariateCoding } from "./coding.js";
import { checkLimit, LIMITS } from "./limits.js";
import { cellsAt, quote, refuseCells, shortList, spell } from "./phrases.js";
import type { CellColumn, Reading, TableReading } from "./reading.js";

/** One column of the design matrix. */
interface DesignColumn {
  name: string;
  values: ArrayLike<number>;
}

const MANY_LEVELS = 10;
const WITH_UNIT = /^[$€£¥]?\s?[-+−]?\d[\d.,]*\s?[\p{L}%$€£¥°/]*$/u;

/** A covariate's columns of the design matrix, and how they were made. */
export interface CodedCovariate {
  coding: CovariateCoding;
  columns: DesignColumn[];
}

/** What the user has declared of a covariate. */
export interface Declared {
  isFactor: boolean;
  reference?: string;
}

/** A numeric column as it is, or a text column (or a declared factor) as dummies against its reference level. */
export function readCovariate(column: CellColumn, declared: Declared, reading: TableReading): CodedCovariate {
  const { name, cells } = column;
  if (!declared.isFactor && isMostlyNumbers(cells)) {
    const remedy = `If it holds categories, name it in ${spell(reading.options, "factors")}.`;
    const values = readNumbers(column, reading, remedy);
    if (declared.reference !== undefined) {
      throw new InputError(`Column ${quote(name)} holds numbers, so it has no reference level. ${remedy}`);
    }
    if (areDateNumerals(cells)) {
      reading.warnings.push(
        `Column ${quote(name)} seems to hold dates, as on ${cellsAt(column, [0])}, and is fitted as plain numbers, ` +
          "which leap at each new year. Turn them into years or days.",
      );
    }
    return { coding: { kind: "number", column: name, range: extent(values) }, columns: [{ name, values }] };
  }

  const labels = cellLevels(column, reading);
  const counts = tally(labels);
  const all = [...counts.keys()];
  if (!declared.isFactor) checkLooksCategorical(column, labels, all, reading);
  checkLevelCount(column, all, reading);
  all.sort((a, b) => Number(a) - Number(b) || naturalOrder(a, b));
  const reference = declared.reference === undefined ? all[0] : findReference(declared.reference, name, all, reading);
  const levels = all.filter((level) => level !== reference);

  const sized = (level: string) => `${quote(level)} (${counted(counts.get(level) ?? 0, "row")})`;
  const contrast = `${shortList(levels.map(sized))} against the reference level ${sized(reference)}`;
  reading.notes.push(`Column ${quote(name)} is dummy-coded: ${contrast}.`);
  return { coding: { kind: "factor", column: name, reference, levels }, columns: dummies(name, levels, labels) };
}

/** A column of new rows, coded as it was for the fit. Refuses a level that the fit did not see. */
export function codeAsBefore(column: CellColumn, coding: CovariateCoding, reading: TableReading): DesignColumn[] {
  if (coding.kind === "number") return [{ name: coding.column, values: readNumbers(column, reading) }];
  const known = [coding.reference, ...coding.levels];
  // Levels such as "01" and "01a" were kept as text, even if the new rows hold only numbers.
  const areNumbers = known.every((level) => level === String(Number(level)));
  const written = areNumbers ? cellLevels(column, reading) : column.cells.map(tidyLabel);
  const meanings = new Map([...new Set(written)].map((label) => [label, levelMeant(label, known)]));
  for (const [label, level] of meanings) {
    if (level !== label)
      reading.notes.push(`In column ${quote(column.name)}, took ${quote(label)} for the fit's ${quote(level)}.`);
  }
  const labels = written.map((label) => meanings.get(label) ?? label);
  const unseen = which(labels, (label) => !known.includes(label));
  const seen = `The fit's levels are ${shortList(known.map(quote), 30)}.`;
  refuseCells(column, unseen, "has a level that the fit did not see,", seen);
  return dummies(coding.column, coding.levels, labels);
}

/** The one level that a label spells in another case, spacing or dash. Otherwise the label itself. */
function levelMeant(label: string, levels: string[]): string {
  const keyOf = (text: string) => spellingOf(text).replace(/[−–—‐‑]/g, "-");
  const alike = levels.filter((level) => keyOf(level) === keyOf(label));
  return alike.length === 1 ? alike[0] : label;
}

/** What levels share that differ only in case, spacing, the width of their letters or a last stop. */
function spellingOf(level: string): string {
  return level
    .normalize("NFKC")
    .toLowerCase()
    .replace(/ |(?<=.)[.,;]+$/g, "");
}

/** Each cell's level, so that 2 and 2.0 are one. */
export function cellLevels(column: CellColumn, reading: TableReading): string[] {
  return column.cells.every(isNumber) ? Array.from(readNumbers(column, reading), String) : column.cells.map(tidyLabel);
}

function tidyLabel(cell: string): string {
  return cell.normalize("NFC").replace(/\s+/g, " ");
}

function dummies(name: string, levels: string[], labels: string[]): DesignColumn[] {
  return levels.map((level) => ({
    name: `${name}=${level}`,
    values: Uint8Array.from(labels, (label) => Number(label === level)),
  }));
}

function findReference(wanted: string, name: string, levels: string[], { options }: Reading): string {
  const matches = levels.includes(wanted) ? [wanted] : matchCells(wanted, levels);
  if (matches.length === 1) return matches[0];
  throw new InputError(
    `Column ${quote(name)} has no level ${quote(wanted)} (${spell(options, "reference")}) in the rows that are fitted. ` +
      `Its levels are ${shortList(levels.map(quote), 30)}.`,
  );
}

/** The covariates' values row by row, as a data set holds them. */
export function designMatrix(covariates: DesignColumn[], n: number): Float64Array {
  const p = covariates.length;
  checkLimit("covariates", p);
  const x = new Float64Array(n * p);
  for (const [l, { values }] of covariates.entries()) for (let i = 0; i < n; i++) x[i * p + l] = values[i];
  return x;
}

function isMostlyNumbers(cells: string[]): boolean {
  const numbers = cells.filter(isNumber);
  return 2 * numbers.length >= cells.length || 2 * new Set(numbers).size > new Set(cells).size;
}

function checkLooksCategorical(column: CellColumn, labels: string[], levels: string[], { options }: Reading): void {
  const refuse = (problem: string) => {
    const otherwise = `If these are categories, name the column in ${spell(options, "factors")}.`;
    throw new InputError(`Column ${quote(column.name)} ${problem} ${otherwise}`);
  };
  if (levels.every(isDate))
    refuse(`holds dates, as on ${cellsAt(column, [0])}. Turn them into numbers, such as years.`);
  if (levels.length > 5 && levels.every((level) => WITH_UNIT.test(level))) {
    refuse(`holds numbers with units, as on ${cellsAt(column, [0])}. Remove the units.`);
  }
  const spellings = new Map<string, string>();
  for (const level of levels) {
    const key = spellingOf(level);
    const twin = spellings.get(key);
    if (twin !== undefined) {
      const places = cellsAt(column, [labels.indexOf(twin), labels.indexOf(level)]);
      const [one, other] = [twin, level].map((text) => text.toLowerCase().replaceAll(" ", ""));
      const how = one === other ? "case or spacing" : "a last stop or the form of a letter";
      refuse(`has levels that differ only in ${how}, on ${places}. Spell them alike.`);
    }
    spellings.set(key, level);
  }
}

function checkLevelCount({ name, cells }: CellColumn, levels: string[], { options, warnings }: Reading): void {
  const remedy = `Leave it out of ${spell(options, "covariates")}`;
  if (levels.length === 1) {
    throw new InputError(`Column ${quote(name)} is constant: ${quote(levels[0])} in every row. ${remedy}.`);
  }
  const size = `Column ${quote(name)} has ${counted(levels.length, "level")} in ${counted(cells.length, "row")}`;
  if (levels.length === cells.length || levels.length > Math.max(MANY_LEVELS, cells.length / 2)) {
    throw new InputError(`${size}, so it looks like an identifier, not a factor. ${remedy}.`);
  }
  if (levels.length - 1 > LIMITS.covariates) {
    throw new InputError(`${size}, over the limit of ${LIMITS.covariates} covariates. ${remedy}, or merge levels.`);
  }
  if (levels.length > MANY_LEVELS) warnings.push(`${size}, and all but one get a coefficient. Consider merging some.`);
}
