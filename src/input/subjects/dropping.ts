// Rows with a missing value, which are refused or dropped. A drop biases the cohort if those rows follow the status.

import { which } from "../../collections.js";
import { InputError } from "../../errors.js";
import { counted, withCommas } from "../../text.js";
import { isDate } from "../cells/dates.js";
import { isNumber } from "../cells/numerals.js";
import type { FitReading, TimeColumns } from "../columns.js";
import type { EventOf } from "../outcomes/status.js";
import { cellsAt, onLines, quote, shortList, spell, spellWith } from "../phrases.js";
import { firstOf, lacksAll, type Row, type TableReading } from "../reading.js";
import { groupsRemedy } from "./groups.js";

/** A value that every row needs, and that it may have in any of these columns. */
interface RowNeed {
  role: "time" | "start" | "end" | "bounds" | "entry" | "status" | "covariate" | "count" | "truth";
  columns: number[];
}

/** The rows before any is dropped, and what is known of each. */
interface Cohort {
  rows: Row[];
  eventOf: EventOf;
  /** How many subjects a row stands for. */
  countOf(row: Row): number;
}

/** The rows that lack one needed value. */
interface Gap extends RowNeed {
  name: string;
  rows: Set<Row>;
}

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
export function needsOf(reading: FitReading): RowNeed[] {
  const { times, entry, status, covariates, count, truth } = reading.roles;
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

/** How many subjects of one status there are, and how many of them would be dropped. */
interface Loss {
  total: number;
  lost: number;
}

/** One status keeps at most this share of what the other keeps: a drop is then refused, or else warned of. */
const REFUSED_RATIO = 0.25;
const WARNED_RATIO = 0.8;

/** A gap between the two shares is put down to chance below this many standard errors. */
const LEAST_Z = 3;

/** When this share of the statuses is blank, a blank may well be how the table writes "censored". */
const MANY_BLANKS = 0.1;

function lossOf(status: boolean | undefined, dropped: Set<Row>, { rows, eventOf, countOf }: Cohort): Loss {
  const loss = { total: 0, lost: 0 };
  for (const row of rows) {
    if (eventOf(row) !== status) continue;
    loss.total += countOf(row);
    if (dropped.has(row)) loss.lost += countOf(row);
  }
  return loss;
}

/** "2 of 30 events and 1 of 50 censored rows". Empty if no row's status is known. */
function lossesInWords(dropped: Set<Row>, cohort: Cohort): string {
  const [events, censored, unknown] = [true, false, undefined].map((status) => lossOf(status, dropped, cohort));
  if (events.total + censored.total === 0) return "";
  return shortList([
    `${withCommas(events.lost)} of ${counted(events.total, "event")}`,
    `${withCommas(censored.lost)} of ${counted(censored.total, "censored row")}`,
    ...(unknown.lost > 0 ? [`${counted(unknown.lost, "row")} of unknown status`] : []),
  ]);
}

/** A reason to think that a drop biases the cohort, with its remedy. A grave one is refused. */
interface Bias {
  isGrave: boolean;
  text: string;
}

/** The reasons to doubt a drop of the `incomplete` rows, which are those of all the gaps. */
function biasesOf(gaps: Gap[], incomplete: Set<Row>, cohort: Cohort, reading: TableReading): Bias[] {
  const biasOf = (gap: Gap) =>
    gap.role === "status" ? blankStatusBias(gap, gaps, cohort, reading) : skewBias(gap, cohort, reading);
  const biases = gaps.flatMap((gap) => biasOf(gap) ?? []);

  // Columns that do no harm one by one may do it together.
  const together = skewOf(incomplete, cohort);
  if (together && (biases.length === 0 || (together.isGrave && !biases.some(({ isGrave }) => isGrave)))) {
    const names = shortList(gaps.map(({ name }) => quote(name)));
    const text = `The missing values of ${names} follow the status. ${biasInWords(incomplete, together, cohort)}`;
    biases.push({ isGrave: together.isGrave, text: `${text} Fill them in, or leave out the emptiest column.` });
  }
  return biases;
}

/** Which status a drop falls on, if that is more than chance. */
interface Skew {
  fallsOnEvents: boolean;
  isGrave: boolean;
}

function skewOf(dropped: Set<Row>, cohort: Cohort): Skew | undefined {
  const events = lossOf(true, dropped, cohort);
  const censored = lossOf(false, dropped, cohort);
  if (events.total === 0 || censored.total === 0) return undefined;
  const keptShare = ({ total, lost }: Loss) => 1 - lost / total;
  const fallsOnEvents = keptShare(events) < keptShare(censored);
  const [worse, better] = fallsOnEvents ? [events, censored] : [censored, events];

  // In a small table no test has power, but a status that is lost whole speaks for itself.
  if (worse.lost === worse.total && worse.total > 1 && keptShare(better) >= WARNED_RATIO) {
    return { fallsOnEvents, isGrave: true };
  }
  const pooled = (events.lost + censored.lost) / (events.total + censored.total);
  const standardError = Math.sqrt(pooled * (1 - pooled) * (1 / events.total + 1 / censored.total));
  const isChance = keptShare(better) - keptShare(worse) <= LEAST_Z * standardError;
  const ratio = keptShare(worse) / keptShare(better);
  return isChance || ratio > WARNED_RATIO ? undefined : { fallsOnEvents, isGrave: ratio <= REFUSED_RATIO };
}

function biasInWords(dropped: Set<Row>, { fallsOnEvents }: Skew, cohort: Cohort): string {
  return `Dropping ${lossesInWords(dropped, cohort)} makes survival look too ${fallsOnEvents ? "long" : "short"}.`;
}

function skewBias(gap: Gap, cohort: Cohort, reading: TableReading): Bias | undefined {
  const skew = skewOf(gap.rows, cohort);
  if (!skew) return undefined;
  const { options, table } = reading;
  const dropped = skew.fallsOnEvents ? "events" : "censored rows";
  const problem = `The missing values of ${quote(gap.name)} fall on the ${dropped}. ${biasInWords(gap.rows, skew, cohort)}`;
  const remedies: string[] = [];

  if (gap.role === "time" || gap.role === "end") {
    const lacking = [...gap.rows].filter((row) => cohort.eventOf(row) === skew.fallsOnEvents);
    const filler = findFiller(gap, lacking, cohort.rows, reading);
    if (filler !== undefined) {
      // The events' own column comes first, since an event may also have an earlier time of last contact.
      const columns = skew.fallsOnEvents ? [filler, ...gap.columns] : [...gap.columns, filler];
      const both = spellWith(options, gap.role, columns.map((column) => table.header[column]).join(","));
      remedies.push(`If ${quote(table.header[filler])} has their times, use ${both}.`);
    } else {
      remedies.push(`If another column has their times, add it to ${spell(options, gap.role)}, after a comma.`);
    }
    if (gap.role === "end" && !skew.fallsOnEvents) {
      remedies.push(`If they were followed until one date, give it with ${spell(options, "closingDate")}.`);
    }
  } else {
    remedies.push(gap.role === "covariate" ? "Fill them in, or leave this covariate out." : "Fill them in.");
  }
  return { isGrave: skew.isGrave, text: [problem, ...remedies].join(" ") };
}

const TIME_WORDS = [/follow|contact|seen|alive|censor|visit|dea(d|th)|died/i, /last|end|fail|event/i];
const UNIT_WORDS = /day|week|month|year|hour|time|date/gi;

const AGE = /(?<![a-z])age(?![a-z])/i;
const unitsOf = (name: string): string[] => name.toLowerCase().match(/day|week|month|year|hour/g) ?? [];

/** The column that most likely has the times which these rows lack: one that they have, and that is named like a time. */
function findFiller(gap: Gap, lacking: Row[], rows: Row[], { table, lacks }: TableReading): number | undefined {
  const { header } = table;
  const ownUnits = gap.name.toLowerCase().match(UNIT_WORDS) ?? ([] as string[]);
  const holdsDates = rows.some((row) => gap.columns.some((column) => isDate(row.cells[column])));
  const isTime = (cell: string) => (holdsDates ? isDate(cell) : isNumber(cell));
  const others = rows.filter((row) => !gap.rows.has(row));

  const scores = header.map((name, column) => {
    const filled = lacking.filter((row) => !lacks(row, column) && isTime(row.cells[column]));
    // A flag or a code has too few values to be a time.
    const isVaried = new Set(filled.map((row) => row.cells[column])).size >= Math.min(3, lacking.length);
    if (filled.length <= lacking.length / 2 || !isVaried || /birth|born|start|entry/i.test(name)) return 0;
    // Months cannot stand in for days, nor an age for a length of follow-up.
    if (unitsOf(name).some((unit) => unitsOf(gap.name).length > 0 && !unitsOf(gap.name).includes(unit))) return 0;
    if (AGE.test(name) !== AGE.test(gap.name)) return 0;
    const isComplement = others.length > 0 && others.every((row) => lacks(row, column));
    const sharesUnit = ownUnits.some((unit) => name.toLowerCase().includes(unit));
    const words = TIME_WORDS.filter((pattern) => pattern.test(name)).length;
    if (words === 0 && !isComplement) return 0;
    return 2 * Number(sharesUnit) + words + Number(isComplement) + filled.length / lacking.length;
  });
  const best = scores.reduce((most, score) => Math.max(most, score));
  return best > 0 ? scores.indexOf(best) : undefined;
}

// Tables that record a cause of failure often leave it blank for the units that still work.
function blankStatusBias(gap: Gap, gaps: Gap[], cohort: Cohort, reading: TableReading): Bias | undefined {
  const { options } = reading;
  // A row that has no time either was not followed at all.
  const untimed = gaps.filter(({ role }) => role === "time" || role === "start");
  const timed = cohort.rows.filter((row) => !untimed.some(({ rows }) => rows.has(row)));
  const groups = groupsRemedy(gap.columns[0], timed, reading);
  if (groups) return { isGrave: !options.dropMissing, text: groups };

  const blanks = lossOf(undefined, new Set(timed.filter((row) => gap.rows.has(row))), cohort).lost;
  const events = lossOf(true, gap.rows, cohort).total;
  const censored = lossOf(false, gap.rows, cohort).total;
  const areMany = blanks > 1 && blanks >= MANY_BLANKS * (blanks + events + censored);
  if (blanks === 0 || events + censored === 0 || (!areMany && censored > 0)) return undefined;

  const problem = `The status in ${quote(gap.name)} is missing in ${counted(blanks, "row")}`;
  const remedy = `If a blank means censored, say so with ${spellWith(options, "blankCensored", true)}.`;
  if (censored > 0) return { isGrave: false, text: `${problem}. ${remedy}` };
  const leaveOut = `If their status is truly unknown, leave them out with ${spellWith(options, "where", `${gap.name}!=`)}.`;
  return { isGrave: areMany, text: `${problem}, and every other row is an event. ${remedy} ${leaveOut}` };
}
