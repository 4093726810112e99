// The views that users query. Each shows only the study's present cells, and the present version of each metric.
import { settingNames, sqlTypeOf } from "../settings/table.js";
import { metricsOf } from "../study/metrics/metrics.js";
import { performanceMeasureNames } from "../study/metrics/performance-measures.js";
import { type Definition, parameterNamesOf } from "../study/study.js";
import { columnsOf, parameterColumn } from "./columns.js";
import { type Db, identifier } from "./database.js";
import { marked, performanceQuery } from "./performance.js";
import { rejectionsQuery } from "./rejections.js";
import { binomialError, CURRENT, ESTIMATES, inView, P_VALUES, standardError } from "./sql.js";

/** The first columns of the view `coverage`, which keep their places. */
const FIRST_MEASURES =
  "bias bias_se coverage coverage_se width empirical_se empirical_se_se model_se model_se_se mse mse_se";

const LATER_MEASURES = [
  ...performanceMeasureNames
    .flatMap((name) => [name, `${name}_se`])
    .filter((name) => !FIRST_MEASURES.split(" ").includes(name)),
  ..."se_count interval_count pair_count reference wild truth_varies".split(" "),
];

/** Each view's query, given the columns of the table `cells`. A view comes after those that it reads. */
function queries(study: Definition, stored: string[]): Record<string, string> {
  // A setting that is newer than the store is null.
  const settingColumns = settingNames.map((name) =>
    stored.includes(name) ? `c.${identifier(name)}` : `NULL::${sqlTypeOf(name)} AS ${identifier(name)}`,
  );
  /** The settings and the parameters. A parameter keeps its prefix in a view that has a column of its name. */
  const levelsBeside = (ownColumns = ""): string => {
    const parameters = parameterNamesOf(study).map((name) => {
      const isTaken = ownColumns.split(" ").includes(name.toLowerCase());
      return `c.${identifier(parameterColumn(name))} AS ${identifier(isTaken ? parameterColumn(name) : name)}`;
    });
    return [...settingColumns, ...parameters].join(", ");
  };
  const settings = levelsBeside();
  const metrics = metricsOf(study);
  const values = metrics.map(({ name, column }) => `r.${identifier(column)} AS ${identifier(name)}`);
  const means = metrics.map(({ name }) => {
    const value = `fits.${identifier(name)}`;
    return `avg(${value}) AS ${identifier(name)}, ${standardError(value)} AS ${identifier(`${name}_se`)}`;
  });
  /** Where a study's own parameter or metric has a column's name, and may have had it first, the column gives way. */
  const givingWay = (name: string, taken = parameterNamesOf(study)): string =>
    taken.some((other) => other.toLowerCase() === name.toLowerCase()) ? givingWay(`${name}_`, taken) : identifier(name);
  const further = (names: string[]): string => names.map((name) => `e.${name} AS ${givingWay(name)}`).join(", ");
  const inSummary = [...parameterNamesOf(study), ...metrics.map(({ name }) => name)];
  const counts = metrics.map(
    ({ name }, j) => `coalesce(m._counts[${j + 1}], 0) AS ${givingWay(`${name}_count`, inSummary)}`,
  );
  const countList = `[${metrics.map(({ name }) => `count(fits.${identifier(name)})::INTEGER`).join(", ")}]`;
  const ofEstimate = `${levelsBeside("stratum parameter truth estimate sd lower upper covered")},
    e.replicate, e.stratum, e.parameter, e.truth, e.estimate, e.sd, e.lower, e.upper, e.covered, c.cell, ${further(["df", "p_value"])}`;
  const [fits, failures] = ["coalesce(m.fits, 0)", "coalesce(f.failures, 0)"];
  const failureRate = `(${failures} / nullif(${fits} + ${failures}, 0))`;
  return {
    fits: `
      SELECT ${settings}, r.replicate, ${values.join(", ")}, c.cell, c.key, r.run_id,
        coalesce(r.chosen_kernel, nullif(c.kernel, 'all')) AS chosen_kernel
      FROM ${CURRENT}`,
    partitions: `SELECT ${levelsBeside("labels")}, r.replicate, r.labels, c.cell FROM ${CURRENT} AND r.labels IS NOT NULL`,
    failures: `
      SELECT ${levelsBeside("kind message command")}, r.replicate, r.kind, r.message, r.command, c.cell, r.run_id
      FROM ${inView("failed_attempts")} ANTI JOIN results done ON done.key = r.key AND done.replicate = r.replicate`,
    warnings: `
      SELECT ${levelsBeside("message")}, r.replicate, unnest(r.warnings) AS message, c.cell FROM ${CURRENT}`,
    numbers: `
      SELECT ${levelsBeside("name value")}, r.replicate, unnest(r.numbers, recursive := true), c.cell FROM ${CURRENT}`,
    summary: `
      SELECT ${settings}, ${fits} AS fits, ${failures} AS failures, c.planned, m.* EXCLUDE (cell, fits, _counts), c.cell,
        ${failureRate} AS failure_rate, ${binomialError(failureRate, `(${fits} + ${failures})`)} AS failure_rate_se,
        ${counts.join(", ")}
      FROM cells c
      LEFT JOIN (SELECT cell, count(*)::INTEGER AS fits, ${means.join(", ")}, ${countList} AS _counts FROM fits GROUP BY cell) m USING (cell)
      LEFT JOIN (SELECT cell, count(*)::INTEGER AS failures FROM failures GROUP BY cell) f USING (cell)
      ORDER BY c.cell`,
    estimates: `SELECT ${ofEstimate} FROM cells c JOIN ${ESTIMATES} e USING (cell)`,
    wild_estimates: `WITH ${marked()} SELECT ${ofEstimate} FROM cells c JOIN marked e USING (cell) WHERE e.wild`,
    coverage: `
      SELECT ${levelsBeside("stratum parameter truth bias width matched unmatched mse")},
        e.stratum, e.parameter, e.truth, e.bias, e.bias_se, e.coverage, e.coverage_se, e.width,
        e.matched, e.unmatched, c.cell,
        e.empirical_se, e.empirical_se_se, e.model_se, e.model_se_se, e.mse, e.mse_se, ${further(LATER_MEASURES)}
      FROM cells c JOIN (${performanceQuery(study, stored)}) e USING (cell)
      WHERE e.scored ORDER BY c.cell, e.parameter, e.stratum`,
    p_values: `
      SELECT ${levelsBeside("name p_value")}, t.replicate, t.name, t.p AS p_value, c.cell
      FROM cells c JOIN ${P_VALUES} t USING (cell)`,
    tests: `
      SELECT ${levelsBeside("name significance tested rejection rejection_se")}, t.* EXCLUDE (cell), c.cell
      FROM cells c JOIN (${rejectionsQuery(study)}) t USING (cell) ORDER BY c.cell, t.name, t.significance`,
  };
}

/** Writes the views for the study whose cells the store holds. Temporary ones hide those in the file. */
export async function createViews(db: Db, study: Definition, { temporary = false } = {}): Promise<void> {
  for (const [name, query] of Object.entries(queries(study, await columnsOf(db, "cells"))))
    await db.run(`CREATE OR REPLACE ${temporary ? "TEMP" : ""} VIEW ${name} AS ${query}`);
}
