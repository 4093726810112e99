import type { Analysis } from "../../stratify/analysis.js";
import type { KernelScore } from "../../stratify/stratify.js";
import { monitored } from "../../stratify/warnings.js";
import type { Table } from "../../table/table.js";
import { fixed } from "../../text.js";
import { isOnePopulation } from "./subject.js";

/** Both forms of LPML and WAIC. */
export function scoreTable({ scores }: Analysis): Table {
  return {
    columns: ["form", "LPML", "Monte Carlo SE", "WAIC", "WAIC penalty"],
    rows: Object.entries(scores).map(([form, { lpml, lpmlError, waic, waicPenalty }]) => [
      form,
      ...[lpml, lpmlError, waic, waicPenalty].map((value) => fixed(value, 1)),
    ]),
  };
}

/** The kernels' scores, in the order given. */
export function rankingTable(ranking: readonly KernelScore[]): Table {
  return {
    columns: ["kernel", "LPML", "Monte Carlo SE", "WAIC", "conditional LPML", "conditional WAIC", "strata", "warnings"],
    rows: ranking.map(({ kernel, scores: { marginal, conditional }, strata, warnings }) => [
      kernel,
      ...[marginal.lpml, marginal.lpmlError, marginal.waic, conditional.lpml, conditional.waic].map((value) =>
        fixed(value, 1),
      ),
      strata,
      warnings.length,
    ]),
  };
}

/** The partitions at the edges of the credible ball. */
export function credibleBallTable({ credibleBall }: Analysis): Table {
  return {
    columns: ["bound", "distance", "clusters", "sizes of the largest"],
    rows: (["coarsest", "finest", "farthest"] as const).map((name) => {
      const { distance, clusters, largest } = credibleBall[name];
      return [name, fixed(distance, 3), clusters, largest.join(", ") + (clusters > largest.length ? ", …" : "")];
    }),
  };
}

/** R-hat, effective sample sizes and Geweke's z of each monitored quantity. */
export function convergenceTable(analysis: Analysis): Table {
  const { diagnostics } = analysis;
  const quantities = Object.entries(monitored).filter(([key]) => key === "logLikelihood" || !isOnePopulation(analysis));
  return {
    columns: ["quantity", "mean", "R-hat", "bulk ESS", "tail ESS", "Geweke z, by chain"],
    rows: quantities.map(([key, name]) => {
      const { mean, rhat, bulkEss, tailEss, geweke } = diagnostics[key as keyof typeof monitored];
      return [
        name,
        fixed(mean, 1),
        fixed(rhat, 3),
        fixed(bulkEss, 0),
        fixed(tailEss, 0),
        geweke.map((z) => fixed(z, 2) ?? "–").join(", "),
      ];
    }),
  };
}

/** Each chain's start, and its own estimate of the partition. */
export function chainTable({ diagnostics: { chains } }: Analysis): Table {
  return {
    columns: ["chain", "clusters at start", "strata", "single rows", "adjusted RAND"],
    rows: chains.map(({ startClusters, strata, clusters, adjustedRand }, c) => [
      c + 1,
      startClusters,
      strata,
      clusters - strata,
      fixed(adjustedRand, 3),
    ]),
  };
}

const MOVES: Record<string, string> = {
  clusters: "cluster parameters",
  theta: "common θ",
  tau: "τ",
  exchange: "exchange with a tempered mixture",
};

/** How often each chain accepted each of the sampler's moves. */
export function acceptanceTable({ diagnostics: { chains } }: Analysis): Table {
  const moves = new Set(chains.flatMap(({ acceptance }) => Object.keys(acceptance)));
  return {
    columns: ["move", ...chains.map((_, c) => `chain ${c + 1}`)],
    rows: [...moves].map((move) => [
      MOVES[move] ?? move,
      ...chains.map(({ acceptance }) => fixed(acceptance[move], 3)),
    ]),
  };
}
