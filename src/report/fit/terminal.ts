import type { SurvivalTable } from "../../input/survival-table.js";
import type { Stratification } from "../../stratify/stratify.js";
import { toText } from "../../table/plain-text.js";
import type { Table } from "../../table/table.js";
import { percent } from "../../text.js";
import { present, type Some } from "../page/document.js";
import { decimals } from "./cells.js";
import { agreementSentence, clusterSentence } from "./diagnostics.js";
import { coefficientTable, outlastingSentence, overallSentence, overallTable, withinSentence } from "./effects.js";
import { findingsOf, hazardRatioTable } from "./flexible.js";
import { membershipFindings, oddsRatioTable, oddsSentence } from "./membership.js";
import { rankingSentence, rankingTable } from "./scores.js";
import { entrySentence, findingSentence, intervalSentence, modelSentence, plateauSentence } from "./sentences.js";
import { strataTable } from "./strata.js";
import { hasFixedStrata, isOnePopulation } from "./subject.js";
import { averageSentence, gainSentence, presetSentence, verdictTable } from "./verdict.js";

const MOST_ROWS = 40;

/** A table between its opening and its remarks. Without rows it has no lines, and with too many it is left to the page. */
function tableLines(opening: string, table: Table, remarks: string[]): string[] {
  if (table.rows.length === 0) return [];
  return table.rows.length > MOST_ROWS ? [opening, "The table is on the page."] : [opening, toText(table), ...remarks];
}

function chainLines(result: Stratification): string[] {
  const { lpml, waic } = result.scores.marginal;
  const { rhat, bulkEss } = result.diagnostics.clusterCount;
  return [
    `Marginal LPML ${decimals(lpml, 1)}, WAIC ${decimals(waic, 1)}.`,
    `${clusterSentence(result)} R-hat ${decimals(rhat)}, bulk ESS ${decimals(bulkEss, 0)}.`,
    agreementSentence(result),
  ];
}

/** The main results, for the terminal. The verdict comes first, and the warnings last, where they are seen. */
export function terminalSummary(
  result: Stratification,
  { data, coding }: Pick<SurvivalTable, "data" | "coding">,
): string {
  const { verdict, ranking, settings } = result;
  const within = result.membership ? `${withinSentence(result)}\n` : "";
  const effects = `${within}Medians and ${percent(settings.level)} intervals. A positive θ shortens survival.`;
  const caveats = isOnePopulation(result) ? [] : [outlastingSentence(result), intervalSentence(result)];
  const odds = `Who is in each stratum. ${oddsSentence(result)}`;
  const paragraphs: Some<string>[] = [
    result.provisional && "PROVISIONAL: the fit was interrupted.",
    [`Verdict: ${verdict.sentence}`, toText(verdictTable(verdict, false)), gainSentence(verdict)],
    presetSentence(result, "--preset robust"),
    tableLines("How the covariates act, by the flexible regression:", hazardRatioTable(result), findingsOf(result)),
    averageSentence(result),
    [modelSentence(result), result.notes],
    ranking && [rankingSentence(ranking), toText(rankingTable(ranking))],
    [findingSentence(result), toText(strataTable(result))],
    [entrySentence(result, data), plateauSentence(result)],
    tableLines(odds, oddsRatioTable(result), membershipFindings(result, coding)),
    tableLines(effects, coefficientTable(result), caveats),
    tableLines(`Both effects together. ${overallSentence(result)}`, overallTable(result), []),
    !hasFixedStrata(result) && chainLines(result),
    result.warnings.map((warning) => `Warning: ${warning}`),
  ];
  return present(paragraphs.map((lines) => present(lines).join("\n"))).join("\n\n");
}
