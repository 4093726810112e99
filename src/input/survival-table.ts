import { pick, tally } from "../collections.js";
import { InputError } from "../errors.js";
import type { Dataset } from "../survival/dataset.js";
import { locate, type Times } from "../survival/observation.js";
import { withCommas } from "../text.js";
import { assemble } from "./assemble.js";
import { columnValues } from "./cells/column-values.js";
import { decidedMark } from "./cells/numbers.js";
import { checkSize } from "./check.js";
import type { Coding, StatusCoding } from "./coding.js";
import { type FitReading, findColumns } from "./columns.js";
import { type CodedCovariate, cellLevels, readCovariate } from "./covariates.js";
import { checkLimit } from "./limits.js";
import type { TableOptions } from "./option-table.js";
import { checkTableOptions } from "./options.js";
import { withEntries } from "./outcomes/entry.js";
import { decideStatus, type EventOf, reportStatus, statusReader } from "./outcomes/status.js";
import { eventReader, readTimes } from "./outcomes/times.js";
import { onLines, quote, shortList, spell } from "./phrases.js";
import { columnOf, type Row, type TableReading } from "./reading.js";
import { readCounts, repeatRows, warnOfCounts } from "./subjects/counts.js";
import { completeRows, meets, needsOf } from "./subjects/dropping.js";
import { groupsRemedy, withGroups } from "./subjects/groups.js";
import { sharedValues, withPiecesJoined } from "./subjects/merging.js";
import { oneRowEach } from "./subjects/repeats.js";
import { selectRows } from "./subjects/select.js";
import { accountOf, type TableAccount, withTable } from "./table-reading.js";

export type { TableOptions };

/** A user's table, and the checked data set in it. */
export interface SurvivalTable extends TableAccount {
  /** One row for each subject. Covariates are in their own units, and dummies are named like `sex=M`. */
  data: Dataset;
  /** The time of each row of `data`: the middle of its interval, which for a time rounded to the nearest is the recorded one. */
  time: Float64Array;
  timeName: string;
  /** The unit that the events were taken to be rounded to. */
  resolution: number | "none";
  /** With the option `truth`, the true stratum of each row of `data`. */
  truth?: string[];
  /** How the columns were read, for `readNewRows`. */
  coding: Coding;
}

/**
 * Reads and checks the survival data in a text table, workbook, Parquet or SAS transport file.
 * Throws InputError, naming the file.
 *
 * @example
 * const { data, notes } = await readSurvivalTable("adtte.csv", { time: "AVAL", censored: "CNSR", where: "PARAMCD=OS" });
 */
export async function readSurvivalTable(file: string, options: TableOptions): Promise<SurvivalTable> {
  checkTableOptions(options);
  return withTable(file, { options }, interpret);
}

function interpret(original: TableReading): SurvivalTable {
  const { reading: grouped, groups } = withGroups(original);
  const reading: FitReading = { ...grouped, roles: findColumns(grouped) };
  const { table, roles, notes } = reading;
  checkLimit("covariates", roles.covariates.length);
  const { subjects, eventOf, status, isPieced } = chooseSubjects(reading);
  checkSize(subjects.length, 0);

  const ends = withEntries(readTimes(subjects, roles.times, eventOf, reading), subjects, reading);
  const covariatesOf = (kept: number[], times: Times) => {
    if (roles.status !== undefined) reportStatus(roles.status, pick(subjects, kept), eventOf, reading);
    else notes.push(kindsNote(times));
    return readCovariates(pick(subjects, kept), reading);
  };
  const where = (positions: number[]) => onLines(pick(subjects, positions));
  const source = { ends, areSpans: roles.times.kind === "span", where, zerosAt: ends.zerosAt, covariatesOf };
  const { data, kept, time, unit, codings } = assemble(source, reading);
  const rows = pick(subjects, kept);

  return {
    data,
    time,
    timeName: ends.timeName,
    resolution: unit,
    ...(roles.truth !== undefined && { truth: cellLevels(columnOf(rows, roles.truth, reading), reading) }),
    coding: {
      covariates: codings,
      times: ends.coding,
      ...(roles.entry !== undefined && { entry: table.header[roles.entry] }),
      status,
      resolution: unit,
      ...(data.rounded && { rounded: data.rounded }),
      missing: ownMissingCodes(reading),
      decimal: decidedMark(reading),
      ...(groups && { groups }),
      ...(isPieced && roles.id !== undefined && { id: table.header[roles.id] }),
    },
    ...accountOf(rows, original),
  };
}

/** One complete row for each subject, and the meaning of its status. */
function chooseSubjects(reading: FitReading) {
  const { roles } = reading;
  const needs = needsOf(reading);
  const isComplete = (row: Row) => meets(row, needs, reading);
  const filtered = selectRows(
    reading,
    roles.id === undefined ? undefined : sharedValues(roles.id, isComplete, reading),
  );
  const joined = withPiecesJoined(filtered, reading);
  const selected = oneRowEach(joined, reading);
  const whole = new Set(filtered);
  const isPieced = selected.some((row) => !whole.has(row));
  warnOfCounts(selected, reading);
  const countOf = readCounts(selected, reading);
  const rows = selected.filter((row) => countOf(row) > 0);

  let status: StatusCoding | null = null;
  let statusOf: EventOf | undefined;
  if (roles.status !== undefined) {
    const groups = reading.options.blankCensored && groupsRemedy(roles.status, rows, reading);
    if (groups) reading.warnings.push(`${groups} As it is, they all count as censored.`);
    // The pieces that were joined may be all that show how a censored row is written.
    status = decideStatus(roles.status, joined === filtered ? selected : filtered, rows.filter(isComplete), reading);
    statusOf = statusReader(status, roles.status, reading);
  }
  const eventOf = eventReader(roles.times, statusOf, reading);

  const complete = completeRows({ rows, eventOf, countOf }, needs, reading);
  const subjects = roles.count === undefined ? complete : repeatRows(complete, roles.count, countOf, reading);
  return { subjects, eventOf, status, isPieced };
}

function readCovariates(rows: Row[], reading: FitReading): CodedCovariate[] {
  const { table, options, roles } = reading;
  const references = new Map<number, string>();
  for (const { column = 0, value } of columnValues("reference", reading)) {
    const named = `Column ${quote(table.header[column])} (${spell(options, "reference")})`;
    if (!roles.covariates.includes(column)) {
      throw new InputError(`${named} is not a covariate. Add it to ${spell(options, "covariates")}.`);
    }
    if (references.has(column)) throw new InputError(`${named} is given two reference levels. Give one.`);
    references.set(column, value);
  }

  let width = 0;
  return roles.covariates.map((column) => {
    const declared = { isFactor: roles.factors.includes(column), reference: references.get(column) };
    const covariate = readCovariate(columnOf(rows, column, reading), declared, reading);
    width += covariate.columns.length;
    checkLimit("covariates", width);
    return covariate;
  });
}

function ownMissingCodes(reading: FitReading): Coding["missing"] {
  const { header } = reading.table;
  return columnValues("missing", reading)
    .filter(({ column }) => column === undefined || reading.roles.used.includes(column))
    .map(({ column, value }) => ({ column: column === undefined ? null : header[column], value }));
}

/** How many rows are of each kind, for a table without a status column. */
function kindsNote(times: Times): string {
  const kinds = Array.from(times.y, (_, row) => locate(times, row).kind);
  return `The times are ${shortList([...tally(kinds)].map(([kind, rows]) => `${withCommas(rows)} ${kind}`))}.`;
}
