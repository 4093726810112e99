// How well the chains mixed.
import type { Analysis } from "../../stratify/analysis.js";
import { monitored } from "../../stratify/warnings.js";
import type { Table } from "../../table/table.js";
import { type Block, folded, table, text } from "../page/document.js";
import { decimals, tableOf } from "./cells.js";
import { grid, WIDTH } from "./plots.js";
import { partitionName } from "./sentences.js";
import { hasFixedStrata, type Subject } from "./subject.js";
import { autocorrelationPlot, clusterCountPlot, tracePlot } from "./traces.js";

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
  return table(tableOf(rows), `${caption} ${agreementSentence(analysis)}`.trim());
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
  const [all, firm] = [agreement.adjustedRand, agreement.firmAdjustedRand].map((index) => decimals(index, 2));
  return `Between two chains' partitions, adjusted RAND is at least ${all} (${firm} on the rows that both place firmly).`;
}

/** The prior's and the posterior's number of clusters. */
export function clusterSentence({ priorExpectedClusters, diagnostics }: Analysis): string {
  return `The prior expects ${decimals(priorExpectedClusters, 1)} clusters in a draw, and the posterior ${decimals(diagnostics.clusterCount.mean, 1)}.`;
}

export function diagnosticsSection({ analysis, figure }: Subject): Block[] {
  if (hasFixedStrata(analysis)) {
    const trace = tracePlot(analysis, "logLikelihood", { width: WIDTH[1], height: 130 });
    return [
      figure("traces", trace, "The log likelihood along each chain."),
      convergenceTable(analysis, ["logLikelihood"]),
    ];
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
    ...folded("Acceptance rates", [table(acceptanceTable(analysis), "The share of each move that was accepted.")]),
  ];
}
