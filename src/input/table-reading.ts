// The first and last steps of reading a file, for a fit and for new rows alike.
import { InputError } from "../errors.js";
import { missingTest } from "./cells/missing.js";
import { markOfTable, withPoints } from "./cells/numbers.js";
import { readTextTable } from "./formats/text-table.js";
import type { Reading, Row, TableReading } from "./reading.js";

/** A file's table, and how it was read. */
export interface TableAccount {
  header: string[];
  /** Every data row of the file once, as text, whether it is used or not. Numeric columns have a decimal point. */
  rows: string[][];
  /** The index in `rows` of each row of `data`. A row with a count of k is here k times in succession. */
  used: number[];
  /** How the table was read, in plain sentences. */
  notes: string[];
  /** What may have been read in a way that the user did not mean. */
  warnings: string[];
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
    const lacks = missingTest({ ...reading, table });
    return interpret({ ...reading, table, lacks, mark: markOfTable(table), marksUsed: new Set() });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // An earlier warning may be the refusal's cause, as when the missing values are all in a subject's spare rows.
    const warnings = reading.warnings.map((warning) => `\nWarning: ${warning}`);
    throw new InputError(`${file}: ${error.message}${warnings.join("")}`);
  }
}

/** The account of a finished reading, which used these rows: the table's own, or ones that were made from them. */
export function accountOf(used: Row[], reading: TableReading): TableAccount {
  const { table, notes, warnings } = reading;
  const positions = new Map(table.rows.map((row, i) => [row, i]));
  const positionOf = (row: Row): number => positions.get(row) ?? (row.source ? positionOf(row.source) : -1);
  const rows = withPoints(reading);
  return { header: table.header, rows, used: used.map(positionOf), notes: [...new Set(notes)], warnings };
}
