// The one table of the options for reading a table. Their type, the flags of `fit` and a study's `datasets` come from it.
import { DIRECTIONS, type Resolution } from "../survival/resolution.js";
import { DATE_ORDERS, PARTIAL_DATES } from "./cells/dates.js";

/** A value to look for in a table's cells. */
type CellValue = string | number | boolean;

/** What each kind of option holds, apart from a choice among fixed words. On the command line, commas part a list. */
interface KindTypes {
  column: string;
  columns: string[];
  /** Columns of which each row has a value in some. The reader parts "a,b", as a name may have a comma. */
  alternatives: string | string[];
  value: string | number;
  values: string[];
  /** Values of named columns: `"arm=control"`, a list of such texts, or `{ arm: "control" }`. */
  columnValues: string | string[] | Record<string, CellValue | CellValue[]>;
  switch: boolean;
  resolution: Resolution;
}

export type OptionKind = keyof KindTypes;

/** Everything about one option. `flag` is false if it is no flag of the table's. */
export type TableOption = { help: string; flag?: false } & (
  | { kind: OptionKind }
  | { kind: "choice"; choices: readonly string[] }
);

const table = {
  time: { kind: "alternatives", help: "Column of times; with a,b each row takes the first that it has" },
  start: { kind: "column", help: "Column of start dates; with the end dates, in place of a time" },
  end: { kind: "alternatives", help: "Column of end dates; with a,b each row takes the first that it has" },
  closingDate: { kind: "value", help: "Date at which the rows with a blank end date are censored" },
  dateOrder: { kind: "choice", choices: DATE_ORDERS, help: "Order within a date, if it is ambiguous" },
  partialDates: { kind: "choice", choices: PARTIAL_DATES, help: "Day to take of a date such as 2016-09" },
  latestYear: { kind: "value", help: "Latest year that two digits can mean, if not 2068" },
  lower: { kind: "column", help: "Column of the last time known to be before the event; blank if left-censored" },
  upper: { kind: "column", help: "Column of the first time known to be after the event; blank if right-censored" },
  entry: { kind: "column", help: "Column of the time from which each row was at risk, such as its age at entry" },
  // `fit` has this flag from the table of settings.
  resolution: { kind: "resolution", flag: false, help: "Unit that the times were rounded to, or auto to find it" },
  rounded: {
    kind: "choice",
    choices: DIRECTIONS,
    help: "Which way times were rounded: up for 'in year 3', down for '3 completed months'",
  },
  event: { kind: "alternatives", help: "Column that flags events; with a,b each is the status of one group" },
  censored: { kind: "alternatives", help: "Column that flags censoring, in place of one that flags events" },
  eventValue: { kind: "values", help: "Status values that mean an event" },
  blankCensored: { kind: "switch", help: "A blank status means censored" },
  covariates: { kind: "columns", help: "Numeric or text columns" },
  factors: { kind: "columns", help: "Covariates to dummy-code even if they hold numbers" },
  reference: { kind: "columnValues", help: "A factor's reference level, as COL=V" },
  where: { kind: "columnValues", help: "Only the rows with COL=V, COL=V,W or COL!=V" },
  id: { kind: "column", help: "Column that identifies subjects, each of which then counts once" },
  count: { kind: "column", help: "Column of how many subjects each row stands for" },
  truth: { kind: "column", flag: false, help: "Column of true strata" },
  missing: { kind: "columnValues", help: "Further codes for a missing value, as -99 or COL=99" },
  dropMissing: { kind: "switch", help: "Drop the rows with a missing value" },
  sheet: { kind: "value", help: "Sheet of a workbook, by name or position" },
  decimal: { kind: "choice", choices: [".", ","], help: "Decimal mark, if it is ambiguous" },
} as const satisfies Record<string, TableOption>;

/** The options that a user can type. */
export type TableOptionName = keyof typeof table;

type ValueOf<Option> = Option extends { choices: readonly (infer Word)[] }
  ? Word
  : KindTypes[Option[keyof Option & "kind"] & OptionKind];

/** Which columns and rows of a table to read, and how. docs/settings.md lists them, and docs/tables.md has examples. */
export type TableOptions = { [Name in TableOptionName]?: ValueOf<(typeof table)[Name]> } & {
  /** How messages spell an option, given its key here. The default is the command-line flag. */
  optionName?: (key: string) => string;
};

/** Every option with its name, in the order of `fit --help`. */
export const tableOptions = Object.entries(table) as [TableOptionName, TableOption][];

/** The options that apply to a table of new subjects, whose columns a fit has already named. */
export const NEW_ROW_OPTIONS = [
  "where",
  "missing",
  "dropMissing",
  "closingDate",
  "dateOrder",
  "partialDates",
  "latestYear",
  "sheet",
  "decimal",
] as const;
