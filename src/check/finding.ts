import type { Judged } from "../store/expectations.js";
import { counted, fixed } from "../text.js";

/** How one cell or expectation fared. */
export interface Finding {
  kind: "baseline" | "expectation" | "replay";
  name: string;
  status: "pass" | "fail" | "skip";
  detail: string;
}

/** A mean to at least four decimals, with its Monte Carlo SE if it has one. */
function meanText({ mean, se }: Judged): string {
  if (mean === null) return "no value";
  const isOrdinary = mean === 0 || (Math.abs(mean) >= 1e-3 && Math.abs(mean) < 1e9);
  const text = (value: number) => (isOrdinary ? (fixed(value, 4) ?? value) : value.toPrecision(3));
  return se === null ? `${text(mean)}` : `${text(mean)} ± ${text(se)}`;
}

export function expectationFinding(judged: Judged, partial: boolean): Finding {
  const { slice, expectation, count, planned, complete, holds, cause } = judged;
  const { metric, value, tolerance, min, max } = expectation;
  const bounds = [min !== undefined && `≥ ${min}`, max !== undefined && `≤ ${max}`].filter(Boolean).join(" and ");
  const expected = value === undefined ? bounds : `${value} ± ${tolerance}`;
  const result = `${meanText(judged)} from ${count} of ${counted(planned, "fit")}`;
  return {
    kind: "expectation",
    name: `${metric} of ${slice}`,
    status: !complete && partial ? "skip" : complete && holds ? "pass" : "fail",
    detail: `expected ${expected}, got ${result}${cause ? `. ${cause}` : ""}`,
  };
}
