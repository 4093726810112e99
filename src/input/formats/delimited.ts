import { wantedNames } from "../options.js";
import { onLines } from "../phrases.js";
import type { RawRows, Reading, Row } from "../reading.js";
import { findHeader, HEADER_SEARCH, usualWidth } from "./header.js";
import { splitRecords } from "./records.js";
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
