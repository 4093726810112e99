import { dirname, resolve } from "node:path";
import { nameSchema } from "../../settings/setting.js";
import { dataSettingNames, fitSettingNames } from "../../settings/table.js";
import type { NamedDataset } from "../data/replicate.js";
import { axesOf, cellsOf } from "../grid/cells.js";
import { levelsOn } from "../grid/levels.js";
import { findMetric, type StudyMetric, TARGET_METRIC, withBuiltIn } from "../metrics/metrics.js";
import { originOf, type Part, type Replicates, type Study, type UserCode } from "../study.js";
import { blocksIn, pathTo, vectorsIn } from "./blocks.js";
import { resolveDataset } from "./dataset.js";
import { checkGeneratorKind, resolveCode, resolveMethod, resolveMetric } from "./declarations.js";
import type { DeclaredGenerator } from "./generator.js";
import { Grid } from "./grid.js";
import { locateStudy, studyName } from "./locate.js";
import { parseStudyFile } from "./mistakes.js";
import { ColumnNames } from "./names.js";
import { Requests } from "./requests.js";
import type { StudyFile } from "./schema.js";
import { YamlFile } from "./yaml-file.js";

function replicatesOf(yaml: YamlFile, given: StudyFile["replicates"]): Replicates {
  if (typeof given === "number") return { min: given, max: given, batch: 1 };
  const { min, max, batch, metric, targetSe } = given;
  if (min > max) yaml.fail(["replicates", "max"], '"max" must be at least "min".');
  return { min, max, batch, target: { metric, se: targetSe } };
}

/** A derived metric that has a target SE is stored like one of the study's own. */
function targetMetric({ target }: Replicates, study: Pick<Study, "metrics" | "significance">): StudyMetric[] {
  const metric = target && findMetric(study, target.metric);
  return metric?.derived ? [{ ...metric, name: TARGET_METRIC, own: true }] : [];
}

/** The generators, datasets and methods that the file names. */
async function declarationsOf(yaml: YamlFile, file: StudyFile, notes: string[]) {
  const declaredGenerators = new Map<string, DeclaredGenerator>();
  const userGenerators = new Map<string, UserCode>();
  for (const [name, given] of Object.entries(file.generators)) {
    const { strata, description, files, ...declared } = given;
    checkGeneratorKind(yaml, name);
    if (strata) declaredGenerators.set(name, { ...declared, strata });
    else userGenerators.set(name, resolveCode(yaml, "generator", name, given));
  }
  const datasets = new Map<string, NamedDataset>();
  for (const [name, given] of Object.entries(file.datasets))
    datasets.set(name, await resolveDataset(yaml, name, given, notes));
  const methods = new Map(
    Object.entries(file.methods).map(([name, given]) => [name, resolveMethod(yaml, name, given)]),
  );
  return { declaredGenerators, userGenerators, datasets, methods };
}

/** What a report says of the generators, the datasets or the methods. */
function described(given: Record<string, Part & { file?: string }>, codes?: Map<string, UserCode>) {
  const parts = Object.entries(given).map(([name, { description, file }]): [string, Part] => {
    const code = codes?.get(name);
    return [name, { description, origin: code ? originOf(code) : file }];
  });
  return Object.fromEntries(parts);
}

/** Refuses a level of an axis that --cell could not name. */
function checkLevels(yaml: YamlFile, { cells, axes }: Pick<Study, "cells" | "axes">): void {
  for (const axis of axes) {
    const level = levelsOn(cells, axis).find((one) => typeof one === "string" && !nameSchema.safeParse(one).success);
    if (level === undefined) continue;
    const rule = "A level of an axis is not empty, and has no comma and no space at either end.";
    yaml.fail(pathTo(yaml, axis), `"${axis}" cannot be ${JSON.stringify(level)}. ${rule}`);
  }
}

/**
 * Reads and checks a study, by name or path. It runs none of the study's code, and rejects with an InputError that
 * names the line of a mistake. How data files were read, and whatever else the author should know, goes to `notes`.
 *
 * @example
 * const study = await loadStudy("studies/my-study.yaml");
 * console.log(study.cells.map(({ label }) => label));
 */
export async function loadStudy(nameOrFile: string, notes: string[] = []): Promise<Study> {
  const yaml = new YamlFile(locateStudy(nameOrFile));
  const file = parseStudyFile(yaml);
  const { declaredGenerators, ...named } = await declarationsOf(yaml, file, notes);
  const replicates = replicatesOf(yaml, file.replicates);

  const columns = new ColumnNames(yaml);
  const own = Object.entries(file.metrics).map(([name, given]) => {
    columns.claimMetric(name);
    return resolveMetric(yaml, name, given);
  });
  const significance = [...new Set([file.significance].flat())];
  const declared = own.map(({ shown }) => shown);
  const sought = targetMetric(replicates, { metrics: withBuiltIn(declared), significance });
  for (const { name } of sought) columns.claimMetric(name);
  const [dataBlocks, fitBlocks] = [blocksIn(yaml, file, "data"), blocksIn(yaml, file, "fit")];
  const parameters = {
    data: columns.claimParameters(dataBlocks, "data"),
    fit: columns.claimParameters(fitBlocks, "fit"),
    vectors: vectorsIn([...dataBlocks, ...fitBlocks]),
  };

  const grid = new Grid(yaml, { ...named, declaredGenerators, replicates, parameters }, dataBlocks, fitBlocks);
  notes.push(...grid.notes);
  // `model` goes first: a user's method has no other setting, so any of them would tell it from a built-in model too.
  const fitNames = new Set(["variant", "model", ...fitSettingNames, ...parameters.fit]);
  const axes = axesOf(grid.cells, [...dataSettingNames, ...parameters.data, ...fitNames]);
  const design = { ...named, seed: String(file.seed), replicates, parameters, generators: grid.generators, axes };
  const known = {
    ...design,
    cells: cellsOf(grid.cells, design),
    metrics: withBuiltIn([...declared, ...sought]),
    significance,
  };
  checkLevels(yaml, known);

  const codes = [
    ...named.userGenerators.values(),
    ...named.methods.values(),
    ...own.flatMap(({ computed }) => ("code" in computed ? [computed.code] : [])),
  ];
  const name = studyName(yaml.file);
  return {
    ...known,
    ...new Requests(yaml, file, known).resolve(),
    name,
    title: file.title ?? name,
    description: file.description,
    file: yaml.file,
    inputs: [
      yaml.file,
      ...Object.values(file.datasets).map((dataset) => resolve(dirname(yaml.file), dataset.file)),
      ...codes.flatMap(({ files }) => files),
    ],
    timeLimit: file.timeLimit,
    allowFailures: file.allowFailures,
    parts: {
      generators: described(file.generators, named.userGenerators),
      datasets: described(file.datasets),
      methods: described(file.methods, named.methods),
    },
    ownMetrics: new Map(own.map(({ shown, computed }) => [shown.name, computed])),
  };
}
