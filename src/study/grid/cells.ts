import { cached } from "../../collections.js";
import { nonDefault, type SettingName, type Settings, settingsDeciding } from "../../settings/table.js";
import { dataSettingsInKey, generatorFingerprint } from "../data/simulate.js";
import { ENGINE_VERSION, hashOf } from "../identity.js";
import {
  type Cell,
  type CellSettings,
  declaredGeneratorOf,
  type Identity,
  parametersOf,
  type Study,
} from "../study.js";

const decisive = settingsDeciding("chain", "after-chain");
const chainSettingNames = settingsDeciding("chain");

/** The parts of a study that its cells' keys depend on. */
type Declared = Pick<Study, "seed" | "axes" | "parameters" | "generators" | "userGenerators" | "datasets" | "methods">;

/** Those of the names that tell cells apart. One that merely follows from those before it is left out. */
export function axesOf(grid: readonly CellSettings[], names: readonly string[]): string[] {
  const axes: string[] = [];
  let groups = grid.map(() => 0);
  let count = 1;
  for (const name of names) {
    // Split the groups of cells that are alike so far by their level on this name.
    const ids = new Map<string, number>();
    const refined = grid.map((settings, i) => {
      const key = `${groups[i]} ${settings[name] === null ? "" : `=${settings[name]}`}`;
      return cached(ids, key, () => ids.size);
    });
    if (ids.size === count) continue;
    axes.push(name);
    groups = refined;
    count = ids.size;
  }
  return axes;
}

/** A cell's levels on the axes, as --cell takes them. A cell with no level on any axis goes by its model. */
function labelOf(settings: CellSettings, axes: readonly string[]): string {
  const levels = axes.filter((name) => settings[name] !== null).map((name) => `${name}=${settings[name]}`);
  return levels.join() || `model=${settings.model}`;
}

/** Of the named settings, those that set a cell apart from the defaults. The N-IG that matches itself is the default one. */
function departures(settings: Settings, names: SettingName[]): Partial<Settings> {
  return nonDefault(
    settings.alpha === "matched" && settings.prior === "nig" ? { ...settings, alpha: null } : settings,
    names,
  );
}

/** What stands for a cell's generator or data file in its seeds. No edit to users' code changes it. */
export const streamSource = ({ stream, source }: Identity): string => stream ?? source;

/** What a fit's stream depends on. All users' methods get the same seed for one data set. */
export function chainInputs(identity: Identity, settings: Settings): unknown {
  return [streamSource(identity), identity.data, identity.method ? "method" : departures(settings, chainSettingNames)];
}

/** A key that is equal for cells that share their data sets. */
export const dataKeyOf = ({ source, data }: Identity): string => hashOf([source, data]);

function chainKeyOf({ source, data, method, fit, covariates }: Identity, settings: Settings): string {
  const fitted = method ? [method, fit] : departures(settings, chainSettingNames);
  return hashOf(covariates ? [source, data, fitted, covariates] : [source, data, fitted]);
}

/** Gives each combination of settings its label and keys. */
export function cellsOf(grid: CellSettings[], study: Declared): Cell[] {
  const fingerprints = new Map(Object.values(study.generators).map((one) => [one, generatorFingerprint(one)]));

  function sourceOf(settings: CellSettings): Pick<Identity, "source" | "stream" | "covariates"> {
    const generator = declaredGeneratorOf(study, settings);
    if (generator) {
      const usesNames = settings.inference === "full" || study.methods.has(String(settings.model));
      const covariates = usesNames ? generator.covariates.map(({ name }) => name) : undefined;
      return { source: fingerprints.get(generator) as string, covariates };
    }
    if (settings.dataset !== null) return { source: study.datasets.get(settings.dataset)?.fingerprint as string };
    const parameters = parametersOf(study, "data", settings);
    const code = study.userGenerators.get(String(settings.generator))?.fingerprint;
    return { source: hashOf([code, parameters]), stream: hashOf(["user's generator", parameters]) };
  }

  return grid.map((settings) => {
    const method = study.methods.get(String(settings.model))?.fingerprint;
    const identity: Identity = {
      engine: ENGINE_VERSION,
      seed: study.seed,
      ...sourceOf(settings),
      data: { ...dataSettingsInKey(settings), ...nonDefault(settings, ["resample", "testRows", "folds"]) },
      method,
      fit: method ? parametersOf(study, "fit", settings) : departures(settings, decisive),
    };
    return {
      settings,
      label: labelOf(settings, study.axes),
      identity,
      key: hashOf(identity),
      dataKey: dataKeyOf(identity),
      chainKey: chainKeyOf(identity, settings),
    };
  });
}
