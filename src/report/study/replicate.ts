// One replicate's data sets, with their true and their estimated strata.

import { evenlySpaced, extent } from "../../numeric/summaries.js";
import { blocksOf } from "../../partition/draws.js";
import type { Levelled } from "../../study/grid/levels.js";
import { matchStrata } from "../../study/metrics/matching.js";
import type { Definition } from "../../study/study.js";
import type { Dataset } from "../../survival/dataset.js";
import { counted } from "../../text.js";
import { type Group, OTHER_STRATA, palette, quantitative, SINGLE_ROWS } from "../page/chart.js";
import { type Block, type Document, notice, present, prose, text } from "../page/document.js";
import { arrange, axisRoom, axisTitle, indices, inRows, legendAbove, marksFor, rowPoint } from "./figures/panels.js";
import { dataAxesOf, fitAxesOf, split } from "./layout.js";
import { Page, titleOf } from "./page.js";

const MOST_POINTS = 1000;
const HEIGHT = 150;
/** The height of a level axis with its title. */
const AXIS_HEIGHT = 40;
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

/** A way to group a data set's rows, under a title. */
interface Grouping {
  title: string;
  groups: number[];
}

/** A panel of log time against the first covariate for each grouping. */
function dataSpecs(width: number, data: Dataset, groupings: Grouping[], trueCount: number): object[] {
  const title = data.covariates[0] ?? "row";
  const used = [...new Set(groupings.flatMap(({ groups }) => groups))].sort((a, b) => a - b);
  const rows = evenlySpaced([...data.y.keys()], MOST_POINTS).filter((row) => Number.isFinite(data.y[row]));
  const panels = groupings.map(({ title, groups }) => ({
    title,
    values: rows.map((row) => ({
      ...rowPoint(data, row),
      group: used.indexOf(groups[row]),
      shape: data.event[row] ? "circle" : "triangle-right",
    })),
  }));
  const arrangement = arrange(panels.length, width - axisRoom(title, HEIGHT), 140);
  const height = panels.length > arrangement.columns ? HEIGHT : 220;

  const position = (field: string, words: string, length: number) => ({
    ...quantitative(field),
    scale: { zero: false, nice: false, padding: 6 },
    axis: { ...axisTitle(words, length), tickCount: 4, labelFlush: false },
  });
  const entries = used.map((group) => legendEntry(group, trueCount));
  const names = entries.map(({ name }) => name);
  const scale = { domain: indices(used), range: entries.map(({ colour }) => colour) };
  const mark = { type: "point", filled: true, size: 22, opacity: 0.85, aria: false };
  const plot = marksFor("time", mark, {
    x: position("time", "log time", arrangement.width),
    y: position("covariate", title, height),
    shape: { field: "shape", type: "nominal", scale: null },
    color: { field: "group", type: "nominal", scale, legend: used.length > 1 ? legendAbove(names, width) : null },
  });
  if (panels.length % arrangement.columns === 0) return inRows(panels, arrangement, height, plot);
  // A shared axis would also be drawn under the gap in the last row, so each panel gets its own.
  const resolve = { axis: { x: "independent" } };
  return inRows(panels, arrangement, height, plot, AXIS_HEIGHT).map((spec) => ({ ...spec, resolve }));
}

/** The panels of one data set: the truth, and then each fit. */
function plotsOf({ study, names, width }: Page<Definition>, fits: ReplayedFit[]): object[] {
  const [{ data, truth }] = fits;
  const trueCount = truth ? extent(truth)[1] + 1 : 0;
  const strata = (count: number): string => counted(count, "stratum", "strata");

  const panels: Grouping[] = [];
  if (truth) {
    const groups = Array.from(truth, (label) => Math.min(label, UNCOLOURED.other));
    panels.push({ title: `truth: ${strata(new Set(truth).size)}`, groups });
  }
  for (const fit of fits) {
    if (!fit.labels?.length) continue;
    const labels = Int32Array.from(fit.labels);
    const found = blocksOf(labels).filter((rows) => rows.length > 1).length;
    const title = titleOf(names.phrases(fit, fitAxesOf(study)) || "estimate", strata(found));
    panels.push({ title, groups: estimatedGroups(labels, truth, trueCount) });
  }
  if (panels.length === 0) panels.push({ title: "the data", groups: Array.from(data.y, () => 0) });
  return dataSpecs(width, data, panels, trueCount);
}

/** A page with a figure for each data set of a replicate: its true strata, and beside them those that each fit found. */
export function replicateDocument(study: Definition, replicate: number, fits: ReplayedFit[]): Document {
  const page = new Page(study);
  const dataAxes = dataAxesOf(study);
  // With nothing inside to tell cells apart, no cell stands in another's data set.
  const dataSets = split(fits, dataAxes, []);

  const figures = dataSets.slice(0, MOST_DATA_SETS).flatMap((dataSet): Block[] => {
    const file = ["data", page.fileWords(dataSet, dataAxes)];
    const title = titleOf(`Replicate ${replicate}`, page.names.phrases(dataSet, dataAxes));
    const caption = prose(
      "Dots are events, and triangles are censored rows. At most 1,000 rows are drawn.",
      dataSet.cells[0].truth && "An estimated stratum has the colour of the true one that it matches.",
    );
    return plotsOf(page, dataSet.cells.slice(0, MOST_FITS)).map((spec) => page.figure({ file, title, spec, caption }));
  });

  const cut = dataSets.length > MOST_DATA_SETS || dataSets.some(({ cells }) => cells.length > MOST_FITS);
  const limits = `At most ${MOST_DATA_SETS} data sets, and ${MOST_FITS} fits of each, are drawn. Choose others with --cell.`;
  const blocks = present<Block>(cut && notice(limits), fits.length === 0 ? text("There is no fit to draw.") : figures);
  return { title: `${study.title}: replicate ${replicate}`, width: study.layout.width, blocks };
}
