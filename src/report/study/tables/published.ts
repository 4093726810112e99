// A paper's values beside the study's own: those of full analyses, measures of performance and rates of rejection.

import type { Mean } from "../../../store/aggregates.js";
import type { StoredCell } from "../../../store/stored-study.js";
import type { StudyResults } from "../../../store/study-results.js";
import type { Analysis } from "../../../stratify/analysis.js";
import type { Published } from "../../../study/file/schema.js";
import { inSlice } from "../../../study/grid/slices.js";
import { parseDerived, splitMeasure } from "../../../study/metrics/derived-metrics.js";
import { isPerformanceMeasure, performanceMeasures } from "../../../study/metrics/performance-measures.js";
import type { Dataset } from "../../../survival/dataset.js";
import type { Table, Value } from "../../../table/table.js";
import { counted, fixed } from "../../../text.js";
import { decimals, withInterval } from "../../fit/cells.js";
import { type Block, type Blocks, section, table, text } from "../../page/document.js";
import { rowsByCell } from "../layout.js";
import type { MeanWithSe } from "../numbers.js";
import type { Page } from "../page.js";
import { methodTable } from "./method-table.js";
import { measureOf } from "./performance.js";
import { asMean } from "./rejections.js";

/** A cell's first replicate, analysed in full. */
export interface Analysed extends StoredCell {
  title: string;
  analysis: Analysis;
  data: Dataset;
  timeName: string;
}

type Entry = Published[number];

function numberRows(entry: Entry, { title, analysis }: Analysed): Value[][] {
  const { scores, diagnostics, strata, singletons } = analysis;
  const pairs: [string, number | undefined, Value][] = [
    ["LPML (conditional)", entry.lpml, fixed(scores.conditional.lpml, 1)],
    ["WAIC (conditional)", entry.waic, fixed(scores.conditional.waic, 1)],
    ["blocks of the optimal partition", entry.clusters, `${strata.length} + ${singletons} single rows`],
    ["Geweke's z of the cluster count", entry.geweke, fixed(diagnostics.clusterCount.geweke[0], 3)],
    ...Object.entries(entry.acceptance ?? {}).map(([move, rate]): [string, number, Value] => [
      `acceptance rate of ${move}`,
      rate,
      fixed(diagnostics.chains[0].acceptance[move], 3),
    ]),
  ];
  return pairs.flatMap(([quantity, published, ours]) =>
    published === undefined ? [] : [[title, quantity, published, ours]],
  );
}

function strataBeside(published: NonNullable<Entry["strata"]>, { analysis, data }: Analysed): Table {
  const interval = ([median, lower, upper]: number[]): string => withInterval({ median, lower, upper }, decimals);
  const ours = analysis.strata.map((stratum) => ({
    ...stratum,
    theta: stratum.theta.map(({ median, lower, upper }) => [median, lower, upper]),
  }));
  const rows = (source: string, strata: typeof published): Value[][] =>
    strata.map(({ events, censored, theta }, j) => [
      source,
      j + 1,
      events,
      censored,
      ...data.covariates.map((_, l) => (theta[l] ? interval(theta[l]) : null)),
    ]);
  return {
    columns: ["source", "stratum", "events", "censored", ...data.covariates.map((name) => `θ, ${name}`)],
    rows: [...rows("published", published), ...rows("here", ours)],
  };
}

/** A paper's values beside those of the cells that they belong to. */
export function publishedBlocks(published: Published, cells: Analysed[]): Block[] {
  const pairs = published.flatMap((entry) => inSlice(cells, entry.where).map((cell) => [entry, cell] as const));
  if (pairs.length === 0) return [];
  const rows = pairs.flatMap(([entry, cell]) => numberRows(entry, cell));
  const caption = "the strata, with posterior medians and intervals of the coefficients as fitted.";
  return section("Beside the published values", [
    table({ columns: ["cell", "quantity", "published", "here"], rows }),
    pairs.map(([{ strata }, cell]) => strata && table(strataBeside(strata, cell), `${cell.title}: ${caption}`)),
  ]);
}

interface Pair {
  cell: number;
  measure: string;
  published: MeanWithSe;
  here: Mean;
}

/** What a key of `measures` is called, and a cell's value of it. Without a name it is of the cell's first estimand or test. */
function lookUp({ study, names }: Page, results: StudyResults, key: string, { id }: StoredCell) {
  const { measure, name } = splitMeasure(key);
  if (isPerformanceMeasure(measure)) {
    const row = results.coverage.find(({ cell, parameter }) => cell === id && parameter === (name ?? parameter));
    const title = `${performanceMeasures[measure].title}${name === undefined ? "" : ` of ${names.estimand(name)}`}`;
    return { title, here: row && measureOf(row, measure) };
  }
  const derived = parseDerived(key, study);
  const level = derived?.measure === "rejection" ? derived.significance : undefined;
  const row = results.rejections.find(
    (one) => one.cell === id && one.significance === level && one.name === (derived?.name ?? one.name),
  );
  return { title: names.metric(key), here: row && asMean(row) };
}

/** How far apart the values are, in SEs of their difference, if both are Monte Carlo estimates from other data sets. */
function agreement({ study, names }: Page, pairs: Pair[]): Blocks {
  const distance = ({ published, here }: Pair): number =>
    Math.abs((here.mean ?? NaN) - Number(published.mean)) / Math.hypot(here.se ?? 0, published.se ?? 0);
  const gaps = pairs.map((pair) => ({ ...pair, z: distance(pair) })).filter(({ z }) => Number.isFinite(z));
  gaps.sort((a, b) => b.z - a.z);
  if (gaps.length === 0) return [];
  const [{ z, measure, cell }] = gaps;
  const where = [measure, names.phrases(study.cells[cell - 1], study.axes)].filter(Boolean).join("; ");
  const beyond = gaps.filter((gap) => gap.z > 2).length;
  return text(
    `Of ${counted(gaps.length, "difference")}, ${beyond || "none"} ${beyond > 1 ? "exceed" : "exceeds"} twice the Monte Carlo SE of that difference. The largest is ${fixed(z, 1)} SEs (${where}). Measures and methods that share data sets tend to differ together.`,
  );
}

/** The `measures` under the study's `published`, each above the study's own value. */
export function publishedMeasures(page: Page, results: StudyResults): Blocks {
  const { published = [], cells } = page.study;
  const pairs = published.flatMap(({ where, measures: given = {} }) =>
    inSlice(cells, where).flatMap((cell) =>
      Object.entries(given).map(([key, value]): Pair => {
        const [mean, se = null] = [value].flat();
        const { title, here = { mean: null, se: null, count: 0 } } = lookUp(page, results, key, cell);
        return { cell: cell.id, measure: title, published: { mean, se }, here };
      }),
    ),
  );
  const rowsOf = rowsByCell(pairs);
  const sources = [...new Set(published.flatMap(({ source }) => source ?? []))];
  const table = methodTable(page, {
    file: ["published"],
    quantity: "value",
    caption: "The published values and this study's, ± 1 Monte Carlo SE.",
    measures: [...new Set(pairs.map(({ measure }) => measure))],
    keyNames: ["source"],
    entriesOf: (cell) =>
      rowsOf(cell).flatMap(({ measure, published, here }) => [
        { measure, keys: ["published"], ...published },
        // Only the tables of performance mark wild estimates.
        { measure, keys: ["here"], ...here, wild: false },
      ]),
  });
  return table.length > 0 && [sources.map(text), agreement(page, pairs), table];
}
