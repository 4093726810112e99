// Rows with a missing value, which are refused or dropped.
import { InputError } from "../../errors.js";
import { counted, withCommas } from "../../text.js";
import { which } from "../collections.js";
import type { Roles } from "../columns.js";
import { spell } from "../options.js";
import { cellsAt, list, onLines, quote } from "../phrases.js";
import type { Row } from "../reading.js";
import { firstOf, lacksAll, type TableReading } from "../table-reading.js";
import { type Cohort, doubtsAbout, type Gap, lossesInWords, type Need } from "./drop-bias.js";

/** The values that a fit needs in every row. */
export function needsOf({ times, entry, status, covariates, count, truth }: Roles, { options }: TableReading): Need[] {
  const needs: Need[] = [];
  if (times.kind === "duration") needs.push({ role: "time", columns: times.time });
  if (times.kind === "interval") needs.push({ role: "bounds", columns: [times.lower, times.upper] });
  if (times.kind === "span") needs.push({ role: "start", columns: [times.start] });
  if (times.kind === "span" && options.closingDate === undefined) needs.push({ role: "end", columns: times.end });
  if (entry !== undefined) needs.push({ role: "entry", columns: [entry] });
  if (status !== undefined && !options.blankCensored) needs.push({ role: "status", columns: [status] });
  for (const column of covariates) needs.push({ role: "covariate", columns: [column] });
  if (count !== undefined) needs.push({ role: "count", columns: [count] });
  if (truth !== undefined) needs.push({ role: "truth", columns: [truth] });
  return needs;
}

/** The rows with every needed value. Refuses the others, unless they are to be dropped and that leaves no bias. */
export function completeRows(cohort: Cohort, needs: Need[], reading: TableReading): Row[] {
  const { options, notes, warnings } = reading;
  const gaps = needs.map((need) => gapOf(need, cohort, reading)).filter((gap) => gap.rows.size > 0);
  if (gaps.length === 0) return cohort.rows;

  const incomplete = new Set(gaps.flatMap((gap) => [...gap.rows]));
  const complete = cohort.rows.filter((row) => !incomplete.has(row));
  const counts = list(gaps.map(({ name, rows }) => `${withCommas(rows.size)} in ${quote(name)}`));
  const doubts = doubtsAbout(gaps, incomplete, cohort, reading);
  const grave = doubts.filter(({ isGrave }) => isGrave);
  if (grave.length > 0) throw new InputError(grave.map(({ text }) => text).join(" "));
  if (complete.length === 0) {
    throw new InputError(`Every row has a missing value: ${counts}. Fill them in, or leave out the emptiest column.`);
  }

  const share = `${withCommas(incomplete.size)} of ${counted(cohort.rows.length, "row")}`;
  const losses = lossesInWords(incomplete, cohort);
  if (!options.dropMissing) {
    const places = gaps.map((gap) => placesOf(gap, cohort.rows, reading));
    const dropping = `Fill them in, or drop ${share} with ${spell(options, "dropMissing")}.${losses && ` That is ${losses}.`}`;
    const despite = `Only if nothing else will do, drop ${share} with ${spell(options, "dropMissing")}.`;
    const advice = doubts.length > 0 ? [...doubts.map(({ text }) => text), despite] : [dropping];
    throw new InputError([...places, ...advice].join(" "));
  }

  const lines = cohort.rows.filter((row) => incomplete.has(row)).map(({ line }) => line);
  notes.push(`Dropped ${share} for missing values (${counts}): ${onLines(lines)}.`);
  if (losses) notes.push(`The dropped rows were ${losses}.`);
  warnings.push(...doubts.map(({ text }) => text));
  return complete;
}

function gapOf(need: Need, { rows, eventOf }: Cohort, reading: TableReading): Gap {
  // A status may be blank and yet known, as for a row that has not ended by the closing date.
  const isKnown = (row: Row) => need.role === "status" && eventOf(row) !== undefined;
  const lacking = rows.filter((row) => lacksAll(row, need.columns, reading) && !isKnown(row));
  return { ...need, name: firstOf([], need.columns, reading).name, rows: new Set(lacking) };
}

function placesOf(gap: Gap, rows: Row[], reading: TableReading): string {
  const at = which(rows, (row) => gap.rows.has(row));
  const zero = reading.options.start === undefined ? "0" : "its start";
  const meaning = gap.role === "entry" ? ` A row that was at risk from the beginning enters at ${zero}.` : "";
  return `Column ${quote(gap.name)} has no value on ${cellsAt(firstOf(rows, gap.columns, reading), at)}.${meaning}`;
}
