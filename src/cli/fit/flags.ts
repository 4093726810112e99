// The flags of `fit` that come from the table of settings.
import type { Options } from "yargs";
import { allowedValues, optionNames, optionSchema } from "../../settings/options.js";
import { type SettingName, settingTable } from "../../settings/table.js";
import type { FitOptions } from "../../stratify/stratify.js";
import { isNumeral } from "../../text.js";
import { textFlag } from "../flags.js";
import { bareFlag, tableFlags } from "./table-flags.js";

const runFlag = (flag: string, describe: string): Options => ({ ...textFlag(flag, describe), group: "Run:" });

/** Numbers arrive as text, so that a refusal can quote what was typed. */
function settingFlag(name: SettingName): Options {
  const { help, fit, robust, default: studyDefault } = settingTable[name];
  const values = allowedValues(optionSchema(name));
  const fallback = fit?.defaultInWords ?? fit?.default ?? studyDefault;
  const remarks = [
    values.startsWith("one of") && values.replace("one of ", ""),
    fallback !== null && `default: ${fallback}`,
    robust !== undefined && `robust: ${robust}`,
  ].filter(Boolean);
  const describe = help.replaceAll("`", "") + (remarks.length > 0 ? ` (${remarks.join("; ")})` : "");
  const flag: Options =
    typeof fallback === "boolean" ? { type: "boolean", describe } : textFlag(bareFlag(name), describe);
  return { ...flag, group: `${fit?.group}:` };
}

/** Every flag of `survstrata fit`. */
export const fitFlags: Record<string, Options> = {
  ...Object.fromEntries(optionNames.map((name) => [bareFlag(name), settingFlag(name)])),
  seed: runFlag("seed", "Any number or text. (default: 1)"),
  workers: runFlag("workers", "Threads. The results do not depend on it. (default: one a core)"),
  ...tableFlags,
  out: runFlag("out", "The output folder. (default: reports/fit/<file's name>)"),
};

/** What to fit. `stratifyDataset` checks it. */
export function fitOptionsOf(flags: Record<string, unknown>): FitOptions {
  const given = [...optionNames, "seed", "workers"].map((name) => {
    const value = flags[bareFlag(name)];
    return [name, typeof value === "string" && name !== "seed" && isNumeral(value) ? Number(value) : value];
  });
  return Object.fromEntries(given.filter(([, value]) => value !== undefined));
}
