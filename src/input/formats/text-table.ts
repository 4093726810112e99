import { which } from "../../collections.js";
import { InputError, messageOf } from "../../errors.js";
import { isNumber } from "../cells/numerals.js";
import { checkLimit } from "../limits.js";
import { wantedNames } from "../options.js";
import { onLines, quote, shortList, spell } from "../phrases.js";
import type { RawRows, Reading, Row, TextTable } from "../reading.js";
import { readDelimited } from "./delimited.js";
import { readTableFile } from "./file.js";
import { footerLength } from "./footer.js";
import { findHeader, isHeading, namesOf, subheadingCount } from "./header.js";

/** The refusal of a file on which its format's library fails, given the library's reason. */
const UNREADABLE = {
  workbook: (reason: string) => `The workbook is damaged (${reason}). Save it again as .xlsx or as CSV.`,
  parquet: (reason: string) => `The Parquet file cannot be read (${reason}). Export it again, or as CSV.`,
  "sas-transport": (reason: string) => `The SAS transport file is damaged (${reason}). Export it again, or as CSV.`,
};

/** The table in a file of any format. The readers of the rarer formats are loaded only when they are needed. */
export async function readTextTable(file: string, reading: Reading): Promise<TextTable> {
  const { bytes, format } = await readTableFile(file);
  if (format !== "workbook" && reading.options.sheet !== undefined) {
    reading.warnings.push(`The file is not a workbook, so ${spell(reading.options, "sheet")} has no effect.`);
  }
  if (format === "text") return findTable(readDelimited(bytes, reading), reading);

  const refuse = (error: unknown): never => {
    throw error instanceof InputError ? error : new InputError(UNREADABLE[format](messageOf(error)));
  };
  if (format === "workbook") {
    const { readWorkbook } = await import("./workbook.js");
    return findTable(await readWorkbook(bytes, reading).catch(refuse), reading);
  }
  const table =
    format === "parquet"
      ? await (await import("./parquet.js")).readParquet(bytes, reading).catch(refuse)
      : await (await import("./sas-transport.js")).readSasTransport(file, bytes).catch(refuse);
  if (table.rows.length === 0) throw new InputError("The table is empty.");
  return table;
}

/** The table among a file's rows, without its titles and footers. */
function findTable(grid: RawRows, reading: Reading): TextTable {
  const table = cutOut(grid, reading);
  checkLimit("rows", table.rows.length);
  nameRowNames(table, reading);
  checkWidths(table, reading);
  return squareOff(table, reading);
}

function cutOut({ rows, separator }: RawRows, reading: Reading): TextTable {
  const { options, notes, fit } = reading;
  if (rows.length === 0) throw new InputError("The table is empty.");
  const wanted = wantedNames(options);
  const { index, matches } = findHeader(rows, wanted);
  const main = rows[index];
  const { line } = main;
  if (matches === 0 && main.cells.filter(isNumber).length > main.cells.length / 2) {
    throw new InputError(`Line ${line} holds numbers, not column names. Add a header row above the data.`);
  }
  const first = index > 0 && separator !== " " && isHeading(rows[index - 1], main, wanted) ? index - 1 : index;
  const end = index + 1 + subheadingCount(rows.slice(index + 1));
  const headings = rows.slice(first, end);
  if (first > 0) notes.push(`Skipped ${onLines(rows.slice(0, first))} above the header on line ${line}.`);
  if (headings.length > 1) notes.push(`Took ${onLines(headings)} together as the header.`);
  const names = headings.length > 1 ? namesOf(headings, main) : { header: main.cells };

  const isHeader = ({ cells }: Row) =>
    headings.some((row) => cells.length === row.cells.length && cells.every((cell, j) => cell === row.cells[j]));
  const below = rows.slice(end);
  if (below.some(isHeader)) notes.push(`Skipped the repeated header on ${onLines(below.filter(isHeader))}.`);
  const body = below.filter((row) => !isHeader(row));
  if (body.length === 0) throw new InputError(`There are no rows under the header on line ${line}.`);
  const footer = body.splice(body.length - footerLength(body, names.header.length, fit));
  if (footer.length > 0) {
    const texts = footer.map(({ cells }) => quote(cells.filter(Boolean).join(" ")));
    notes.push(`Skipped a footer on ${onLines(footer)}: ${shortList(texts, texts.length)}.`);
  }
  if (fit && main.cells.length === 1) noteEmptyLines([main, ...below], reading);
  return { ...names, rows: body, separator };
}

// In a table of one column, a subject without a value is an empty line.
function noteEmptyLines(rows: Row[], { notes }: Reading): void {
  const after = rows.filter(({ line }, i) => rows[i + 1]?.line > line + 1);
  if (after.length > 0) notes.push(`Skipped the empty lines after ${onLines(after)}.`);
}

// R's write.table gives its row names no heading.
function nameRowNames({ header, aliases, rows }: TextTable, { notes, warnings }: Reading): void {
  const wider = rows.filter(({ cells }) => cells.length === header.length + 1);
  if (wider.length <= rows.length / 2 || wider.every(({ cells }) => cells.at(-1) === "")) return;
  const names = rows.map(({ cells }) => cells[0]);
  if (new Set(names).size < names.length) return;
  header.unshift("");
  aliases?.unshift([]);
  const inOrder = names.every((name, i) => i === 0 || Number(name) > Number(names[i - 1]));
  const sentence = "The header is one name short, so the first column was taken for row names, as R writes them.";
  (inOrder ? notes : warnings).push(sentence);
}

function checkWidths({ header, rows, separator }: TextTable, { warnings }: Reading): void {
  const named = header.findLastIndex(Boolean) + 1;
  const long = rows.filter(({ cells }) => cells.findLastIndex(Boolean) >= header.length);
  if (long.length > 0) {
    throw new InputError(
      `There are more cells than the header's ${header.length} on ${onLines(long)}. ` +
        `Put quotes round any cell that holds the separator ${JSON.stringify(separator)}, or add the missing name.`,
    );
  }
  const short = rows.filter(({ cells }) => cells.length < named);
  if (short.length === 0) return;
  const problem = `There are fewer cells than the header's ${named} on ${onLines(short)}.`;
  if (separator === " ") throw new InputError(`${problem} Write NA for a missing value, and quote names with spaces.`);
  warnings.push(`${problem} The last cells were taken to be blank: check that none is missing from the middle.`);
}

function squareOff({ header, aliases, rows, separator }: TextTable, { warnings }: Reading): TextTable {
  checkLimit("cells", header.length * rows.length);
  const kept = which(header, (name, j) => name !== "" || rows.some(({ cells }) => cells[j]));
  checkLimit("columns", kept.length);
  const named = header.findLastIndex(Boolean) + 1;
  const spilt = rows.filter(({ cells }) => cells.findLastIndex(Boolean) >= named);
  if (separator !== undefined && spilt.length > 0) {
    warnings.push(`There are cells past the last named column on ${onLines(spilt)}. Check that none has shifted.`);
  }
  // A row that needs no change is not copied, which saves memory.
  const isSquare = ({ cells }: Row) => kept.length === header.length && cells.length === header.length;
  return {
    header: kept.map((j) => header[j].replace(/\s*\n\s*/g, " ") || `column${j + 1}`),
    aliases: aliases && kept.map((j) => aliases[j]),
    rows: rows.map((row) => (isSquare(row) ? row : { line: row.line, cells: kept.map((j) => row.cells[j] ?? "") })),
    separator,
  };
}
