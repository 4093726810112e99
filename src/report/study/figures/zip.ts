// The zip plot of Morris, White and Crowther (2019): intervals less the truth, ranked by their standardised error.

import { quantiles } from "../../../numeric/summaries.js";
import { MOST_ZIP_REPLICATES, type PooledCoverage, type ZipInterval } from "../../../store/coverage.js";
import type { StoredCell } from "../../../store/stored-study.js";
import type { StudyResults } from "../../../store/study-results.js";
import { fixed, withCommas } from "../../../text.js";
import { colourOfGroup, quantitative } from "../../page/chart.js";
import { contrastOf, nominalOf } from "../layout.js";
import { methodsOf } from "../names.js";
import { type ConfidenceLimits, short, wilsonLimits } from "../numbers.js";
import type { Figure, Page } from "../page.js";
import { arrange, axisRoom, axisTitle, INK, inRows, marksFor, onAxis, type Panel } from "./panels.js";

const MOST_PANELS = 24;
const HEIGHT = 105;
/** These colours are not in the palette, whose colours stand for methods. */
const COVERS = { name: "covers the truth", colour: "#7289b3" };
const MISSES = { name: "misses it", colour: "#c4002f" };
const RANK = "centile of the error";

/**
 * Wilson's limits for a coverage. The intervals count as so many independent ones as would give their SE: no more than
 * there are, and no fewer than the replicates.
 */
export function coverageLimits({ coverage, se, intervals, replicates }: PooledCoverage): ConfidenceLimits {
  const n = se ? Math.min(intervals, Math.max(replicates, (coverage * (1 - coverage)) / se ** 2)) : replicates;
  return wilsonLimits(coverage, n);
}

function zipPanel(page: Page, cell: StoredCell, pooled: PooledCoverage, intervals: ZipInterval[]): Panel {
  // Infinite limits and the widest tenth of the intervals are cut, so that the others have room. So are wild ones.
  const reaches = intervals.map(({ lower, upper }) =>
    Math.max(0, ...[lower, upper].filter(Number.isFinite).map(Math.abs)),
  );
  const [usual, wide] = quantiles(reaches, [0.25, 0.9]);
  const reach = onAxis(1.1 * Math.min(wide, 20 * usual || wide)) || 1;
  const within = (end: number): number => onAxis(Math.min(reach, Math.max(-reach, end)));
  const lines = intervals.map(({ centile, lower, upper, covered }) => ({
    centile,
    lower: within(lower),
    upper: within(upper),
    outcome: (covered ? COVERS : MISSES).name,
  }));

  const [from, to] = coverageLimits(pooled).map((share) => short(100 * share));
  const limits = { left: within(-reach), right: within(reach), from, to };
  const { conditions, methods } = contrastOf(page.study);
  const result = `${fixed(100 * pooled.coverage, 1)}% of ${withCommas(pooled.intervals)} cover`;
  return {
    title: [page.names.phrases(cell, conditions), page.names.phrases(cell, methods), result].filter(Boolean).join("\n"),
    values: [...lines, limits, { zero: 0 }, { nominal: 100 * nominalOf(page.study, cell) }],
  };
}

/** The zip plots of one parameter, with a panel for each cell that gives intervals for it. */
export function zipFigures(page: Page, { pooledCoverage, intervals }: StudyResults, estimand: string): Figure[] {
  const own = pooledCoverage.filter((row) => row.parameter === estimand);
  if (own.length === 0) return [];
  const panels = own.slice(0, MOST_PANELS).map((row) => {
    const lines = intervals.filter(({ cell, parameter }) => cell === row.cell && parameter === row.parameter);
    return zipPanel(page, page.study.cells[row.cell - 1], row, lines);
  });
  const methods = methodsOf(page).names.length;
  const arrangement = arrange(panels.length, page.width - axisRoom(RANK, HEIGHT), 130, methods);
  const height = panels.length > arrangement.columns ? HEIGHT : 2 * HEIGHT;

  const across = { title: null, tickCount: 3, format: ".3~g", grid: false, labelSeparation: 4 };
  const upright = { ...axisTitle(RANK, height), values: [0, 50, 100], grid: false };
  const x = (field: string) => ({ ...quantitative(field), scale: { nice: false }, axis: across });
  const y = (field: string) => ({ ...quantitative(field), scale: { domain: [0, 100] }, axis: upright });
  const legend = { title: null, orient: "top", offset: 8, symbolStrokeWidth: 2.5 };
  const color = { ...colourOfGroup([COVERS, MISSES], legend), field: "outcome" };
  const interval = { type: "rule", strokeWidth: height / 100, aria: false };
  const band = { type: "rect", fill: INK, fillOpacity: 0.15, stroke: "#555555", strokeWidth: 0.4, aria: false };
  const guide = { type: "rule", color: INK, strokeDash: [3, 3], aria: false };
  const layer = [
    marksFor("centile", interval, { x: x("lower"), x2: { field: "upper" }, y: y("centile"), color }),
    marksFor("from", band, { x: x("left"), x2: { field: "right" }, y: y("from"), y2: { field: "to" } }),
    marksFor("zero", guide, { x: x("zero") }),
    marksFor("nominal", guide, { y: y("nominal") }),
  ];

  const cut = own.length > MOST_PANELS ? ` The first ${MOST_PANELS} of ${own.length} cells are drawn.` : "";
  const isSampled = page.mostFits > MOST_ZIP_REPLICATES;
  const from = isSampled ? ` in the first ${withCommas(MOST_ZIP_REPLICATES)} replicates` : "";
  return inRows(panels, arrangement, height, { layer }, 18).map((spec) => ({
    file: ["zip", estimand],
    title: `Zip plot of ${page.names.estimand(estimand)}: intervals less the truth`,
    spec: { ...spec, resolve: { scale: { x: "independent" } } },
    caption: `Intervals at up to 100 evenly spaced centiles of |error| / SE${from}, pooled over any strata. The grey band spans the 95% Monte Carlo limits of their coverage, and a dashed horizontal line marks the nominal level. Each panel has its own scale, and cuts its widest intervals.${cut}`,
  }));
}
