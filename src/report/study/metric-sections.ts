// A section for each metric that is drawn. It opens with the figure that suits the grid best, and folds the rest away.

import { sum } from "../../numeric/summaries.js";
import type { Box } from "../../store/aggregates.js";
import type { StudyResults } from "../../store/study-results.js";
import { type MetricName, metricOf } from "../../study/metrics/metrics.js";
import { counted } from "../../text.js";
import { attempted, type Block, notice, present, section } from "../page/document.js";
import { boxplotSpecs } from "./figures/boxplots.js";
import { dotFigures } from "./figures/dots.js";
import { meansGroups } from "./figures/means.js";
import { nestedLoopFigure } from "./figures/nested-loop.js";
import type { Quantity } from "./figures/quantity.js";
import { strataFigures } from "./figures/strata-counts.js";
import { axisRolesOf, contrastOf, numericAxisOf, split } from "./layout.js";
import { fitsInWords } from "./numbers.js";
import { type Figure, type Page, titleOf } from "./page.js";

/** What a page draws of one metric at most, so that it stays quick to write and to open. */
const MOST = { figures: 12, boxes: 1500, boxesInFigure: 500, methods: 20, conditions: 600 };
/** A grid with this many conditions is too large to take in from boxplots. */
const LARGE_GRID = 24;

/** The built-in metrics that can be 1 or 0 for yes or no. */
const SHARES = ["right_strata", "invents_strata", "several_strata", "coverage", "warned"];

/** The figures of one kind, and how many more there was no room for. */
interface Drawn {
  figures: Figure[];
  leftOut: number;
}

/** The figures of as many of the items as there is room for. */
function firstOf<Item>(items: Item[], draw: (item: Item) => Figure[]): Drawn {
  return { figures: items.slice(0, MOST.figures).flatMap(draw), leftOut: Math.max(0, items.length - MOST.figures) };
}

function boxplots(page: Page, metric: MetricName, list: Box[]): Drawn {
  const { study, names } = page;
  const roles = axisRolesOf(study);
  const boxes = new Map(list.map((box) => [box.cell, box]));
  const inside = study.axes.filter((axis) => !roles.figures.includes(axis));
  const having = study.cells.filter(({ id }) => boxes.has(id));
  const parts = split(having, roles.figures, inside);

  const figures: Figure[] = [];
  let [room, leftOut] = [MOST.boxes, 0];
  for (const part of parts) {
    if (part.cells.length > Math.min(room, MOST.boxesInFigure) || figures.length >= MOST.figures) {
      leftOut++;
      continue;
    }
    room -= part.cells.length;
    const fits = fitsInWords(part.cells.flatMap(({ id }) => boxes.get(id)?.fits ?? []));
    const file = [metric, page.fileWords(part, roles.figures)];
    const title = titleOf(names.metric(metric), names.phrases(part, roles.figures));
    const caption = `Medians and quartiles of ${fits} in each box. Whiskers reach the furthest values within 1.5 times the box's length, and dots are the most extreme values beyond.`;
    for (const spec of boxplotSpecs(page, metric, part.cells, boxes, roles))
      figures.push({ file, title, spec, caption });
  }
  return { figures, leftOut };
}

/**
 * Unless they are asked for, means are drawn against three levels or more. A metric that is not the `leading` one then
 * gets them only if one figure holds all its cells.
 */
function means(page: Page, quantity: Quantity, asked: boolean, leading: boolean): Drawn | undefined {
  const { x: named } = page.study.layout;
  const x = numericAxisOf(page.study, asked ? 2 : 3);
  const groups = x ? meansGroups(page, quantity, x) : [];
  const suits = leading ? groups.length <= MOST.figures : groups.length === 1 && groups[0].whole;
  if (groups.length === 0 || !(asked || named || suits)) return undefined;
  return firstOf(groups, (group) => group.figures());
}

/** Unless it is asked for, a nested-loop plot is drawn for the leading metric of a large grid. */
function nestedLoop(page: Page, quantity: Quantity, asked: boolean, leading: boolean): Drawn | undefined {
  const { methods, conditions } = contrastOf(page.study);
  const count = split(page.study.cells, conditions, methods).length;
  if (!asked && !(leading && count >= LARGE_GRID && conditions.length > 1)) return undefined;
  if (count > MOST.conditions || page.study.cells.length > MOST.methods * count) return { figures: [], leftOut: 1 };
  return { figures: [nestedLoopFigure(page, quantity)], leftOut: 0 };
}

/** The first figure of each kind in view, and the others folded away. */
function shown(page: Page, kinds: Drawn[]): Block[] {
  const leftOut = sum(kinds.map((kind) => kind.leftOut));
  const words = `The grid is too large to draw whole: ${counted(leftOut, "figure")} left out. tables/summary.csv has every cell.`;
  return [...page.firstOfEach(kinds.map(({ figures }) => figures)), ...(leftOut > 0 ? [notice(words)] : [])];
}

/** Whether a metric says yes or no of each fit, so that its boxes would show nothing. */
function isShare(page: Page, metric: MetricName, list: Box[]): boolean {
  const { own, derived } = metricOf(page.study, metric);
  return (own || derived !== undefined || SHARES.includes(metric)) && list.every(({ binary }) => binary);
}

/** A metric's figures. Only the `leading` metric shows every kind at once. */
function metricFigures(page: Page, results: StudyResults, metric: MetricName, list: Box[], leading: boolean): Block[] {
  const { figures: kinds } = page.study.layout;
  const asked = kinds !== undefined;
  const wanted = (kind: NonNullable<typeof kinds>[number]): boolean => kinds?.includes(kind) ?? true;
  const quantity: Quantity = {
    name: metric,
    title: page.names.metric(metric),
    digits: metricOf(page.study, metric).digits,
    isShare: isShare(page, metric, list),
    meanOf: ({ id }) => results.summaries[id - 1].means.get(metric),
  };
  const spread = (): Drawn =>
    quantity.isShare && !asked
      ? { figures: dotFigures(page, [metric], quantity.title, [quantity]), leftOut: 0 }
      : boxplots(page, metric, list);
  const drawn = present<Drawn>(
    wanted("nested-loop") && nestedLoop(page, quantity, asked, leading),
    wanted("means") && means(page, quantity, asked, leading),
    wanted("boxplots") && spread(),
  );
  if (leading || asked) return shown(page, drawn);
  const figures = drawn.flatMap((kind) => kind.figures);
  return shown(page, [{ figures, leftOut: sum(drawn.map((kind) => kind.leftOut)) }]);
}

/** The sections of figures: one for each metric, then one on the number of strata. */
export function metricSections(page: Page, results: StudyResults): Block[] {
  const { summaries, boxes, strataCounts } = results;
  const { figures: kinds, metrics } = page.study.layout;
  const drawn = (title: string, make: () => Block[]): Block[] =>
    section(title, attempted(`The figure "${title}"`, make));
  const sections = boxes.flatMap(([metric, list], i) =>
    drawn(page.names.metric(metric), () => metricFigures(page, results, metric, list, i === 0)),
  );

  const replicated = summaries.some(({ fits }) => fits > 1);
  const countsStrata = strataCounts.length > 0 && (kinds?.includes("strata") ?? (replicated && metrics?.length !== 0));
  const strata = (): Block[] => shown(page, [firstOf(strataFigures(page, strataCounts), (figure) => [figure])]);
  return countsStrata ? [...sections, ...drawn("The number of strata", strata)] : sections;
}
