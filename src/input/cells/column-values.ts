// Options of the form COL=V, and the cells that their values match.
import { InputError } from "../../errors.js";
import { findColumn } from "../columns.js";
import { commaParts, partedPair, rejoined } from "../names.js";
import { quote, spell } from "../phrases.js";
import type { ReadingOf } from "../reading.js";
import { aliases, statusKey } from "./status-words.js";

/** One COL=V. */
export interface ColumnValue {
  /** The column's position. Absent for a missing code that holds in every column. */
  column?: number;
  /** Whether it was COL!=V. */
  negated: boolean;
  value: string;
}

/** The entries of an option, with their columns found. Only `missing` may leave the column out. */
export function columnValues(key: "where" | "reference" | "missing", reading: ReadingOf): ColumnValue[] {
  const given = reading.options[key] ?? [];
  const option = spell(reading.options, key);
  const find = (name: string) => findColumn(name.trim(), option, reading);

  if (typeof given === "object" && !Array.isArray(given)) {
    return Object.entries(given).flatMap(([name, values]) => {
      const column = find(name);
      return [values].flat().map((value) => ({ column, negated: false, value: String(value) }));
    });
  }
  return [given].flat().map((text) => {
    const pair = partedPair(String(text), reading.table.header);
    if (!pair && key === "missing") return { negated: false, value: String(text).trim() };
    if (!pair || (pair.negated && key !== "where")) {
      throw new InputError(`${option} takes a column and a value, as in arm=control, not ${quote(String(text))}.`);
    }
    return { column: find(pair.name), negated: pair.negated, value: pair.value };
  });
}

/** Those of the distinct cells that a value names: exactly, or else whatever the case and the way numbers are written. */
export function matchCells(value: string, cells: readonly string[]): string[] {
  const key = statusKey(value);
  const alike = cells.filter((cell) => aliases(statusKey(cell)).includes(key));
  return alike.includes(value) && Number.isNaN(Number(key)) ? [value] : alike;
}

/** The values in "a,b". It is one value if a cell holds all of it. */
export function listedValues(text: string, cells: readonly string[]): string[] {
  const parts = commaParts(text);
  return parts.length < 2 || matchCells(text, cells).length > 0 ? [text] : rejoined(parts, cells);
}
