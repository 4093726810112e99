// Metrics that are derived from a fit's stored estimates and p-values, and so need no declaration and no refit. One is
// named by its measure, then by its estimand or its test, then by a level: bias, mse:theta, rejection:logrank@0.01.

import { variance } from "../../numeric/summaries.js";
import { isNumeral } from "../../text.js";
import type { Test } from "../fitting/output.js";
import { type EstimateMeasure, estimateMeasures, measureEstimates, type ScoredEstimate } from "./estimates.js";
import { performanceMeasures } from "./performance-measures.js";

export const DEFAULT_SIGNIFICANCE = 0.05;

/** Without a `name`, it is of whichever estimand or test a fit has. */
export type Derived =
  { measure: EstimateMeasure; name?: string } | { measure: "rejection"; name?: string; significance: number };

export const derivedMeasures = [...estimateMeasures, "rejection"] as const;

/** A study's levels of significance. The first is that of a rejection that names none. */
export const significanceOf = (study: { significance?: number[] }): number[] =>
  study.significance ?? [DEFAULT_SIGNIFICANCE];

/** "bias:theta" as its two parts. */
export function splitMeasure(text: string): { measure: string; name?: string } {
  const [, measure, name] = /^([^:]*):(.+)$/s.exec(text) ?? [];
  return name === undefined ? { measure: text } : { measure, name };
}

/** What a name stands for, if it is that of a derived metric. */
export function parseDerived(text: string, study: { significance?: number[] }): Derived | undefined {
  const at = text.lastIndexOf("@");
  const hasLevel = text.startsWith("rejection") && at > 0 && isNumeral(text.slice(at + 1));
  const { measure, name } = splitMeasure(hasLevel ? text.slice(0, at) : text);
  const ofEstimates = estimateMeasures.find((known) => known === measure);
  if (ofEstimates) return { measure: ofEstimates, name };
  const significance = hasLevel ? Number(text.slice(at + 1)) : significanceOf(study)[0];
  return measure === "rejection" && significance > 0 && significance < 1 ? { measure, name, significance } : undefined;
}

/** The name that `parseDerived` reads. */
export function derivedName(derived: Derived): string {
  const level = derived.measure === "rejection" ? `@${derived.significance}` : "";
  return `${derived.measure}${derived.name === undefined ? "" : `:${derived.name}`}${level}`;
}

export const REJECTION = { title: "Rejection rate", meaning: "The share of the p-values that are at most the level." };

/** What a derived metric is called, and what it is. */
export function derivedWords(derived: Derived): { title: string; meaning: string } {
  const { title, meaning } = derived.measure === "rejection" ? REJECTION : performanceMeasures[derived.measure];
  const name = derived.name === undefined ? "" : ` of ${derived.name}`;
  return { title: `${title}${name}${derived.measure === "rejection" ? ` at ${derived.significance}` : ""}`, meaning };
}

/** One fit's value. It is NaN if the fit has none, or has several estimands or tests of which none is named. */
export function derivedValue(derived: Derived, fit: { estimates: ScoredEstimate[]; tests: Test[] }): number {
  const isMeant = (name: string): boolean => name === (derived.name ?? name);
  if (derived.measure === "rejection") {
    const [test, other] = fit.tests.filter(({ name }) => isMeant(name));
    return test?.p == null || other ? Number.NaN : Number(test.p <= derived.significance);
  }
  const chosen = fit.estimates.filter(({ parameter, truth }) => isMeant(parameter) && truth !== null);
  const isOne = chosen.every(({ parameter }) => parameter === chosen[0].parameter);
  return isOne ? measureEstimates(derived.measure, chosen) : Number.NaN;
}

/**
 * The SE of a mean, for deciding whether it is small enough. A test that has not rejected yet has no SE of 0, so two
 * successes and two failures are added to such a share, as Agresti and Coull do.
 */
export function stoppingError(values: number[], derived?: Derived): number {
  const spread = variance(values);
  const isShare = derived?.measure === "rejection" || derived?.measure === "coverage";
  const share = 2 / (values.length + 4);
  return Math.sqrt((isShare && spread === 0 ? share * (1 - share) : spread) / values.length);
}
