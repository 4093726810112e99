// Checks on the fields of what users' code returns. Each complaint names its field.
import { suggest } from "../../errors.js";
import { counted } from "../../text.js";
import { isRecord } from "../host/plain-data.js";

/** Something wrong with what users' code returned. */
export class AnswerError extends Error {
  override name = "AnswerError";
}

/** Values by name, not yet checked. */
export type Fields = Record<string, unknown>;

/** A value in a few words. */
export function inBrief(value: unknown): string {
  if (value == null) return "missing";
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "object") return "an object";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : String(value);
}

/** The complaint that a field's value is not what is `wanted`. `place` says where it is within the field. */
const misfit = (field: string, wanted: string, value: unknown, place = ""): AnswerError =>
  new AnswerError(`"${field}" must be ${wanted}, but is ${inBrief(value)}${place}.`);

/** A field that has values by name, in the `shape` that a complaint shows. One that is absent has none. */
export function recordIn(field: string, value: unknown, shape: string): Fields {
  if (value == null || isRecord(value)) return value ?? {};
  throw misfit(field, shape, value);
}

/** Refuses a field that is not one of the known ones. `within` is the field that holds them all, if one does. */
export function checkFields(fields: string[], known: readonly string[], within?: string): void {
  const stray = fields.find((field) => !known.includes(field));
  if (stray === undefined) return;
  const holder = within === undefined ? "It gave" : `"${within}" has`;
  throw new AnswerError(`${holder} the unknown field "${stray}". ${suggest(stray, known)}`);
}

/** A field with one value for each of so many rows. R gives a vector of one as that value alone. */
export function valuesFor(field: string, value: unknown, rows: number, noun = "row"): unknown[] {
  if (isRecord(value)) throw new AnswerError(`"${field}" must be a list with a value for each ${noun}, not an object.`);
  const values = Array.isArray(value) ? value : [value];
  if (values.length === rows) return values;
  throw new AnswerError(`"${field}" has ${counted(values.length, "value")} for ${counted(rows, noun)}.`);
}

/** What a number has to be, in words and as a test. */
export interface Rule {
  words: string;
  allows(value: number): boolean;
}

export const FINITE: Rule = { words: "a finite number", allows: Number.isFinite };
export const NOT_NEGATIVE: Rule = {
  words: "a finite number of 0 or more",
  allows: (value) => value >= 0 && value < Infinity,
};

export const POSITIVE: Rule = { words: "a number above 0", allows: (value) => value > 0 };
export const ANY_NUMBER: Rule = { words: "one number", allows: () => true };

/** What arithmetic may add to a probability. */
export const ROUNDING = 1e-9;
export const PROBABILITY: Rule = {
  words: "from 0 to 1",
  allows: (value) => value >= -ROUNDING && value <= 1 + ROUNDING,
};

/** Whether a value is absent, or is null or NaN, by which pandas means the same. */
export const isAbsent = (value: unknown): boolean => value == null || Number.isNaN(value);

/** The value in a vector of one or in a 1 × 1 matrix, null for an empty vector, and any other value as it is. */
export function alone(value: unknown): unknown {
  return Array.isArray(value) && value.length <= 1 ? alone(value[0] ?? null) : value;
}

/** A number that follows the rule. True and false count as 1 and 0. */
export function numberIn(field: string, given: unknown, rule = FINITE, place = ""): number {
  const value = alone(given);
  const number = typeof value === "boolean" ? Number(value) : value;
  if (typeof number === "number" && rule.allows(number)) return number;
  throw misfit(field, rule.words, value, place);
}

/** The same for a number that may be missing. */
export function optionalNumberIn(field: string, value: unknown, rule: Rule): number | undefined {
  return isAbsent(alone(value)) ? undefined : numberIn(field, value, rule);
}

/** A field with one number for each row. */
export function numbersFor(field: string, value: unknown, rows: number, rule = FINITE, noun = "row"): number[] {
  const values = valuesFor(field, value, rows, noun);
  if (values.every((item): item is number => typeof item === "number" && rule.allows(item))) return values;
  return values.map((item, i) => numberIn(field, item, rule, ` in ${noun} ${i + 1}`));
}

/** A field with equally many numbers for each row. */
export function matrixFor(field: string, value: unknown, rows: number, rule = FINITE, noun = "row"): number[][] {
  const given = valuesFor(field, value, rows, noun);
  const width = Array.isArray(given[0]) ? given[0].length : undefined;
  return given.map((row, i) => {
    if (!Array.isArray(row) || row.length !== width) {
      const wanted = `a matrix, with equally many numbers for each ${noun}`;
      throw new AnswerError(`"${field}" must be ${wanted}, but ${noun} ${i + 1} is ${inBrief(row)}.`);
    }
    if (row.every((item) => typeof item === "number" && rule.allows(item))) return row;
    return row.map((item, k) => numberIn(field, item, rule, ` in ${noun} ${i + 1}, column ${k + 1}`));
  });
}

/** The name of a stratum, or of one of a method's groups. */
export type Label = number | string;

/** One name of a group. Text that spells a whole number is that number, since a command can only write text. */
export function groupName(given: unknown): Label | undefined {
  const value = alone(given);
  if (typeof value === "boolean") return Number(value);
  if (typeof value === "number") return Number.isFinite(value) ? value : undefined;
  if (typeof value !== "string" || /^(|NA|NaN|nan|<NA>|null|undefined)$/.test(value)) return undefined;
  return /^(0|-?[1-9]\d{0,14})$/.test(value) ? Number(value) : value;
}

/** Names of groups that are all numbers or else all text, so that R and Python get them as one vector. */
export function ofOneType(names: Label[]): Label[] {
  return names.some((name) => typeof name === "string") ? names.map(String) : names;
}

/** A field that names each row's group. */
export function groupsFor(field: string, value: unknown, rows: number, noun = "row"): Label[] {
  const names = valuesFor(field, value, rows, noun).map((item, i) => {
    const name = groupName(item);
    if (name !== undefined) return name;
    throw misfit(field, "a number or a name", item, ` in ${noun} ${i + 1}`);
  });
  return ofOneType(names);
}
