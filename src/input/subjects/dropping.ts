// Rows with a missing value, which are refused or dropped.
import { InputError } from "../../errors.js";
import { counted, withCommas } from "../../text.js";
import { which } from "../collections.js";
import type { FitColumns, TimeColumns } from "../columns.js";
import { cellsAt, onLines, quote, shortList, spell } from "../phrases.js";
import type { Row } from "../reading.js";
import { firstOf, lacksAll, type TableReading } from "../table-reading.js";
import { biasesOf, type Cohort, type Gap, lossesInWords, type RowNeed } from "./drop-bias.js";

/** The values that give a row its time. */
export function timeNeeds(times: TimeColumns, { options }: TableReading): RowNeed[] {
  if (times.kind === "duration") return [{ role: "time", columns: times.time }];
  if (times.kind === "interval") return [{ role: "bounds", columns: [times.lower, times.upper] }];
  const start: RowNeed = { role: "start", columns: [times.start] };
  return options.closingDate === undefined ? [start, { role: "end", columns: times.end }] : [start];
}

/** Whether a row has all these values. */
export function meets(row: Row, needs: RowNeed[], reading: TableReading): boolean {
  return !needs.some(({ columns }) => lacksAll(row, columns, reading));
}

/** The values that a fit needs in every row. */
export function needsOf(
  { times, entry, status, covariates, count, truth }: FitColumns,
  reading: TableReading,
): RowNeed[] {
  const needs = timeNeeds(times, reading);
  if (entry !== undefined) needs.push({ role: "entry", columns: [entry] });
  if (status !== undefined && !reading.options.blankCensored) needs.push({ role: "status", columns: [status] });
  for (const column of covariates) needs.push({ role: "covariate", columns: [column] });
  if (count !== undefined) needs.push({ role: "count", columns: [count] });
  if (truth !== undefined) needs.push({ role: "truth", columns: [truth] });
  return needs;
}

/** The rows with every needed value. Refuses the others, unless they are to be dropped and that leaves no bias. */
export function completeRows(cohort: Cohort, needs: RowNeed[], reading: TableReading): Row[] {
  const { options, notes, warnings } = reading;
  const gaps = needs.map((need) => gapOf(need, cohort, reading)).filter((gap) => gap.rows.size > 0);
  if (gaps.length === 0) return cohort.rows;

  const incomplete = new Set(gaps.flatMap((gap) => [...gap.rows]));
  const complete = cohort.rows.filter((row) => !incomplete.has(row));
  const counts = shortList(gaps.map(({ name, rows }) => `${withCommas(rows.size)} in ${quote(name)}`));
  const biases = biasesOf(gaps, incomplete, cohort, reading);
  const grave = biases.filter(({ isGrave }) => isGrave);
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
    const advice = biases.length > 0 ? [...biases.map(({ text }) => text), despite] : [dropping];
    throw new InputError([...places, ...advice].join(" "));
  }

  const dropped = cohort.rows.filter((row) => incomplete.has(row));
  notes.push(`Dropped ${share} for missing values (${counts}): ${onLines(dropped)}.`);
  if (losses) notes.push(`The dropped rows were ${losses}.`);
  warnings.push(...biases.map(({ text }) => text));
  return complete;
}

function gapOf(need: RowNeed, { rows, eventOf }: Cohort, reading: TableReading): Gap {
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
