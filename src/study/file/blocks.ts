// The blocks under a study's `data` and `fit`, each a grid of its own.

import { sum } from "../../numeric/summaries.js";
import type { Level } from "../../settings/setting.js";
import { levelOf } from "../study.js";
import type { ColumnNames } from "./names.js";
import type { StudyFile } from "./schema.js";
import type { Path, YamlFile } from "./yaml-file.js";

/** A setting or a parameter, with the levels that a block gives it. */
export interface Factor {
  name: string;
  /** As they were written. Those of a parameter may be vectors, whose levels are text. */
  values: (Level | Level[])[];
  levels: Level[];
  path: Path;
}

export interface GridBlock {
  path: Path;
  settings: Factor[];
  /** What it has under `with`. */
  parameters: Factor[];
}

function factorsOf(yaml: YamlFile, parent: Path, given: object): Factor[] {
  return Object.entries(given).map(([name, value]) => {
    const values: (Level | Level[])[] = [value].flat();
    const levels = values.map(levelOf);
    const texts = levels.map(String);
    const repeated = texts.findIndex((text, at) => texts.indexOf(text) < at);
    if (repeated >= 0) yaml.fail([...parent, name, repeated], `"${name}" lists ${levels[repeated]} twice.`);
    return { name, values, levels, path: [...parent, name] };
  });
}

export function blocksIn(yaml: YamlFile, file: StudyFile, part: "data" | "fit"): GridBlock[] {
  return [file[part]].flat().map(({ with: parameters = {}, ...settings }, i) => {
    const path = Array.isArray(file[part]) ? [part, i] : [part];
    return {
      path,
      settings: factorsOf(yaml, path, settings),
      parameters: factorsOf(yaml, [...path, "with"], parameters as object),
    };
  });
}

/** The names of the blocks' parameters, each claimed as a column. */
export function parameterNamesIn(blocks: GridBlock[], part: "data" | "fit", columns: ColumnNames): string[] {
  const names: string[] = [];
  for (const { name, path } of blocks.flatMap(({ parameters }) => parameters)) {
    if (names.includes(name)) continue;
    columns.claimParameter(path, name, part);
    names.push(name);
  }
  return names;
}

/** The blocks' vectors, as a study keeps them, if there are any. */
export function vectorsIn(blocks: GridBlock[]): Record<string, Level[]> | undefined {
  const vectors = blocks
    .flatMap(({ parameters }) => parameters)
    .flatMap(({ name, values }) =>
      values.filter(Array.isArray).map((vector) => [`${name}=${levelOf(vector)}`, vector]),
    );
  return vectors.length > 0 ? Object.fromEntries(vectors) : undefined;
}

/** How many combinations some blocks have in all. */
export function combinationCount(blocks: GridBlock[]): number {
  const product = (factors: Factor[]): number => factors.reduce((size, { levels }) => size * levels.length, 1);
  return sum(blocks.map(({ settings, parameters }) => product([...settings, ...parameters])));
}

/** Every combination of the factors' levels. The first factor varies slowest. */
export function crossed(factors: Factor[]): Record<string, Level>[] {
  let found: Record<string, Level>[] = [{}];
  for (const { name, levels } of factors)
    found = found.flatMap((partial) => levels.map((level) => ({ ...partial, [name]: level })));
  return found;
}
