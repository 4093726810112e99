// Which rows are events. It is decided before any row is dropped, as the rows that are left could suggest another coding.

import { cached, naturalOrder, tally } from "../../collections.js";
import { InputError } from "../../errors.js";
import { counted } from "../../text.js";
import { aliases, isUnknownWord, namesEvent, outcomeOf, raisesFlag, statusKey } from "../cells/status-words.js";
import type { StatusCoding } from "../coding.js";
import { rejoined } from "../names.js";
import { quote, shortList, spell, spellWith } from "../phrases.js";
import type { Reading, Row, TableReading } from "../reading.js";

/** True for an event, false for a censored row, and undefined where the status is missing or unclear. */
export type EventOf = (row: Row) => boolean | undefined;

/** One of a status column's values, however it is spelled. */
interface StatusValue {
  key: string;
  text: string;
  rows: number;
  firstLine: number;
}

const CENSORING_NAME = /(?<![a-z])cens(?!us)|censor|cnsr/i;
const EVENT_NAME = /event|status|dea(d|th)|died/i;

/** What the values of a status column mean. `complete` are those of `rows` that have every other value. */
export function decideStatus(column: number, rows: Row[], complete: Row[], reading: TableReading): StatusCoding {
  const { options, table } = reading;
  const name = table.header[column];
  const inTable = distinctValues(table.rows, column, reading);
  const selected = rows.length < table.rows.length ? distinctValues(rows, column, reading) : inTable;
  const coding = (values: StatusValue[], events: string[]): StatusCoding => ({
    column: name,
    events,
    censored: keysOf(values).filter((key) => !events.includes(key)),
    othersCensored: Boolean(options.eventValue?.length),
    blankCensored: Boolean(options.blankCensored),
  });
  if (options.eventValue?.length) return coding(inTable, chosenEvents(name, inTable, reading));

  // Ones alone do not show whether the coding is 0 and 1, or 1 and 2. The rows that `where` left out may.
  let values = keysOf(selected).join() === "1" && keysOf(inTable).includes("2") ? inTable : selected;
  let events = evidentEvents(keysOf(values), reading);
  if (!events) {
    // An odd value does no harm in a row that is dropped anyway, as long as the others show both meanings.
    const kept = distinctValues(complete, column, reading);
    events = evidentEvents(keysOf(kept), reading);
    const lostZeros = keysOf(values).includes("0") && !keysOf(kept).includes("0");
    if (!events?.length || events.length === kept.length || lostZeros) throw unclearStatus(name, values, reading);
    values = kept;
  }
  remarkOnCoding(name, keysOf(values), reading);
  return coding(values, events);
}

/** Reads each row's status by a coding. */
export function statusReader(coding: StatusCoding, column: number, { lacks }: TableReading): EventOf {
  const meaningOf = (cell: string): boolean | undefined => {
    const key = statusKey(cell);
    if (coding.events.includes(key)) return true;
    if (coding.censored.includes(key)) return false;
    // A new row may have only one half of a fit's "1:deceased", or both halves of its "1".
    const isAlike = (known: string) => aliases(known).includes(key) || aliases(key).includes(known);
    if (coding.events.some(isAlike) !== coding.censored.some(isAlike)) return coding.events.some(isAlike);
    return coding.othersCensored ? false : outcomeOf(key);
  };
  const meanings = new Map<string, boolean | undefined>();
  return (row) => {
    if (lacks(row, column)) return coding.blankCensored ? false : undefined;
    const cell = row.cells[column];
    return cached(meanings, cell, () => meaningOf(cell));
  };
}

/** Notes which values meant which in the rows of the fit. Refuses rows without an event. */
export function reportStatus(column: number, rows: Row[], eventOf: EventOf, reading: TableReading): void {
  const { options, table, lacks, notes, warnings } = reading;
  const name = quote(table.header[column]);
  const events = rows.filter((row) => eventOf(row));
  const censored = rows.filter((row) => !eventOf(row));
  const side = (some: Row[], meaning: string): string => {
    if (some.length === 0) return `no value means ${meaning}`;
    const blanks = new Set(some.filter((row) => lacks(row, column)).map((row) => row.cells[column]));
    const texts = [...distinctValues(some, column, reading).map(({ text }) => text), ...blanks];
    const shown = shortList(texts.map((text) => (text ? quote(text) : "a blank")));
    return `${shown} ${texts.length > 1 ? "mean" : "means"} ${meaning} (${counted(some.length, "row")})`;
  };
  const summary = `In column ${name}, ${side(events, "an event")} and ${side(censored, "censored")}.`;
  if (events.length === 0) {
    const option = spell(options, "eventValue");
    throw new InputError(`There is no event to fit. ${summary} If that is wrong, name the event with ${option}.`);
  }
  notes.push(summary);

  for (const { text } of distinctValues(censored, column, reading).filter(({ key }) => isUnknownWord(key))) {
    const remedy = spellWith(options, "missing", `${table.header[column]}=${text}`);
    warnings.push(`In column ${name}, ${quote(text)} counts as censored. If it means no status, add ${remedy}.`);
  }
  remarkOnCauses(column, events, censored, reading);
}

/** Says what is estimated when the status has several causes, and some are counted as censoring or all as one event. */
function remarkOnCauses(column: number, events: Row[], censored: Row[], reading: TableReading): void {
  const { options, table, lacks, notes, warnings } = reading;
  const name = quote(table.header[column]);
  const texts = (values: StatusValue[]) => shortList(values.map(({ text }) => quote(text)));
  const causes = distinctValues(events, column, reading).filter(({ key }) => !raisesFlag(key) || options.eventValue);
  if (causes.length > 1) notes.push(`In column ${name}, ${texts(causes)} count as one event, whichever comes first.`);
  if (!options.eventValue?.length) return;

  const kinds = distinctValues(censored, column, reading).filter(({ key }) => !isUnknownWord(key));
  const rivals = kinds.filter(({ key }) => (outcomeOf(key) ?? raisesFlag(key)) !== false);
  // A lone value beside the event's is how the table writes "censored", unless it names an event.
  const isLone = kinds.length === 1 && !censored.some((row) => lacks(row, column)) && !namesEvent(kinds[0].key);
  if (rivals.length === 0 || isLone) return;
  warnings.push(
    `In column ${name}, ${texts(rivals)} ${rivals.length > 1 ? "count" : "counts"} as censored. If that includes ` +
      "competing risks, such as death from another cause, the fit is of the cause-specific hazard: one minus its " +
      "survival overstates the share who have the event.",
  );
}

const keysOf = (values: StatusValue[]): string[] => values.map(({ key }) => key);

function distinctValues(rows: Row[], column: number, { lacks }: TableReading): StatusValue[] {
  const present = rows.filter((row) => !lacks(row, column));
  const firstLines = new Map(present.toReversed().map(({ cells, line }) => [cells[column], line]));
  const values = new Map<string, StatusValue>();
  for (const [text, times] of tally(present.map(({ cells }) => cells[column]))) {
    const key = statusKey(text);
    const value = values.get(key) ?? { key, text, rows: 0, firstLine: firstLines.get(text) ?? 0 };
    value.rows += times;
    values.set(key, value);
  }
  return [...values.values()].sort((a, b) => naturalOrder(a.key, b.key));
}

function describe(values: StatusValue[]): string {
  const each = values.map(
    ({ text, rows, firstLine }) => `${quote(text)} (${counted(rows, "row")}, from line ${firstLine})`,
  );
  return shortList(each) || "no value";
}

function chosenEvents(name: string, values: StatusValue[], { options }: Reading): string[] {
  const texts = values.map(({ text }) => text);
  return rejoined(options.eventValue ?? [], texts).flatMap((wanted) => {
    const keys = keysOf(values).filter((key) => aliases(key).includes(statusKey(wanted)));
    if (keys.length > 0) return keys;
    const option = spell(options, "eventValue");
    throw new InputError(
      `Column ${quote(name)} never holds ${quote(wanted)} (${option}). It holds ${describe(values)}.`,
    );
  });
}

/** R's survival package reads 1 as censored and 2 as an event. */
function isCodedAsInR(keys: string[], { options }: Reading): boolean {
  return keys.join() === "1,2" && options.censored === undefined && !options.blankCensored;
}

/** The keys that mean an event, or undefined if the coding is not a usual one. */
function evidentEvents(keys: string[], reading: Reading): string[] | undefined {
  if (keys.every((key) => outcomeOf(key) !== undefined)) return keys.filter(outcomeOf);
  if (isCodedAsInR(keys, reading)) return ["2"];
  const flagsCensoring = reading.options.censored !== undefined;
  // CDISC's CNSR numbers its reasons for censoring from 1.
  const flags = keys.map((key) => (flagsCensoring && /^[1-9]\d?$/.test(key)) || raisesFlag(key));
  return flags.includes(undefined) ? undefined : keys.filter((_, i) => flags[i] !== flagsCensoring);
}

function unclearStatus(name: string, values: StatusValue[], reading: Reading): InputError {
  const { options } = reading;
  const problem = `It is not clear what means an event in column ${quote(name)}, which holds ${describe(values)}.`;
  const naming = `the event's values with ${spell(options, "eventValue")}; all others then count as censored, competing risks too.`;
  const unknown = values.filter(({ key }) => isUnknownWord(key));
  const others = keysOf(values).filter((key) => !isUnknownWord(key));
  if (unknown.length === 0 || !evidentEvents(others, reading)) return new InputError(`${problem} Name ${naming}`);
  const remedy = spellWith(options, "missing", `${name}=${unknown.map(({ text }) => text).join(",")}`);
  return new InputError(`${problem} Declare the unknown ones missing with ${remedy}. Or name ${naming}`);
}

/** Says where a coding of numbers or flags rests on a convention that the user may not have meant. */
function remarkOnCoding(column: string, keys: string[], reading: Reading): void {
  if (keys.every((key) => outcomeOf(key) !== undefined)) return;
  const { options, notes, warnings } = reading;
  const name = quote(column);
  const event = spell(options, "event");
  const censored = spell(options, "censored");
  const flagsCensoring = options.censored !== undefined;
  if (!flagsCensoring && CENSORING_NAME.test(column)) {
    warnings.push(`Column ${name} was given to ${event}, but its name suggests censoring. If so, use ${censored}.`);
  }
  if (flagsCensoring && EVENT_NAME.test(column) && !CENSORING_NAME.test(column)) {
    warnings.push(`Column ${name} was given to ${censored}, but its name suggests events. If so, use ${event}.`);
  }
  if (isCodedAsInR(keys, reading)) {
    const option = spell(options, "eventValue");
    notes.push(`Column ${name} was read as R reads 1 and 2. If 1 is the event, say so with ${option}.`);
  }
  if (!flagsCensoring && !options.blankCensored && keys.join() === "1") {
    warnings.push(`Column ${name} is 1 in every row, read as all events. In R's coding of 1 and 2, 1 is censored.`);
  }
}
