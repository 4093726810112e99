import type { TopLevelSpec } from "vega-lite";
import type { Analysis } from "../../stratify/analysis.js";
import type { Dataset } from "../../survival/dataset.js";
import type { Block } from "../page/document.js";

/** What every section is built from. */
export interface Subject {
  analysis: Analysis;
  data: Dataset;
  timeName: string;
  /** The probability of the intervals, as "95%". */
  level: string;
  /** The estimator behind the curves that assume no model. */
  curveName: "Kaplan–Meier" | "Turnbull";
  figure(name: string, spec: TopLevelSpec, caption: string): Block;
}

/** Whether the fit is of one population, and so has no partition to speak of. */
export const isOnePopulation = ({ settings }: Analysis): boolean => settings.prior === "single";

/** Whether the intervals come from a refit to each stratum, and not from the chains that found the strata. */
export const isRefitted = ({ settings }: Analysis): boolean => settings.intervals !== "chain";
