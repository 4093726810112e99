import { z } from "zod";
import { nameSchema as name } from "../../settings/setting.js";
import {
  dataSettingNames,
  fitSettingNames,
  type SettingName,
  settingNames,
  settingTable,
} from "../../settings/table.js";
import type { Slice } from "../grid/slices.js";
import { MOST_REPLICATES } from "../limits.js";
import { DEFAULT_SIGNIFICANCE, derivedMeasures } from "../metrics/derived-metrics.js";
import { estimateMeasures } from "../metrics/estimates.js";
import { metricNames } from "../metrics/metrics.js";
import { datasetSchema, oneOrList } from "./dataset.js";
import { generatorSchema } from "./generator.js";

/** A block whose every setting may be left out, or be a list and so an axis. */
function block(shape: Record<string, z.ZodType<string | number | boolean>>) {
  const asAxis = (item: (typeof shape)[string]) =>
    oneOrList(item)
      .optional()
      .describe(item.description ?? "");
  return z.strictObject(Object.fromEntries(Object.entries(shape).map(([key, item]) => [key, asAxis(item)])));
}

const level = z.union([z.string(), z.number(), z.boolean()]);
const count = z.int().min(1).max(MOST_REPLICATES);
// Editors offer the built-in names. A study has others of its own, so names are checked once it is loaded.
const metric = z.union([z.string(), z.enum([...new Set([...metricNames, ...derivedMeasures])])]);
const setting = z.union([z.string(), z.enum(settingNames)]);
const where = block(Object.fromEntries(settingNames.map((key) => [key, level])))
  .catchall(oneOrList(level))
  .describe("A slice of the grid, by settings and parameters.");

const columnName = z
  .string()
  .regex(/^[A-Za-z][\w.]*$/, "a name here begins with a letter, and has only letters, digits, _ and points");
const description = z.string().optional().describe("What it is, for the report.");

/** The keys that say how to run a user's generator, method or metric. */
const code = z.strictObject({
  description,
  module: z.string().optional().describe("A JavaScript, TypeScript, R or Python file with the function to call."),
  function: z.string().optional().describe("That function's name, if the file has several."),
  interpreter: oneOrList(z.string()).optional().describe("The program that stands in for Rscript, python3 or node."),
  command: z
    .array(level)
    .min(1)
    .optional()
    .describe("A program and its arguments, started for each call. Its input, seed and output file are appended."),
  files: z.array(z.string()).default([]).describe("Further files whose change makes the results stale."),
});

/** A generator is declared, if it has strata, or else is code. */
const generator = generatorSchema.partial({ strata: true }).extend(code.shape);

const method = code.extend({
  heldOutOutcomes: z
    .boolean()
    .default(false)
    .describe("Shows the method the held-out rows' times and events, so that it can give their log likelihood."),
});

const ownMetric = code.extend({
  title: z.string().optional().describe("What figures call it."),
  digits: z.int().min(0).max(10).default(3).describe("Decimals to show."),
  number: z.string().optional().describe("Instead of code: one of the named numbers that a method gives."),
  estimand: z.string().optional().describe("Instead of code: the name of an estimate, whose `measure` is the metric."),
  stratum: z.int().min(1).optional().describe("Only the estimate for this true stratum."),
  measure: z.enum(estimateMeasures).optional(),
});

type Levels = z.output<typeof level> | z.output<typeof level>[];
/** Written out, because the inferred type does not compile in the declarations that users import. */
type SettingsBlock = Record<string, Levels | undefined> & { with?: Record<string, Levels | Levels[]> };

const settingsBlock = (names: SettingName[], whose: string): z.ZodType<SettingsBlock> =>
  block(
    Object.fromEntries(names.map((key) => [key, settingTable[key].schema.describe(settingTable[key].help)])),
  ).extend({
    with: z
      .record(columnName, z.union([level, z.array(z.union([level, z.array(level)])).min(1)]))
      .optional()
      .describe(`Parameters for ${whose}. A list is an axis, and a list within it is a vector.`),
  });
const data = settingsBlock(dataSettingNames, "the generator");
const fit = settingsBlock(fitSettingNames, "your own methods");

const expectation = z.strictObject({
  where: where.default({}),
  metric,
  value: z.number().optional(),
  tolerance: z.number().min(0).optional(),
  min: z.number().optional(),
  max: z.number().optional(),
});

const comparison = z.strictObject({
  axis: setting,
  levels: z.array(level).length(2).describe("The difference is the first minus the second."),
  where: where.default({}),
  metrics: oneOrList(metric).optional(),
  averages: z.record(z.string(), where).optional().describe("Named slices to average the differences over."),
});

const published = z.array(
  z.strictObject({
    where: where.default({}),
    source: z.string().optional().describe("Where the `measures` come from, for the report."),
    measures: z
      .record(z.string(), z.union([z.number(), z.array(z.number()).length(2)]))
      .optional()
      .describe("Measures such as bias or rejection, each with a value, or with a value and its Monte Carlo SE."),
    lpml: z.number().optional(),
    waic: z.number().optional(),
    clusters: z.int().optional(),
    geweke: z.number().optional(),
    acceptance: z.record(z.string(), z.number()).optional(),
    strata: z
      .array(
        z.strictObject({
          events: z.int(),
          censored: z.int(),
          theta: z
            .array(z.array(z.number()).length(3))
            .default([])
            .describe("Median, lower and upper end, for each covariate."),
        }),
      )
      .optional(),
  }),
);

/** What the page draws, where, how wide and under which names. */
const report = z.strictObject({
  metrics: z.array(metric).optional().describe("The metrics to draw."),
  tableMetrics: z.array(metric).min(1).optional().describe("The metrics that get a table of means."),
  byReplicate: z.array(metric).optional().describe("The metrics whose values are listed for each replicate."),
  figures: z
    .array(z.enum(["boxplots", "means", "nested-loop", "strata"]))
    .optional()
    .describe("The kinds of figure to draw. By default the page chooses those that suit the grid."),
  colour: setting.optional().describe("The axis whose boxes stand side by side."),
  rows: setting.optional().describe("The axis that gives a figure of boxplots its rows."),
  columns: setting.optional().describe("The axis that gives a figure of boxplots its columns."),
  panels: z
    .union([setting, z.array(setting).min(1)])
    .optional()
    .describe("The axes that repeat those rows and columns within one figure."),
  x: setting.optional().describe("The numeric axis that means are drawn against."),
  methods: setting.optional().describe("The axis whose levels are a table's columns and a plot's lines."),
  nullHypothesis: where
    .optional()
    .describe("The slice in which the tests' null hypothesis holds, so that they show their size."),
  nominal: z
    .number()
    .gt(0)
    .lt(1)
    .optional()
    .describe("The level that your methods' intervals are meant to have; 0.95 by default."),
  width: z.number().min(80).max(400).optional().describe("The width of every figure in millimetres; 170 by default."),
  titles: z.boolean().optional().describe("False leaves each figure's title to its caption."),
  labels: z
    .record(z.string(), z.string().min(1))
    .optional()
    .describe(
      "What to call a metric, an axis, a level, an estimand or a test, as in { rand: Rand index, model=M2: Ours }.",
    ),
  analyses: z
    .array(z.strictObject({ title: z.string(), where: where.prefault({}) }))
    .optional()
    .describe("Under `inference: full`, the groups of cells to draw side by side."),
});

/** A study file. studies/study.schema.json is generated from it. */
export const studySchema = z.strictObject({
  title: z.string().optional(),
  description: z.string().optional(),
  seed: z.union([z.int(), z.string()]).default(1),
  replicates: z
    .union([
      count,
      z.strictObject({
        targetSe: z.number().positive(),
        metric: metric.default("rand"),
        min: count.min(2),
        max: count,
        batch: count.default(10),
      }),
    ])
    .default(1)
    .describe("A count, or a target Monte Carlo SE that each cell seeks in batches."),
  timeLimit: z.number().positive().max(2e6).default(3600).describe("Seconds that one fit may take."),
  allowFailures: z.number().min(0).max(1).default(0).describe("The share of a cell's fits that may fail."),
  significance: oneOrList(z.number().gt(0).lt(1))
    .default(DEFAULT_SIGNIFICANCE)
    .describe("The level, or levels, at which the methods' tests reject. A change refits nothing."),
  reference: z
    .string()
    .optional()
    .describe("The model or variant that precision is relative to. By default it is the first."),
  generators: z.record(name, generator).default({}),
  datasets: z.record(name, datasetSchema).default({}),
  methods: z
    .record(name, method)
    .default({})
    .describe("Other people's methods. A study that has them runs their code."),
  metrics: z.record(columnName, ownMetric).default({}).describe("The study's own metrics, each a column of the views."),
  data: oneOrList(data).describe("The data settings. A list of blocks is the union of their grids."),
  fit: oneOrList(fit).default({}).describe("The fit settings. A list of blocks is the union of their grids."),
  expect: z
    .array(expectation)
    .default([])
    .describe("Means that `check` insists on: value ± tolerance, or min and max."),
  compare: z.array(comparison).default([]).describe("Paired differences for the report."),
  report: report.default({}),
  published: published.optional().describe("A paper's values, to show beside the study's own."),
});

export type StudyFile = z.output<typeof studySchema>;
export type DeclaredCode = z.output<typeof code>;

/** A list from the file, with each entry's slice checked against the grid. */
type Sliced<List extends object[] | undefined> = (Omit<NonNullable<List>[number], "where"> & { where: Slice })[];
export type Layout = Omit<StudyFile["report"], "analyses" | "nullHypothesis"> & {
  nullHypothesis?: Slice;
  analyses?: Sliced<StudyFile["report"]["analyses"]>;
};
export type Expectation = Sliced<StudyFile["expect"]>[number];
export type Published = Sliced<StudyFile["published"]>;

/** The JSON Schema, for editors. */
export function jsonSchema(reused: "ref" | "inline" = "ref"): object {
  return { title: "survstrata study", ...z.toJSONSchema(studySchema, { io: "input", target: "draft-7", reused }) };
}
