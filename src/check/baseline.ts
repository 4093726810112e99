import { readFileSync } from "node:fs";
import { z } from "zod";
import { InputError, messageOf } from "../errors.js";
import { decodeText } from "../input/formats/text.js";
import { rounded } from "../numeric/summaries.js";
import { nonDefault, settingNames } from "../settings/table.js";
import type { Db } from "../store/database.js";
import { sourceOf, targetsIn, usualDerived, valuesByCell } from "../store/metric-values.js";
import { digestsInView } from "../store/stored-fits.js";
import type { StoredCell, StoredStudy } from "../store/stored-study.js";
import { hashOf } from "../study/identity.js";
import { leadingMetrics, type MetricName, metricOf } from "../study/metrics/metrics.js";
import { parametersOf } from "../study/study.js";
import { writeFile } from "../table/write-file.js";

const FORMAT = 2;

/** The estimands, and the tests, whose derived metrics are kept. The digests cover any others. */
const MOST_TARGETS = 12;

/** The metrics that a baseline of any format has. */
const ALWAYS_KEPT = ["rand", "adjusted_rand", "clusters"] as const;

/** In place of a replicate's digest: it has no result, or it has failed as the study allows. */
export const ABSENT = "----";
export const FAILED = "xxxx";

const values = z.array(z.number().nullable());

// What is optional here came with format 2.
const cellSchema = z.object({
  cell: z.string(),
  /** A hash of the cell's settings, which outlives edits to generators and methods, and new engines. */
  id: z.string(),
  /** Short hashes of its generator or dataset and of its method, to name the cause of a change. */
  inputs: z.record(z.string(), z.string()).optional(),
  /** Four characters for each replicate, which cover all of its output. */
  digests: z.string(),
  rand: values,
  adjusted_rand: values,
  clusters: values,
  /** The study's own metrics, those of prediction and the derived ones, where the cell has values. */
  metrics: z.record(z.string(), values).optional(),
});
const baselineSchema = z.object({
  format: z.literal([1, FORMAT]),
  study: z.string(),
  engine: z.int(),
  seed: z.string().optional(),
  /** The version of each metric whose values are kept. */
  versions: z.record(z.string(), z.string()).default(Object.fromEntries(ALWAYS_KEPT.map((name) => [name, name]))),
  cells: z.array(cellSchema),
});

export type BaselineCell = z.infer<typeof cellSchema>;
export type Baseline = z.infer<typeof baselineSchema>;
type Values = z.infer<typeof values>;

/** A baseline cell's digest for each replicate. */
export const digestsOf = ({ digests }: BaselineCell): string[] => digests.match(/.{4}/g) ?? [];

/** A baseline cell's values of a metric, by replicate. The list is empty if it has none. */
export function valuesOf(cell: BaselineCell, metric: MetricName): Values {
  const always = ALWAYS_KEPT.find((name) => name === metric);
  return always ? cell[always] : (cell.metrics?.[metric] ?? []);
}

function idOf(study: StoredStudy, { settings }: StoredCell): string {
  const parameters = { ...parametersOf(study, "data", settings), ...parametersOf(study, "fit", settings) };
  return hashOf({ ...nonDefault(settings, settingNames), ...parameters }).slice(0, 12);
}

function inputsOf({ identity, settings: { generator, dataset, model } }: StoredCell): Record<string, string> {
  const inputs = {
    [generator === null ? `dataset ${dataset}` : `generator ${generator}`]: identity.source.slice(0, 6),
  };
  return identity.method ? { ...inputs, [`method ${model}`]: identity.method.slice(0, 6) } : inputs;
}

/** The store's present numbers in some cells, for their planned replicates or for the first `replicates`. */
export async function baselineOf(
  db: Db,
  study: StoredStudy,
  cells: StoredCell[],
  replicates?: number,
): Promise<Baseline> {
  const metrics = [...leadingMetrics(study), ...usualDerived(study, await targetsIn(db), MOST_TARGETS)];
  const series = new Map<MetricName, Map<number, number[]>>();
  for (const metric of metrics) series.set(metric, await valuesByCell(db, sourceOf(study, metric)));
  const fits = new Map((await digestsInView(db)).map((fit) => [`${fit.cell} ${fit.replicate}`, fit]));
  const failed = study.allowFailures ? FAILED : ABSENT;

  const entries = cells.map((cell): BaselineCell => {
    const rows = Array.from({ length: replicates ?? cell.planned }, (_, i) => fits.get(`${cell.id} ${i + 1}`));
    const column = (metric: MetricName, round: (value: number) => number): Values => {
      const values = series.get(metric)?.get(cell.id) ?? [];
      const kept = rows.map((_, i) => (Number.isFinite(values[i]) ? round(values[i]) + 0 : null));
      return kept.some((value) => value !== null) ? kept : [];
    };
    const [rand, adjusted_rand, clusters] = ALWAYS_KEPT.map((name) =>
      column(name, (value) => Number(value.toFixed(5))),
    );
    // A study's own metric may be of any size, so it keeps digits rather than decimals.
    const others = metrics
      .filter((metric) => !ALWAYS_KEPT.some((name) => name === metric))
      .map((metric) => [metric, column(metric, (value) => rounded(value, 6))] as const)
      .filter(([, kept]) => kept.length > 0);
    return {
      cell: cell.label,
      id: idOf(study, cell),
      inputs: inputsOf(cell),
      digests: rows.map((row) => (row ? (row.digest?.slice(0, 4) ?? failed) : ABSENT)).join(""),
      rand,
      adjusted_rand,
      clusters,
      metrics: others.length > 0 ? Object.fromEntries(others) : undefined,
    };
  });
  const versions = Object.fromEntries(metrics.map((metric) => [metric, metricOf(study, metric).column]));
  return { format: FORMAT, study: study.name, engine: study.engine, seed: study.seed, versions, cells: entries };
}

export function readBaseline(file: string): Baseline {
  let value: { format?: unknown } | null;
  try {
    value = JSON.parse(decodeText(readFileSync(file)).text);
  } catch (error) {
    throw new InputError(`Cannot read the baseline ${file}: ${messageOf(error)}`);
  }
  if (Number(value?.format) > FORMAT)
    throw new InputError(
      `${file} has baseline format ${value?.format}, and this survstrata reads format 1 or ${FORMAT}. Upgrade it.`,
    );
  const { data, error } = baselineSchema.safeParse(value);
  if (!data) throw new InputError(`${file} is not a baseline: ${z.prettifyError(error).split("\n", 2).join(" ")}`);
  return data;
}

/** Writes one cell a line, so that a diff shows which cells moved. */
export function writeBaseline(file: string, { cells, ...head }: Baseline): Promise<void> {
  const lines = cells.map((cell) => JSON.stringify(cell)).join(",\n");
  return writeFile(file, `${JSON.stringify(head).slice(0, -1)},"cells":[\n${lines}\n]}\n`);
}
