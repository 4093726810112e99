// Times as the span from a start to an end.

import { pick, which } from "../../collections.js";
import { InputError } from "../../errors.js";
import { counted } from "../../text.js";
import { DAY } from "../cells/dates.js";
import type { TimeColumns } from "../columns.js";
import { onLines, quote, spellWith } from "../phrases.js";
import { columnOf, firstOf, lacksAll, type Reading, type Row, type TableReading } from "../reading.js";
import type { RowTimes } from "./ends.js";
import { centuryRemedy, readClosingDate, readMoments, warnOfCentury } from "./moments.js";
import type { EventOf } from "./status.js";

/** The options that take these columns for the times of entry and exit. */
export function asEntryAndExit(entry: number, exit: number[], { table, options }: TableReading): string {
  const time = exit.map((column) => table.header[column]).join(",");
  return `${spellWith(options, "entry", table.header[entry])} and ${spellWith(options, "time", time)}`;
}

/** The time from each start to its end: days, months if no date has a day, or a difference of numbers. */
export function readSpans(
  rows: Row[],
  times: TimeColumns & { kind: "span" },
  eventOf: EventOf,
  reading: TableReading,
): RowTimes {
  const { options, table, notes, warnings } = reading;
  const ended = which(rows, (row) => !lacksAll(row, times.end, reading));
  const start = columnOf(rows, times.start, reading);
  const end = firstOf(pick(rows, ended), times.end, reading);
  const [startName, endName] = [quote(start.name), quote(end.name)];
  const moments = readMoments(start, end, ended, reading);
  const { from, to, unit, dates, numeral } = moments;
  const closing = readClosingDate(moments, reading);
  const ends = new Map(ended.map((row, i) => [rows[row], to[i]]));
  reportClosing(rows, ends, closing, endName, eventOf, reading);

  // No row lasts past the closing date.
  const scale = unit === "days" ? DAY : 1;
  const time = from.map((begun, i) => (Math.min(ends.get(rows[i]) ?? Infinity, closing) - begun) / scale);
  const isEvent = (row: Row) => eventOf(row) && (ends.get(row) ?? Infinity) <= closing;
  const notAfter = (positions: number[]): string => {
    const endCells = firstOf(rows, times.end, reading).cells;
    const last = (i: number) => ((ends.get(rows[i]) ?? Infinity) > closing ? options.closingDate : endCells[i]);
    const places = onLines(positions.map((i) => `${rows[i].line} (${start.cells[i]} to ${last(i)})`));
    return `Column ${endName} is not after ${startName} on ${places}`;
  };
  const negative = which(time, (value) => value < 0);
  if (negative.length > 0) {
    const remedy = dates && centuryRemedy(dates, negative[0], reading);
    throw new InputError(`${notAfter(negative)}. ${remedy ?? "Correct or remove those rows."}`);
  }
  if (dates) warnOfCentury(dates, reading);

  if (unit === "numbers") {
    const difference = `Time is ${endName} minus ${startName}, which hold numbers, not dates.`;
    if (reading.fit || options.entry !== undefined) notes.push(difference);
    else
      warnings.push(
        `${difference} If they are times of entry and exit, such as ages, use ${asEntryAndExit(times.start, times.end, reading)} instead.`,
      );
  } else {
    notes.push(`Time is the number of ${unit} from ${startName} to ${endName}.`);
  }
  return {
    lower: time,
    upper: time.map((value, i) => (isEvent(rows[i]) ? value : Infinity)),
    timeName: `${unit === "numbers" ? "time" : unit} from ${start.name} to ${end.name}`,
    coding: {
      kind: "span",
      start: start.name,
      end: times.end.map((column) => table.header[column]),
      dateOrder: dates?.order ?? null,
      closingDate: options.closingDate?.toString() ?? null,
      unit,
      ...(numeral && { numeral }),
      ...(options.partialDates && { partialDates: options.partialDates }),
      ...(options.latestYear !== undefined && { latestYear: Number(options.latestYear) }),
    },
    zerosAt: notAfter,
  };
}

function reportClosing(
  rows: Row[],
  ends: Map<Row, number>,
  closing: number,
  endName: string,
  eventOf: EventOf,
  { options, notes, warnings }: Reading,
): void {
  if (closing === Infinity) return;
  const open = rows.filter((row) => !ends.has(row));
  const undated = open.filter((row) => eventOf(row));
  if (undated.length > 0) {
    throw new InputError(
      `The events on ${onLines(undated)} have no value in ${endName}, and only a censored row can end at the closing ` +
        "date. Fill them in, or remove those rows.",
    );
  }
  notes.push(`Censored ${counted(open.length, "row")} without a value in ${endName} at ${options.closingDate}.`);
  // Later events would have been seen for some rows only, so counting them would bias the cohort.
  const late = rows.filter((row) => (ends.get(row) ?? closing) > closing);
  if (late.length > 0) {
    warnings.push(
      `Column ${endName} is after the closing date on ${onLines(late)}. Those rows are censored at it too.`,
    );
  }
}
