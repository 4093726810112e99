// The settings as `fit` and `stratify` take them: one value each, checked against the table.
import { z } from "zod";
import { InputError, suggest } from "../errors.js";
import type { Dataset } from "../survival/dataset.js";
import { delayedEntryProblem, idleSettings, massPriorProblem } from "./rules.js";
import type { Spelling } from "./setting.js";
import { type FitSettings, type SettingName, type Settings, settingNames, settingTable, withPreset } from "./table.js";

/** The settings of one analysis. `level` is the probability of every credible interval, band and ball. */
export type StratifyOptions = Partial<FitSettings> & {
  /** Any number or text; 1 by default. */
  seed?: string | number;
};

/** The settings that `fit` takes. */
export const optionNames = settingNames.filter((name) => settingTable[name].fit);

/** A setting's type and limits in `fit`. */
export const optionSchema = (name: SettingName): z.ZodType =>
  settingTable[name].fit?.schema ?? settingTable[name].schema;

const schemas: Record<string, z.ZodType> = {
  ...Object.fromEntries(optionNames.map((name) => [name, optionSchema(name)])),
  seed: z.union([z.number(), z.string().min(1)]),
};

/** The values that a schema allows, in words. */
export function allowedValues(schema: z.core.$ZodType): string {
  if (schema instanceof z.ZodUnion) return schema.options.map(allowedValues).join(", or ");
  if (schema instanceof z.ZodEnum) return `one of ${schema.options.join(", ")}`;
  if (schema instanceof z.ZodLiteral) return `"${schema.value}"`;
  if (schema instanceof z.ZodBoolean) return "true or false";
  if (!(schema instanceof z.ZodNumber)) return "some text";
  const kind = schema.format === "safeint" ? "a whole number" : "a number";
  return Number.isFinite(schema.maxValue) ? `${kind} from ${schema.minValue} to ${schema.maxValue}` : kind;
}

/** The options that are set (neither undefined nor null). Throws InputError for an unknown key or a bad value. */
export function checkOptions(options: StratifyOptions, spell: Spelling = String): StratifyOptions {
  const given = Object.entries(options).filter(([, value]) => value != null);
  for (const [key, value] of given) {
    if (!Object.hasOwn(schemas, key))
      throw new InputError(`Unknown option "${key}". ${suggest(key, Object.keys(schemas))}`);
    if (schemas[key].safeParse(value).success) continue;
    const shown = typeof value === "string" ? `"${value}"` : String(value);
    throw new InputError(`${spell(key)} must be ${allowedValues(schemas[key])}, not ${shown}.`);
  }
  const problem = massPriorProblem(options, spell);
  if (problem) throw new InputError(problem);
  return Object.fromEntries(given);
}

/** Checked options, with the preset's value or else `fit`'s default for each that is not given. The chains' length is left to the data's size. */
export function withFitDefaults(given: StratifyOptions): Partial<Settings> {
  const fallbacks = optionNames.map((name) => [name, settingTable[name].fit?.default ?? settingTable[name].default]);
  return { ...Object.fromEntries(fallbacks), inference: "full", ...withPreset(given) };
}

/** Throws InputError for a checked option that cannot fit these data, or would have no effect beside the others. */
export function checkRelevance(given: StratifyOptions, data: Dataset, spell: Spelling = String): void {
  const settings = withFitDefaults(given);
  const problem = data.entry && delayedEntryProblem(settings, spell);
  if (problem) throw new InputError(problem);
  if (data.entry && given.intervals === "refit")
    throw new InputError(`A refit takes every row to be at risk from time zero. Use ${spell("intervals")} chain.`);
  for (const name of optionNames) {
    const { applies } = settingTable[name];
    if (name in given && applies && !applies.when(settings))
      throw new InputError(`${spell(name)} applies only to ${applies.words(spell)}.`);
  }
  const [idle] = idleSettings(given, settings, data.covariates.length, spell);
  if (idle) throw new InputError(idle);
}
