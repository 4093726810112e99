// What a run ends with: small tables of whatever the study measures.

import { rounded } from "../../numeric/summaries.js";
import type { Wild } from "../../store/coverage.js";
import type { Overview } from "../../store/overview.js";
import { levelOn } from "../../study/grid/levels.js";
import { metricOf } from "../../study/metrics/metrics.js";
import { toText } from "../../table/plain-text.js";
import { counted } from "../../text.js";
import { present } from "../page/document.js";
import { Names } from "./names.js";
import { countNote, withCount } from "./numbers.js";
import { isAboutClusters, mostFitsOf, testsComeFirst } from "./subject.js";
import { type MethodTable, tabulate } from "./tables/method-table.js";
import { byEstimand, measuresWithin, performanceTable } from "./tables/performance.js";
import { rejectionsTable, testGridOf } from "./tables/rejections.js";
import { missedTarget, numbersTable } from "./tables/tables.js";

/** The rows that one table has at most, and that all of them together try to keep to. */
const MOST_ROWS = 48;
const MOST_ESTIMANDS = 4;
const LINE_LENGTH = 110;

/** The warning of wild estimates, which every command that shows their means gives. */
export function wildWords({ count, label, replicate, parameter, stratum, estimate, sd }: Wild): string {
  const error = sd === null ? "" : ` with SE ${rounded(sd, 3)}`;
  const [where, cause] = stratum === null ? ["", ""] : [` in stratum ${stratum}`, " or has mixed up strata"];
  const flags = `${label && `--cell ${label} `}--replicate ${replicate}`;
  return `${counted(count, "estimate is", "estimates are")} wild, as when a fit has diverged${cause}. Means include ${count === 1 ? "it" : "them"}, so see the medians too. The first is ${parameter} = ${rounded(estimate, 3)}${error}${where}, which ${flags} replays.`;
}

/** Sentences, in as few lines as fit a terminal. */
function inLines(words: string): string {
  const lines: string[] = [];
  for (const sentence of words.split(/(?<=\.) (?=[A-Z])/)) {
    const joined = `${lines.at(-1)} ${sentence}`;
    if (lines.length > 0 && joined.length <= LINE_LENGTH) lines[lines.length - 1] = joined;
    else lines.push(sentence);
  }
  return lines.join("\n");
}

/** The means of the metrics, and the counts of fits. */
function meansText({ study, axes, averaged, metrics, rows }: Overview): string {
  const counts = rows.some(({ failures }) => failures > 0) ? (["fits", "failures"] as const) : (["fits"] as const);
  const table = {
    columns: [...axes, ...counts, ...metrics],
    rows: rows.map((row) => [
      ...axes.map((axis) => levelOn(row.cell, axis)),
      ...counts.map((what) => row[what]),
      ...metrics.map((metric, j) => withCount(row.means[j], metricOf(study, metric).digits, row.fits)),
    ]),
  };
  if (metrics.length === 0) return toText(table);
  const note = `Means ± Monte Carlo SE${averaged.length > 0 ? `, averaged over ${averaged.join(", ")}` : ""}.`;
  return `${toText(table)}\n${note}${countNote(table.rows)}`;
}

/** The tables, with the one that the study is most about first, and any warnings. */
export function overviewText(overview: Overview): string {
  const { study, summaries, metrics, rows, coverage, rejections, numbers, wild } = overview;
  if (rows.length === 0) return "No fits yet.";
  // The terminal keeps the study file's names, which --cell takes.
  const wording = { study, names: new Names(study, {}), mostFits: mostFitsOf(overview.shown) };
  const asText = (contents: MethodTable): string[] => {
    const tabulated = tabulate(wording, contents, MOST_ROWS);
    return tabulated ? [`${toText(tabulated.table)}\n${inLines(tabulated.caption)}`] : [];
  };

  const tests = asText(rejectionsTable(wording, testGridOf(study, rejections, coverage)));

  // A study of clusters leaves its strata's estimates to the page.
  const aboutClusters = isAboutClusters(summaries);
  const all = byEstimand(coverage.filter(({ stratum }) => !aboutClusters || stratum === null));
  const estimands = all.slice(0, MOST_ESTIMANDS);
  const room = (MOST_ROWS - tests.join().split("\n").length) / estimands.length;
  const estimates = estimands.flatMap((own) =>
    asText(performanceTable(wording, own, measuresWithin(wording, own, room))),
  );
  if (all.length > estimands.length)
    estimates.push(`The report has ${counted(all.length - estimands.length, "more estimand")}.`);
  const measured = testsComeFirst(rejections, coverage) ? [...tests, ...estimates] : [...estimates, ...tests];
  if (measured.length + metrics.length === 0) measured.push(...asText(numbersTable(numbers, wording.mostFits)));

  const hasMeans = metrics.length > 0 || measured.length === 0 || rows.some(({ failures }) => failures > 0);
  const means = hasMeans ? [meansText(overview)] : [];
  const tables = aboutClusters ? [...means, ...measured] : [...measured, ...means];
  const warning = wild && inLines(`Warning: ${wildWords(wild)}`);
  return present<string>(tables.join("\n\n"), warning, missedTarget(study, summaries)).join("\n");
}
