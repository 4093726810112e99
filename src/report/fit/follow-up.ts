// What follow-up can and cannot show: a plateau, and the times before the first entry.
import { rounded } from "../../numeric/summaries.js";
import type { Analysis } from "../../stratify/analysis.js";
import type { Dataset } from "../../survival/dataset.js";
import { recordedTime } from "../../survival/kaplan-meier.js";
import { counted, withCommas } from "../../text.js";
import { logTicks } from "../page/chart.js";
import { type Block, table } from "../page/document.js";
import { decimals, significant } from "./cells.js";
import type { TimeAxis } from "./curves.js";

/** Whether follow-up is long enough to show a plateau, and what "cured" means if a stratum is. */
export function plateauSentence({ plateau, strata, verdict }: Analysis): string {
  if (!plateau) return "";
  const { isShown, from, to, atRisk, events, survival } = plateau;
  const late = `between times ${significant(from)} and ${significant(to)}, with ${withCommas(atRisk)} at risk at first, there ${events === 1 ? "is" : "are"} ${counted(events, "event")}`;
  if (!isShown) return `Follow-up does not show a plateau, so no cure can be claimed${atRisk > 0 ? `: ${late}` : ""}.`;
  const shown = `Follow-up is long enough to show a plateau, at a survival of ${decimals(survival, 2)}: ${late}.`;
  const meaning = `"Cured" can only mean no event within follow-up: the data do not say what happens after time ${significant(to)}.`;
  // Under the paper's preset, the verdict can be for a cure that the strata do not have.
  const isClaimed =
    strata.some(({ cured }) => cured) || verdict?.models.some(({ chosen, family }) => chosen && family === "cure");
  return `${shown} ${isClaimed ? meaning : "But the reported model has no cured stratum."}`;
}

/** What delayed entry means for the results. */
export function entrySentence({ kaplanMeier: { from }, strata }: Analysis, { entry }: Dataset): string {
  if (!entry) return "";
  const late = entry.filter(Number.isFinite).length;
  const sentences = [
    `${late === entry.length ? "Every row enters late, and is" : `Of the rows, ${withCommas(late)} enter late. Each is`} at risk only from its entry.`,
    from &&
      `Nobody is seen before time ${significant(from)}: observed curves and medians are those of survivors to then, and what the model says of earlier times is extrapolated.`,
    strata.length > 1 &&
      "Shares are those among the rows, which survived to enter. Odds and probabilities of membership are those at time 0.",
  ];
  return sentences.filter(Boolean).join(" ");
}

/** The rows that have entered before a time, or are there from the start, and have not left before it. */
function atRisk({ y, entry }: Dataset, time: number): number {
  const hasEntered = (row: number): boolean => !entry || entry[row] === -Infinity || recordedTime(entry[row]) < time;
  return y.filter((end, row) => hasEntered(row) && recordedTime(end) >= time).length;
}

/** At most ten round times along an axis. */
function roundTimes({ from, to, isLog }: TimeAxis): number[] {
  if (isLog) return logTicks(from, to);
  const [step] = logTicks((to - from) / 9, to - from);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => rounded((first + i) * step, 12));
}

export function riskTable(data: Dataset, axis: TimeAxis, timeName: string): Block {
  const times = roundTimes(axis);
  const rows = [["rows at risk", ...times.map((time) => withCommas(atRisk(data, time)))]];
  const caption = `The curve is rough where few are at risk.${data.entry ? " A row counts from its entry on." : ""}`;
  return table({ columns: [timeName, ...times.map(String)], rows }, caption);
}
