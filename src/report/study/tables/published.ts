import type { StoredCell } from "../../../store/stored-study.js";
import type { Analysis } from "../../../stratify/analysis.js";
import type { Published } from "../../../study/file/schema.js";
import { inSlice } from "../../../study/grid/slices.js";
import type { Dataset } from "../../../survival/dataset.js";
import { fromRecords, type Table, type Value } from "../../../table/table.js";
import { fixed } from "../../../text.js";
import { type Block, heading, table } from "../../page/document.js";

/** A cell's first replicate, analysed in full. */
export interface Analysed extends StoredCell {
  title: string;
  analysis: Analysis;
  data: Dataset;
  timeName: string;
}

type Entry = Published[number];

/** Each analysis's strata, prior and scores. */
export function scoresTable(cells: Analysed[]): Table {
  return fromRecords(
    cells.map(({ title, analysis: { strata, singletons, settings, priorExpectedClusters, scores, warnings } }) => ({
      cell: title,
      strata: strata.length,
      "single rows": singletons,
      α: fixed(settings.alpha, 3),
      "prior E[clusters]": fixed(priorExpectedClusters, 2),
      "marginal LPML": fixed(scores.marginal.lpml, 1),
      "marginal WAIC": fixed(scores.marginal.waic, 1),
      "conditional LPML": fixed(scores.conditional.lpml, 1),
      "conditional WAIC": fixed(scores.conditional.waic, 1),
      warnings: warnings.length,
    })),
  );
}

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

function strataTable(published: NonNullable<Entry["strata"]>, { analysis, data }: Analysed): Table {
  const interval = ([median, lower, upper]: number[]): string =>
    `${fixed(median, 3)} (${fixed(lower, 3)}, ${fixed(upper, 3)})`;
  const ours = analysis.strata.map(({ events, censored, theta }) => ({
    events,
    censored,
    theta: theta.map(({ median, lower, upper }) => [median, lower, upper]),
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
  return [
    heading("Beside the published values"),
    table({ columns: ["cell", "quantity", "published", "here"], rows }),
    ...pairs.flatMap(([{ strata }, cell]) =>
      strata ? table(strataTable(strata, cell), `${cell.title}: ${caption}`) : [],
    ),
  ];
}
