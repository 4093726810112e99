// One replicate's data sets, with their true and their estimated strata.

import { extent } from "../../numeric/summaries.js";
import { blocksOf } from "../../partition/draws.js";
import type { Levelled } from "../../study/grid/levels.js";
import { matchStrata } from "../../study/metrics/matching.js";
import type { Definition } from "../../study/study.js";
import type { Dataset } from "../../survival/dataset.js";
import { counted } from "../../text.js";
import { OTHER_STRATA, SINGLE_ROWS } from "../page/chart.js";
import { type Block, type Document, notice, text } from "../page/document.js";
import { palette } from "../page/theme.js";
import { dataSpecs, type Group, type Plotted } from "./figures/data-plot.js";
import { dataAxesOf, fitAxesOf, split } from "./layout.js";
import type { Names } from "./names.js";
import { Page, titleOf } from "./page.js";

const MOST_DATA_SETS = 12;
const MOST_FITS = 23;

/** One cell's fit of the replicate. */
export interface ReplayedFit extends Levelled {
  /** The rows that were fitted, and their true strata, from 0, if those are known. */
  data: Dataset;
  truth?: Int32Array;
  /** Absent or empty if the fit failed, or the method gives none. */
  labels?: ArrayLike<number>;
}

/** A row's group is the position of its colour in the palette, or one of these. */
const UNCOLOURED = { other: palette.length, single: palette.length + 1 };

/** The group of each row in a fit. A stratum takes the colour of the true one that it matches, or the next free one. */
function estimatedGroups(labels: Int32Array, truth: Int32Array | undefined, trueCount: number): number[] {
  const groups = new Map<number, number>();
  for (const [stratum, label] of truth ? matchStrata(labels, truth) : [])
    groups.set(label, Math.min(stratum, UNCOLOURED.other));

  let free = trueCount;
  for (const rows of blocksOf(labels).sort((a, b) => b.length - a.length)) {
    const label = labels[rows[0]];
    if (rows.length === 1) groups.set(label, UNCOLOURED.single);
    else if (!groups.has(label)) groups.set(label, Math.min(free++, UNCOLOURED.other));
  }
  return Array.from(labels, (label) => groups.get(label) as number);
}

function legendEntry(group: number, trueCount: number): Group {
  if (group === UNCOLOURED.other) return OTHER_STRATA;
  if (group === UNCOLOURED.single) return SINGLE_ROWS;
  const unmatched = trueCount > 0 && group >= trueCount;
  return { name: unmatched ? `unmatched ${group - trueCount + 1}` : `stratum ${group + 1}`, colour: palette[group] };
}

/** The panels of one data set, the truth and then each fit, and the entries of their legend. */
function plotsOf(names: Names, fits: ReplayedFit[], fitAxes: string[]): { plotted: Plotted[]; groups: Group[] } {
  const [{ data, truth }] = fits;
  const trueCount = truth ? extent(truth)[1] + 1 : 0;
  const strata = (count: number): string => counted(count, "stratum", "strata");

  const panels: { title: string; groups: number[] }[] = [];
  if (truth) {
    const groups = Array.from(truth, (label) => Math.min(label, UNCOLOURED.other));
    panels.push({ title: `truth: ${strata(new Set(truth).size)}`, groups });
  }
  for (const fit of fits) {
    if (!fit.labels?.length) continue;
    const labels = Int32Array.from(fit.labels);
    const found = blocksOf(labels).filter((rows) => rows.length > 1).length;
    const title = titleOf(names.phrases(fit, fitAxes) || "estimate", strata(found));
    panels.push({ title, groups: estimatedGroups(labels, truth, trueCount) });
  }
  if (panels.length === 0) panels.push({ title: "the data", groups: Array.from(data.y, () => 0) });

  const used = [...new Set(panels.flatMap(({ groups }) => groups))].sort((a, b) => a - b);
  return {
    plotted: panels.map(({ title, groups }) => ({ title, data, groupOf: (row) => used.indexOf(groups[row]) })),
    groups: used.map((group) => legendEntry(group, trueCount)),
  };
}

/** A page with a figure for each data set of a replicate: its true strata, and beside them those that each fit found. */
export function replicateDocument(study: Definition, replicate: number, fits: ReplayedFit[]): Document {
  const page = new Page(study);
  const [dataAxes, fitAxes] = [dataAxesOf(study), fitAxesOf(study)];
  // With nothing inside to tell cells apart, no cell stands in another's data set.
  const dataSets = split(fits, dataAxes, []);

  const figures = dataSets.slice(0, MOST_DATA_SETS).flatMap((dataSet): Block[] => {
    const { plotted, groups } = plotsOf(page.names, dataSet.cells.slice(0, MOST_FITS), fitAxes);
    const matched = dataSet.cells[0].truth
      ? " An estimated stratum has the colour of the true one that it matches."
      : "";
    return dataSpecs(page.width, plotted, groups).map((spec) =>
      page.figure({
        file: ["data", page.fileWords(dataSet, dataAxes)],
        title: titleOf(`Replicate ${replicate}`, page.names.phrases(dataSet, dataAxes)),
        spec,
        caption: `Dots are events, and triangles are censored rows. At most 1,000 rows are drawn.${matched}`,
      }),
    );
  });

  const cut = dataSets.length > MOST_DATA_SETS || dataSets.some(({ cells }) => cells.length > MOST_FITS);
  const limits = `At most ${MOST_DATA_SETS} data sets, and ${MOST_FITS} fits of each, are drawn. Choose others with --cell.`;
  return {
    title: `${study.title}: replicate ${replicate}`,
    width: study.layout.width,
    blocks: [...(cut ? [notice(limits)] : []), ...(fits.length === 0 ? [text("There is no fit to draw.")] : figures)],
  };
}
