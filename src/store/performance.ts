// SQL for the performance of estimates: the measures of Morris, White and Crowther (2019, table 6) with their Monte Carlo
// SEs, and medians beside them. All are taken of the error, the estimate less its own replicate's truth.

import { dataSettingNames } from "../settings/table.js";
import type { PerformanceMeasure } from "../study/metrics/performance-measures.js";
import type { Definition } from "../study/study.js";
import { parameterColumn } from "./columns.js";
import { identifier, literal } from "./database.js";
import { binomialError, CURRENT, ESTIMATES, standardError, unlessNaN } from "./sql.js";

const LARGEST = "1.7976931348623157e308";

/** A MAD times this estimates the SD of a normal law, and does so with an SE of 1.166 SD / √n. */
const MAD_TO_SD = 1.4826;

/** The columns that say what is estimated where. Estimates whose truth is known are kept apart from the others. */
const GROUP = "cell, stratum, parameter, scored";

const sameEstimand = (a: string, b: string): string =>
  `${a}.stratum IS NOT DISTINCT FROM ${b}.stratum AND ${a}.parameter = ${b}.parameter AND ${a}.scored = ${b}.scored`;

const sameGroup = (a: string, b: string): string => `${a}.cell = ${b}.cell AND ${sameEstimand(a, b)}`;

/** 1, or the largest of some values if their fourth powers could overflow. They are divided by it before any is squared. */
const unitOf = (value: string): string => `CASE WHEN max(abs(${value})) > 1e60 THEN max(abs(${value})) ELSE 1 END`;

/**
 * Common table expressions that end in `marked`: each estimate with its `error`, its group's centres `g`, and whether it
 * is `wild`. The limits are rsimsum's for `dropbig`: 10 interquartile ranges, here two MADs, and 100 SEs. The range is
 * taken as at least the median SE, and without SEs is trusted from 10 estimates on. Where most fits diverge, so do the
 * medians, and then a size beyond all reason tells.
 */
export const marked = (where = "true"): string => `
  errors AS (
    SELECT *, truth IS NOT NULL AS scored, greatest(-${LARGEST}, least(${LARGEST}, estimate - coalesce(truth, 0))) AS error
    FROM ${ESTIMATES} WHERE ${where}),
  centres AS (
    SELECT ${GROUP}, count(*) AS size, avg(error) AS mean, mad(error) AS mad,
      quantile_cont(error, [0.4, 0.5, 0.6]) AS middle, quantile_cont(sd, [0.4, 0.5, 0.6]) AS middle_sd,
      ${unitOf("error")} AS unit, ${unitOf("sd")} AS sd_unit
    FROM errors GROUP BY ${GROUP}),
  limits AS (
    SELECT ${GROUP}, mean, unit, sd_unit, middle[2] AS median, 100 * nullif(middle_sd[2], 0) AS most_sd,
      10 * nullif(CASE WHEN size >= 10 OR middle_sd[2] > 0 THEN greatest(2 * mad, middle_sd[2]) END, 0) AS most_gap
    FROM centres),
  marked AS (
    SELECT e.*, g.mean, g.unit, g.sd_unit, coalesce(
      abs(error - median) > greatest(most_gap, 1e-9 * abs(estimate)) AND most_gap IS NOT NULL
        OR sd > most_sd
        OR greatest(abs(error), sd) > 1e15 * greatest(abs(truth), 1),
      false) AS wild
    FROM errors e JOIN limits g ON ${sameGroup("e", "g")})`;

/** A median's SE is 1 / (2 f √n), and the density f comes from the quantiles at 0.4 and 0.6. */
const medianError = (quantiles: string, count: string): string =>
  `(${quantiles}[3] - ${quantiles}[1]) / (0.4 * sqrt(CASE WHEN ${count} > 1 THEN ${count} END))`;

const SQUARED_ERROR = "(error / unit) * (error / unit)";
const VARIANCE = "(sd / sd_unit) * (sd / sd_unit)";
const COVERS_MEAN = "(coalesce(truth, 0) + mean BETWEEN lower AND upper)::INTEGER";
const unlessTruthIsZero = (measure: string): string => `CASE WHEN min(abs(truth)) > 0 THEN ${measure} END`;

const MEANS = `
  SELECT ${GROUP},
    CASE WHEN min(truth) = max(truth) THEN min(truth) ELSE avg(truth) END AS truth,
    coalesce(min(truth) < max(truth), false) AS truth_varies,
    count(*)::INTEGER AS matched, count(sd)::INTEGER AS se_count, count(lower)::INTEGER AS interval_count,
    sum(wild::INTEGER)::INTEGER AS wild,
    mean AS bias,
    unit * stddev_samp(error / unit) AS empirical_se,
    unit * (unit * avg(${SQUARED_ERROR})) AS mse,
    unit * (unit * stddev_samp(${SQUARED_ERROR}) / sqrt(count(*))) AS mse_se,
    ${unlessTruthIsZero("avg(error / truth)")} AS relative_bias,
    ${unlessTruthIsZero(standardError("error / truth"))} AS relative_bias_se,
    sd_unit * sqrt(avg(${VARIANCE})) AS model_se,
    sd_unit * sqrt(var_samp(${VARIANCE}) / nullif(4 * count(sd) * avg(${VARIANCE}), 0)) AS model_se_se,
    avg(covered::INTEGER) AS coverage,
    avg(${COVERS_MEAN}) AS bias_eliminated_coverage,
    avg(upper - lower) AS width,
    ${standardError("upper - lower")} AS width_se
  FROM marked GROUP BY ${GROUP}, mean, unit, sd_unit`;

/** Each group's reference: the first cell with its data and its estimand, among those that the study names if it does. */
function references(study: Definition, stored: string[]): string {
  const data = [...dataSettingNames, ...(study.parameters?.data ?? []).map(parameterColumn)]
    .filter((column) => stored.includes(column))
    .map((column) => `c.${identifier(column)}`);
  const isNamed = study.reference === undefined ? "true" : `${literal(study.reference)} IN (c.model, c.variant)`;
  return `
    SELECT ${GROUP}, min(CASE WHEN ${isNamed} THEN cell END) OVER (PARTITION BY ${data.join(", ")}, stratum, parameter, scored) AS reference
    FROM centres JOIN cells c USING (cell)`;
}

/** The ratio of the reference's variance to each group's, and their correlation, over the replicates that both have. */
const PAIRS = `
  SELECT a.cell, a.stratum, a.parameter, a.scored, reference, count(*)::INTEGER AS pair_count,
    pow(b.unit / a.unit * stddev_samp(b.error / b.unit) / nullif(stddev_samp(a.error / a.unit), 0), 2) AS ratio,
    CASE WHEN reference = a.cell THEN 1 ELSE ${unlessNaN("corr(a.error / a.unit, b.error / b.unit)")} END AS rho
  FROM marked a JOIN referred r ON ${sameGroup("a", "r")}
  JOIN marked b ON b.cell = reference AND b.replicate = a.replicate AND ${sameEstimand("a", "b")}
  GROUP BY a.cell, a.stratum, a.parameter, a.scored, reference, a.unit, b.unit`;

const SE_RATIO = "model_se / nullif(empirical_se, 0)";

/** 1 − ρ². Where two methods move as one it is only rounding error, whose square root would pass for an SE. */
const UNSHARED = "(CASE WHEN rho * rho > 1 - 1e-12 THEN 0 ELSE 1 - rho * rho END)";

/** SQL for each measure and for its Monte Carlo SE, from the tables above. */
const MEASURES: Record<PerformanceMeasure, [string, string]> = {
  bias: ["bias", "empirical_se / sqrt(matched)"],
  relative_bias: ["relative_bias", "relative_bias_se"],
  coverage: ["coverage", binomialError("coverage", "interval_count")],
  bias_eliminated_coverage: ["bias_eliminated_coverage", binomialError("bias_eliminated_coverage", "interval_count")],
  empirical_se: ["empirical_se", "empirical_se / sqrt(2 * nullif(matched - 1, 0))"],
  relative_precision: ["100 * (ratio - 1)", `200 * ratio * sqrt(${UNSHARED} / nullif(pair_count - 1, 0))`],
  mse: ["mse", "mse_se"],
  model_se: ["model_se", "model_se_se"],
  model_se_error: [
    `100 * (${SE_RATIO} - 1)`,
    `100 * ${SE_RATIO} * sqrt(pow(model_se_se / model_se, 2) + 0.5 / nullif(matched - 1, 0))`,
  ],
  width: ["width", "width_se"],
  median_bias: ["middle[2]", medianError("middle", "matched")],
  scaled_mad: [`${MAD_TO_SD} * mad`, `1.166 * ${MAD_TO_SD} * mad / sqrt(nullif(matched, 1))`],
  median_model_se: ["middle_sd[2]", medianError("middle_sd", "se_count")],
};

/** A query for every measure of each cell, stratum and parameter. `stored` are the columns of the table `cells`, and
 * `where` chooses among the estimates. */
export function performanceQuery(study: Definition, stored: string[], where?: string): string {
  const measures = Object.entries(MEASURES).map(
    ([name, [value, error]]) => `${unlessNaN(`(${value})`)} AS ${name}, ${unlessNaN(`(${error})`)} AS ${name}_se`,
  );
  return `
    WITH ${marked(where)}, means AS (${MEANS}), referred AS (${references(study, stored)}), pairs AS (${PAIRS})
    SELECT m.cell, m.stratum, m.parameter, m.scored, truth, truth_varies, matched, se_count, interval_count, wild,
      fits - matched AS unmatched, reference, coalesce(pair_count, 0) AS pair_count, ${measures.join(", ")}
    FROM means m JOIN centres g ON ${sameGroup("m", "g")} LEFT JOIN pairs p ON ${sameGroup("m", "p")}
    JOIN (SELECT c.cell, count(*)::INTEGER AS fits FROM ${CURRENT} GROUP BY c.cell) f ON f.cell = m.cell`;
}
