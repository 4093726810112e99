// The parts from which messages about a table are made.
import { InputError } from "../errors.js";
import { flagOf } from "../settings/setting.js";
import { listed, shellWord } from "../text.js";
import type { TableOptionName, TableOptions } from "./option-table.js";
import type { CellColumn, Row } from "./reading.js";

/** Text in quotes, on one line and cut short if long. */
export function quote(text: string): string {
  const plain = text.slice(0, 80).replace(/\p{Cc}/gu, " ");
  return `"${plain}${text.length > 80 ? "…" : ""}"`;
}

/** "a, b and c", or the first few and how many more. */
export function shortList(items: readonly (string | number)[], most = 8): string {
  const shown = items.slice(0, most).map(String);
  return listed(items.length > most ? [...shown, `${items.length - most} more`] : shown);
}

/** "line 3", "lines 3 and 7". */
export function onLines(lines: readonly (Row | string | number)[]): string {
  // A row with a count is read several times.
  const distinct = [...new Set(lines.map((item) => (typeof item === "object" ? item.line : item)))];
  return `${distinct.length === 1 ? "line" : "lines"} ${shortList(distinct)}`;
}

/** "row 3", "rows 3 and 7", for indices from 0. */
export function atRows(indices: readonly number[]): string {
  return `${indices.length === 1 ? "row" : "rows"} ${shortList(indices.map((i) => i + 1))}`;
}

/** The lines and contents of some cells: `lines 3 ("NA") and 7 (blank)`. */
export function cellsAt({ cells, lines }: CellColumn, indices: readonly number[]): string {
  return onLines(indices.map((i) => `${lines[i]} (${cells[i] === "" ? "blank" : quote(cells[i])})`));
}

/** Refuses the cells at these positions, if there are any: `Column "age" <problem> on line 3 ("old"). <remedy>` */
export function refuseCells(column: CellColumn, indices: readonly number[], problem: string, remedy: string): void {
  if (indices.length === 0) return;
  throw new InputError(`Column ${quote(column.name)} ${problem} on ${cellsAt(column, indices)}. ${remedy}`);
}

/** An option as the user would type it. */
export function spell({ optionName = flagOf }: TableOptions, key: TableOptionName): string {
  return optionName(key);
}

/** An option with its value, ready to be copied into a command or a study file. */
export function spellWith(options: TableOptions, key: TableOptionName, value: string | true): string {
  const name = spell(options, key);
  if (!name.startsWith("--")) return `${name}: ${JSON.stringify(value)}`;
  if (value === true) return name;
  // The value comes from the user's file, so it must stay one harmless word. Windows reads only double quotes.
  const quoted = /["$`\\!]/.test(value) ? shellWord(value) : `"${value}"`;
  const word = /^[\p{L}\p{N}_.,=:+/-]+$/u.test(value) ? value : quoted;
  return `${name}${value.startsWith("-") ? "=" : " "}${word}`;
}
