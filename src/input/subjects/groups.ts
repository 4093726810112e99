// Tables with one status column for each group, as GraphPad Prism has them. A row's group is the column that it fills.

import { which } from "../../collections.js";
import { InputError } from "../../errors.js";
import { missingTest } from "../cells/missing.js";
import { outcomeOf, raisesFlag, statusKey } from "../cells/status-words.js";
import type { Coding, GroupCoding } from "../coding.js";
import { findColumn, hasColumn } from "../columns.js";
import { bareName, namesIn } from "../names.js";
import { onLines, quote, shortList, spell, spellWith } from "../phrases.js";
import type { Row, TableReading } from "../reading.js";

const GROUP = "group";

const statusOption = ({ options }: TableReading) => (options.censored === undefined ? "event" : "censored");

/** If the options name several status columns: a reading with one column of statuses, and the group as a covariate. */
export function withGroups(reading: TableReading): { reading: TableReading; groups?: GroupCoding } {
  const { table, options, notes } = reading;
  const key = statusOption(reading);
  const names = namesIn(options[key], table.header);
  if (names.length < 2) return { reading };
  const columns = [...new Set(names.map((name) => findColumn(name, spell(options, key), reading)))];
  const headings = columns.map((column) => table.header[column]);

  const shared = rowsInSeveral(columns, reading);
  if (2 * shared.length > table.rows.length) {
    throw new InputError(
      `Several columns in ${spell(options, key)} stand for one group each, but most rows have a value in more than ` +
        `one, as on ${onLines(shared)}. If they are kinds of event, name one of them.`,
    );
  }
  let name = GROUP;
  while (table.header.some((taken) => bareName(taken) === bareName(name))) name = `status ${name}`;
  const status = headings.join(" or ");
  notes.push(
    `Each of ${shortList(headings.map(quote))} is the status of one group, and ${quote(name)} is a covariate.`,
  );
  if (shared.length > 0) {
    notes.push(`There is a subject for each status on ${onLines(shared)}.`);
  }

  const factors = [...(options.factors ?? []).filter((factor) => factor !== name), name];
  const stacked = withStackedStatus(columns, headings, [status, name], reading);
  return {
    reading: { ...stacked, options: { ...options, [key]: status, factors } },
    groups: { name, columns: headings },
  };
}

/** If the fit had a status column for each group, a new table may have them too, in place of a column of groups. */
export function withFitGroups({ groups, status }: Coding, reading: TableReading): TableReading {
  const isPresent = (name: string) => hasColumn(name, reading);
  if (!groups || !status || isPresent(groups.name) || !groups.columns.some(isPresent)) return reading;
  const labels = groups.columns.filter(isPresent);
  const columns = labels.map((name) => findColumn(name, "a group of the fit", reading));
  const shared = rowsInSeveral(columns, reading);
  if (shared.length > 0) {
    throw new InputError(`There are several groups on ${onLines(shared)}. Give each subject a row.`);
  }
  return withStackedStatus(columns, labels, [status.column, groups.name], reading);
}

function rowsInSeveral(columns: number[], { table, lacks }: TableReading): Row[] {
  return table.rows.filter((row) => columns.filter((column) => !lacks(row, column)).length > 1);
}

/** The reading with two more columns, of these `names`: each subject's status, and the label of the column that has it. */
function withStackedStatus(columns: number[], labels: string[], names: string[], reading: TableReading) {
  const { table, lacks } = reading;
  const rows = table.rows.flatMap((row) => {
    const filled = which(columns, (column) => !lacks(row, column));
    const added = filled.length > 0 ? filled.map((k) => [row.cells[columns[k]], labels[k]]) : [["", ""]];
    return added.map((cells): Row => ({ line: row.line, cells: [...row.cells, ...cells], source: row }));
  });
  const stacked = { ...reading, table: { ...table, header: [...table.header, ...names], rows } };
  return { ...stacked, lacks: missingTest(stacked) };
}

/** If the rows that lack this status have one in other columns, as those of other groups do: says so, with the remedy. */
export function groupsRemedy(status: number, rows: Row[], reading: TableReading): string | undefined {
  const { table, options, lacks } = reading;
  const own = rows.filter((row) => !lacks(row, status));
  const blank = rows.filter((row) => lacks(row, status));
  const isStatus = (cell: string) => (raisesFlag(statusKey(cell)) ?? outcomeOf(statusKey(cell))) !== undefined;
  const others = which(table.header, (name, column) => {
    // Beside "died", a column "censored" is the same subjects' other outcome.
    if (column === status || outcomeOf(statusKey(name)) !== undefined) return false;
    const filled = blank.filter((row) => !lacks(row, column));
    const overlap = own.filter((row) => !lacks(row, column)).length;
    return filled.length > overlap && 2 * overlap < own.length && filled.every(({ cells }) => isStatus(cells[column]));
  });
  const explained = blank.filter((row) => others.some((column) => !lacks(row, column)));
  if (others.length === 0 || explained.length < 0.9 * blank.length) return undefined;

  const names = (columns: number[]) => columns.map((column) => table.header[column]);
  const remedy = spellWith(options, statusOption(reading), names([status, ...others]).join(","));
  return (
    `The rows without a status in ${quote(table.header[status])} have one in ${shortList(names(others).map(quote))}. ` +
    `If each column is a group, as in Prism, use ${remedy}.`
  );
}
