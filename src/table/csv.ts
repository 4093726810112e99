import { stringify } from "csv-stringify/sync";
import { isNumeral } from "../text.js";
import type { Table, Value } from "./table.js";

/** Puts an apostrophe before text that a spreadsheet would run as a formula. A signed number is left as it is. */
function spreadsheetSafe(text: string): string {
  return /^(\s*[=+\-@]|[\t\r])/.test(text) && !isNumeral(text.trim()) ? `'${text}` : text;
}

/** A table as CSV. One that is `forProgram` keeps its text as it is, since no spreadsheet will open it. */
export function toCsv({ columns, rows }: Table, { header = true, forProgram = false } = {}): string {
  const fieldOf = (value: Value): string =>
    typeof value === "string" && !forProgram ? spreadsheetSafe(value) : String(value ?? "");
  const records = (header ? [columns, ...rows] : rows).map((row) => row.map(fieldOf));
  // Some spreadsheets split a line at semicolons or tabs, so fields with those are quoted too.
  return stringify(records, { quoted_match: /[;\t\r]/ });
}
