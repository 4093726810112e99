// Why a subject's rows disagree, and which rows to choose.

import { which } from "../../collections.js";
import { isNumber } from "../cells/numerals.js";
import { outcomeOf, raisesFlag, statusKey } from "../cells/status-words.js";
import type { FitReading } from "../columns.js";
import { asEntryAndExit } from "../outcomes/spans.js";
import { quote, shortList, spell, spellWith } from "../phrases.js";
import { lacksAll, type Row } from "../reading.js";
import { timeNeeds } from "./dropping.js";
import { byValue } from "./merging.js";

/** So many subjects with repeats are enough to tell why they repeat. */
const SAMPLE = 500;

/** A column with more values than this is no use for choosing rows. */
const FEW_VALUES = 20;

/** A filter is offered only if it keeps this share of the subjects. */
const MOST_SUBJECTS = 0.9;

/** So few rows may have one status by chance. */
const BY_CHANCE = 2;

/** Why subjects have rows that disagree, and what to do. `id` is the column that identifies them. */
export function explainConflicts(conflicts: Row[][], rows: Row[], id: number, reading: FitReading): string {
  const { header } = reading.table;
  const pieces = explainPieces(conflicts, id, reading);
  if (pieces) return pieces;
  const sayingOf = (row: Row) => reading.roles.used.map((column) => row.cells[column]).join("\0");
  const apart = tellsApart(conflicts, rows, sayingOf, reading);
  const cause = `${apart ? `Column ${quote(header[apart.column])}` : "No other column"} tells the repeats apart.`;
  if (areVisits(conflicts, reading)) {
    return `${cause} They look like visits that end in the event or not: keep each subject's last status and time.`;
  }
  const choice = apart && apart.values <= FEW_VALUES && chooseOne(rows, apart.column, id, reading);
  return `${cause} ${choice || "Keep one row for each subject. If they are different subjects, give each an identifier of its own."}`;
}

/** What can be done with the rows, if they are pieces of follow-up. */
function explainPieces(conflicts: Row[][], id: number, reading: FitReading): string | undefined {
  const { table, options } = reading;
  const { entry } = reading.roles;
  const byId = spellWith(options, "id", table.header[id]);
  const limits =
    "Gaps in follow-up, covariates that change and repeated events are not modelled: " +
    "keep each covariate's first value, and the rows up to the first event.";
  if (entry !== undefined && conflicts[0].some(({ cells }) => cells[entry] !== conflicts[0][0].cells[entry])) {
    const joining = options.id === undefined ? `, which ${byId} joins` : " that cannot be joined";
    return `The rows are (start, stop] pieces of follow-up${joining}. ${limits}`;
  }
  const pieces = findPieces(conflicts, table.header.length);
  if (!pieces) return undefined;
  const [start, stop] = pieces;
  const columns = isNumber(conflicts[0][0].cells[start])
    ? asEntryAndExit(start, [stop], reading)
    : `${spellWith(options, "entry", table.header[start])}, ${spellWith(options, "end", table.header[stop])} and a column of each subject's origin as ${spell(options, "start")}`;
  return (
    `The rows are (start, stop] pieces of follow-up, which ${quote(table.header[start])} and ` +
    `${quote(table.header[stop])} tell apart. To join them, use ${byId} with ${columns}. ${limits}`
  );
}

/** Whether the subjects have one status in all their rows but the last, where some have another. */
function areVisits(conflicts: Row[][], { roles, lacks, options }: FitReading): boolean {
  const { status } = roles;
  if (status === undefined || conflicts.length < 3) return false;
  const histories = conflicts.map((group) =>
    group.filter((row) => !lacks(row, status)).map(({ cells }) => statusKey(cells[status])),
  );
  const [earlier, ...others] = new Set(histories.flatMap((history) => history.slice(0, -1)));
  if (earlier === undefined || others.length > 0) return false;
  const isEvent = outcomeOf(earlier) ?? raisesFlag(earlier) === (options.censored === undefined);
  const isCodedAsInR =
    earlier === "1" && options.censored === undefined && histories.some((history) => history.includes("2"));
  return (!isEvent || isCodedAsInR) && histories.some((history) => history.length > 0 && history.at(-1) !== earlier);
}

/**
 * Offers a filter on a column, if one of its values gives a sound cohort: nearly all the subjects, with
 * their times, and not only those of one status.
 */
export function chooseOne(rows: Row[], column: number, id: number | undefined, reading: FitReading) {
  const { table, options, lacks, roles } = reading;
  const { status } = roles;
  const [{ columns: timeColumns }] = timeNeeds(roles.times, reading);
  const subjectsIn = (some: Row[]) =>
    new Set(some.map((row) => (id === undefined || lacks(row, id) ? row : row.cells[id]))).size;
  const statusesIn = (some: Row[]) =>
    new Set(some.map(({ cells }) => (status === undefined ? "" : cells[status]))).size;
  const timed = rows.filter((row) => !lacksAll(row, timeColumns, reading));
  const choices = byValue(timed, column).filter(([row]) => !lacks(row, column));
  choices.sort((a, b) => b.length - a.length);

  const keepsSubjects = (some: Row[]) => id === undefined || subjectsIn(some) >= MOST_SUBJECTS * subjectsIn(timed);
  const hasBoth = statusesIn(timed) > 1;
  const decidesStatus = (some: Row[]) => hasBoth && some.length > BY_CHANCE && statusesIn(some) === 1;
  const choice = choices.find((some) => keepsSubjects(some) && !decidesStatus(some));
  if (!choice) return undefined;
  const values = choices.map(([{ cells }]) => quote(cells[column]));
  const remedy = spellWith(options, "where", `${table.header[column]}=${choice[0].cells[column]}`);
  return `Choose among its values, ${shortList(values)}, as in ${remedy}.`;
}

/** The column that best separates those rows of a subject that differ in `sayingOf`, and how many values it has. */
export function tellsApart(
  repeats: Row[][],
  rows: Row[],
  sayingOf: (row: Row) => string,
  { table, roles }: FitReading,
) {
  const sample = repeats.slice(0, SAMPLE);
  const sayings = new Map(sample.flat().map((row) => [row, sayingOf(row)]));
  const clashesIn = (groups: Row[][]) =>
    groups.reduce((sum, group) => sum + new Set(group.map((row) => sayings.get(row))).size - 1, 0);
  const before = clashesIn(sample);

  const unused = which(table.header, (_, column) => !roles.used.includes(column));
  const candidates = unused.flatMap((column) => {
    const left = clashesIn(sample.flatMap((group) => byValue(group, column)));
    return left <= before / 2 ? { column, left, values: new Set(rows.map(({ cells }) => cells[column])).size } : [];
  });
  // A column with few values comes first, since rows can be chosen by it. Of PARAM and PARAMCD, the shorter does.
  const length = (column: number) => sample[0][0].cells[column].length;
  const isMany = (values: number) => Number(values > FEW_VALUES);
  const ranked = candidates.sort(
    (a, b) =>
      isMany(a.values) - isMany(b.values) ||
      a.left - b.left ||
      a.values - b.values ||
      length(a.column) - length(b.column),
  );
  return ranked.at(0);
}

/** Two columns such that each of a subject's rows starts where the one before stopped. */
function findPieces(repeats: Row[][], width: number): [start: number, stop: number] | undefined {
  const steps = repeats.slice(0, SAMPLE).flatMap((group) => group.slice(1).map((row, i) => [group[i], row]));
  const changing = [...Array(width).keys()].filter((column) =>
    steps.every(([earlier, later]) => earlier.cells[column] !== later.cells[column] && /\d/.test(later.cells[column])),
  );
  for (const start of changing) {
    for (const stop of changing) {
      const joins = ([earlier, later]: Row[]) => later.cells[start] === earlier.cells[stop];
      // Two flags that swap, as 0 and 1 do, join in both directions.
      const rises = ([{ cells }]: Row[]) => !isNumber(cells[start]) || !(Number(cells[start]) >= Number(cells[stop]));
      if (steps.every((step) => joins(step) && rises(step))) return [start, stop];
    }
  }
  return undefined;
}
