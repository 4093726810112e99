import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../../errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import { wantedNames } from "../options.js";
import { onLines } from "../phrases.js";
import type { RawRows, Reading, Row } from "../reading.js";
import { findHeader, HEADER_SEARCH, usualWidth } from "./header.js";
import { decodeText } from "./text.js";
import { withinLimits } from "./text-size.js";

const SEPARATORS = ["\t", ";", ",", "|", " "];
const SAMPLE_CHARACTERS = 1_000_000;

// A wrong separator can cut a line into more cells than the table has.
const noLimits = () => {};

const withLineFeeds = (text: string) => text.replace(/\r\r\n|\r\n?/g, "\n");

/** The rows of a text table, whatever its encoding, line ends and separator. */
export function readDelimited(bytes: Uint8Array, { options, notes, warnings }: Reading): RawRows {
  const decoded = decodeText(bytes);
  if (decoded.encoding === "windows-1252") {
    notes.push("The file is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8.");
  }
  const declaration = /^"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n])/i.exec(decoded.text);
  const body = decoded.text.slice(declaration?.[0].length);
  const separator = declaration?.[1] ?? detectSeparator(body, wantedNames(options));
  const text = withLineFeeds(withinLimits(body, separator));
  const { rows, error } = splitRecords(text, separator);
  if (error) throw error;
  const swallowing = separator === " " ? [] : rows.filter((row) => swallowsRows(row, separator));
  if (swallowing.length > 0) {
    warnings.push(
      `A quoted cell on ${onLines(swallowing)} seems to hold whole rows. Check for a stray quotation mark.`,
    );
  }
  return { rows, separator };
}

// The separator that reveals the wanted names, or else the one that gives rows of an even width.
function detectSeparator(text: string, wanted: string[]): string {
  const lines = withLineFeeds(text.slice(0, SAMPLE_CHARACTERS)).split(/\n+/, 2 * HEADER_SEARCH);
  const sample = lines.join("\n");
  const candidates = SEPARATORS.map((separator) => {
    const { rows } = splitRecords(sample, separator, noLimits);
    const { index, matches } = findHeader(rows, wanted);
    const table = rows.slice(index);
    const width = usualWidth(table);
    const splits = width > 1 && table[0].cells.length > 1;
    const even = table.filter(({ cells }) => cells.length === width).length;
    const evenness = splits ? (separator === " " ? 0.5 : 1) * (even / lines.length) : 0;
    // A table of new subjects may have a single column.
    const isOneColumn = table[0]?.cells.length === 1 && width === 1 && separator !== " ";
    return { separator, score: (splits || matches > 1 || isOneColumn ? matches : 0) + evenness };
  });
  const [best] = candidates.sort((a, b) => b.score - a.score);
  return best.score > 0 ? best.separator : ",";
}

function swallowsRows({ cells }: Row, separator: string): boolean {
  return cells.some((cell) => cell.includes("\n") && cell.split(separator).length >= Math.max(2, cells.length));
}

interface Records {
  rows: Row[];
  error?: InputError;
}

/**
 * Splits text with LF line ends into trimmed cells, leaving out empty rows. The separator " " stands for any run of
 * spaces and tabs. Broken quoting ends the rows early, and is handed back as `error`.
 */
function splitRecords(text: string, separator: string, check = checkLimit): Records {
  const regular = regularise(text, separator);
  const trimmed = split(regular, separator, true, check);
  // While trimming, the parser refuses a cell such as: "Bud" Smith
  return trimmed.error ? split(regular, separator, false, check) : trimmed;
}

function split(text: string, delimiter: string, trim: boolean, check: typeof checkLimit): Records {
  const rows: Row[] = [];
  let line = 1;
  const keep = (record: string[]) => {
    const cells = record.map((cell) => cell.replace(/[\u200B\uFEFF]/g, "").trim());
    if (cells.some(Boolean)) {
      rows.push({ line, cells });
      check("columns", cells.length - 1);
      check("rows", rows.length - 2 * HEADER_SEARCH);
    }
    line += record.reduce((lines, cell) => (cell.includes("\n") ? lines + cell.split("\n").length - 1 : lines), 1);
    return null;
  };
  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      trim: trim && delimiter.trim() !== "",
      relax_quotes: true,
      relax_column_count: true,
      ignore_last_delimiters: LIMITS.columns + 2,
      on_record: keep,
    });
    return { rows };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const message = `A quotation mark in the row on line ${line} is not closed. Close it or remove it.`;
    return { rows, error: new InputError(message) };
  }
}

// R's write.table escapes a quotation mark with a backslash, and aligned columns have runs of spaces.
function regularise(text: string, separator: string): string {
  if (separator === "\t") return text.replace(/\\"(?![\t\n])/g, '""');
  if (separator !== " ") return text;
  return text.replaceAll('\\"', '""').replace(/"[^"]*"|[ \t]+/g, (match, at: number, whole: string) => {
    if (match.startsWith('"')) return match;
    return [whole[at - 1], whole[at + match.length]].some((next) => next === undefined || next === "\n") ? "" : " ";
  });
}
