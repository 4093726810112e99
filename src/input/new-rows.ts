// A table of new subjects, read as the table of a fit was.
import { InputError } from "../errors.js";
import type { Dataset } from "../survival/dataset.js";
import { withPoints } from "./cells/numbers.js";
import type { Coding } from "./coding.js";
import { columnsNamed, findColumn } from "./columns.js";
import { codeAsBefore, designMatrix } from "./covariates.js";
import { checkOptionValues, type TableOptions } from "./options.js";
import { findFollowUp, followUpNames, readFollowUp } from "./outcomes/follow-up.js";
import { modelTimes } from "./outcomes/rounding.js";
import { onLines, quote } from "./phrases.js";
import type { Row } from "./reading.js";
import { completeRows } from "./subjects/dropping.js";
import { withStackedStatus } from "./subjects/groups.js";
import { mergedRow, repeatsOf, withMerged } from "./subjects/merging.js";
import { selectRows } from "./subjects/select.js";
import { columnOf, positionsOf, type TableReading, withTable } from "./table-reading.js";

/** The options that belong to the new table. The fit's closing date belonged to its own, and is not used again. */
export type NewRowOptions = Pick<
  TableOptions,
  | "where"
  | "missing"
  | "dropMissing"
  | "closingDate"
  | "dateOrder"
  | "partialDates"
  | "latestYear"
  | "sheet"
  | "decimal"
  | "optionName"
>;

/** New subjects, with the covariates of a fit. */
export interface NewRows {
  /** The fit's covariates, in its order. A row without follow-up is censored at its entry, or else at time zero. */
  data: Dataset;
  /** The follow-up so far of each row of `data`, or 0. */
  time: Float64Array;
  /** Whether the table has the fit's columns of time and status, or its column of entry. */
  hasFollowUp: boolean;
  header: string[];
  /** Every data row as text, whether it is used or not. */
  rows: string[][];
  /** The index in `rows` of each row of `data`. */
  used: number[];
  /** The line in the file of each row of `data`. */
  lines: number[];
  notes: string[];
  warnings: string[];
}

/** Reads new subjects with a fit's coding. Throws InputError for a column that is absent or a level that is unseen. */
export async function readNewRows(file: string, fit: Coding, given: NewRowOptions = {}): Promise<NewRows> {
  checkOptionValues(given);
  const dates = fit.times.kind === "span" ? fit.times : undefined;
  const options: TableOptions = {
    ...given,
    dateOrder: given.dateOrder ?? dates?.dateOrder ?? undefined,
    partialDates: given.partialDates ?? dates?.partialDates,
    latestYear: given.latestYear ?? dates?.latestYear,
    // These names are only to find the header by.
    covariates: [...fit.covariates.map(({ column }) => column), ...followUpNames(fit), ...(fit.groups?.columns ?? [])],
    id: fit.id,
  };
  return withTable(file, { options, fit }, (reading) => interpret(fit, reading));
}

function interpret(fit: Coding, original: TableReading): NewRows {
  const reading = withFitGroups(fit, original);
  const { notes, warnings } = reading;
  const positions = fit.covariates.map(({ column }) => findColumn(column, "a covariate of the fit", reading));
  const needs = positions.map((column) => ({ role: "covariate" as const, columns: [column] }));
  const subjects = piecedAsBefore(selectRows(reading), fit, reading);
  const rows = completeRows({ rows: subjects, eventOf: () => undefined, countOf: () => 1 }, needs, reading);
  const columns = fit.covariates.flatMap((covariate, l) => {
    return codeAsBefore(columnOf(rows, positions[l], reading), covariate, reading);
  });

  const followUp = findFollowUp(fit, reading);
  const { times, time } = modelTimes(readFollowUp(rows, followUp, fit, reading), fit.resolution, fit.rounded, notes);
  return {
    data: { ...times, x: designMatrix(columns, rows.length), covariates: columns.map(({ name }) => name) },
    time,
    hasFollowUp:
      followUp !== undefined || (fit.entry !== undefined && columnsNamed(fit.entry, reading.table).length > 0),
    header: original.table.header,
    rows: withPoints(original),
    used: positionsOf(rows, original),
    lines: rows.map(({ line }) => line),
    notes: [...new Set(notes)],
    warnings,
  };
}

/** If the fit had a status column for each group, a new table may have them too, in place of a column of groups. */
function withFitGroups({ groups, status }: Coding, reading: TableReading): TableReading {
  const isPresent = (name: string) => columnsNamed(name, reading.table).length > 0;
  if (!groups || !status || isPresent(groups.name) || !groups.columns.some(isPresent)) return reading;
  const labels = groups.columns.filter(isPresent);
  const columns = labels.map((name) => findColumn(name, "a group of the fit", reading));
  const shared = reading.table.rows.filter((row) => columns.filter((column) => !reading.lacks(row, column)).length > 1);
  if (shared.length > 0) {
    throw new InputError(
      `There are several groups on ${onLines(shared.map(({ line }) => line))}. Give each subject a row.`,
    );
  }
  return withStackedStatus(columns, labels, [status.column, groups.name], reading);
}

/** If the fit pieced each subject together from several rows, so are the new ones whose rows agree. */
function piecedAsBefore(rows: Row[], fit: Coding, reading: TableReading): Row[] {
  const { table, options, notes } = reading;
  const [id] = fit.id === undefined ? [] : columnsNamed(fit.id, table);
  if (id === undefined) return rows;
  const columns = (options.covariates ?? []).flatMap((name) => columnsNamed(name, table));
  const repeats = repeatsOf(rows, id, reading).filter((group) => mergedRow(group, columns, reading));
  if (repeats.length === 0) return rows;
  notes.push(
    `As in the fit, the rows that share a value of ${quote(table.header[id])} are one subject, on its fullest row.`,
  );
  return withMerged(
    rows,
    repeats,
    repeats.flatMap((group) => mergedRow(group, columns, reading) ?? []),
  );
}
