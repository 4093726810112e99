// From a study file's blocks to its grid: every combination of levels, checked, with null for what does not apply.
import { suggest } from "../../errors.js";
import { modelNames } from "../../settings/model.js";
import { chainLengthProblem, delayedEntryProblem, idleSettings, massPriorProblem } from "../../settings/rules.js";
import { isAnalysis } from "../../settings/run.js";
import type { Level } from "../../settings/setting.js";
import {
  applicable,
  defaults,
  filled,
  fitSettingNames,
  type SettingName,
  settingTable,
  withPreset,
} from "../../settings/table.js";
import { counted } from "../../text.js";
import { FEWEST_ROWS } from "../data/built-in-needs.js";
import type { NamedDataset } from "../data/replicate.js";
import { dataProblem, dataWarnings } from "../data/simulate.js";
import { gridSizeProblem } from "../limits.js";
import {
  type CellSettings,
  declaredGeneratorOf,
  generatorLabel,
  parameterNamesOf,
  parametersOf,
  type Study,
} from "../study.js";
import { combinationCount, crossed, type GridBlock } from "./blocks.js";
import { type DeclaredGenerator, resolveGenerator, usedParameters } from "./generator.js";
import type { YamlFile } from "./yaml-file.js";

/** What a study declares by name, besides its grid. */
interface Declarations extends Pick<Study, "userGenerators" | "datasets" | "methods" | "replicates" | "parameters"> {
  declaredGenerators: Map<string, DeclaredGenerator>;
}

/** A setting to blame, and why. */
type Problem = [setting: string, message: string];

function datasetProblem(dataset: NamedDataset, { folds, resample, n }: CellSettings): Problem | undefined {
  const rows = dataset.data.y.length;
  const sizes = dataset.givenFolds?.sizes;
  if (folds !== null && sizes && folds !== sizes.length)
    return ["folds", `the "fold" column of this dataset has ${sizes.length} folds, so "folds" cannot be ${folds}.`];
  const left = rows - (folds === null ? 0 : Math.max(...(sizes ?? [Math.ceil(rows / folds)])));
  if (folds !== null && (folds > rows || left < FEWEST_ROWS))
    return ["folds", `${counted(rows, "row")} cannot be split into ${folds} folds.`];
  if (resample === "without-replacement" && n !== null && n > left)
    return ["n", `${n} rows cannot be drawn without replacement from ${left}.`];
  return undefined;
}

/** Why a cell of the built-in sampler cannot be run. */
function samplerProblem(settings: CellSettings, dataset?: NamedDataset): Problem | undefined {
  const { estimator, inference, standardize, kernel } = settings;
  const tooLong = chainLengthProblem(filled(settings), settings.n ?? 0, settings.chains ?? 1);
  if (tooLong) return ["iterations", tooLong];
  const entryProblem = dataset?.data.entry && delayedEntryProblem(settings, (name) => `${name}:`);
  if (entryProblem) return ["preset", `the dataset ${settings.dataset} has "entry". ${entryProblem}`];
  if (dataset && !dataset.truth && estimator === "truth")
    return ["estimator", 'a dataset has no true partition, unless it names a column under "truth".'];
  if (dataset && inference === "intervals")
    return ["inference", "a dataset has no true parameters. Use inference: full."];
  if (inference === "intervals" && standardize && settings.intervals !== "chain")
    return ["standardize", "intervals are scored in the generator's units, so they need standardize: false."];
  if (inference === "full" && estimator === "truth")
    return ["estimator", "inference: full estimates the partition itself."];
  if (isAnalysis(settings) && inference !== "full" && (estimator === "truth" || kernel === "all"))
    return [
      kernel === "all" ? "kernel" : "estimator",
      "kernel: all and estimator: truth go with one plain chain, not with the robust preset's stop, choose, estimator or intervals.",
    ];
  if (inference !== "none" && kernel === "all")
    return ["kernel", "kernel: all goes with inference: none. List the kernels instead."];
  return undefined;
}

export class Grid {
  /** Each cell's settings and parameters. */
  readonly cells: CellSettings[];
  readonly generators: Study["generators"] = {};
  /** What the study's author should know, though it can be run. */
  readonly notes = new Set<string>();
  /** The defaults, with no parameter set. */
  private readonly blank: CellSettings;

  /** Crosses every combination of a data block's levels with every one of a fit block's, once. */
  constructor(
    private readonly yaml: YamlFile,
    private readonly declared: Declarations,
    dataBlocks: GridBlock[],
    fitBlocks: GridBlock[],
  ) {
    const size = combinationCount(dataBlocks) * combinationCount(fitBlocks);
    const tooLarge = gridSizeProblem(size, declared.replicates.max);
    if (tooLarge) yaml.fail(["data"], tooLarge);
    this.blank = { ...defaults, ...Object.fromEntries(parameterNamesOf(declared).map((name) => [name, null])) };
    for (const [name, generator] of declared.declaredGenerators) {
      if (usedParameters(generator).length === 0) this.generators[name] = resolveGenerator(yaml, name, generator);
    }
    for (const block of [...dataBlocks, ...fitBlocks]) this.checkSettings(block);

    const dataCells = dataBlocks.flatMap((block) => this.dataCells(block));
    const fits = fitBlocks.flatMap((block) => {
      this.noteIdleSettings(block, dataCells);
      return crossed(block.factors).map((levels) => ({ block, levels }));
    });
    const cells = dataCells.flatMap((data) => fits.map(({ block, levels }) => this.cell(block, data, levels)));
    this.cells = [...new Map(cells.map((settings) => [JSON.stringify(settings), settings])).values()];
  }

  /** Refuses an unknown name, and a setting that applies to none of a block's cells. */
  private checkSettings(block: GridBlock): void {
    const { declaredGenerators, userGenerators, datasets, methods } = this.declared;
    const names: Record<string, string[] | undefined> = {
      generator: [...declaredGenerators.keys(), ...userGenerators.keys()],
      dataset: [...datasets.keys()],
      model: [...modelNames, ...methods.keys()],
    };
    const resolved = crossed(block.settings).map((levels) => ({ ...defaults, ...withPreset(levels) }));
    for (const { name, levels, path } of block.settings) {
      const choices = names[name];
      const unknown = choices ? levels.findIndex((level) => !choices.includes(String(level))) : -1;
      if (choices && unknown >= 0) {
        const word = String(levels[unknown]);
        this.yaml.fail([...path, unknown], `there is no ${name} "${word}". ${suggest(word, choices)}`);
      }
      const { applies } = settingTable[name as SettingName];
      if (applies && !resolved.some(applies.when))
        this.yaml.fail(path, `"${name}" applies only with ${applies.words((other) => `${other}:`)}.`);
    }
    const incomplete = massPriorProblem(resolved[0], (name) => `"${name}"`);
    if (incomplete) this.yaml.fail(block.path, incomplete);

    const [parameter] = block.parameters;
    if (parameter && block.path[0] === "fit" && !resolved.some(({ model }) => methods.has(model)))
      this.yaml.fail(
        parameter.path,
        '"with" gives parameters to your own methods, and this block\'s "model" has none.',
      );
  }

  /** A data block's combinations. A parameter is null in those whose generator does not take it. */
  private dataCells(block: GridBlock): CellSettings[] {
    const cells = crossed(block.factors).map((levels) => {
      const settings: CellSettings = { ...this.blank, ...levels };
      if ((settings.generator === null) === (settings.dataset === null))
        this.yaml.fail(block.path, '"data" needs either "generator" or "dataset".');
      const problem = settings.generator === null ? this.useDataset(settings) : this.useGenerator(settings);
      if (problem) this.yaml.fail([...block.path, problem[0]], problem[1]);
      return settings;
    });
    const unused = block.parameters.find(({ name }) => cells.every((settings) => settings[name] === null));
    if (unused) this.yaml.fail(unused.path, `no generator of this block uses the parameter "${unused.name}".`);
    return cells;
  }

  /** Completes the settings of a cell that has a dataset. */
  private useDataset(settings: CellSettings): Problem | undefined {
    const dataset = this.datasetOf(settings) as NamedDataset;
    for (const name of parameterNamesOf(this.declared)) settings[name] = null;
    if (settings.n === null) settings.n = dataset.data.y.length;
    else settings.resample ??= "with-replacement";

    const { folds } = settings;
    const { max } = this.declared.replicates;
    if (folds !== null && max % folds !== 0) {
      const count = `Each replicate holds out one of ${folds} folds, and the study has ${counted(max, "replicate")}.`;
      this.notes.add(`${count} Make that a multiple of ${folds}, so that every row is held out equally often.`);
    }
    if (folds === null && (dataset.givenFolds || dataset.predictAt))
      this.notes.add(`${settings.dataset}: "fold" and "predictAt" do nothing in a cell without "folds" under "data".`);
    return datasetProblem(dataset, settings);
  }

  /** Completes the settings of a cell that has a generator, and resolves the generator if it is a declared one. */
  private useGenerator(settings: CellSettings): Problem | undefined {
    const name = String(settings.generator);
    if (settings.n === null) return ["n", '"n" is missing.'];
    const declared = this.declared.declaredGenerators.get(name);
    const given = parametersOf(this.declared, "data", settings);
    const used = declared ? usedParameters(declared) : Object.keys(given);
    for (const parameter of Object.keys(given)) if (!used.includes(parameter)) settings[parameter] = null;

    const label = generatorLabel(this.declared, settings);
    if (declared && !this.generatorOf(settings))
      this.generators[label] = resolveGenerator(this.yaml, name, declared, given);
    const generator = this.generatorOf(settings);
    const problem = dataProblem(applicable(settings), generator);
    if (problem) return [problem[0], `${label}: ${problem[1]}`];
    if (generator)
      for (const text of dataWarnings(applicable(settings), generator)) this.notes.add(`${label}: ${text}`);
    return undefined;
  }

  private generatorOf(settings: CellSettings) {
    return declaredGeneratorOf({ parameters: this.declared.parameters, generators: this.generators }, settings);
  }

  /** One cell. A method takes parameters and no fit setting, and a built-in model the other way round. */
  private cell(block: GridBlock, data: CellSettings, levels: Record<string, Level>): CellSettings {
    const settings: CellSettings = applicable({ ...data, ...withPreset(levels) });
    if (this.declared.methods.has(String(settings.model))) {
      for (const name of fitSettingNames) if (name !== "model" && name !== "variant") settings[name] = null;
      return settings;
    }
    for (const { name } of block.parameters) settings[name] = null;
    const problem = samplerProblem(settings, this.datasetOf(settings));
    if (problem) this.yaml.fail([...block.path, problem[0]], problem[1]);
    return settings;
  }

  private datasetOf({ dataset }: CellSettings): NamedDataset | undefined {
    return dataset === null ? undefined : this.declared.datasets.get(dataset);
  }

  /** Notes the settings of a fit block that do nothing in any of its cells. */
  private noteIdleSettings(block: GridBlock, dataCells: CellSettings[]): void {
    const builtIn = crossed(block.settings).filter(({ model }) => !this.declared.methods.has(String(model)));
    if (builtIn.length === 0) {
      for (const { name, path } of block.settings.filter(({ name }) => name !== "model" && name !== "variant"))
        this.notes.add(
          this.yaml.at(path, `"${name}" does not reach your own methods. Their parameters go under "with".`),
        );
      return;
    }
    // A user's generator may have covariates, for all that is known before it runs.
    const covariatesIn = (settings: CellSettings): number =>
      (this.generatorOf(settings) ?? this.datasetOf(settings)?.data)?.covariates.length ?? 1;
    const counts = [...new Set(dataCells.map(covariatesIn))];
    const reasons = builtIn.flatMap((given) =>
      counts.map((p) => idleSettings(given, { ...defaults, ...withPreset(given) }, p)),
    );
    for (const reason of reasons[0])
      if (reasons.every((others) => others.includes(reason))) this.notes.add(this.yaml.at(block.path, reason));
  }
}
