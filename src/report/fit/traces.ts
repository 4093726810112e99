// The figures of the chains.
import type { Analysis } from "../../stratify/analysis.js";
import { monitored } from "../../stratify/warnings.js";
import { quantitative, tips } from "../page/chart.js";
import { across, DASHED, layer, type Plot, plot, type Size } from "./plots.js";

const GREY = "#555555";
/** An axis of counts, without a grid. */
const COUNTS = { grid: false, tickMinStep: 1, tickCount: 6 };

/** One quantity along each chain, after the burn-in. */
export function tracePlot({ diagnostics, settings }: Analysis, key: keyof typeof monitored, size: Size): Plot {
  const { burnIn, thin, chains } = settings;
  const values = diagnostics[key].traces.flatMap((trace, c) =>
    trace.map((value, at) => ({ sweep: burnIn + (diagnostics.traced[at] + 1) * thin, value, chain: c + 1 })),
  );
  const legend = chains > 1 && chains <= 8 ? ({ orient: "top", titleOrient: "left", symbolOpacity: 1 } as const) : null;
  const x = across("sweep", "sweep", false, size.width);
  const y = { ...quantitative("value"), title: monitored[key], scale: { zero: false }, axis: { tickMinStep: 1 } };
  const color = { field: "chain", scale: { scheme: "dark2" }, legend } as const;
  return plot(size, [layer(values, { type: "line", strokeWidth: 0.7, opacity: 0.75, aria: false }, { x, y, color })]);
}

/** The posterior of the number of clusters, with the prior's mean as a dashed line unless it is far out. */
export function clusterCountPlot({ clusterCountPosterior, priorExpectedClusters }: Analysis, size: Size): Plot {
  const bars = clusterCountPosterior.flatMap((share, at) =>
    share > 0 ? [{ from: at + 0.55, to: at + 1.45, share, tip: `P(K = ${at + 1}) = ${share.toPrecision(2)}` }] : [],
  );
  const prior = priorExpectedClusters < 3 * clusterCountPosterior.length ? [{ from: priorExpectedClusters }] : [];
  const x = { ...quantitative("from"), title: monitored.clusterCount, scale: { zero: false }, axis: COUNTS };
  const y = { ...quantitative("share"), title: "posterior probability" };
  return plot(size, [
    layer(bars, { type: "rect", color: GREY }, { x, x2: { field: "to" }, y, y2: { datum: 0 }, ...tips }),
    layer(prior, { type: "rule", color: "#d55e00", ...DASHED, strokeWidth: 1.5, aria: false }, { x }),
  ]);
}

/** The autocorrelation of the number of clusters. */
export function autocorrelationPlot({ diagnostics }: Analysis, size: Size): Plot {
  const values = diagnostics.clusterCount.autocorrelation.flatMap((value, lag) =>
    value === null ? [] : [{ lag, value, tip: `lag ${lag}; ${value.toFixed(2)}` }],
  );
  const domain = [Math.min(0, ...values.map(({ value }) => value)), 1];
  const x = { ...quantitative("lag"), title: "lag, in kept draws", scale: { padding: 5, nice: false }, axis: COUNTS };
  const y = { ...quantitative("value"), title: "autocorrelation", scale: { domain } };
  return plot(size, [
    layer(values, { type: "rule", color: GREY, strokeWidth: 2.5 }, { x, y, y2: { datum: 0 }, ...tips }),
  ]);
}
