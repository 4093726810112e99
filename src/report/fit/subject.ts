import type { TopLevelSpec } from "vega-lite";
import type { Coding } from "../../input/coding.js";
import type { Analysis, Stratum } from "../../stratify/analysis.js";
import type { Dataset } from "../../survival/dataset.js";
import type { Block, Some } from "../page/document.js";

/** What every section is built from. */
export interface Subject {
  analysis: Analysis;
  data: Dataset;
  timeName: string;
  /** How the table was read, if it was one. */
  coding?: Coding;
  /** The probability of the intervals, as "95%". */
  level: string;
  /** The estimator behind the curves that assume no model. */
  curveName: "Kaplan–Meier" | "Turnbull";
  figure(name: string, spec: TopLevelSpec, ...caption: Some<string>[]): Block;
}

/** Whether the fit is of one population, and so has no partition to speak of. */
export const isOnePopulation = ({ settings }: Analysis): boolean => settings.prior === "single";

/** Whether the intervals come from a refit to each stratum, and not from the chains that found the strata. */
export const isRefitted = ({ settings }: Analysis): boolean => settings.intervals !== "chain";

/** Maximum likelihood takes the partition as known, so it is no check on intervals that do not. */
export const isComparable = (analysis: Analysis): boolean => isRefitted(analysis) || isOnePopulation(analysis);

/** Whether the model has one number of strata in all its draws, so that it has no clusters to count. */
export const hasFixedStrata = (analysis: Analysis): boolean => isOnePopulation(analysis) || !!analysis.isFiniteMixture;

/** The strata that have times, and so parameters. */
export const uncured = ({ strata }: Pick<Analysis, "strata">): Stratum[] => strata.filter(({ cured }) => !cured);
