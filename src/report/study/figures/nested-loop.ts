// The nested-loop plot of Rücker and Schwarzer (2014): every condition of a grid side by side, in one panel.

import { extent, mean } from "../../../numeric/summaries.js";
import type { StoredCell } from "../../../store/stored-study.js";
import { layer, quantitative } from "../../page/chart.js";
import { wrap } from "../../page/wrap.js";
import { type CellGroup, combinations, contrastOf, split } from "../layout.js";
import { methodsOf } from "../names.js";
import { short } from "../numbers.js";
import type { Figure, Page } from "../page.js";
import { along, axisRoom, colourBy, FONT, LINE, methodLegend, scaleOf } from "./panels.js";
import type { Quantity } from "./quantity.js";

const HEIGHT = 260;
/** The height of the steps that show one axis's levels. */
const STEPS = 14;

/** One value for each condition as the corners of a step line, which needs one more to end its last step. */
function steps<T extends object>(values: T[]): (T & { at: number })[] {
  return [...values, values[values.length - 1]].map((value, at) => ({ at, ...value }));
}

/** Under the plot, a caption and a step line for each axis, which rises through its levels. */
function keySpec({ names }: Page, conditions: CellGroup<unknown>[], axes: string[], x: object, width: number): object {
  const captions: object[] = [];
  const lines: object[] = [];
  let top = 4;
  for (const [line, axis] of axes.entries()) {
    const { firsts, placeOf } = combinations(conditions, [axis]);
    const levels = firsts.map((first) => names.levels(first, [axis])[0] ?? "none");
    const text = wrap(`${names.axis(axis)}: ${levels.join(", ")}`, width, FONT.tick);
    captions.push({ top, text });
    top += LINE * text.length + STEPS;
    const heightOf = (condition: CellGroup<unknown>): number =>
      top - (STEPS * placeOf(condition)) / Math.max(1, firsts.length - 1);
    lines.push(...steps(conditions.map((condition) => ({ line, top: short(heightOf(condition)) }))));
    top += 6;
  }

  const y = { ...quantitative("top"), scale: null };
  const line = { type: "line", interpolate: "step-after", color: "#666666", strokeWidth: 1, aria: false } as const;
  const caption = { type: "text", x: 0, align: "left", baseline: "top", fontSize: FONT.tick, aria: false } as const;
  const layers = [
    layer(lines, line, { x, y, detail: { field: "line" } }),
    layer(captions, caption, { y, text: { field: "text" } }),
  ];
  return { width, height: top, view: { stroke: null }, layer: layers };
}

/** The axes in the order of their effect on the metric. With the strongest outermost, the lines jump the least. */
function byEffect(cells: StoredCell[], axes: string[], meanOf: Quantity["meanOf"]): string[] {
  const effectOf = (axis: string): number => {
    const levels = split(cells, [axis], []).map((part) => part.cells.flatMap((cell) => meanOf(cell)?.mean ?? []));
    const [low, high] = extent(levels.filter((means) => means.length > 0).map(mean));
    return high - low;
  };
  const effects = new Map(axes.map((axis) => [axis, effectOf(axis)]));
  return axes.toSorted((a, b) => (effects.get(b) ?? 0) - (effects.get(a) ?? 0));
}

/** A metric's mean for each method under every condition. */
export function nestedLoopFigure(page: Page, { name, title, meanOf }: Quantity): Figure {
  const { study } = page;
  const contrast = contrastOf(study);
  const methods = methodsOf(page);
  const axes = byEffect(study.cells, contrast.conditions, meanOf);
  const conditions = split(study.cells, axes, contrast.methods);

  const values = methods.names.flatMap((_, method) => {
    const cells = conditions.map((part) => part.cells.find((cell) => methods.placeOf(cell) === method));
    const means = cells.map((cell) => short((cell && meanOf(cell)?.mean) ?? null));
    // Each step has both its ends, so that one between two gaps is still drawn.
    return means.flatMap((mean, at) => [at, at + 1].map((end, i) => ({ method, order: 2 * at + i, at: end, mean })));
  });
  const reached = values.flatMap(({ mean }) => mean ?? []);
  const scale = scaleOf(title, reached, { mayBeLog: true });
  const width = page.width - axisRoom(scale.title, HEIGHT);

  const x = { ...quantitative("at"), scale: { domain: [0, conditions.length], nice: false }, axis: null };
  const color = colourBy("method", methods.colours, methodLegend(methods, page.width, study.cells.filter(meanOf)));
  const mark = { type: "line", strokeWidth: 1.3, aria: false, invalid: "break-paths-filter-domains" };
  const encoding = { x, y: along(scale, "mean", HEIGHT), order: { field: "order" }, color };
  const plot = { width, height: HEIGHT, data: { values }, mark, encoding };
  return {
    file: ["nested-loop", name],
    title: `${title} under every condition`,
    spec: { spacing: 4, vconcat: [plot, keySpec(page, conditions, axes, x, width)] },
    caption: `A nested-loop plot of the means under all ${conditions.length} conditions. Each grey line rises through the levels that are listed above it.`,
  };
}
