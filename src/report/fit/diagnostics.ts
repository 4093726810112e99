// How well the chains mixed.

import type { Analysis } from "../../stratify/analysis.js";
import { monitored } from "../../stratify/warnings.js";
import type { Table } from "../../table/table.js";
import { layer, type Plot, quantitative, tips } from "../page/chart.js";
import { type Block, type Blocks, folded, prose, table, text } from "../page/document.js";
import { decimals, tableOf } from "./cells.js";
import { across, DASHED, grid, plot, type Size, WIDTH } from "./plots.js";
import { partitionName } from "./sentences.js";
import { hasFixedStrata, type Subject } from "./subject.js";

const GREY = "#555555";
/** An axis of counts, without a grid. */
const COUNTS = { grid: false, tickMinStep: 1, tickCount: 6 };

/** One quantity along each chain, after the burn-in. */
function tracePlot({ diagnostics, settings }: Analysis, key: keyof typeof monitored, size: Size): Plot {
  const { burnIn, thin, chains } = settings;
  const values = diagnostics[key].traces.flatMap((trace, c) =>
    trace.map((value, at) => ({ sweep: burnIn + (diagnostics.traced[at] + 1) * thin, value, chain: c + 1 })),
  );
  const legend = chains > 1 && chains <= 8 ? ({ orient: "top", titleOrient: "left", symbolOpacity: 1 } as const) : null;
  const x = across("sweep", "sweep", false, size.width);
  const y = { ...quantitative("value"), title: monitored[key], scale: { zero: false }, axis: { tickMinStep: 1 } };
  const color = { field: "chain", scale: { scheme: "dark2" }, legend } as const;
  return plot(size, [layer(values, { type: "line", strokeWidth: 0.7, opacity: 0.75, aria: false }, { x, y, color })]);
}

/** The posterior of the number of clusters, with the prior's mean as a dashed line unless it is far out. */
function clusterCountPlot({ clusterCountPosterior, priorExpectedClusters }: Analysis, size: Size): Plot {
  const bars = clusterCountPosterior.flatMap((share, at) =>
    share > 0 ? [{ from: at + 0.55, to: at + 1.45, share, tip: `P(K = ${at + 1}) = ${share.toPrecision(2)}` }] : [],
  );
  const prior = priorExpectedClusters < 3 * clusterCountPosterior.length ? [{ from: priorExpectedClusters }] : [];
  const x = { ...quantitative("from"), title: monitored.clusterCount, scale: { zero: false }, axis: COUNTS };
  const y = { ...quantitative("share"), title: "posterior probability" };
  return plot(size, [
    layer(bars, { type: "rect", color: GREY }, { x, x2: { field: "to" }, y, y2: { datum: 0 }, ...tips }),
    layer(prior, { type: "rule", color: "#d55e00", ...DASHED, strokeWidth: 1.5, aria: false }, { x }),
  ]);
}

/** The autocorrelation of the number of clusters. */
function autocorrelationPlot({ diagnostics }: Analysis, size: Size): Plot {
  const values = diagnostics.clusterCount.autocorrelation.flatMap((value, lag) =>
    value === null ? [] : [{ lag, value, tip: `lag ${lag}; ${value.toFixed(2)}` }],
  );
  const domain = [Math.min(0, ...values.map(({ value }) => value)), 1];
  const x = { ...quantitative("lag"), title: "lag, in kept draws", scale: { padding: 5, nice: false }, axis: COUNTS };
  const y = { ...quantitative("value"), title: "autocorrelation", scale: { domain } };
  return plot(size, [
    layer(values, { type: "rule", color: GREY, strokeWidth: 2.5 }, { x, y, y2: { datum: 0 }, ...tips }),
  ]);
}

const MOVES: Record<string, string> = {
  clusters: "cluster parameters",
  theta: "common θ",
  tau: "τ",
  exchange: "exchange with a tempered mixture",
};

function convergenceTable({ diagnostics }: Analysis, quantities: (keyof typeof monitored)[]): Block {
  const rows = quantities.map((key) => ({
    quantity: monitored[key],
    mean: decimals(diagnostics[key].mean, 1),
    "R-hat": decimals(diagnostics[key].rhat),
    "bulk ESS": decimals(diagnostics[key].bulkEss, 0),
    "tail ESS": decimals(diagnostics[key].tailEss, 0),
    "Geweke z, by chain": diagnostics[key].geweke.map((z) => decimals(z, 2)).join(", "),
  }));
  const caption =
    "Rank-normalised split R-hat should be at most 1.01, the bulk effective sample size (ESS) at least 400, and Geweke's z mostly within ±2.";
  return table(tableOf(rows), caption);
}

/** Each chain's start, and its own estimate of the partition. */
function chainTable(analysis: Analysis): Block {
  const rows = analysis.diagnostics.chains.map(({ startClusters, strata, clusters, adjustedRand }, c) => ({
    chain: c + 1,
    "clusters at start": startClusters,
    strata,
    "single rows": clusters - strata,
    "adjusted RAND": decimals(adjustedRand),
  }));
  const caption = `Each chain's own ${partitionName(analysis)}. The adjusted RAND index compares it with the pooled partition.`;
  return table(tableOf(rows), prose(caption, agreementSentence(analysis)));
}

function acceptanceTable({ diagnostics: { chains } }: Analysis): Table {
  const moves = [...new Set(chains.flatMap(({ acceptance }) => Object.keys(acceptance)))];
  return {
    columns: ["move", ...chains.map((_, c) => `chain ${c + 1}`)],
    rows: moves.map((move) => [MOVES[move] ?? move, ...chains.map(({ acceptance }) => decimals(acceptance[move]))]),
  };
}

/** How far the chains' own partitions agree, if there are several chains. */
export function agreementSentence({ diagnostics: { agreement } }: Analysis): string {
  if (!agreement) return "";
  // A lower bound is rounded down, and the index is never above 1.
  const [all, firm] = [agreement.adjustedRand, agreement.firmAdjustedRand].map((least) =>
    least > 1 - 1e-12 ? "1" : `at least ${decimals(Math.floor(100 * least + 1e-10) / 100, 2)}`,
  );
  return `Between two chains' partitions, adjusted RAND is ${all} (${firm} on the rows that both place firmly).`;
}

/** The prior's and the posterior's number of clusters. */
export function clusterSentence({ priorExpectedClusters, diagnostics }: Analysis): string {
  return `The prior expects ${decimals(priorExpectedClusters, 1)} clusters in a draw, and the posterior ${decimals(diagnostics.clusterCount.mean, 1)}.`;
}

export function diagnosticsSection({ analysis, figure }: Subject): Blocks {
  if (hasFixedStrata(analysis)) {
    const trace = tracePlot(analysis, "logLikelihood", { width: WIDTH[1], height: 130 });
    const caption = "The log likelihood along each chain.";
    return [figure("traces", trace, caption), convergenceTable(analysis, ["logLikelihood"])];
  }
  const third = { width: WIDTH[3], height: 150 };
  const ofCount = [
    tracePlot(analysis, "clusterCount", third),
    clusterCountPlot(analysis, third),
    autocorrelationPlot(analysis, third),
  ];
  const countCaption =
    "The number of clusters: trace, posterior (with the prior's mean dashed, if it is in range) and autocorrelation.";
  // The long labels of these traces need extra room.
  const half = { width: WIDTH[2] - 20, height: 150 };
  const traces = [tracePlot(analysis, "logLikelihood", half), tracePlot(analysis, "largestCluster", half)];
  const meaning =
    "A cluster is a stratum as one draw has it. Some are small and passing, so there may be fewer strata.";
  return [
    text(`${meaning} ${clusterSentence(analysis)}`),
    figure("cluster-count", grid(ofCount, 3), countCaption),
    figure("traces", grid(traces, 2), "The log likelihood given the clusters, and the largest cluster's size."),
    convergenceTable(analysis, ["clusterCount", "largestCluster", "logLikelihood"]),
    chainTable(analysis),
    folded("Acceptance rates", [table(acceptanceTable(analysis), "The share of each move that was accepted.")]),
  ];
}
