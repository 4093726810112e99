import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { InputError, suggest } from "../../errors.js";
import { checkLimit, checkRoom } from "../limits.js";
import { matchName } from "../names.js";
import { wantedNames } from "../options.js";
import { quote, shortList, spell } from "../phrases.js";
import type { RawRows, Reading, Row } from "../reading.js";
import { beginsName, findHeader, HEADER_SEARCH } from "./header.js";
import { cellText } from "./typed-cells.js";
import { measureSheet, withAddresses } from "./workbook-addresses.js";
import { isSheet, withDurationsAsText, type ZipParts } from "./workbook-durations.js";

const FROM_1904 = /date1904\s*=\s*["']\s*(true|on)\s*["']/i;
const SHEET_END = /<\/(\w+:)?worksheet\s*>|<(\w+:)?worksheet\b[^>]*\/>/;

/** The rows of an .xlsx workbook's chosen sheet, as text. Error cells become blanks. */
export async function readWorkbook(bytes: Buffer, reading: Reading): Promise<RawRows> {
  // The reader gets only the parts that were checked, so it has nothing more to unpack.
  const archive = zipSync(withDurationsAsText(checkedParts(xmlParts(bytes))), { level: 0 });
  const sheets = (await readXlsxFile(archive.buffer)).map(({ sheet, data }) => ({
    name: sheet,
    rows: data
      .map((cells, i) => ({ line: i + 1, cells: cells.map(cellText) }))
      .filter(({ cells }) => cells.some(Boolean)),
  }));
  const { name, rows } = chooseSheet(sheets, reading);
  if (sheets.length > 1) reading.notes.push(`Read the sheet ${quote(name)}.`);
  return { rows };
}

/** The XML parts of a zip archive. Each is unpacked into no more room than it declares, and the sum has a limit. */
function xmlParts(zip: Buffer): ZipParts {
  let unpacked = 0;
  return unzipSync(zip, {
    filter({ name, size, originalSize }) {
      if (!/\.xml(\.rels)?$/.test(name)) return false;
      // Packing never makes a file much larger, so this one would unpack to more than it declares.
      if (size > 1.2 * originalSize + 100) throw new Error(`the size of ${name} is misstated`);
      unpacked += Math.max(size, originalSize);
      checkLimit("unpackedMegabytes", unpacked / 1e6);
      return true;
    },
  });
}

/** The parts, in the forms that the reader knows. Refuses those that are no workbook, or too large a one. */
function checkedParts(parts: ZipParts): ZipParts {
  const book = parts["xl/workbook.xml"];
  if (!book) {
    throw new InputError(
      "This is a zip archive, .ods or .xlsb file, not .xlsx. Unpack it, or save it as .xlsx or CSV.",
    );
  }
  // The reader counts dates from 1904 only if this is written as 1.
  const checked: ZipParts = {
    ...parts,
    "xl/workbook.xml": strToU8(strFromU8(book).replace(FROM_1904, 'date1904="1"')),
  };
  const characters = Object.values(parts).reduce((sum, { length }) => sum + length, 0);
  checkRoom(0, characters);
  let cells = 0;
  for (const [name, content] of Object.entries(parts)) {
    const xml = Buffer.from(content.buffer, content.byteOffset, content.length).toString("latin1");
    // A part that is longer than the archive declares has lost its last rows.
    if (isSheet(name) && !SHEET_END.test(xml)) throw new Error(`${name} is cut off`);
    if (!xml.includes("sheetData")) continue;

    // The reader fills the whole rectangle from A1 to the last value, so one stray cell could exhaust the memory.
    const sheet = measureSheet(xml);
    cells += sheet.cells;
    checkLimit("cells", cells);
    checkRoom(sheet.isAddressed ? cells : cells + 2 * sheet.cells, characters);
    if (!sheet.isAddressed) checked[name] = Buffer.from(withAddresses(xml), "latin1");
  }
  return checked;
}

function chooseSheet<T extends { name: string; rows: Row[] }>(sheets: T[], { options }: Reading): T {
  const names = sheets.map(({ name }) => name);
  if (options.sheet !== undefined) {
    const wanted = String(options.sheet);
    const matches = matchName(wanted, names);
    const sheet = sheets[matches.length === 1 ? matches[0] : Number(wanted) - 1];
    if (!sheet) throw new InputError(`There is no sheet ${quote(wanted)}. ${suggest(wanted, names)}`);
    return sheet;
  }
  const filled = sheets.filter(({ rows }) => rows.length > 0);
  if (filled.length === 0) throw new InputError("The workbook is empty.");
  const matches = filled.map(({ rows }) => namesOn(rows, wantedNames(options)));
  const most = matches.reduce((a, b) => Math.max(a, b));
  const best = filled.filter((_, i) => matches[i] === most);
  if (best.length === 1) return best[0];
  const choices = shortList(best.map(({ name }) => quote(name)));
  throw new InputError(`The table could be on any of the sheets ${choices}. Choose with ${spell(options, "sheet")}.`);
}

/** How many of the wanted names a sheet has. One that has only a heading of them counts for a half. */
function namesOn(rows: Row[], wanted: string[]): number {
  const hasHeading = ({ cells }: Row) => cells.some((cell) => beginsName(cell, wanted));
  return findHeader(rows, wanted).matches || Number(rows.slice(0, HEADER_SEARCH).some(hasHeading)) / 2;
}
