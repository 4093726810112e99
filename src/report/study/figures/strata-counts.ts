// How often each method finds each number of strata, with the true number marked.

import { extent, sum } from "../../../numeric/summaries.js";
import type { StrataCount } from "../../../store/aggregates.js";
import type { StoredCell } from "../../../store/stored-study.js";
import { levelsOn } from "../../../study/grid/levels.js";
import { counted, listed } from "../../../text.js";
import { quantitative, tips } from "../../page/chart.js";
import { prose } from "../../page/document.js";
import { contrastOf, isDataAxis, rowsByCell, split } from "../layout.js";
import { methodsOf } from "../names.js";
import { short } from "../numbers.js";
import type { Figure, Page } from "../page.js";
import { arrange, axisTitle, bottomLabels, FONT, INK, indices, inRows, marksFor, sideLabels } from "./panels.js";

const MOST_PANELS = 12;
const MOST_BINS = 8;
/** The width of a square that holds "100". */
const SQUARE = 21;

/** Ranges of the number of strata: one for each number near the truth, and one for all that lie beyond on each side. */
function binsOf(counts: StrataCount[]) {
  const truths = counts.flatMap(({ truth }) => truth ?? []);
  const [fewest, most] = extent([...counts.map(({ strata }) => strata), ...truths]);
  const [lowTruth, highTruth] = truths.length > 0 ? extent(truths) : [fewest, fewest];
  const first = Math.max(Math.min(fewest, Math.max(1, lowTruth - 1)), lowTruth - 3);
  const last = Math.max(highTruth + 1, Math.min(most, first + MOST_BINS - 1));
  const labels = Array.from({ length: last - first + 1 }, (_, i) => String(first + i));
  if (fewest < first) labels[0] = `≤${first}`;
  if (most > last) labels[labels.length - 1] = `≥${last}`;
  return { labels, binOf: (strata: number): number => Math.min(last, Math.max(first, strata)) - first };
}

/** The share of some fits in each bin, as squares in a method's row. */
function squares(method: number, counts: StrataCount[], bins: ReturnType<typeof binsOf>): object[] {
  const total = sum(counts.map(({ fits }) => fits));
  return bins.labels.flatMap((label, bin) => {
    const fits = sum(counts.map((count) => (bins.binOf(count.strata) === bin ? count.fits : 0)));
    if (fits === 0) return [];
    const percent = (100 * fits) / total;
    const text = percent < 0.5 ? "<1" : percent.toFixed(0);
    return { method, bin, percent: short(percent), text, tip: `strata: ${label}; ${fits} of ${counted(total, "fit")}` };
  });
}

/** The frequencies of the number of strata. A large grid is pooled over its last axes, and the caption says which. */
export function strataFigures(page: Page, counts: StrataCount[]): Figure[] {
  const { study, names } = page;
  const rowsOf = rowsByCell(counts);
  const countsOf = (cells: StoredCell[]): StrataCount[] => cells.flatMap(rowsOf);
  const cells = study.cells.filter((cell) => rowsOf(cell).length > 0);

  const contrast = contrastOf(study);
  const methods = methodsOf(page, contrast.methods, cells);
  const axes = contrast.conditions.toSorted((a, b) => Number(isDataAxis(study, b)) - Number(isDataAxis(study, a)));
  const pooled: string[] = [];
  while (axes.length > 1 && split(cells, axes, contrast.methods).length > MOST_PANELS)
    pooled.unshift(...axes.splice(-1));
  const parts = split(cells, axes, contrast.methods);

  const bins = binsOf(counts);
  const panels = parts.map((part) => {
    const rows = indices(methods.names).flatMap((method) =>
      squares(method, countsOf(part.cells.filter((cell) => methods.placeOf(cell) === method)), bins),
    );
    const truths = new Set(countsOf(part.cells).flatMap(({ truth }) => truth ?? []));
    const marks = [...truths].map((truth) => ({ bin: bins.binOf(truth), truth }));
    return { title: names.phrases(part, axes), values: [...rows, ...marks] };
  });

  const side = sideLabels("method", methods.names, page.width / 4);
  const period = axes.length > 0 ? levelsOn(parts, axes[axes.length - 1]).length : 1;
  const least = Math.max(110, SQUARE * bins.labels.length);
  const arrangement = arrange(panels.length, page.width - side.width, least, period);
  const height = Math.max(side.step, 17) * methods.names.length;
  const axis = { ...axisTitle("strata found", arrangement.width), labelOverlap: true };
  const labels = bins.labels.map((label) => [label]);
  const fill = { ...quantitative("percent"), scale: { domain: [0, 100], range: ["#eef6fc", "#4aa8e0"] } };
  const y = side.encoding;
  const layer = [
    marksFor("percent", "rect", { y, fill: { ...fill, legend: null }, ...tips }),
    marksFor("percent", { type: "text", fontSize: FONT.tick, aria: false }, { y, text: { field: "text" } }),
    marksFor("truth", { type: "rect", filled: false, stroke: INK, strokeWidth: 1.3, aria: false }),
  ];
  const specs = inRows(panels, arrangement, height, { encoding: { x: bottomLabels("bin", labels, axis) }, layer });

  const caption = prose(
    "The percentage of fits that found each number of strata.",
    counts.some(({ truth }) => truth !== null) && "The true number is framed.",
    pooled.length > 0 && `Fits are pooled over ${listed(pooled.map((name) => names.axis(name)))}.`,
    "tables/strata-counts.csv has the counts of every cell.",
  );
  return specs.map((spec) => ({ file: ["strata-counts"], title: "The number of strata", spec, caption }));
}
