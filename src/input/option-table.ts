// The one table of the options for reading a table. The flags of `fit` and a study's `datasets` come from it.
import { DIRECTIONS } from "../survival/resolution.js";
import { DATE_ORDERS, PARTIAL_DATES } from "./cells/dates.js";
import type { ColumnValues, TableOptionName, TableOptions } from "./options.js";

/** What each kind of option holds, once it is read from a flag or a study file. */
interface KindTypes {
  /** One column's name. */
  column: string;
  /** Several columns' names. On the command line, commas part them. */
  columns: string[];
  /** Columns of which each row has a value in some. The reader parts "a,b", as a name may have a comma. */
  alternatives: string | string[];
  /** One value, which a study file may write as a number. */
  value: string;
  /** Several values. On the command line, commas part them. */
  values: string[];
  columnValues: ColumnValues;
  switch: boolean;
  resolution: TableOptions["resolution"];
}

/** The kinds of option, apart from a choice among fixed words. */
export type OptionKind = keyof KindTypes;

/** The kinds whose values fit an option of this type. */
type KindsFor<Value> = { [Kind in OptionKind]: KindTypes[Kind] extends Value ? Kind : never }[OptionKind];

/** Everything about one option. */
export type OptionEntry<Kind = OptionKind, Word = string> = {
  help: string;
  /** False if it is no flag of the table's. */
  flag?: false;
} & ({ kind: Kind } | { kind: "choice"; choices: readonly Word[] });

const entries: { [Name in TableOptionName]: OptionEntry<KindsFor<TableOptions[Name]>, TableOptions[Name] & string> } = {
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
};

/** Every option with its name, in the order of `fit --help`. */
export const tableOptionEntries = Object.entries(entries) as [TableOptionName, OptionEntry][];
