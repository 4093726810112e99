import { which } from "../../collections.js";
import { InputError } from "../../errors.js";
import { isNumeral } from "../../text.js";
import { cellsAt, quote, refuseCells, spell, spellWith } from "../phrases.js";
import type { CellColumn, TableReading, TextTable } from "../reading.js";
import { isMissing } from "./missing.js";
import { isNumber, type Mark, plainNumber, provenMark } from "./numerals.js";

/** The decimal mark that a table's numeric columns prove, if they agree. */
export function markOfTable({ header, rows, separator }: TextTable): Mark | undefined {
  const proofs = header.map((_, j) => {
    const proof = rows.find(({ cells }) => !isTyped(cells[j], separator) && provenMark(cells[j]));
    return proof && isNumeric(rows, j) ? provenMark(proof.cells[j]) : undefined;
  });
  const marks = [...new Set(proofs.filter((mark) => mark !== undefined))];
  return marks.length === 1 ? marks[0] : undefined;
}

/** A column's numbers. Refuses any other cell, adding `remedy` to the message, and never guesses at 1,234. */
export function readNumbers(column: CellColumn, reading: TableReading, remedy = ""): Float64Array {
  const { name, cells } = column;
  const words = which(cells, (cell) => !isNumber(cell));
  const remedies = `${wordRemedy(column, words, reading)}${remedy && ` ${remedy}`}`;
  refuseCells(column, words, "should hold numbers, but does not", remedies);
  const { separator } = reading.table;
  const marked = which(cells, (cell) => /[.,]/.test(cell) && !isTyped(cell, separator));
  const mark = reading.options.decimal ?? (marked.length > 0 ? markOf(column, marked, reading) : ".");
  if (marked.length > 0) reading.marksUsed.add(mark);
  const plain = cells.map((cell) => (isTyped(cell, separator) ? cell : plainNumber(cell, mark)));
  const misfits = which(plain, (text) => text === undefined);
  if (misfits.length > 0) {
    throw new InputError(
      `Column ${quote(name)} is read with the decimal mark "${mark}", which does not fit ${cellsAt(column, misfits)}. ` +
        `Write every number one way, and state the mark with ${spell(reading.options, "decimal")}.`,
    );
  }
  const values = Float64Array.from(plain, Number);
  const huge = which(values, (value) => !Number.isFinite(value));
  refuseCells(column, huge, "overflows", "Rescale it.");
  const example = cells.findIndex((cell, i) => /[.,]/.test(cell) && cell.replace("−", "-") !== plain[i]);
  if (example >= 0) reading.notes.push(`In column ${quote(name)}, ${cells[example]} was read as ${plain[example]}.`);
  return values;
}

/** The decimal mark that a fit hands on to new rows, once it has read its own numbers. */
export function decidedMark({ options, mark, marksUsed }: TableReading): Mark | null {
  return options.decimal ?? (marksUsed.size > 1 ? null : ([...marksUsed][0] ?? mark ?? null));
}

/** The table's cells, with a point in place of a decimal comma in the numeric columns. */
export function withPoints({ table, options, fit, mark: proven }: TableReading): string[][] {
  const { header, rows, separator } = table;
  const mark = proven ?? fit?.decimal;
  if ((options.decimal ?? mark ?? usualMark(separator)) !== ",") return rows.map(({ cells }) => cells);
  const convert = (cell: string) => (isTyped(cell, separator) || isMissing(cell) ? cell : plainNumber(cell, ","));
  const marks = (options.decimal ?? mark) ? /[.,]/ : /,/;
  const numeric = header.map(
    (_, j) =>
      rows.every(({ cells }) => convert(cells[j]) !== undefined) && rows.some(({ cells }) => marks.test(cells[j])),
  );
  return rows.map(({ cells }) => cells.map((cell, j) => (numeric[j] && convert(cell)) || cell));
}

/** What to do about words among numbers. One with a digit, such as ">60" or "12+", is a value and must not be dropped. */
function wordRemedy({ name, cells }: CellColumn, words: number[], { options, table }: TableReading): string {
  const code = words.map((i) => cells[i]).find((cell) => !/\d/.test(cell) && cell.length <= 80);
  if (code === undefined) return "Write each as a plain number, and any censoring in a column of its own.";
  // In another column the same word may be a value.
  const own = table.header.indexOf(name);
  const isElsewhere = table.rows.some((row) =>
    row.cells.some((cell, j) => j !== own && cell.toLowerCase() === code.toLowerCase()),
  );
  const declaration = spellWith(options, "missing", own >= 0 && isElsewhere ? `${name}=${code}` : code);
  return `Correct the cells, or declare a code for a missing value, as in ${declaration}.`;
}

/** The decimal mark of a column, whose cells at these positions have a point or a comma. */
function markOf(column: CellColumn, marked: number[], reading: TableReading): Mark {
  const { cells } = column;
  const { table, mark, options, fit, warnings } = reading;
  const proof = marked.find((i) => provenMark(cells[i]));
  if (proof !== undefined) return provenMark(cells[proof]) ?? ".";
  const doubt = `In column ${quote(column.name)}, the mark on ${cellsAt(column, marked)} could set off decimals or thousands`;
  const remedy = `State the decimal mark, "." or ",", with ${spell(options, "decimal")}.`;
  if (fit?.decimal) {
    if ((mark ?? fit.decimal) === fit.decimal) return fit.decimal;
    throw new InputError(
      `${doubt}: the fit's decimal mark was "${fit.decimal}", and this table's is "${mark}". ${remedy}`,
    );
  }

  const usual = usualMark(table.separator);
  const looksUsual = marked.every((i) => cells[i].includes(usual));
  const unsaved = fit && fit.decimal === undefined ? ", and the fit is too old to say which it took" : "";
  if (looksUsual && table.separator === ",") {
    if (unsaved && mark !== usual) warnings.push(`${doubt}${unsaved}. It was taken for a decimal point. ${remedy}`);
    return usual;
  }
  if (mark) return mark;
  // That every number has the usual mark says little when they are a few new rows.
  if (looksUsual && marked.length === cells.length && !fit) return usual;
  throw new InputError(`${doubt}${unsaved}. ${remedy}`);
}

function usualMark(separator?: string): Mark {
  return separator === ";" ? "," : ".";
}

// A workbook stores its numbers apart from any locale.
function isTyped(cell: string, separator?: string): boolean {
  return separator === undefined && isNumeral(cell);
}

function isNumeric(rows: TextTable["rows"], j: number): boolean {
  return rows.every(({ cells }) => isNumber(cells[j]) || isMissing(cells[j]));
}
