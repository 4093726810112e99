// LPML and WAIC, of the reported model and of the kernels that it was chosen from.

import type { KernelScore, Stratification } from "../../stratify/stratify.js";
import type { Table } from "../../table/table.js";
import { type Blocks, table, text } from "../page/document.js";
import { decimals, tableOf } from "./cells.js";
import { kernelInWords } from "./sentences.js";
import { hasFixedStrata, type Subject } from "./subject.js";

const scoreCells = ({ lpml, lpmlError, waic }: KernelScore["scores"]["marginal"]) => ({
  LPML: decimals(lpml, 1),
  "Monte Carlo SE": decimals(lpmlError, 1),
  WAIC: decimals(waic, 1),
});

export function rankingTable(ranking: readonly KernelScore[]): Table {
  const rows = ranking.map(({ kernel, scores: { marginal, conditional }, strata, warnings }) => ({
    kernel,
    ...scoreCells(marginal),
    "conditional LPML": decimals(conditional.lpml, 1),
    "conditional WAIC": decimals(conditional.waic, 1),
    strata,
    warnings: warnings.length,
  }));
  return tableOf(rows);
}

/** Which kernel won, and whether clearly. */
export function rankingSentence([best, next]: readonly KernelScore[]): string {
  const [first, second] = [best.scores.marginal, next.scores.marginal];
  const gap = (first.lpml ?? 0) - (second.lpml ?? 0);
  const close = gap < Math.max(2, 2 * Math.hypot(first.lpmlError ?? 0, second.lpmlError ?? 0));
  const caveat = close
    ? ` Its lead over ${kernelInWords(next.kernel)}, ${gap.toFixed(1)}, is too small to prefer it.`
    : "";
  return `The ${kernelInWords(best.kernel)} kernel has the highest marginal LPML, and the results are for it.${caveat}`;
}

export function scoresSection({ analysis }: Subject): Blocks {
  // The verdict's table has the score of a finite mixture.
  if (hasFixedStrata(analysis)) return [];
  const { ranking } = analysis as Partial<Stratification>;
  const rows = Object.entries(analysis.scores).map(([form, scores]) => ({
    form,
    ...scoreCells(scores),
    "WAIC penalty": decimals(scores.waicPenalty, 1),
  }));
  const caption =
    "Scores of the log times: a higher LPML and a lower WAIC are better. Compare models by the marginal form. " +
    "The conditional form takes each row's stratum as known, so it is optimistic and unstable.";
  return [table(tableOf(rows), caption), ranking && [text(rankingSentence(ranking)), table(rankingTable(ranking))]];
}
