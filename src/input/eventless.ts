// Levels in which no row has the event. The data bound such a level's effect on one side only.

import { which } from "../collections.js";
import { extent } from "../numeric/summaries.js";
import { covariateColumn, type Dataset } from "../survival/dataset.js";
import { counted } from "../text.js";
import type { CovariateCoding } from "./coding.js";
import { quote } from "./phrases.js";

/**
 * For the reference level of a factor, and then for each of these dummies of it: how many rows the level has if none
 * has the event, and otherwise 0. A number that has two values is a dummy for the greater.
 */
function eventlessRows(data: Dataset, dummies: number[]): number[] {
  const columns = dummies.map((l) => covariateColumn(data, l));
  const least = columns.map((column) => extent(column)[0]);
  const inReference = which(data.y, (_, row) => columns.every((column, k) => column[row] === least[k]));
  const inLevels = columns.map((column, k) => which(column, (value) => value !== least[k]));
  return [inReference, ...inLevels].map((rows) => (rows.some((row) => data.event[row]) ? 0 : rows.length));
}

const hasTwoValues = (data: Dataset, l: number): boolean => new Set(covariateColumn(data, l)).size === 2;

/** For each covariate, whether it compares two levels of which one has no event. Dummies are known by their names. */
export function levelsWithoutEvents(data: Dataset): boolean[] {
  const factors = data.covariates.map((name, l) => (name.includes("=") ? name.split("=")[0] : l));
  return factors.map((factor, l) => {
    if (!hasTwoValues(data, l)) return false;
    const dummies = which(factors, (other) => other === factor);
    const [inReference, ...inLevels] = eventlessRows(data, dummies);
    return inReference > 0 || inLevels[dummies.indexOf(l)] > 0;
  });
}

/** A warning for each level without an event: of a factor, or of a number that has two values. */
export function eventlessWarnings(data: Dataset, codings: CovariateCoding[]): string[] {
  let next = 0;
  return codings.flatMap((coding) => {
    const isFactor = coding.kind === "factor";
    const dummies = isFactor ? coding.levels.map(() => next++) : [next++];
    if (!hasTwoValues(data, dummies[0])) return [];
    const levels = isFactor ? [coding.reference, ...coding.levels] : extent(covariateColumn(data, dummies[0]));
    return eventlessRows(data, dummies).flatMap((rows, k) => {
      if (rows === 0) return [];
      return (
        `Level ${quote(String(levels[k]))} of ${quote(coding.column)} has no event in its ${counted(rows, "row")}, so the ` +
        `size of ${isFactor && k === 0 ? "every effect against it" : "its effect"} rests on the prior, not on the data. ` +
        "Consider merging it with another level."
      );
    });
  });
}
