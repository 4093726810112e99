// A data file that a study declares under `datasets`: its schema, and how it is read.

import { dirname, isAbsolute, join } from "node:path";
import { z } from "zod";
import { InputError, suggest } from "../../errors.js";
import { isMissing } from "../../input/cells/missing.js";
import { matchName } from "../../input/names.js";
import { type OptionKind, type TableOptionName, type TableOptions, tableOptions } from "../../input/option-table.js";
import { quote } from "../../input/phrases.js";
import type { SurvivalTable } from "../../input/survival-table.js";
import { extent } from "../../numeric/summaries.js";
import { recordedTime } from "../../survival/kaplan-meier.js";
import { counted, isNumeral } from "../../text.js";
import { entryColumn } from "../data/data-table.js";
import type { NamedDataset } from "../data/replicate.js";
import { truthOf } from "../data/replicate.js";
import { hashOf } from "../identity.js";
import type { YamlFile } from "./yaml-file.js";

/** One item, or a list of one or more. */
export const oneOrList = <Item extends z.ZodType>(item: Item) => z.union([item, z.array(item).min(1)]);
const cell = z.union([z.string(), z.number(), z.boolean()]);

const kindSchemas: Record<OptionKind, z.ZodType> = {
  column: z.string(),
  columns: oneOrList(z.string()),
  alternatives: oneOrList(z.string()),
  value: z.union([z.string(), z.number()]),
  values: oneOrList(cell),
  columnValues: z.union([cell, z.array(cell).min(1), z.record(z.string(), oneOrList(cell))]),
  switch: z.boolean(),
  resolution: z.union([z.number().positive(), z.enum(["auto", "none"])]),
};

const optionSchemas: Record<string, z.ZodOptional> = Object.fromEntries(
  tableOptions.map(([name, option]) => {
    const schema = option.kind === "choice" ? z.enum(option.choices) : kindSchemas[option.kind];
    return [name, schema.optional().describe(`${option.help}.`)];
  }),
);

/** One entry of a study's `datasets`. */
export const datasetSchema = z.strictObject({
  file: z.string().describe("A table, relative to the study file."),
  description: z.string().optional().describe("What the data are, for the report."),
  fold: z
    .string()
    .optional()
    .describe("Column of each row's fold, which `folds` then uses in place of a random split."),
  predictAt: oneOrList(z.number().positive())
    .optional()
    .describe("The times at which held-out rows are predicted and scored, in place of the deciles of the event times."),
  ...(optionSchemas as Record<TableOptionName, z.ZodOptional>),
});

type DeclaredDataset = z.output<typeof datasetSchema>;

/** Reads a declared data file. How it was read goes to `notes`. */
export async function resolveDataset(
  study: YamlFile,
  name: string,
  declared: DeclaredDataset,
  notes: string[],
): Promise<NamedDataset> {
  const { readSurvivalTable } = await import("../../input/survival-table.js");
  const file = isAbsolute(declared.file) ? declared.file : join(dirname(study.file), declared.file);
  try {
    const table = await readSurvivalTable(file, { ...optionsOf(declared), optionName: (key) => `"${key}"` });
    const { data, timeName, truth } = table;
    notes.push(...[...table.notes, ...table.warnings].map((note) => `${name}: ${note}`));
    const strata = truth?.every(isNumeral) ? truth.map(Number) : truth;
    const heldOut = {
      givenFolds: declared.fold === undefined ? undefined : foldsInColumn(table, declared.fold),
      predictAt: declared.predictAt === undefined ? undefined : predictionTimes(table, [declared.predictAt].flat()),
    };
    const fingerprint = fingerprintOf(table, heldOut);
    return { data, further: entryColumn(data), timeName, ...(strata && truthOf(strata)), ...heldOut, fingerprint };
  } catch (error) {
    if (error instanceof InputError) study.fail(["datasets", name], error.message);
    throw error;
  }
}

/** The table options of a declared dataset. YAML reads `1` as a number, and lets a list of one go without brackets. */
function optionsOf(declared: DeclaredDataset): TableOptions {
  const given = tableOptions.map(([name, { kind }]) => {
    const value = declared[name];
    const isList = kind === "columns" || kind === "values" || kind === "columnValues";
    const isMapping = typeof value === "object" && !Array.isArray(value);
    return [name, isList && !isMapping && value !== undefined ? [value].flat().map(String) : value];
  });
  return Object.fromEntries(given);
}

// Stored keys hold this hash, so what only some data sets have is added only for them.
function fingerprintOf(
  { data, timeName, truth }: SurvivalTable,
  { givenFolds, predictAt }: Pick<NamedDataset, "givenFolds" | "predictAt">,
): string {
  const { y, event, x, covariates, bounds, entry } = data;
  const parts: unknown[] = [[...y], [...event], [...x], covariates, timeName];
  // As text, because JSON has no infinity.
  if (bounds) parts.push({ lower: Array.from(bounds.lower, String), upper: Array.from(bounds.upper, String) });
  if (entry) parts.push({ entry: Array.from(entry, String) });
  if (truth) parts.push({ truth });
  if (givenFolds) parts.push({ fold: [...givenFolds.fold] });
  if (predictAt) parts.push({ predictAt });
  return hashOf(parts);
}

/** The folds that a column gives to the rows that are used, in the order of its numbers, or else of its words. */
function foldsInColumn({ header, rows, used }: SurvivalTable, name: string): NamedDataset["givenFolds"] {
  const asked = `${quote(name)} ("fold")`;
  const matches = matchName(name, header);
  if (matches.length === 0) throw new InputError(`There is no column ${asked}. ${suggest(name, header)}`);
  if (matches.length > 1) throw new InputError(`The name ${asked} matches several columns. Rename all but one.`);

  const cells = used.map((row) => (rows[row][matches[0]] ?? "").trim());
  const blank = cells.filter(isMissing).length;
  if (blank > 0) throw new InputError(`Column ${asked} is missing in ${counted(blank, "row")}. Give each row a fold.`);

  const labels: (number | string)[] = cells.every(isNumeral) ? cells.map(Number) : cells;
  const levels = [...new Set(labels)].sort((a, b) => (a < b ? -1 : 1));
  if (levels.length < 2) throw new InputError(`Column ${asked} puts all rows in one fold, which leaves none to fit.`);
  const places = new Map(levels.map((level, place) => [level, place]));
  const fold = Int32Array.from(labels, (label) => places.get(label) ?? 0);
  const sizes = levels.map(() => 0);
  for (const place of fold) sizes[place]++;
  return { fold, sizes };
}

/** The times under `predictAt`, which must rise and lie within the follow-up. */
function predictionTimes({ data }: SurvivalTable, times: number[]): number[] {
  const fall = times.findIndex((time, k) => k > 0 && time <= times[k - 1]);
  if (fall > 0)
    throw new InputError(`The times of "predictAt" must rise, but ${times[fall]} follows ${times[fall - 1]}.`);
  const end = recordedTime(extent(data.y)[1]);
  const late = times.find((time) => time > end);
  if (late !== undefined)
    throw new InputError(`No prediction can be scored at ${late} ("predictAt"), since the last time is ${end}.`);
  return times;
}
