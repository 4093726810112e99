// The strata's sizes and times.

import { mean, sum } from "../../numeric/summaries.js";
import type { Analysis } from "../../stratify/analysis.js";
import type { ObservedSurvival } from "../../stratify/strata/observed.js";
import type { Table } from "../../table/table.js";
import { counted, percent } from "../../text.js";
import { layer, type Plot, quantitative, SINGLE_ROWS, tips } from "../page/chart.js";
import { type Block, type Blocks, prose, table } from "../page/document.js";
import { decimals, significant, stratumCell, stratumName, tableOf, withInterval } from "./cells.js";
import { baselineBlocks, parameterTable } from "./parameters.js";
import { drawnStrata, gridOf, onlyLargest, plot, type Size, strataColours, titled, WIDTH } from "./plots.js";
import { histogram, intervalRemark } from "./rows.js";
import { isOnePopulation, type Subject } from "./subject.js";

/** Each stratum's share, rows, events and censored rows, then the single rows and the total. */
export function strataTable(analysis: Analysis): Table {
  const { strata, singletons, n, events, kaplanMeier, labels, probabilities, settings } = analysis;
  const counts = (rows: number, events: number, curve?: ObservedSurvival) => ({
    rows,
    events,
    censored: rows - events,
    "median time": curve && (curve.median === null ? "not reached" : significant(curve.median)),
  });
  if (isOnePopulation(analysis)) return tableOf([{ stratum: 1, ...counts(n, events, kaplanMeier) }]);

  const rows: Parameters<typeof tableOf>[0] = strata.map((one) => ({
    stratum: stratumCell(one),
    [`share (${percent(settings.level)} interval)`]: one.share && withInterval(one.share, (end) => decimals(end, 2)),
    ...counts(one.size, one.events, one.cured ? undefined : one.kaplanMeier),
    "mean membership": decimals(one.meanProbability, 2),
    "doubtful because": one.doubt ?? "",
  }));
  const membership = (ofRows: number[]) => ({ "mean membership": decimals(mean(ofRows), 2), "doubtful because": "" });
  if (singletons > 0) {
    const eventsLeft = events - sum(strata.map(({ events }) => events));
    const alone = probabilities.filter((_, row) => labels[row] >= strata.length);
    rows.push({ stratum: SINGLE_ROWS.name, ...counts(singletons, eventsLeft), ...membership(alone) });
  }
  return tableOf([...rows, { stratum: "total", ...counts(n, events, kaplanMeier), ...membership(probabilities) }]);
}

/** The size of each stratum, in order of survival, and the number of single rows. */
export function strataSizes(analysis: Analysis, size: Size): Plot {
  const { entryOf } = strataColours(analysis);
  const bar = (stratum: string, rows: number, colour: string) => ({ stratum, rows, colour, tip: counted(rows, "row") });
  const bars = drawnStrata(analysis).map(({ stratum, label, size }) => bar(`${stratum}`, size, entryOf(label).colour));
  if (analysis.singletons > 0) bars.push(bar("none", analysis.singletons, SINGLE_ROWS.colour));
  const scale = { domainMax: 1.1 * Math.max(...bars.map(({ rows }) => rows)), nice: false };
  const x = { field: "stratum", type: "ordinal", sort: null, axis: { labelAngle: 0 } } as const;
  const y = { ...quantitative("rows"), scale, axis: { tickCount: 5, tickMinStep: 1 } };
  return plot(size, [
    layer(bars, "bar", { x, y, fill: { field: "colour", scale: null }, ...tips }),
    layer(bars, { type: "text", dy: -7, fontSize: 10, aria: false }, { x, y, text: quantitative("rows") }),
  ]);
}

/** The paper's further figures of a partition: the strata's sizes, and a histogram for each. */
function partitionFigures(subject: Subject): Block[] {
  const { analysis, figure } = subject;
  const { entryOf, color } = strataColours(analysis, { legend: false });
  const width = Math.min(WIDTH[1], 150 + 30 * analysis.strata.length);
  const bars = strataSizes(analysis, { width, height: 200 });
  const sizes = figure("sizes", bars, "The strata's sizes.", onlyLargest(analysis));
  if (analysis.strata.length < 2) return [sizes];
  const histograms = gridOf(drawnStrata(analysis), (stratum, size) => {
    const groupOf = (row: number) => (analysis.labels[row] === stratum.label ? entryOf(stratum.label).name : undefined);
    return titled(stratumName(stratum), histogram(subject, groupOf, color, size));
  });
  return [sizes, figure("histograms", histograms, "The times of each stratum.", onlyLargest(analysis))];
}

export function strataSection(subject: Subject): Blocks {
  const { analysis, data, curveName, figure } = subject;
  const caption = prose(
    "Strata, from the shortest survival to the longest.",
    analysis.strata.some(({ share }) => share) &&
      "A share is the part of the population in the stratum; rows are those assigned to it.",
    `The median is that of the ${curveName} curve of those rows; membership is a row's posterior probability of belonging to its stratum.`,
  );
  const { entryOf, color } = strataColours(analysis);
  const stacked = histogram(subject, (row) => entryOf(analysis.labels[row]).name, color);
  return [
    table(strataTable(analysis), caption),
    figure("stacked-histogram", stacked, "Observed and censored times, stacked by stratum.", intervalRemark(data)),
    // A few strata with their shares in the table need no more figures of their sizes.
    analysis.settings.estimator !== "likeliest" && partitionFigures(subject),
  ];
}

/** The one stratum of a fit to one population. */
export function populationSection({ analysis, curveName }: Subject): Blocks {
  const caption = `All the rows are one stratum. The median is that of the ${curveName} curve.`;
  return [table(strataTable(analysis), caption), ...baselineBlocks(analysis), parameterTable(analysis)];
}
