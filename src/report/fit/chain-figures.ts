import type { TopLevelSpec } from "vega-lite";
import type { Analysis } from "../../stratify/analysis.js";
import { monitored } from "../../stratify/warnings.js";
import { description, type FigureOptions, grid, PANEL_WIDTH, type Panel, quantity } from "./style.js";

type Monitored = keyof typeof monitored;

const GREY = "#555555";

/** One quantity along each chain, after the burn-in. */
function tracePlot({ diagnostics, settings }: Analysis, key: Monitored, options: FigureOptions = {}): Panel {
  const { width = 300, height = 200, title } = options;
  const values = diagnostics[key].traces.flatMap((trace, c) =>
    trace.map((value, at) => ({
      sweep: settings.burnIn + (diagnostics.traced[at] + 1) * settings.thin,
      value,
      chain: c + 1,
    })),
  );
  const legend =
    settings.chains > 1 && settings.chains <= 8
      ? ({ orient: "top", titleOrient: "left", symbolOpacity: 1 } as const)
      : null;
  return {
    width,
    height,
    title,
    data: { values },
    layer: [
      {
        mark: { type: "line", strokeWidth: 0.7, opacity: 0.75, aria: false },
        encoding: {
          x: { ...quantity("sweep"), title: "sweep", scale: { zero: false, nice: false }, axis: { tickCount: 4 } },
          y: { ...quantity("value"), title: monitored[key], scale: { zero: false }, axis: { tickMinStep: 1 } },
          color: { field: "chain", type: "nominal", scale: { scheme: "dark2" }, legend },
        },
      },
    ],
  };
}

/** The posterior of the number of clusters, with the prior's mean as a dashed line unless it is far out. */
function clusterCountPlot(analysis: Analysis, { width = 280, height = 200, title }: FigureOptions = {}): Panel {
  const prior = analysis.priorExpectedClusters;
  const values = analysis.clusterCountPosterior.flatMap((share, at) =>
    share > 0 ? [{ from: at + 0.55, to: at + 1.45, share, tip: `P(K = ${at + 1}) = ${share.toPrecision(2)}` }] : [],
  );
  const x = {
    ...quantity("from"),
    title: monitored.clusterCount,
    scale: { zero: false },
    axis: { grid: false, tickMinStep: 1, tickCount: 6 },
  };
  return {
    width,
    height,
    title,
    layer: [
      {
        data: { values },
        mark: { type: "rect", color: GREY },
        encoding: {
          x,
          x2: { field: "to" },
          y: { ...quantity("share"), title: "posterior probability" },
          y2: { datum: 0 },
          description,
        },
      },
      {
        data: { values: prior < 3 * analysis.clusterCountPosterior.length ? [{ from: prior }] : [] },
        mark: { type: "rule", color: "#d55e00", strokeDash: [5, 4], strokeWidth: 1.5, aria: false },
        encoding: { x },
      },
    ],
  };
}

/** The autocorrelation of one quantity. */
function autocorrelationPlot({ diagnostics }: Analysis, key: Monitored, options: FigureOptions = {}): Panel {
  const { width = 280, height = 200, title } = options;
  const values = diagnostics[key].autocorrelation.flatMap((value, lag) =>
    value === null ? [] : [{ lag, value, tip: `lag ${lag}; ${value.toFixed(2)}` }],
  );
  const domain = [Math.min(0, ...values.map(({ value }) => value)), 1];
  return {
    width,
    height,
    title,
    data: { values },
    layer: [
      {
        mark: { type: "rule", color: GREY, strokeWidth: 2.5 },
        encoding: {
          x: {
            ...quantity("lag"),
            title: "lag, in kept draws",
            scale: { padding: 5, nice: false },
            axis: { grid: false, tickMinStep: 1 },
          },
          y: { ...quantity("value"), title: "autocorrelation", scale: { domain } },
          y2: { datum: 0 },
          description,
        },
      },
    ],
  };
}

/** The trace, the posterior and the autocorrelation of the number of clusters. */
export function clusterCountPlots(analysis: Analysis): TopLevelSpec {
  const size = { width: PANEL_WIDTH[3], height: 150 };
  const panels = [
    tracePlot(analysis, "clusterCount", size),
    clusterCountPlot(analysis, size),
    autocorrelationPlot(analysis, "clusterCount", size),
  ];
  return grid(panels, 3);
}

/** The traces of the log likelihood and of the largest cluster's size. Their long labels need extra room. */
export function otherTraces(analysis: Analysis): TopLevelSpec {
  const size = { width: PANEL_WIDTH[2] - 20, height: 150 };
  return grid([tracePlot(analysis, "logLikelihood", size), tracePlot(analysis, "largestCluster", size)], 2);
}

/** The trace of the log likelihood alone. */
export function likelihoodTrace(analysis: Analysis): Panel {
  return tracePlot(analysis, "logLikelihood", { width: PANEL_WIDTH[1], height: 130 });
}
