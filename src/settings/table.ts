// The one table of settings, for `fit`, the library and studies alike.
import { z } from "zod";
import { dataSettings } from "./data.js";
import { modelSettings } from "./model.js";
import { keptDraws } from "./rules.js";
import { afterChainSettings, samplerSettings } from "./run.js";
import type { Level, Setting } from "./setting.js";

const table = { ...dataSettings, ...modelSettings, ...samplerSettings, ...afterChainSettings };
type Table = typeof table;

export type SettingName = keyof Table;
type LevelOf<Name extends SettingName> = z.infer<Table[Name]["schema"]>;

/** A cell's settings. Null marks one that is not set, or does not apply to the cell. */
export type Settings = { [Name in SettingName]: LevelOf<Name> | null };

/** Settings in which only those without a default can be null. */
export type Filled = { [Name in SettingName]: LevelOf<Name> | (null extends Table[Name]["default"] ? null : never) };

/** The settings that `fit` takes, with its own limits. */
export type FitSettings = {
  [Name in SettingName as Table[Name] extends { fit: object } ? Name : never]: Table[Name] extends {
    fit: { schema: infer Schema };
  }
    ? z.infer<Schema>
    : LevelOf<Name>;
};

/** Every setting, in the order of the views' columns. */
export const settingTable: Record<SettingName, Setting> = table;
export const settingNames = Object.keys(table) as SettingName[];

/** The type of a setting's column in the views, as long as a study gives it no words beside its numbers. */
export function sqlTypeOf(name: SettingName): "VARCHAR" | "INTEGER" | "DOUBLE" | "BOOLEAN" {
  const { schema } = settingTable[name];
  const first = schema instanceof z.ZodUnion ? schema.options[0] : schema;
  if (first instanceof z.ZodNumber) return first.format === "safeint" ? "INTEGER" : "DOUBLE";
  return first instanceof z.ZodBoolean ? "BOOLEAN" : "VARCHAR";
}

/** The settings that decide one of these things. */
export const settingsDeciding = (...what: Setting["decides"][]): SettingName[] =>
  settingNames.filter((name) => what.includes(settingTable[name].decides));

export const dataSettingNames = settingsDeciding("data");
export const fitSettingNames = settingsDeciding("label", "chain", "after-chain");

/** A study's defaults. Keys and seeds leave them out, so test/settings/table.test.ts pins every one. */
export const defaults = Object.freeze(
  Object.fromEntries(settingNames.map((name) => [name, settingTable[name].default])),
) as Readonly<Filled>;

/** The settings, with a study's default for each that is null or absent. */
export function filled(settings: Partial<Settings>): Filled {
  return Object.fromEntries(settingNames.map((name) => [name, settings[name] ?? defaults[name]])) as Filled;
}

/** A study's default burn-in holds wherever it leaves a draw, as stored keys rest on it. Shorter chains discard a third. */
function withBurnIn<Given extends Partial<Settings>>(given: Given): Given {
  if (given.iterations == null || given.burnIn != null || keptDraws(filled(given)) >= 1) return given;
  return { ...given, burnIn: Math.floor(given.iterations / 3) };
}

/** The given settings, and for each that is not given, the value that their preset or their length implies. */
export function withPreset<Given extends Partial<Settings>>(given: Given): Given {
  if (given.preset !== "robust") return withBurnIn(given);
  const preset = Object.fromEntries(
    settingNames.flatMap((name) =>
      settingTable[name].robust === undefined ? [] : [[name, settingTable[name].robust]],
    ),
  );
  const hasLength = [given.iterations, given.burnIn, given.thin].some((value) => value != null);
  return { ...preset, ...(hasLength && { stop: "iterations" }), ...withBurnIn(given) };
}

/** The settings, with null for each that does not apply beside the others. */
export function applicable(settings: Settings): Settings {
  const levelOf = (name: SettingName): Level | null =>
    (settingTable[name].applies?.when(settings) ?? true) ? settings[name] : null;
  return { ...settings, ...Object.fromEntries(settingNames.map((name) => [name, levelOf(name)])) };
}

/** The named settings that apply and are not at their defaults. */
export function nonDefault(settings: Settings, names: readonly SettingName[]): Partial<Settings> {
  const given = names.filter((name) => settings[name] != null && settings[name] !== defaults[name]);
  return Object.fromEntries(given.map((name) => [name, settings[name]]));
}
