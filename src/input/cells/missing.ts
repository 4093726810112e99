// Which cells have no value.

import type { Coding } from "../coding.js";
import { matchName } from "../names.js";
import type { ReadingOf, Row } from "../reading.js";
import { type ColumnValue, columnValues, listedValues, matchCells } from "./column-values.js";

/** A user's own code for a missing value, in one column or in all. */
type MissingCode = Pick<ColumnValue, "column" | "value">;

const BLANK = /^(|\.|\?|[-–—]|'?--|n\/?a|n\.a\.|<na>|nan|null|\\n)$/i;
const SPREADSHEET_ERROR = /^#(n\/a|nv|name\?|(div\/0|value|ref|num|null|spill|calc)!)$/i;
const TCGA_CODE =
  /^\[(not (available|applicable|evaluated|reported|submitted|requested)|unknown|discrepancy|pending|completed)\]$/i;

/** Whether a cell is blank, a usual mark for a missing value, or a spreadsheet's error. */
export function isMissing(cell: string): boolean {
  return BLANK.test(cell) || TCGA_CODE.test(cell) || SPREADSHEET_ERROR.test(cell);
}

/** The test of whether a row has no value in a column, by the usual marks, the user's own codes and those of a fit. */
export function missingTest(reading: ReadingOf): (row: Row, column: number) => boolean {
  const { header, rows } = reading.table;
  const codes = [...fitCodes(header, reading.fit), ...columnValues("missing", reading)];
  const marksIn = (column: number): Set<string> => {
    const cells = [...new Set(rows.map((row) => row.cells[column]))];
    // Beside "+", a dash is a test result.
    const seen = fitValues(column, header, reading.fit);
    const hasSigns = [...cells, ...seen].some((cell) => /^\++$/.test(cell));
    const isValue = (cell: string) => seen.includes(cell) || (hasSigns && /^[-–—]+$/.test(cell));
    const usual = cells.filter((cell) => isMissing(cell) && !isValue(cell));
    const own = codes
      .filter((code) => (code.column ?? column) === column)
      .flatMap(({ value }) => listedValues(value, cells))
      .flatMap((value) => matchCells(value, cells));
    return new Set([...usual, ...own]);
  };

  // A table may have thousands of columns, so only those that are asked about are looked at.
  const marks: Set<string>[] = [];
  return (row, column) => {
    marks[column] ??= marksIn(column);
    return marks[column].has(row.cells[column]);
  };
}

/** A fit's own codes for a missing value, as far as the new table has their columns. */
function fitCodes(header: string[], fit?: Coding): MissingCode[] {
  return (fit?.missing ?? []).flatMap(({ column, value }) =>
    column === null ? [{ value }] : matchName(column, header).map((position) => ({ column: position, value })),
  );
}

/** The levels or the statuses that a fit saw in this column. */
function fitValues(column: number, header: string[], fit?: Coding): string[] {
  const isThis = (name: string) => matchName(name, header).includes(column);
  if (fit?.status && isThis(fit.status.column)) return [...fit.status.events, ...fit.status.censored];
  const covariate = fit?.covariates.find((coding) => isThis(coding.column));
  return covariate?.kind === "factor" ? [covariate.reference, ...covariate.levels] : [];
}
