import { InputError } from "../errors.js";
import { checkResolution } from "../survival/resolution.js";
import { either } from "../text.js";
import { commaParts, matchName, namesIn, partedPair } from "./names.js";
import { type OptionKind, type TableOptionName, type TableOptions, tableOptions } from "./option-table.js";
import { spell } from "./phrases.js";

/** Refuses options that do not name one source of times and one of status. */
export function checkTableOptions(options: TableOptions): void {
  const given = (key: TableOptionName) => options[key] !== undefined && options[key] !== false;
  const name = (key: TableOptionName) => spell(options, key);
  checkOptionValues(options);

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

/** Refuses a value that its option does not take. */
export function checkOptionValues(options: TableOptions): void {
  const { resolution, latestYear } = options;
  if (resolution !== undefined) checkResolution(resolution, spell(options, "resolution"));
  if (latestYear !== undefined && !/^(1[1-9]|2\d)\d\d$/.test(String(latestYear))) {
    throw new InputError(`${spell(options, "latestYear")} must be a year such as 2020, not "${latestYear}".`);
  }
  for (const [name, option] of tableOptions) {
    const value = options[name];
    if (option.kind !== "choice" || value == null || option.choices.some((word) => word === value)) continue;
    const words = either(option.choices.map((word) => `"${word}"`));
    throw new InputError(`${spell(options, name)} must be ${words}, not ${JSON.stringify(value)}.`);
  }
}

/** What was given to each option of these kinds, all of which name columns. */
function namesGiven(options: TableOptions, ...kinds: OptionKind[]): (string | string[])[] {
  const naming = tableOptions.filter(([, option]) => kinds.some((kind) => kind === option.kind));
  return naming.map(([name]) => (options[name] ?? []) as string | string[]);
}

/** The column names that the options ask for, by which the header is found. */
export function wantedNames(options: TableOptions): string[] {
  // "a,b" may be one column's name, or two.
  const parts = namesGiven(options, "alternatives").flat().flatMap(commaParts);
  return [...new Set([...namesGiven(options, "column", "columns", "alternatives").flat(), ...parts])];
}

/** The positions of the columns that any option mentions. */
export function mentionedColumns(options: TableOptions, header: string[]): number[] {
  const inPairs = [options.where, options.reference, options.missing].flatMap((given = []) => {
    if (typeof given === "object" && !Array.isArray(given)) return Object.keys(given);
    return [given].flat().flatMap((text) => partedPair(String(text), header)?.name ?? []);
  });
  const names = namesGiven(options, "column", "columns", "alternatives").flatMap((given) => namesIn(given, header));
  return [...names, ...inPairs].flatMap((name) => matchName(name, header));
}
