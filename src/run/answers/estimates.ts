// A method's estimates, and the p-values of its tests.

import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import { normalQuantile } from "../../numeric/normal.js";
import type { FitEstimate, Output } from "../../study/fitting/output.js";
import { isRecord } from "../host/plain-data.js";
import {
  ANY_NUMBER,
  AnswerError,
  checkFields,
  groupName,
  inBrief,
  isAbsent,
  optionalNumberIn,
  POSITIVE,
  PROBABILITY,
  type Rule,
  recordIn,
} from "./fields.js";

export const ESTIMATE_FIELDS = ["estimate", "se", "lower", "upper", "df", "p"];
const FIELDS = ["name", "stratum", ...ESTIMATE_FIELDS];

/** What a p-value is called here, in R's tests and in SciPy's. */
export const P_NAMES = ["p", "p.value", "pvalue", "p_value"];

const STANDARD_ERROR: Rule = { words: "a number of 0 or more", allows: (value) => value >= 0 };

const NORMAL_MULTIPLE = normalQuantile(0.975);
/** A t quantile is slow to find, and a study's fits mostly share their degrees of freedom. */
let latest = { df: Infinity, multiple: NORMAL_MULTIPLE };

/** How many SEs a 95% interval reaches to each side. */
function multipleOf(df?: number): number {
  if (df === undefined) return NORMAL_MULTIPLE;
  if (df !== latest.df) latest = { df, multiple: tQuantile(0.975, df) };
  // With a small fraction of a degree, the quantile is beyond every double.
  return latest.multiple > 0 ? latest.multiple : Infinity;
}

function pValueIn(field: string, value: unknown): number | null {
  const p = optionalNumberIn(field, value, PROBABILITY);
  return p === undefined ? null : Math.min(1, Math.max(0, p));
}

/** P-values by name. A whole test of R's or SciPy's stands for its p-value. A missing one is null. */
export function readTests(value: unknown): Map<string, number | null> {
  const tests = new Map<string, number | null>();
  for (const [name, test] of Object.entries(recordIn("tests", value, "p-values by name, as { logrank: 0.03 }"))) {
    if (name === "") throw new AnswerError('Each of "tests" needs a name.');
    const field = isRecord(test) && P_NAMES.find((one) => Object.hasOwn(test, one));
    tests.set(name, pValueIn(`tests.${name}`, field ? test[field] : test));
  }
  return tests;
}

/** A field's name without what R adds to it: c(estimate = coef(fit)) has the name "estimate.x". */
function ownName(field: string): string {
  const stem = field.includes(".") ? field.slice(0, field.indexOf(".")) : field;
  return ESTIMATE_FIELDS.includes(stem) ? stem : field;
}

/** Each estimate's fields, whether they came as a list or by name. */
function recordsOf(value: unknown): Record<string, unknown>[] {
  if (Array.isArray(value) && value.every(isRecord)) return value;
  const byName = recordIn("estimates", value, "by name, as { slope: { estimate, se } }");
  return Object.entries(byName).map(([name, given]) => {
    if (!isRecord(given)) return { name, estimate: given };
    const fields: Record<string, unknown> = { name };
    for (const field in given) fields[ownName(field)] = given[field];
    return fields;
  });
}

/** One estimate, which may not be finite. With an SE and no limits, it gets the 95% interval of a normal or a t law. */
function readEstimate(given: Record<string, unknown>): FitEstimate {
  const { name } = given;
  if (typeof name !== "string" || name === "")
    throw new AnswerError(`Each of "estimates" needs a "name", and one has ${name == null ? "none" : inBrief(name)}.`);
  const field = `estimates.${name}`;
  checkFields(Object.keys(given), FIELDS, field);
  if (!("estimate" in given)) throw new AnswerError(`"${field}" has no "estimate".`);
  if ("lower" in given !== "upper" in given)
    throw new AnswerError(`"${field}" needs both "lower" and "upper", or neither. A limit may be infinite.`);
  const optional = (part: string, rule: Rule) => optionalNumberIn(`${field}.${part}`, given[part], rule);

  const estimate = optional("estimate", ANY_NUMBER) ?? Number.NaN;
  const se = optional("se", STANDARD_ERROR);
  const degrees = optional("df", POSITIVE);
  const df = degrees === Infinity ? undefined : degrees;
  let [lower, upper] = [optional("lower", ANY_NUMBER), optional("upper", ANY_NUMBER)];
  if (lower === undefined && upper === undefined && se !== undefined) {
    const margin = se === 0 ? 0 : multipleOf(df) * se;
    [lower, upper] = [estimate - margin, estimate + margin];
  }
  // An interval of which one limit could not be found is missing as a whole.
  if (lower === undefined || upper === undefined) lower = upper = undefined;
  else if (lower > upper) throw new AnswerError(`"${field}" has "lower" ${lower} above "upper" ${upper}.`);
  const p = pValueIn(`${field}.p`, given.p) ?? undefined;
  return { name, estimate, se: se === Infinity ? undefined : se, lower, upper, df, p };
}

/**
 * A method's estimates. One that is missing, or is for a stratum that no row is in, is left out with a warning. The `p`
 * of an estimate for the whole population joins the `tests`, under the estimate's name.
 */
export function readEstimates(
  value: unknown,
  blockNames: Output["blockNames"],
  tests: Map<string, number | null>,
  warnings: Set<string>,
): FitEstimate[] {
  const estimates: FitEstimate[] = [];
  for (const given of recordsOf(value)) {
    const estimate = readEstimate(given);
    const { name, p = null } = estimate;
    if (!isAbsent(given.stratum)) {
      if (!blockNames) throw new AnswerError(`"estimates.${name}" has a "stratum", so it needs "labels" too.`);
      const label = String(groupName(given.stratum) ?? "");
      estimate.block = blockNames.findIndex((block) => String(block) === label) + 1;
      if (estimate.block === 0) {
        warnings.add(`No row has the label ${inBrief(given.stratum)}, so that stratum's estimates were left out.`);
        continue;
      }
    }
    if (estimates.some((other) => other.name === name && other.block === estimate.block))
      throw new AnswerError(`"estimates" has "${name}" twice. Give each a name or a "stratum" of its own.`);
    if ("p" in given && estimate.block === undefined) {
      if (p !== null && (tests.get(name) ?? p) !== p)
        throw new AnswerError(`"tests.${name}" and "estimates.${name}.p" are two tests of one name. Rename the first.`);
      tests.set(name, p ?? tests.get(name) ?? null);
    }
    if (Number.isFinite(estimate.estimate)) estimates.push(estimate);
    else warnings.add(`The estimate "${name}" is ${Number.isNaN(estimate.estimate) ? "missing" : "infinite"}.`);
  }
  return estimates;
}
