// The blocks under a study's `data` and `fit`, each a grid of its own.

import { sum } from "../../numeric/summaries.js";
import type { Level } from "../../settings/setting.js";
import { levelOf } from "../study.js";
import type { StudyFile } from "./schema.js";
import type { Path, YamlFile } from "./yaml-file.js";

/** A setting or a parameter, with the levels that a block gives it. */
interface Factor {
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
  /** Both kinds. */
  factors: Factor[];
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
  const given = file[part] ?? {};
  return [given].flat().map(({ with: named = {}, ...rest }, i) => {
    const path = Array.isArray(given) ? [part, i] : [part];
    const [settings, parameters] = [factorsOf(yaml, path, rest), factorsOf(yaml, [...path, "with"], named)];
    return { path, settings, parameters, factors: [...settings, ...parameters] };
  });
}

/** The place of the first block that gives a setting or a parameter, or else that of `data`. */
export function pathTo(yaml: YamlFile, name?: string): Path {
  const blocks = (["data", "fit"] as const).flatMap((part) => blocksIn(yaml, yaml.value as StudyFile, part));
  return blocks.flatMap(({ factors }) => factors).find((factor) => factor.name === name)?.path ?? ["data"];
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
  return sum(blocks.map(({ factors }) => factors.reduce((size, { levels }) => size * levels.length, 1)));
}

/** Every combination of the factors' levels. The first factor varies slowest. */
export function crossed(factors: Factor[]): Record<string, Level>[] {
  let found: Record<string, Level>[] = [{}];
  for (const { name, levels } of factors)
    found = found.flatMap((partial) => levels.map((level) => ({ ...partial, [name]: level })));
  return found;
}
