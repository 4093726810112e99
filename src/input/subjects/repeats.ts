// Subjects with more than one row: stacked endpoints, visits, (start, stop] pieces, or rows that were pasted twice.
import { groupBy, tally } from "../../collections.js";
import { InputError } from "../../errors.js";
import { counted, withCommas } from "../../text.js";
import type { FitReading } from "../columns.js";
import { bareName } from "../names.js";
import { onLines, quote, spell, spellWith } from "../phrases.js";
import type { Row, TableReading } from "../reading.js";
import { chooseOne, explainConflicts, tellsApart } from "./conflicts.js";
import { findIdentifiers } from "./identifiers.js";
import { mergeEach, repeatsOf, withMerged } from "./merging.js";

const ENDPOINT_NAME = /^(paramcd|param|endpoint|etype)$/;

/** With `id`, one row for each subject. Without it, the rows as they are, and a warning if subjects seem to repeat. */
export function oneRowEach(rows: Row[], reading: FitReading): Row[] {
  const { roles } = reading;
  if (roles.id !== undefined) return mergeRepeats(rows, roles.id, reading);
  const identifiers = findIdentifiers(rows, reading);
  const warning =
    identifiers.length > 0
      ? repeatedIdentifier(rows, identifiers, reading)
      : (stackedEndpoints(rows, reading) ?? (roles.count === undefined ? copiedRows(rows, reading) : undefined));
  if (warning) reading.warnings.push(warning);
  return rows;
}

function mergeRepeats(rows: Row[], id: number, reading: FitReading): Row[] {
  const repeats = repeatsOf(rows, id, reading);
  if (repeats.length === 0) return rows;
  const { merges, conflicts } = mergeEach(repeats, reading.roles.used, reading);
  if (conflicts.length > 0) {
    throw new InputError(
      `The rows of ${counted(conflicts.length, "subject")} disagree in the columns of the fit, ` +
        `as for ${reading.table.header[id]} ${example(conflicts, id)}. ${explainConflicts(conflicts, rows, id, reading)}`,
    );
  }
  const kept = withMerged(rows, merges);
  const spare = counted(rows.length - kept.length, "row");
  const isPieced = merges.some(({ group, row }) => !group.includes(row));
  reading.notes.push(
    `Kept one row for each of the ${counted(kept.length, "subject")} in ${quote(reading.table.header[id])}. ` +
      `The other ${spare} ${isPieced ? "filled its gaps" : "said nothing more"} in the columns of the fit.`,
  );
  return kept;
}

function repeatedIdentifier(rows: Row[], identifiers: number[], reading: FitReading) {
  const { table, options, roles } = reading;
  const id = identifiers.find((column) => repeatsOf(rows, column, reading).length > 0);
  if (id === undefined) return undefined;
  const repeats = repeatsOf(rows, id, reading);
  const subjects = rows.length - repeats.reduce((spare, group) => spare + group.length - 1, 0);
  const problem =
    `Column ${quote(table.header[id])} repeats, as for ${example(repeats, id)}. ` +
    `If it identifies subjects, ${withCommas(subjects)} of them are counted as ${withCommas(rows.length)}.`;

  const { conflicts } = mergeEach(repeats, roles.used, reading);
  if (conflicts.length > 0) return `${problem} ${explainConflicts(conflicts, rows, id, reading)}`;
  const apart = tellsApart(repeats, rows, (row) => String(row.line), reading);
  const cause = apart ? `Column ${quote(table.header[apart.column])} tells the repeats apart, but they` : "The repeats";
  const remedy = spellWith(options, "id", table.header[id]);
  return `${problem} ${cause} agree in the columns of the fit, so ${remedy} counts each subject once.`;
}

function example([group]: Row[][], id: number): string {
  return `${quote(group[0].cells[id])} on ${onLines(group)}`;
}

function stackedEndpoints(rows: Row[], reading: FitReading): string | undefined {
  const { header } = reading.table;
  const varies = (column: number) => rows.some(({ cells }) => cells[column] !== rows[0].cells[column]);
  const column = header.findIndex((name, j) => ENDPOINT_NAME.test(bareName(name)) && varies(j));
  if (column < 0 || reading.roles.used.includes(column)) return undefined;
  const choice = chooseOne(rows, column, undefined, reading) ?? "If so, keep the rows of one.";
  return `Column ${quote(header[column])} suggests that several endpoints are stacked. ${choice}`;
}

/** Rows that are alike in every cell, more often than tied times explain. */
function copiedRows(rows: Row[], { table, options }: TableReading): string | undefined {
  const groups = [...groupBy(rows, ({ cells }) => cells.join("\0")).values()];
  const copies = rows.length - groups.length;
  if (copies === 0) return undefined;

  // How many pairs of rows would be alike if the columns were independent.
  let byChance = (rows.length * (rows.length - 1)) / 2;
  for (const column of table.header.keys()) {
    const counts = [...tally(groups.map(([{ cells }]) => cells[column])).values()];
    byChance *= counts.reduce((sum, count) => sum + (count / groups.length) ** 2, 0);
  }
  const isAllTwice = groups.length >= 8 && groups.every((group) => group.length % 2 === 0);
  if (!isAllTwice && byChance > copies / 100) return undefined;

  const first = groups.find((group) => group.length > 1) ?? [];
  return (
    `Whole rows repeat, as on ${onLines(first)}: ${withCommas(copies)} of ` +
    `${counted(rows.length, "row")} are copies, and no column tells them apart. If they are the same subjects, ` +
    `remove the copies, or name a column that identifies subjects with ${spell(options, "id")}.`
  );
}
