import type { Mark } from "./cells/numerals.js";
import type { Coding } from "./coding.js";
import type { TableOptions } from "./option-table.js";

/** A row of cells, with the line of the file (or row of the sheet) on which it starts. */
export interface Row {
  line: number;
  cells: string[];
  /** If it was made from other rows, the one whose place it takes. */
  source?: Row;
}

/** The rows of a file that are not empty, before the header is found. */
export interface RawRows {
  rows: Row[];
  /** Absent for a workbook, and any other file that stores numbers as numbers. */
  separator?: string;
}

/** A header and the data rows under it, all of one width. */
export interface TextTable extends RawRows {
  header: string[];
  /** Under a header of several rows, the other names that each column goes by. */
  aliases?: string[][];
}

/** One column's cells, and the line of each. */
export interface CellColumn {
  name: string;
  cells: string[];
  lines: number[];
}

/** The options of one reading of a file, and what it has to tell the user. */
export interface Reading {
  options: TableOptions;
  /** For a table of new subjects, how the fit read its own. */
  fit?: Coding;
  notes: string[];
  warnings: string[];
}

/** A reading that has its table. */
export interface ReadingOf extends Reading {
  table: TextTable;
}

/** A reading that also knows how its table writes numbers and missing values. */
export interface TableReading extends ReadingOf {
  /** The decimal mark that the table's numeric columns prove, if they agree. */
  mark?: Mark;
  /** The marks that have been used so far to read a number that has one. */
  marksUsed: Set<Mark>;
  /** Whether a row has no value in the column at this position. */
  lacks(row: Row, column: number): boolean;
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
