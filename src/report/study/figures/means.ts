// Means with their Monte Carlo intervals against a numeric axis, with a line for each method.

import { extent } from "../../../numeric/summaries.js";
import type { StoredCell } from "../../../store/stored-study.js";
import { levelOn, levelsOn } from "../../../study/grid/levels.js";
import { tips } from "../../page/chart.js";
import { prose } from "../../page/document.js";
import { type CellGroup, contrastOf, split } from "../layout.js";
import { type Methods, methodsOf } from "../names.js";
import { type Figure, type Page, titleOf } from "../page.js";
import {
  along,
  arrange,
  axisRoom,
  colourBy,
  having,
  INK,
  indices,
  inRows,
  labelExpr,
  marksFor,
  methodLegend,
  scaleOf,
} from "./panels.js";
import { dotsNote, guideLayers, pointOf, type Quantity, scaleFor } from "./quantity.js";

const MOST_PANELS = 12;
const DASHES = [[], [6, 3], [1.5, 2], [6, 2, 1.5, 2]];
const SHAPES = ["circle", "square", "triangle-up", "diamond", "triangle-down", "cross", "triangle-right"];

/** The x axis, with a tick at each level, and where a method's point stands for a level. */
function numericAxis(page: Page, x: string, levels: number[], methods: Methods) {
  const scale = scaleOf(page.names.axis(x), levels, { mayBeLog: true });
  const labels = levels.map((level) => [page.names.level(x, level)]);
  const axis = {
    values: levels,
    grid: false,
    labelFlush: false,
    labelOverlap: "greedy",
    labelSeparation: 4,
    labelExpr: labelExpr(labels, `indexof(${JSON.stringify(levels)}, datum.value)`),
  };

  // Methods stand a little apart, so that their intervals do not hide each other.
  const [low, high] = extent(levels);
  const count = methods.names.length;
  const position = (level: number, method: number): number => {
    const shift = (method - (count - 1) / 2) * Math.min(0.015, 0.07 / count);
    return scale.isLog ? level * (high / low) ** shift : level + shift * (high - low);
  };
  return { scale: { ...scale, axis }, position };
}

/** The methods' lines. Those of one colour, as the tests of one method are, differ in their dashes. */
function lineLayers({ colours }: Methods, y: object): object[] {
  const dashOf = (method: number): number =>
    colours.slice(0, method).filter((colour) => colour === colours[method]).length % DASHES.length;
  return DASHES.flatMap((strokeDash, dash) => {
    const oneOf = indices(colours).filter((method) => dashOf(method) === dash);
    const mark = { type: "line", strokeWidth: 1.3, aria: false, ...(dash > 0 && { strokeDash }) };
    return oneOf.length > 0 ? { transform: [{ filter: { field: "method", oneOf } }], mark, encoding: { y } } : [];
  });
}

function meansSpecs(page: Page, quantity: Quantity, x: string, parts: CellGroup<StoredCell>[]) {
  const { study, names } = page;
  const contrast = contrastOf(study, x);
  const cells = parts.flatMap((part) => part.cells);
  const methods = methodsOf(page, contrast.methods);
  const levels = (levelsOn(cells, x) as number[]).sort((a, b) => a - b);
  const across = numericAxis(page, x, levels, methods);

  const panels = parts.map((part) => ({
    title: names.phrases(part, Object.keys(part.settings)),
    // A method to which the axis does not apply gets a level line.
    values: split(part.cells, [x], contrast.methods).flatMap((atLevel) =>
      atLevel.cells.flatMap((cell) => {
        const [level, method] = [levelOn(atLevel, x), methods.placeOf(cell)];
        const point = pointOf(quantity, quantity.meanOf(cell), cell.label);
        return level !== null && point ? { method, x: across.position(Number(level), method), ...point } : [];
      }),
    ),
  }));

  const points = panels.flatMap(({ values }) => values);
  const scale = scaleFor(quantity, points, { mayBeLog: !quantity.guides });
  const height = panels.length > 3 ? 140 : 220;
  const innermost = Object.keys(parts[0].settings).at(-1);
  const period = innermost ? levelsOn(parts, innermost).length : 1;
  const arrangement = arrange(panels.length, page.width - axisRoom(scale.title, height), 135, period);

  const legend = methodLegend(methods, page.width, cells);
  const color = colourBy("method", methods.colours, legend);
  const range = indices(methods.names).map((i) => SHAPES[i % SHAPES.length]);
  const shape = { field: "method", type: "nominal", scale: { domain: indices(methods.names), range }, legend };
  const y = (field: string): object => along(scale, field, height);
  const lines = {
    transform: having("mean"),
    encoding: { x: along(across.scale, "x", arrangement.width), color },
    layer: [
      ...lineLayers(methods, y("mean")),
      { mark: { type: "rule", strokeWidth: 1.3, aria: false }, encoding: { y: y("low"), y2: { field: "high" } } },
      { mark: { type: "point", filled: true, size: 32, opacity: 1 }, encoding: { y: y("mean"), shape, ...tips } },
    ],
  };
  const ring = { type: "point", size: 130, color: INK, strokeWidth: 0.8, opacity: 1, aria: false };
  const layer = [...guideLayers(quantity, "y", y), lines];
  if (points.some(({ ringed }) => ringed)) layer.push(marksFor("ringed", ring, { x: lines.encoding.x, y: y("mean") }));
  return inRows(panels, arrangement, height, { layer });
}

/** Up to 12 panels of means, which are drawn only on demand. */
export interface MeansGroup {
  /** False if some conditions are left out, since `x` does not vary in them. */
  whole: boolean;
  figures(): Figure[];
}

/** A quantity's means against `x`, with a panel for each condition in which `x` varies. */
export function meansGroups(page: Page, quantity: Quantity, x: string): MeansGroup[] {
  const { study, names } = page;
  const { methods, conditions } = contrastOf(study, x);
  const cells = study.cells.filter((cell) => quantity.meanOf(cell)?.mean != null);
  const panelsOf = (members: StoredCell[], axes: string[]): CellGroup<StoredCell>[] =>
    split(members, axes, methods).filter((part) => levelsOn(part.cells, x).length > 1);

  // The outer conditions each get figures of their own, until the inner ones fit one.
  let outer = 0;
  const groupsBy = (count: number) => split(cells, conditions.slice(0, count), methods);
  while (groupsBy(outer).some((group) => panelsOf(group.cells, conditions.slice(outer)).length > MOST_PANELS)) outer++;
  const outerAxes = conditions.slice(0, outer);

  return groupsBy(outer).flatMap((group) => {
    const parts = panelsOf(group.cells, conditions.slice(outer));
    if (parts.length === 0) return [];
    const whole = new Set(parts.flatMap((part) => part.cells)).size === group.cells.length;
    const caption = prose(
      dotsNote([quantity], group.cells),
      methods.length > 0 && "The methods are drawn a little apart.",
      !whole && `Conditions with one level of ${names.axis(x)} are left out.`,
    );
    const figures = (): Figure[] =>
      meansSpecs(page, quantity, x, parts).map((spec) => ({
        file: ["means", quantity.name, page.fileWords(group, outerAxes)],
        title: titleOf(`${quantity.title} by ${names.axis(x)}`, names.phrases(group, outerAxes)),
        spec,
        caption,
      }));
    return { whole, figures };
  });
}
