// How sure the partition is.

import type { TopLevelSpec } from "vega-lite";
import type { Analysis } from "../../stratify/analysis.js";
import { LEGEND, layer, quantitative, tips } from "../page/chart.js";
import { type Blocks, table } from "../page/document.js";
import { decimals, tableOf } from "./cells.js";
import { plot, strataColours } from "./plots.js";
import { partitionName } from "./sentences.js";
import { hasFixedStrata, type Subject } from "./subject.js";

/** Runs of equal values, as [start, end, value]. */
function runs<T>(values: readonly T[]): [number, number, T][] {
  const starts = [...values.keys()].filter((i) => i === 0 || values[i] !== values[i - 1]);
  return starts.map((start, j) => [start, starts[j + 1] ?? values.length, values[start]]);
}

/** The probability that two rows belong together, to the nearest tenth, with the strata marked along the edges. */
function similarityMap(analysis: Analysis): TopLevelSpec {
  const { rows, values } = analysis.similarity;
  const { entryOf, color } = strataColours(analysis);
  const cells = values.flatMap((line, top) =>
    runs(line.map((share) => Math.round(10 * share) / 10))
      .filter(([, , share]) => share > 0)
      .map(([left, right, share]) => ({ left, right, top, bottom: top + 1, share })),
  );
  const margin = rows.length / 30;
  const edges = runs(rows.map((row) => entryOf(analysis.labels[row]).name)).flatMap(([start, end, group]) => [
    { left: start, right: end, top: -margin, bottom: -margin / 4, group, tip: group },
    { left: -margin, right: -margin / 4, top: start, bottom: end, group, tip: group },
  ]);
  const scale = { domain: [-margin, rows.length], nice: false };
  const place = {
    x: { ...quantitative("left"), scale, axis: null },
    x2: { field: "right" },
    y: { ...quantitative("top"), scale: { ...scale, reverse: true }, axis: null },
    y2: { field: "bottom" },
  };
  const blues = { domain: [0, 1], range: ["#ffffff", "#08306b"], interpolate: "rgb" as const };
  const shade = { ...quantitative("share"), scale: blues, title: "probability" };
  const legend = { ...LEGEND, orient: "right", columns: 1 } as const;
  // About 400 pixels, of which each cell has an even number: whole pixels leave no seams.
  const side = Math.max(2, 2 * Math.round(200 / rows.length)) * (rows.length + margin);
  const map = plot({ width: side, height: side }, [
    layer(cells, { type: "rect", aria: false }, { ...place, color: shade }),
    layer(edges, "rect", { ...place, color: { ...color, legend }, ...tips }),
  ]);
  return { ...map, view: { stroke: null }, resolve: { scale: { color: "independent" } } };
}

export function uncertaintySection({ analysis, level, figure }: Subject): Blocks {
  // With a fixed number of strata, the rows' memberships say it all.
  if (hasFixedStrata(analysis)) return [];
  const { similarity, n, credibleBall } = analysis;
  const rows = similarity.rows.length < n ? `${similarity.rows.length} evenly spaced rows` : "all the rows";
  const ofMap = `The posterior probability that two rows belong together, for ${rows} in order of stratum and time. Well-separated strata are dark squares on the diagonal.`;
  const bounds = (["coarsest", "finest", "farthest"] as const).map((bound) => {
    const { distance, clusters, largest } = credibleBall[bound];
    const sizes = largest.join(", ") + (clusters > largest.length ? ", …" : "");
    return { bound, distance: decimals(distance), "strata and single rows": clusters, "sizes of the largest": sizes };
  });
  const ofBall = `The credible ball: ${level} of the posterior lies within a variation of information of ${decimals(credibleBall.radius)} nats of the ${partitionName(analysis)}. These visited partitions are its bounds.`;
  return [figure("similarity", similarityMap(analysis), ofMap), table(tableOf(bounds), ofBall)];
}
