import { InputError } from "../errors.js";
import { flagOf } from "../settings/entry.js";
import { checkDirection, checkResolution, type Direction, type Resolution } from "../survival/resolution.js";
import { type DateOrder, PARTIAL_DATES } from "./cells/dates.js";
import { commaParts, matchName, namesIn, partedPair } from "./names.js";

/** A value to look for in a table's cells. */
export type CellValue = string | number | boolean;

/** Values of named columns: `"arm=control"`, a list of such texts, or `{ arm: "control" }`. */
export type ColumnValues = string | string[] | Record<string, CellValue | CellValue[]>;

/** Which columns and rows of a table to read, and how. docs/tables.md has examples. */
export interface TableOptions {
  /** The column of times. Given several, as a list or as "a,b", each row takes the first that it has a value in. */
  time?: string | string[];
  /** With `end`, in place of `time`: columns of dates, or of numbers on one scale. */
  start?: string;
  /** Like `time`, it may name several columns. */
  end?: string | string[];
  /** The date at which rows with a blank `end` are censored. With it, no status column is needed. */
  closingDate?: string;
  /** Needed only when more than one order fits every date. */
  dateOrder?: DateOrder;
  /** Which day to take of a date that lacks its day, or its month too. */
  partialDates?: (typeof PARTIAL_DATES)[number];
  /** A year of two digits is read as the last one, up to this, that ends in them. The default is 2068. */
  latestYear?: number | string;
  /** With `upper`, in place of a time and a status: the event lies between them, as in R's `interval2`. */
  lower?: string;
  upper?: string;
  /** The column of the times from which rows were at risk, on the scale of the others: with `start`, a date. */
  entry?: string;
  /** The unit that times were rounded to, which makes each event an interval. The default is "none". */
  resolution?: Resolution;
  /** Which way they were rounded. Without a `resolution`, it has their unit found. */
  rounded?: Direction;
  /** A column that flags the events. Several, as a list or as "a,b", are one for each group. */
  event?: string | string[];
  /** In place of `event`: a column that flags the censored rows. */
  censored?: string | string[];
  /** The status values that mean an event. All others mean censored. */
  eventValue?: string[];
  /** A status that is blank or missing means censored. */
  blankCensored?: boolean;
  covariates?: string[];
  /** Covariates to dummy-code even if they hold numbers. They need not be repeated in `covariates`. */
  factors?: string[];
  /** The reference levels of factors. The default is the first in alphabetical order. */
  reference?: ColumnValues;
  /** Only the rows that meet every condition are read. A text may also be `"arm=a,b"` or `"arm!=c"`. */
  where?: ColumnValues;
  /** The column that identifies subjects. Repeats that agree count once, and others are refused. */
  id?: string;
  /** The column that says how many subjects each row stands for. */
  count?: string;
  /** A column of true strata, for scoring a method against. */
  truth?: string;
  /** Further codes for a missing value: `"-99"` in any column, or `"age=99"` in one. */
  missing?: ColumnValues;
  /** Drops the rows with a missing value, unless that would bias the cohort. By default they are refused. */
  dropMissing?: boolean;
  /** A workbook's sheet, by name or by position from 1. */
  sheet?: string;
  /** Needed only when the file leaves its decimal mark open. */
  decimal?: "." | ",";
  /** How messages spell an option, given its key here. The default is the command-line flag. */
  optionName?: (key: string) => string;
}

/** The options that a user can type. */
export type TableOptionName = Exclude<keyof TableOptions, "optionName">;

/** An option as the user would type it. */
export function spell({ optionName = flagOf }: TableOptions, key: TableOptionName): string {
  return optionName(key);
}

/** An option with its value, ready to be copied into a command or a study file. */
export function spellWith(options: TableOptions, key: TableOptionName, value: string | true): string {
  const name = spell(options, key);
  if (!name.startsWith("--")) return `${name}: ${JSON.stringify(value)}`;
  if (value === true) return name;
  return `${name}${value.startsWith("-") ? "=" : " "}${pastedWord(value)}`;
}

// A value comes from the user's file, so it must stay one harmless word when it is pasted.
function pastedWord(text: string): string {
  if (/^[\p{L}\p{N}_.,=:+/-]+$/u.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** Refuses options that do not name one source of times and one of status. */
export function checkTableOptions(options: TableOptions): void {
  const given = (key: TableOptionName) => options[key] !== undefined && options[key] !== false;
  const name = (key: TableOptionName) => spell(options, key);
  if (options.resolution !== undefined) checkResolution(options.resolution, name("resolution"));
  if (options.rounded !== undefined) checkDirection(options.rounded, name("rounded"));
  checkDateOptions(options);

  if (given("lower") || given("upper")) {
    if (given("lower") !== given("upper")) throw new InputError(`Give both ${name("lower")} and ${name("upper")}.`);
    const others = ["time", "start", "end", "closingDate", "event", "censored", "eventValue", "blankCensored"] as const;
    const needless = others.find(given);
    if (!needless) return;
    throw new InputError(
      `${name("lower")} and ${name("upper")} give both time and status. Leave out ${name(needless)}.`,
    );
  }

  if (given("start") !== given("end") || given("time") === given("start")) {
    const intervals =
      given("time") || given("start") ? "" : ` For intervals, give ${name("lower")} and ${name("upper")}.`;
    throw new InputError(`Give either ${name("time")}, or both ${name("start")} and ${name("end")}.${intervals}`);
  }
  if (given("closingDate") && !given("end")) {
    throw new InputError(`${name("closingDate")} needs ${name("start")} and ${name("end")}.`);
  }

  if (given("event") !== given("censored")) return;
  if (given("closingDate") && !given("event") && !given("eventValue") && !given("blankCensored")) return;
  const closing = given("end") && !given("closingDate");
  throw new InputError(
    `Give either ${name("event")} (a column that flags events) or ${name("censored")} (one that flags censoring).` +
      (closing ? ` If a blank end date means censored, ${name("closingDate")} can stand in for them.` : ""),
  );
}

/** Refuses a value that the options for dates do not take. */
export function checkDateOptions(options: TableOptions): void {
  const { latestYear, partialDates } = options;
  if (latestYear !== undefined && !/^(1[1-9]|2\d)\d\d$/.test(String(latestYear))) {
    throw new InputError(`${spell(options, "latestYear")} must be a year such as 2020, not "${latestYear}".`);
  }
  if (partialDates !== undefined && !PARTIAL_DATES.includes(partialDates)) {
    throw new InputError(
      `${spell(options, "partialDates")} must be "first", "middle" or "last", not "${partialDates}".`,
    );
  }
}

/** The options that name columns, apart from those of the form COL=V. */
function namingOptions(options: TableOptions): (string | string[] | undefined)[] {
  const { time, start, end, lower, upper, entry, event, censored, covariates, factors, id, count, truth } = options;
  return [time, start, end, lower, upper, entry, event, censored, covariates, factors, id, count, truth];
}

/** The column names that the options ask for, by which the header is found. */
export function wantedNames(options: TableOptions): string[] {
  const names = namingOptions(options).flatMap((given) => given ?? []);
  // "a,b" may be one column's name, or two.
  const parts = [options.time, options.end, options.event, options.censored]
    .flat()
    .flatMap((name) => commaParts(name ?? ""));
  return [...new Set([...names, ...parts])];
}

/** The positions of the columns that any option mentions. */
export function mentionedColumns(options: TableOptions, header: string[]): number[] {
  const inPairs = [options.where, options.reference, options.missing].flatMap((given = []) => {
    if (typeof given === "object" && !Array.isArray(given)) return Object.keys(given);
    return [given].flat().flatMap((text) => partedPair(String(text), header)?.name ?? []);
  });
  const names = [...namingOptions(options).flatMap((given) => namesIn(given, header)), ...inPairs];
  return names.flatMap((name) => matchName(name, header));
}
