// Tables in which a row stands for several subjects, as reliability data often do.

import { which } from "../../collections.js";
import { counted } from "../../text.js";
import { readNumbers } from "../cells/numbers.js";
import type { FitReading } from "../columns.js";
import { checkLimit } from "../limits.js";
import { bareName } from "../names.js";
import { quote, refuseCells, spellWith } from "../phrases.js";
import { columnOf, type Row, type TableReading } from "../reading.js";
import { findIdentifiers } from "./identifiers.js";

const COUNT_NAME =
  /^(counts?|freq|frequency|numberinstate|(n|no|num|number)(of)?(units|items|subjects|patients|cases))$/;

/** In a table with an identifier, such a name is more likely a subject's own number of something. */
const VAGUE_NAME = /^(n|num|number|qty|quantity|units|weights|wts)$/;

/** How many subjects each row stands for: 1 without a column of counts, or where the count is missing. */
export function readCounts(rows: Row[], reading: FitReading): (row: Row) => number {
  const { count } = reading.roles;
  if (count === undefined) return () => 1;
  const present = rows.filter((row) => !reading.lacks(row, count));
  const column = columnOf(present, count, reading);
  const values = readNumbers(column, reading);
  const bad = which(values, (value) => !Number.isInteger(value) || value < 0);
  const problem = "should hold counts, which are whole numbers from 0, but does not";
  refuseCells(column, bad, problem, "Sampling weights are not modelled.");
  const counts = new Map(present.map((row, i) => [row, values[i]]));
  return (row) => counts.get(row) ?? 1;
}

/** Each row as many times as its count says. */
export function repeatRows(rows: Row[], column: number, countOf: (row: Row) => number, reading: TableReading): Row[] {
  const total = rows.reduce((sum, row) => sum + countOf(row), 0);
  checkLimit("rows", total);
  const name = quote(reading.table.header[column]);
  reading.notes.push(
    `By the counts in ${name}, ${counted(rows.length, "row")} stand for ${counted(total, "subject")}.`,
  );
  return rows.flatMap((row) => Array<Row>(countOf(row)).fill(row));
}

/** Warns of an unused column that is named like a count, and holds whole numbers. */
export function warnOfCounts(rows: Row[], reading: FitReading): void {
  const { table, options, warnings, roles } = reading;
  if (roles.count !== undefined || roles.id !== undefined) return;
  const names = table.header.map(bareName);
  for (const [column, name] of names.entries()) {
    // Beside T and M, N is a tumour's nodal stage.
    if (roles.used.includes(column) || (name === "n" && names.includes("m"))) continue;
    const isNamed = COUNT_NAME.test(name) || (VAGUE_NAME.test(name) && findIdentifiers(rows, reading).length === 0);
    if (!isNamed) continue;
    if (!rows.every(({ cells }) => /^\d+([.,]0*)?$|^\d{1,3}([,. ]\d{3})+$|^$/.test(cells[column]))) continue;
    const values = rows.map(({ cells }) => Number.parseInt(cells[column].replace(/[,. ](?=\d{3})/g, ""), 10) || 0);
    const isNumbering = values.every((value, i) => value === i + 1);
    if (isNumbering || values.every((value) => value <= 1)) continue;

    const total = values.reduce((sum, value) => sum + value);
    warnings.push(
      `Column ${quote(table.header[column])} looks like a count, but each row was taken as one subject. ` +
        `If the ${counted(rows.length, "row")} stand for ${counted(total, "subject")}, ` +
        `add ${spellWith(options, "count", table.header[column])}.`,
    );
  }
}
