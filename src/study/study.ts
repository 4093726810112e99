import type { Level } from "../settings/setting.js";
import type { Settings } from "../settings/table.js";
import type { Generator } from "../survival/generator.js";
import type { NamedDataset } from "./data/replicate.js";
import type { Expectation, Layout, Published } from "./file/schema.js";
import type { Slice } from "./grid/slices.js";
import type { EstimateMeasure } from "./metrics/estimates.js";
import type { MetricName, StudyMetric } from "./metrics/metrics.js";

/** A user's generator, method or metric. Its paths are relative to `folder`. */
export interface UserCode {
  /** Its role and its name, as "method flexmix". */
  title: string;
  folder: string;
  run: { module: string; function?: string; interpreter?: string | string[] } | { command: string[] };
  /** A hash of how it is run and of the contents of its files. */
  fingerprint: string;
  files: string[];
}

export interface Method extends UserCode {
  /** Whether it is shown the held-out rows' times, which it needs to give their log likelihood. */
  heldOutOutcomes: boolean;
}

/** How one of a study's own metrics is computed: by code, from a fit's named number, or from its estimates. */
export type OwnMetric =
  { code: UserCode } | { number: string } | { estimand: string; stratum?: number; measure: EstimateMeasure };

/** The values that `with:` gives to a generator or a method, by name. */
export type UserParameters = Record<string, Level | Level[]>;

/** A parameter's value as a cell's level. A vector becomes text, as "[1 2]", which --cell can name. */
export const levelOf = (value: Level | Level[]): Level => (Array.isArray(value) ? `[${value.join(" ")}]` : value);

/** A cell's level on every setting and every parameter of its study. Null where one does not apply. */
export type CellSettings = Settings & Record<string, Level | null>;

/** What decides a result, besides the replicate. A generator or a method is known by its contents, not its name. */
export interface Identity {
  engine: number;
  seed: string;
  /** The fingerprint of the generator or of the data file. */
  source: string;
  /** For a user's generator, what its seeds depend on instead, which an edit to its code leaves alone. */
  stream?: string;
  /** A declared generator's names for its covariates, in the cells whose fits see them. */
  covariates?: string[];
  data: Partial<Settings>;
  /** The fingerprint of a user's method. */
  method?: string;
  /** The settings that are not at their defaults, or a method's parameters. */
  fit: Partial<Settings> | UserParameters;
}

/** One combination of levels. */
export interface Cell {
  settings: CellSettings;
  /** Its levels on the study's axes, as --cell takes them. */
  label: string;
  identity: Identity;
  /** A hash of the identity. Results are stored under it. */
  key: string;
  /** Equal for cells that share their data sets. */
  dataKey: string;
  /** Equal for cells that share their chains. */
  chainKey: string;
}

/** A fixed count has min = max and no target. */
export interface Replicates {
  min: number;
  max: number;
  batch: number;
  target?: { metric: MetricName; se: number };
}

/** The first level minus the second. With no `metrics`, it takes those that the study's fits turn out to have. */
export interface Comparison {
  axis: string;
  levels: [Level, Level];
  where: Slice;
  metrics: MetricName[];
  /** Whether the levels are two tests of one fit, and not those of an axis. */
  ofTests?: true;
  /** Named slices, over each of which the report averages the differences. */
  averages?: Record<string, Slice>;
}

/** A generator, a dataset or a method, as a report describes it. */
export interface Part {
  /** The study's own words on it. */
  description?: string;
  /** Its file or its command. A declared generator has none. */
  origin?: string;
}

/** What a report needs to know of a study. The store keeps a copy, which in format 1 lacks the optional parts. */
export interface Definition {
  name: string;
  title: string;
  description?: string;
  seed: string;
  replicates: Replicates;
  /** The share of a cell's fits that may fail. */
  allowFailures?: number;
  /** Read them with `significanceOf`. */
  significance?: number[];
  /** The model or variant that precision is relative to. */
  reference?: string;
  /** The declared generators, resolved for each set of their parameters. `declaredGeneratorOf` finds a cell's. */
  generators: Record<string, Generator>;
  /** Every generator, dataset and method, by name. */
  parts?: Record<"generators" | "datasets" | "methods", Record<string, Part>>;
  /** The names under `with:`. */
  parameters?: Record<"data" | "fit", string[]> & {
    /** The values that are vectors, by the parameter's name and its level, as "beta=[1 2]". */
    vectors?: Record<string, Level[]>;
  };
  /** Read them with `metricNamesOf` and `metricOf`. */
  metrics?: StudyMetric[];
  /** The settings and parameters that tell the cells apart. */
  axes: string[];
  expectations: Expectation[];
  comparisons: Comparison[];
  layout: Layout;
  published?: Published;
}

/** A study file, checked and resolved. */
export interface Study extends Definition {
  file: string;
  /** That file, and every data file and script that it names. */
  inputs: string[];
  /** Seconds that one fit may take. */
  timeLimit: number;
  datasets: Map<string, NamedDataset>;
  userGenerators: Map<string, UserCode>;
  methods: Map<string, Method>;
  ownMetrics: Map<MetricName, OwnMetric>;
  cells: Cell[];
}

/** The part of a study that the store keeps. */
export function definitionOf(study: Study): Definition {
  const { file, inputs, timeLimit, datasets, userGenerators, methods, ownMetrics, cells, ...definition } = study;
  return definition;
}

/** How many failures the study allows among so many of a cell's fits. */
export const allowedFailures = ({ allowFailures = 0 }: Definition, fits: number): number =>
  Math.floor(allowFailures * fits + 1e-9);

type HasParameters = Pick<Definition, "parameters">;

/** The names of all of a study's parameters. */
export const parameterNamesOf = ({ parameters }: HasParameters): string[] =>
  parameters ? [...parameters.data, ...parameters.fit] : [];

/** The parameters that a cell gives to its generator, under "data", or to its method, under "fit". */
export function parametersOf(
  { parameters }: HasParameters,
  part: "data" | "fit",
  settings: CellSettings,
): UserParameters {
  const given = (parameters?.[part] ?? []).filter((name) => settings[name] !== null);
  return Object.fromEntries(
    given.map((name) => [name, parameters?.vectors?.[`${name}=${settings[name]}`] ?? (settings[name] as Level)]),
  );
}

/** A generator's name, with the values of its parameters if it has any: "G (gap=2)". */
export function generatorLabel(study: HasParameters, settings: CellSettings): string {
  const values = Object.entries(parametersOf(study, "data", settings)).map(
    ([name, value]) => `${name}=${levelOf(value)}`,
  );
  return values.length > 0 ? `${settings.generator} (${values.join(", ")})` : String(settings.generator);
}

/** A cell's generator, if that is a declared one. */
export function declaredGeneratorOf(
  study: Pick<Definition, "parameters" | "generators">,
  settings: CellSettings,
): Generator | undefined {
  const label = generatorLabel(study, settings);
  return settings.generator !== null && Object.hasOwn(study.generators, label) ? study.generators[label] : undefined;
}

/** The user's code that a run of these cells may call. */
export function codeOf(study: Study, cells: readonly Cell[]): UserCode[] {
  const used = new Set<UserCode | undefined>();
  for (const { settings } of cells) {
    if (settings.generator !== null) used.add(study.userGenerators.get(settings.generator));
    used.add(study.methods.get(String(settings.model)));
  }
  for (const metric of study.ownMetrics.values()) if ("code" in metric) used.add(metric.code);
  return [...used].filter((code) => code !== undefined);
}

/** A module's file or a command's words, as the study gives them. A script that is written out in them is cut short. */
export function originOf({ run }: UserCode): string {
  return "module" in run ? run.module : run.command.join(" ").replace(/\n.*|(?<=^.{120}).+/s, " …");
}
