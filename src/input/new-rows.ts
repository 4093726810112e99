// A table of new subjects, read as the table of a fit was.
import type { Dataset } from "../survival/dataset.js";
import type { Coding } from "./coding.js";
import { columnsNamed, findColumn, hasColumn } from "./columns.js";
import { codeAsBefore, designMatrix } from "./covariates.js";
import type { NEW_ROW_OPTIONS, TableOptions } from "./option-table.js";
import { checkOptionValues } from "./options.js";
import { findFollowUp, followUpNames, readFollowUp } from "./outcomes/follow-up.js";
import { modelTimes } from "./outcomes/rounding.js";
import { quote } from "./phrases.js";
import { columnOf, type Row, type TableReading } from "./reading.js";
import { completeRows } from "./subjects/dropping.js";
import { withFitGroups } from "./subjects/groups.js";
import { mergeEach, repeatsOf, withMerged } from "./subjects/merging.js";
import { selectRows } from "./subjects/select.js";
import { accountOf, type TableAccount, withTable } from "./table-reading.js";

/** The options that belong to the new table. The fit's closing date belonged to its own, and is not used again. */
export type NewRowOptions = Pick<TableOptions, (typeof NEW_ROW_OPTIONS)[number] | "optionName">;

/** New subjects, with the covariates of a fit. */
export interface NewRows extends TableAccount {
  /** The fit's covariates, in its order. A row without follow-up is censored at its entry, or else at time zero. */
  data: Dataset;
  /** The follow-up so far of each row of `data`, or 0. */
  time: Float64Array;
  /** Whether the table has the fit's columns of time and status, or its column of entry. */
  hasFollowUp: boolean;
  /** The line in the file of each row of `data`. */
  lines: number[];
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
  const { notes } = reading;
  const positions = fit.covariates.map(({ column }) => findColumn(column, "a covariate of the fit", reading));
  const needs = positions.map((column) => ({ role: "covariate" as const, columns: [column] }));
  const subjects = piecedAsBefore(selectRows(reading), fit, reading);
  const rows = completeRows({ rows: subjects, eventOf: () => undefined, countOf: () => 1 }, needs, reading);
  const columns = fit.covariates.flatMap((coding, l) =>
    codeAsBefore(columnOf(rows, positions[l], reading), coding, reading),
  );

  const followUp = findFollowUp(fit, reading);
  const { times, time } = modelTimes(readFollowUp(rows, followUp, fit, reading), fit.resolution, fit.rounded, notes);
  return {
    data: { ...times, x: designMatrix(columns, rows.length), covariates: columns.map(({ name }) => name) },
    time,
    hasFollowUp: followUp !== undefined || (fit.entry !== undefined && hasColumn(fit.entry, reading)),
    lines: rows.map(({ line }) => line),
    ...accountOf(rows, original),
  };
}

/** If the fit pieced each subject together from several rows, so are the new ones whose rows agree. */
function piecedAsBefore(rows: Row[], fit: Coding, reading: TableReading): Row[] {
  const { table, options, notes } = reading;
  const [id] = fit.id === undefined ? [] : columnsNamed(fit.id, table);
  if (id === undefined) return rows;
  const columns = (options.covariates ?? []).flatMap((name) => columnsNamed(name, table));
  const { merges } = mergeEach(repeatsOf(rows, id, reading), columns, reading);
  if (merges.length === 0) return rows;
  notes.push(
    `As in the fit, the rows that share a value of ${quote(table.header[id])} are one subject, on its fullest row.`,
  );
  return withMerged(rows, merges);
}
