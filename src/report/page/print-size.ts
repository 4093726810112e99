// How the pixels of a drawing become points on paper, and how a figure is narrowed without making its text smaller.

import type { TopLevelSpec } from "vega-lite";
import { sum } from "../../numeric/summaries.js";

/** The width of a figure in millimetres, unless a study sets another: the text width of most journals. */
export const DEFAULT_WIDTH = 170;

/** The height of the text on a page, in millimetres. */
export const PAGE_HEIGHT = 240;

/** The smallest text that a printed figure may have, in points. */
export const SMALLEST_POINTS = 7;

/** The smallest font of the theme, in pixels. */
export const SMALL_FONT = 10;

/** A length in millimetres, in points. */
export const toPoints = (millimetres: number): number => (millimetres * 72) / 25.4;

/** The most pixels that can be printed in a length, if a font of this size is to stay legible. */
export function pixelsIn(millimetres: number, font = SMALL_FONT): number {
  return Math.floor((toPoints(millimetres) * font) / SMALLEST_POINTS);
}

/** A narrow drawing is enlarged no further than this, and stands in the middle of its page. */
const MOST_POINTS_A_PIXEL = 1;

/** The points that a pixel of a drawing takes at a width in millimetres. */
export function printScale({ width, height }: Record<"width" | "height", number>, millimetres: number): number {
  // Nor is a tall one enlarged beyond the height of a page.
  const byHeight = Math.max(toPoints(PAGE_HEIGHT) / height, (SMALLEST_POINTS + 0.01) / SMALL_FONT);
  return Math.min(toPoints(millimetres) / width, byHeight, MOST_POINTS_A_PIXEL);
}

/** Plots that would have to shrink to less than this share of their width go on more rows instead. */
const LEAST_SHARE = 0.62;
/** What the axes beside a plot take, about. */
const AXIS_ROOM = 60;

/** The parts of a spec that decide its width. */
interface Layout {
  width?: unknown;
  height?: unknown;
  columns?: number;
  concat?: Layout[];
  hconcat?: Layout[];
  vconcat?: Layout[];
  spec?: Layout;
}

/** The plots of the widest row: their widths. */
function widestRow(layout: Layout): number[] {
  const { concat, hconcat, vconcat, columns, spec, width } = layout;
  if (vconcat) return vconcat.map(widestRow).reduce((a, b) => (sum(b) > sum(a) ? b : a), []);
  if (hconcat) return hconcat.flatMap(widestRow);
  if (concat) return concat.slice(0, columns).flatMap(widestRow);
  if (spec) return Array.from({ length: columns ?? 1 }, () => widestRow(spec)).flat();
  return typeof width === "number" ? [width] : [];
}

function scaled(layout: Layout, share: number): Layout {
  const copy = { ...layout };
  if (typeof layout.width === "number") copy.width = Math.floor(layout.width * share);
  // A square plot, such as a similarity matrix, stays square.
  if (typeof layout.height === "number" && layout.height === layout.width) copy.height = copy.width;
  if (layout.spec) copy.spec = scaled(layout.spec, share);
  for (const key of ["concat", "hconcat", "vconcat"] as const) {
    if (layout[key]) copy[key] = layout[key].map((part) => scaled(part, share));
  }
  return copy;
}

/** The figure with `excess` pixels less in width, about: with fewer plots in a row if need be, and narrower ones. */
export function narrowed(figure: TopLevelSpec, excess: number): TopLevelSpec {
  let layout = figure as Layout;
  let plots = sum(widestRow(layout));
  let lose = excess;

  let across = layout.concat ? Math.min(layout.columns ?? Infinity, layout.concat.length) : 1;
  while (across > 1 && 1 - lose / plots < LEAST_SHARE) {
    lose -= plots / across + AXIS_ROOM;
    plots -= plots / across;
    across--;
    layout = { ...layout, columns: across };
  }
  // Labels at the ends of an axis move as it shrinks, so it loses a little more than it must.
  const share = Math.min(1, Math.max(0.3, 1 - (lose + 4) / plots));
  return scaled(layout, share) as TopLevelSpec;
}
