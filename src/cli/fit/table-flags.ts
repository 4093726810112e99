// The flags of `fit` that come from the table of options for reading a table.
import type { Options } from "yargs";
import { InputError } from "../../errors.js";
import { commaParts } from "../../input/names.js";
import { NEW_ROW_OPTIONS, type TableOption, type TableOptions, tableOptions } from "../../input/option-table.js";
import { flagOf } from "../../settings/setting.js";
import { textFlag } from "../flags.js";

/** The flag of a setting or option without its dashes, as the parser knows it. */
export const bareFlag = (name: string): string => flagOf(name).slice(2);

/** A flag that may be repeated. `itemsOf` gives the items in one of its values. */
function listFlag(flag: string, describe: string, itemsOf: (text: string) => string | string[] = String): Options {
  const coerce = (value: unknown): string[] => {
    if ([value].flat().includes(false)) throw new InputError(`--${flag} needs a value.`);
    return [value].flat().map(String).flatMap(itemsOf);
  };
  return { ...textFlag(flag, describe), coerce };
}

function declare(flag: string, option: TableOption): Options {
  const { kind, help } = option;
  if (kind === "switch") return { type: "boolean", describe: help };
  if (kind === "columns" || kind === "values") return listFlag(flag, `${help}: a,b`, commaParts);
  if (kind === "columnValues") return listFlag(flag, `${help}; may be repeated`);
  if (kind === "alternatives") return listFlag(flag, help);
  return { ...textFlag(flag, help), ...(kind === "choice" && { choices: option.choices }) };
}

const flagged = tableOptions.filter(([, option]) => option.flag !== false);

/** The flags that say how to read the table. */
export const tableFlags: Record<string, Options> = Object.fromEntries(
  flagged.map(([name, option]) => [bareFlag(name), { ...declare(bareFlag(name), option), group: "Table:" }]),
);

/** Those that apply to a table of new subjects, whose columns a fit has already named. */
export const newRowFlags = Object.fromEntries(NEW_ROW_OPTIONS.map(bareFlag).map((flag) => [flag, tableFlags[flag]]));

/** How to read the table. `readSurvivalTable` checks it. */
export function tableOptionsOf(flags: Record<string, unknown>): TableOptions {
  const given = flagged.map(([name]) => [name, flags[bareFlag(name)]]);
  return Object.fromEntries(given.filter(([, value]) => value !== undefined));
}
