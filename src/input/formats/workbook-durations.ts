// Excel stores 36:30 as 1.52 days with the format [h]:mm, which the workbook reader would take for a date in 1899.
import { strFromU8, strToU8 } from "fflate";
import { DAY } from "../cells/dates.js";
import { durationText } from "./typed-cells.js";

/** The files of a zip archive, by name. */
export type ZipParts = Record<string, Uint8Array>;

/** Excel's own formats for a time without a date, by number. */
const BUILT_IN = ["18", "19", "20", "21", "45", "46", "47"];

// Any element's name may have a namespace's prefix.
const NUMBER_FORMAT = /<(?:\w+:)?numFmt\s[^>]*>/g;
const CELL_STYLES = /<(?:\w+:)?cellXfs[\s>].*?<\/(?:\w+:)?cellXfs>/s;
const STYLE = /<(?:\w+:)?xf\b[^>]*>/g;
const CELL = /<((?:\w+:)?)c(\s[^<>]*(?<!\/))>(.*?)<\/\1c>/gs;
const VALUE = /<(?:\w+:)?v>([^<]+)</;

/** The parts with each duration turned into text such as 36:30:00. */
export function withDurationsAsText(parts: ZipParts): ZipParts {
  const styles = durationStyles(strFromU8(parts["xl/styles.xml"] ?? new Uint8Array()));
  if (styles.size === 0) return parts;

  const rewriteCell = (whole: string, prefix: string, attributes: string, content: string): string => {
    const days = Number(VALUE.exec(content)?.[1]);
    const isNumber = (attribute(attributes, "t") ?? "n") === "n" && Number.isFinite(days);
    if (!isNumber || !styles.has(Number(attribute(attributes, "s") ?? 0))) return whole;
    const untyped = attributes.replace(/\st=["']n["']/, "");
    return `<${prefix}c${untyped} t="str"><${prefix}v>${durationText(days * DAY)}</${prefix}v></${prefix}c>`;
  };
  const rewrite = ([name, content]: [string, Uint8Array]) =>
    [name, isSheet(name) ? strToU8(strFromU8(content).replace(CELL, rewriteCell)) : content] as const;
  return Object.fromEntries(Object.entries(parts).map(rewrite));
}

/** Whether a part holds a sheet's cells. */
export function isSheet(name: string): boolean {
  return /^xl\/worksheets\/[^/]+\.xml$/.test(name);
}

/** The positions, in the workbook's list of cell styles, of those that show a time without a date. */
function durationStyles(xml: string): Set<number> {
  const formats = new Set(BUILT_IN);
  for (const element of xml.match(NUMBER_FORMAT) ?? []) {
    const id = attribute(element, "numFmtId") ?? "";
    if (isDurationFormat(attribute(element, "formatCode") ?? "")) formats.add(id);
    else formats.delete(id);
  }
  const styles = CELL_STYLES.exec(xml)?.[0].match(STYLE) ?? [];
  return new Set([...styles.keys()].filter((i) => formats.has(attribute(styles[i], "numFmtId") ?? "")));
}

function isDurationFormat(code: string): boolean {
  // Leave out quoted and escaped text, and colours and locales in brackets.
  const fields = code.replace(/&quot;.*?&quot;|"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]|AM\/PM/gi, "");
  return /[hs]|\[m+\]/i.test(fields) && !/[a-gi-ln-rt-z]/i.test(fields);
}

function attribute(element: string, name: string): string | undefined {
  return new RegExp(`\\s${name}=(["'])(.*?)\\1`).exec(element)?.[2];
}
