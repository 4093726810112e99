// What the Vega-Lite specs of every report share.
import { rounded } from "../../numeric/summaries.js";

/** The encoding of a field that holds numbers. */
export const quantitative = (field: string) => ({ field, type: "quantitative" }) as const;

/** Makes a row's field `tip` its mark's tooltip. */
export const tips = { tooltip: { field: "tip" }, description: { field: "tip" } };

/** The legend's entries for the rows whose stratum has no colour of its own, and for those that are in none. */
export const OTHER_STRATA = { name: "other strata", colour: "#bbbbbb" };
export const SINGLE_ROWS = { name: "single rows", colour: "#000000" };

/** Round numbers for a log axis: the more of them in each power of ten, the less that the axis spans. */
export function logTicks(from: number, to: number): number[] {
  const steps = to > 100 * from ? [1] : to > 5 * from ? [1, 2, 5] : [1, 1.25, 1.5, 2, 3, 4, 5, 6, 8];
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(from)); power <= Math.log10(to); power++)
    ticks.push(...steps.map((step) => rounded(step * 10 ** power, 6)));
  return ticks.filter((tick) => tick >= from && tick <= to);
}
