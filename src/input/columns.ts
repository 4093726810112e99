import { which } from "../collections.js";
import { InputError, suggest } from "../errors.js";
import { matchName, namesIn, rejoined } from "./names.js";
import type { TableOptionName } from "./option-table.js";
import { quote, shortList, spell } from "./phrases.js";
import type { ReadingOf, TableReading, TextTable } from "./reading.js";

/** The positions of the columns that give the times. Of a list, each row takes the first that it has a value in. */
export type TimeColumns =
  | { kind: "duration"; time: number[] }
  | { kind: "span"; start: number; end: number[] }
  | { kind: "interval"; lower: number; upper: number };

/** The positions of the columns that a fit uses. */
interface FitColumns {
  times: TimeColumns;
  entry?: number;
  /** Absent when the times say which rows are censored. */
  status?: number;
  covariates: number[];
  /** Those covariates that must be dummy-coded. */
  factors: number[];
  count?: number;
  truth?: number;
  /** All of the above, once each. */
  used: number[];
  id?: number;
}

/** The reading of the table of a fit, once its columns are found. */
export interface FitReading extends TableReading {
  roles: FitColumns;
}

/** Finds the columns that the options name. Refuses a name that is unknown, ambiguous or used twice. */
export function findColumns(reading: ReadingOf): FitColumns {
  const { options } = reading;
  const { header } = reading.table;
  const uses = new Map<number, TableOptionName>();
  const claim = (key: TableOptionName, names: string | string[] = []) =>
    [names].flat().map((name) => {
      const column = findColumn(name, spell(options, key), reading);
      const earlier = uses.get(column);
      // The time of entry may be a covariate too, which shows whether survival depends on it.
      const isShared =
        earlier !== key &&
        (earlier === "covariates" || earlier === "entry") &&
        (key === "covariates" || key === "factors");
      if (earlier && !isShared) {
        const both = shortList([...new Set([earlier, key])].map((use) => spell(options, use)));
        throw new InputError(`Column ${quote(header[column])} is given twice, to ${both}. Give it once.`);
      }
      uses.set(column, key);
      return column;
    });
  const claimAlternatives = (key: "time" | "end") => {
    const names = namesIn(options[key], header);
    if (names.length === 0) throw new InputError(`${spell(options, key)} names no column.`);
    return claim(key, names);
  };

  let times: TimeColumns;
  if (options.lower !== undefined) {
    times = { kind: "interval", lower: claim("lower", options.lower)[0], upper: claim("upper", options.upper)[0] };
  } else if (options.start !== undefined) {
    times = { kind: "span", start: claim("start", options.start)[0], end: claimAlternatives("end") };
  } else {
    times = { kind: "duration", time: claimAlternatives("time") };
  }
  const status = [...claim("event", options.event), ...claim("censored", options.censored)].at(0);
  const entry = claim("entry", options.entry).at(0);
  const listed = claim("covariates", rejoined([options.covariates ?? []].flat(), header));
  const factors = claim("factors", rejoined([options.factors ?? []].flat(), header));
  const count = claim("count", options.count).at(0);
  const truth = claim("truth", options.truth).at(0);
  const id = options.id === undefined ? undefined : findColumn(options.id, spell(options, "id"), reading);
  const covariates = [...new Set([...listed, ...factors])];
  return { times, entry, status, covariates, factors, count, truth, used: [...uses.keys()], id };
}

/** The positions of the columns that go by a name. */
export function columnsNamed(name: string, { header, aliases = [] }: TextTable): number[] {
  const matches = matchName(name, header);
  return matches.length > 0 ? matches : which(aliases, (others) => matchName(name, others).length > 0);
}

/** Whether any column goes by a name. */
export const hasColumn = (name: string, { table }: ReadingOf): boolean => columnsNamed(name, table).length > 0;

/** The position of the one column with this name. `asker` is who wants it, such as an option. */
export function findColumn(name: string, asker: string, { table, notes }: ReadingOf): number {
  const { header } = table;
  const matches = columnsNamed(name, table);
  const asked = `${quote(name)} (${asker})`;
  if (matches.length === 0) throw new InputError(`There is no column ${asked}. ${suggest(name, header)}`);
  const found = header[matches[0]];
  if (matches.length > 1) {
    const places = shortList(matches.map((j) => `${j + 1} (${quote(header[j])})`));
    const remedy = matches.every((j) => header[j] === found) ? "Rename all but one." : "Give one of those names.";
    throw new InputError(`The name ${asked} matches columns ${places}. ${remedy}`);
  }
  if (found.toLowerCase() !== name.trim().toLowerCase()) notes.push(`Took ${asked} to mean column ${quote(found)}.`);
  return matches[0];
}
