// The one table of settings, for `fit`, the library and studies alike.
import type { z } from "zod";
import { dataEntries } from "./data.js";
import type { Entry, Level } from "./entry.js";
import { heldOutEntries } from "./held-out.js";
import { modelEntries } from "./model.js";
import { keptDraws } from "./rules.js";
import { runEntries } from "./run.js";

const table = { ...dataEntries, ...heldOutEntries, ...modelEntries, ...runEntries };
type Entries = typeof table;

export type SettingName = keyof Entries;
export type LevelOf<Name extends SettingName> = z.infer<Entries[Name]["schema"]>;

/** A cell's settings. Null marks one that is not set, or does not apply to the cell. */
export type Settings = { [Name in SettingName]: LevelOf<Name> | null };

/** Settings in which only those without a default can be null. */
export type Filled = { [Name in SettingName]: LevelOf<Name> | (null extends Entries[Name]["default"] ? null : never) };

/** The settings that `fit` takes, with its own limits. */
export type FitSettings = {
  [Name in SettingName as Entries[Name] extends { fit: object } ? Name : never]: Entries[Name] extends {
    fit: { schema: infer Schema };
  }
    ? z.infer<Schema>
    : LevelOf<Name>;
};

/** Every setting, in the order of the views' columns. */
export const entries: Record<SettingName, Entry> = table;
export const settingNames = Object.keys(table) as SettingName[];

/** The settings that decide one of these things. */
export const settingsDeciding = (...what: Entry["decides"][]): SettingName[] =>
  settingNames.filter((name) => what.includes(entries[name].decides));

export const dataSettingNames = settingsDeciding("data");
export const fitSettingNames = settingsDeciding("label", "chain", "after-chain");

/** A study's defaults. Keys and seeds leave them out, so test/settings/table.test.ts pins every one. */
export const defaults = Object.freeze(
  Object.fromEntries(settingNames.map((name) => [name, entries[name].default])),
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
    settingNames.flatMap((name) => (entries[name].robust === undefined ? [] : [[name, entries[name].robust]])),
  );
  const hasLength = [given.iterations, given.burnIn, given.thin].some((value) => value != null);
  return { ...preset, ...(hasLength && { stop: "iterations" }), ...withBurnIn(given) };
}

/** The settings, with null for each that does not apply beside the others. */
export function applicable(settings: Settings): Settings {
  const levelOf = (name: SettingName): Level | null =>
    (entries[name].applies?.when(settings) ?? true) ? settings[name] : null;
  return { ...settings, ...Object.fromEntries(settingNames.map((name) => [name, levelOf(name)])) };
}

/** The named settings that apply and are not at their defaults. */
export function nonDefault(settings: Settings, names: readonly SettingName[]): Partial<Settings> {
  const given = names.filter((name) => settings[name] != null && settings[name] !== defaults[name]);
  return Object.fromEntries(given.map((name) => [name, settings[name]]));
}
