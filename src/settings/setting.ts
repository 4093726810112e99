import { z } from "zod";

/** One value of a setting. */
export type Level = string | number | boolean;

/** Spells a setting in a message as the user types it: `burnIn` or `--burn-in`. */
export type Spelling = (setting: string) => string;

/** Settings as far as they are known, by name. Null or absent where one is not set or does not apply. */
export type Levels = Readonly<Record<string, Level | null | undefined>>;

/** Everything about one setting. Flags, the study schema, the views' columns and the manual's tables come from it. */
export interface Setting {
  /** Its type and limits. */
  schema: z.ZodType<Level>;
  help: string;
  /** Its value in a study that does not give it. Keys and seeds leave this value out, so it can never change. */
  default: Level | null;
  /** What it decides. Cells that differ only in `label` or `after-chain` settings share their chains. */
  decides: "data" | "label" | "chain" | "after-chain";
  /** When it applies, and that in words. In a study it is null in the other cells. */
  applies?: { when(settings: Levels): boolean; words(spell: Spelling): string };
  /** Its value under `preset: robust`. Under `paper` it has its default. */
  robust?: Level;
  /** How `fit` takes it. A setting without this belongs to studies alone. */
  fit?: {
    /** Its heading in `fit --help`. */
    group: "Model" | "Run";
    /** Its limits and its default, where they are not a study's. */
    schema?: z.ZodType<Level>;
    default?: Level;
    /** A default that depends on the data, in words. */
    defaultInWords?: string;
  };
}

/** Some settings, each with the `shared` properties that it does not give itself. */
export function sharing<const Shared extends Partial<Setting>, const Own extends Record<string, Partial<Setting>>>(
  shared: Shared,
  own: Own,
) {
  const settings = Object.entries(own).map(([name, setting]) => [name, { ...shared, ...setting }]);
  return Object.fromEntries(settings) as { [Name in keyof Own]: Omit<Shared, keyof Own[Name]> & Own[Name] };
}

/** The name of a generator, a dataset, a method or a variant. */
export const nameSchema = z
  .string()
  .regex(/^[^,\s]([^,\n]*[^,\s])?$/, "a name has no comma, and no space at either end");

/** The condition that another setting has one of these levels. */
export function onlyWith(setting: string, ...levels: Level[]): NonNullable<Setting["applies"]> {
  return {
    when: (settings) => levels.some((level) => level === settings[setting]),
    words: (spell) => `${spell(setting)} ${levels.join(" or ")}`,
  };
}

/** The command-line flag of a setting or option: `burnIn` is `--burn-in`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
