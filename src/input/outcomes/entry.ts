// Delayed entry: the time from which each row was at risk.

import { pick, which } from "../../collections.js";
import { InputError } from "../../errors.js";
import { counted } from "../../text.js";
import { DAY } from "../cells/dates.js";
import type { TimeCoding } from "../coding.js";
import { type FitReading, findColumn } from "../columns.js";
import { bareName } from "../names.js";
import { cellsAt, quote, refuseCells, spell, spellWith } from "../phrases.js";
import { columnOf, type Row, type TableReading } from "../reading.js";
import { entersTooLate, type RowTimes } from "./ends.js";
import { readMoments } from "./moments.js";
import { holdsDates, readDurations } from "./times.js";

const ENTRY_WORD = "entry|enter(ed)?|enroll?(ed|ment)?|recruit(ed|ment)?|trunc(ated|ation)?|inclusion|start|begin|in|0";
const TIME_WORDS = "(age|time|t|date|dt|days?|weeks?|months?|years?|yrs?|at|to|of|study|left|delayed){0,3}";
/** Such as t0, ageentry and days_to_enrolment, without punctuation. Any other word, as in entry_stage, rules a name out. */
const ENTRY_NAME = new RegExp(`^(${TIME_WORDS}(${ENTRY_WORD})${TIME_WORDS}|age(at)?baseline|baselineage)$`);
const AGE_NAME = /(?<![a-z])age|(entry|exit|start|end|baseline)age/i;

/** A column passes for the times of entry if no more than this share of its values are too late. */
const MOST_LATE = 0.02;

/** Each row's time of entry, on the scale of the times that were read by this coding. */
export function readEntries(rows: Row[], position: number, coding: TimeCoding, reading: TableReading): Float64Array {
  const { options, notes } = reading;
  const column = columnOf(rows, position, reading);
  if (coding.kind !== "span") {
    if (!holdsDates(column, reading)) return readDurations(column, reading);
    throw new InputError(
      `Column ${quote(column.name)} holds dates, and the times do not. Give each entry as the time since the ` +
        `subject's start, or name the dates of the start and the end with ${spell(options, "start")} and ${spell(options, "end")}.`,
    );
  }

  const start = columnOf(rows, findColumn(coding.start, spell(options, "start"), reading), reading);
  const inOrder = { ...reading, options: { ...options, dateOrder: coding.dateOrder ?? options.dateOrder } };
  const { from, to, unit } = readMoments(start, column, [...rows.keys()], inOrder, coding);
  const early = which(to, (moment, i) => moment < from[i]);
  if (early.length > 0) {
    notes.push(
      `Column ${quote(column.name)} is before ${quote(start.name)} on ${cellsAt(column, early)}. Those rows are at risk from their start.`,
    );
  }
  return to.map((moment, i) => Math.max(0, moment - from[i]) / (unit === "days" ? DAY : 1));
}

/** The times with their entries, if a column has those. Refuses an entry after its row's end. */
export function withEntries(times: RowTimes, rows: Row[], reading: FitReading): RowTimes {
  const { roles } = reading;
  if (roles.entry === undefined) {
    warnOfEntry(times, rows, reading);
    return times;
  }
  const entry = readEntries(rows, roles.entry, times.coding, reading);
  const late = which(entry, (start, i) => entersTooLate(start, times, i));
  const remedy =
    2 * late.length > rows.length
      ? "Both must count from one origin, in one unit: with an age at entry, the time is the age at exit."
      : "Correct or remove those rows.";
  const entering = `${counted(late.length, "row")} entering after ${late.length > 1 ? "their" : "its"} time`;
  refuseCells(columnOf(rows, roles.entry, reading), late, `has ${entering} (${times.timeName}),`, remedy);
  return { ...times, entry };
}

/** Points out a column that is named like the times of entry, and could be them. */
function warnOfEntry(times: RowTimes, rows: Row[], reading: FitReading): void {
  const { table, options, warnings, lacks, roles } = reading;
  const couldBeEntries = (column: number): boolean => {
    const filled = which(rows, (row) => !lacks(row, column));
    try {
      const aside = { ...reading, notes: [], warnings: [], marksUsed: new Set(reading.marksUsed) };
      const entry = readEntries(pick(rows, filled), column, times.coding, aside);
      const late = filled.filter((row, at) => entersTooLate(entry[at], times, row));
      // A flag is no time.
      return entry.some((start) => start !== 0 && start !== 1) && late.length <= MOST_LATE * filled.length;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  const name = table.header.find((name, column) => {
    if (roles.used.includes(column) && !roles.covariates.includes(column)) return false;
    // An age at entry is on the scale of the times only if those are ages.
    if (AGE_NAME.test(name) && !AGE_NAME.test(times.timeName)) return false;
    return ENTRY_NAME.test(bareName(name)) && couldBeEntries(column);
  });
  if (name === undefined) return;
  warnings.push(
    `Column ${quote(name)} looks like a time of entry, but every row is taken to be at risk from time zero. If subjects ` +
      `had to survive to enter, that makes survival look too long: add ${spellWith(options, "entry", name)}.`,
  );
}
