// The part of a study's page that shows cells with `inference: full`.

import { exp } from "../../numeric/elementary.js";
import type { StudyResults } from "../../store/study-results.js";
import { datasetOf, type StoredAnalysis } from "../../study/fitting/stored-analysis.js";
import { inSlice } from "../../study/grid/slices.js";
import { declaredGeneratorOf } from "../../study/study.js";
import { fromRecords, type Table } from "../../table/table.js";
import { fixed, percent } from "../../text.js";
import { analysisBlocks } from "../fit/blocks.js";
import { coefficientTable } from "../fit/effects.js";
import { posteriorBoxplot } from "../fit/parameters.js";
import { scatterPlot } from "../fit/rows.js";
import { strataSizes, strataTable } from "../fit/strata.js";
import { survivalCurves } from "../fit/survival.js";
import { verdictBlocks } from "../fit/verdict.js";
import { allBlocks, type Blocks, folded, notice, section, table } from "../page/document.js";
import { inPieces, wrap } from "../page/wrap.js";
import { arrange, GAP } from "./figures/panels.js";
import type { Page } from "./page.js";
import { type Analysed, publishedBlocks } from "./tables/published.js";

/** What a plot's own upright axis and the gap beside it take, and the rows of plots that fit a page. */
const AXIS = 54;
const MOST_DOWN = 4;

const plotTitle = (title: string, width: number) => ({ text: wrap(title, width, 12, true), fontSize: 12, offset: 4 });

function unpack({ names }: Page, { study, analyses }: StudyResults): Analysed[] {
  return analyses.map(({ cell, analysis: json }) => {
    const parsed = JSON.parse(json) as StoredAnalysis;
    const stored = study.cells[cell - 1];
    const title = names.phrases(stored, study.axes) || study.name;
    return { ...stored, title, analysis: parsed.analysis, timeName: parsed.timeName, data: datasetOf(parsed) };
  });
}

/** A row for each simulated cell: its curves, its partition, and its posteriors of μ and the first θ, against the truth. */
function againstTruth({ study, width }: Page, cells: Analysed[]): object {
  // Each of the four plots has an axis of its own, and the first two take the most of what is left.
  const room = Math.max(200, width - 4 * AXIS);
  const rows = cells.map(({ title, settings, analysis, data }) => {
    const truth = settings.standardize ? [] : (declaredGeneratorOf(study, settings)?.strata ?? []);
    const wide = { width: Math.floor(0.31 * room), height: 140, truth };
    const narrow = { ...wide, width: Math.floor(0.19 * room) };
    const until = truth.length > 0 ? 1.2 * exp(Math.max(...truth.map(({ mu, zeta }) => mu + 3 * zeta))) : undefined;
    const panels = [
      survivalCurves(analysis, { ...wide, legend: false, until }),
      ...(data.covariates.length > 0 ? [scatterPlot(analysis, data, 0, { ...wide, legend: false })] : []),
      posteriorBoxplot(analysis, "mu", narrow),
      ...(analysis.strata[0]?.theta.length > 0 ? [posteriorBoxplot(analysis, 0, narrow)] : []),
    ];
    return { title: plotTitle(title, width), hconcat: panels, spacing: GAP };
  });
  return { vconcat: rows, spacing: GAP, resolve: { scale: { color: "independent", shape: "independent" } } };
}

function simulated(page: Page, cells: Analysed[]): Blocks {
  const groups = page.study.layout.analyses ?? [{ title: "Strata against the truth", where: {} }];
  return groups.map(({ title, where }) => {
    const members = inSlice(cells, where);
    if (members.length === 0) return [];
    const level = percent(members[0].analysis.settings.level);
    const refitsOnly = members.every(({ analysis }) => analysis.settings.intervals !== "chain");
    const caveat = refitsOnly ? " Bands and intervals take the partition as known." : "";
    const caption = `Baseline survival with ${level} bands; the estimated partition, with crosses for rows in no stratum and triangles for censored ones; posteriors with whiskers to the ${level} interval. Dashed black lines are the truth.${caveat}`;
    const figures = inPieces(members, MOST_DOWN).map((piece) =>
      page.figure({ file: ["strata", title], title, spec: againstTruth(page, piece), caption }),
    );
    return section(title, figures);
  });
}

/** The strata of every cell of a data file, and then all that `fit` shows for the first. */
function observed(page: Page, [first, ...others]: Analysed[]): Blocks {
  if (!first) return [];
  const options = { prefix: "full", timeName: first.timeName, level: 3 } as const;
  const inFull = section(`In full: ${first.title}`, analysisBlocks(first.analysis, first.data, options));
  // These figures name themselves, so no other may take their names.
  for (const block of allBlocks(inFull)) if (block.kind === "figure") page.figureName(block.name);
  if (others.length === 0) return inFull;

  const { columns, width } = arrange(others.length + 1, page.width, 220 + AXIS);
  const sizes = [first, ...others].map(({ analysis, title }) => ({
    ...strataSizes(analysis, { width: width - AXIS, height: 120 }),
    title: plotTitle(title, width - AXIS),
  }));
  const title = "The sizes of the strata";
  const caption = "The strata of each optimal partition, from the shortest survival to the longest.";
  const figures = inPieces(sizes, columns * MOST_DOWN).map((concat) =>
    page.figure({ file: ["block-sizes"], title, spec: { concat, columns, spacing: GAP }, caption }),
  );
  const briefs = others.flatMap(({ title, analysis }) =>
    folded(`${title}: verdict, strata, coefficients and warnings`, [
      verdictBlocks(analysis),
      analysis.warnings.map(notice),
      table(strataTable(analysis)),
      table(coefficientTable(analysis)),
    ]),
  );
  return [section("The partitions side by side", [figures, briefs]), inFull];
}

/** Each analysis's strata, prior and scores. */
function scoresTable(cells: Analysed[]): Table {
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

/** Each cell's verdict. An analysis that engine 1 stored has none. */
function verdicts(cells: Analysed[]): Blocks {
  const rows = cells.flatMap(({ title, analysis: { verdict } }) => (verdict ? [[title, verdict.sentence]] : []));
  if (rows.length === 0) return [];
  const caption =
    "Each cell's first replicate. The verdict compares one population with mixtures, by how well each predicts a row from all the others.";
  return section("Whether the data support strata", table({ columns: ["cell", "verdict"], rows }, caption));
}

/** The sections on full analyses; none if the study has none. */
export function analysesBlocks(page: Page, results: StudyResults): Blocks {
  const { study } = results;
  const cells = unpack(page, results);
  if (cells.length === 0) return [];
  const caption =
    "Each cell's first replicate. A higher LPML and a lower WAIC are better; compare models by the marginal form.";
  const drawn = cells.filter(({ settings }) => settings.generator !== null);
  const read = cells.filter(({ settings }) => settings.generator === null);
  return [
    verdicts(cells),
    section("Strata and predictive scores", page.table(["scores"], 1, scoresTable(cells), caption)),
    publishedBlocks(study.published ?? [], cells),
    simulated(page, drawn),
    observed(page, read),
  ];
}
