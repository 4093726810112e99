// Makes a figure narrower without making its text smaller.

import type { TopLevelSpec } from "vega-lite";
import { sum } from "../../numeric/summaries.js";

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
