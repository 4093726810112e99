import { InputError } from "../errors.js";
import { missingTest } from "./cells/missing.js";
import { type NumberReading, withNumberStyle } from "./cells/numbers.js";
import { readTextTable } from "./formats/text-table.js";
import type { CellColumn, Reading, Row, TextTable } from "./reading.js";

/** A reading that knows how its table writes numbers and missing values. */
export interface TableReading extends NumberReading {
  /** Whether a row has no value in the column at this position. */
  lacks(row: Row, column: number): boolean;
}

/** Opens a table and hands it to `interpret`. Any refusal names the file. */
export async function withTable<Result>(
  file: string,
  given: Pick<Reading, "options" | "fit">,
  interpret: (reading: TableReading) => Result,
): Promise<Result> {
  const reading: Reading = { ...given, notes: [], warnings: [] };
  try {
    const table = await readTextTable(file, reading);
    return interpret(withRows(table, withNumberStyle({ ...reading, table })));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // An earlier warning may be the refusal's cause, as when the missing values are all in a subject's spare rows.
    const warnings = reading.warnings.map((warning) => `\nWarning: ${warning}`);
    throw new InputError(`${file}: ${error.message}${warnings.join("")}`);
  }
}

/** The reading of this table, which may be one that was made from the file's. */
export function withRows(table: TextTable, reading: NumberReading): TableReading {
  return { ...reading, table, lacks: missingTest({ ...reading, table }) };
}

/** The column at this position, in the given rows. */
export function columnOf(rows: Row[], column: number, reading: TableReading): CellColumn {
  return firstOf(rows, [column], reading);
}

/** Several columns as one, in which each row has the first value that it has in any of them. */
export function firstOf(rows: Row[], columns: number[], { table, lacks }: TableReading): CellColumn {
  return {
    name: columns.map((column) => table.header[column]).join(" or "),
    cells: rows.map((row) => row.cells[columns.find((column) => !lacks(row, column)) ?? columns[0]]),
    lines: rows.map(({ line }) => line),
  };
}

/** Whether a row has no value in any of these columns. */
export function lacksAll(row: Row, columns: number[], { lacks }: TableReading): boolean {
  return columns.every((column) => lacks(row, column));
}

/** The position in the table of each of these rows, or of the row that it was made from. */
export function positionsOf(rows: Row[], { table }: TableReading): number[] {
  const positions = new Map(table.rows.map((row, i) => [row, i]));
  const positionOf = (row: Row): number => positions.get(row) ?? (row.source ? positionOf(row.source) : -1);
  return rows.map(positionOf);
}
