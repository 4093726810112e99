// A misspelt name leaves a metric null in every fit, which nothing else would point out.
import { suggest } from "../errors.js";
import type { Db } from "../store/database.js";
import { targetsIn, whyNoValue } from "../store/metric-values.js";
import { emptyMetrics, reportedNames } from "../store/stored-fits.js";
import { metricsOf, type StudyMetric } from "../study/metrics/metrics.js";
import type { Study } from "../study/study.js";

async function likelyCause(db: Db, { ownMetrics }: Study, { name, derived }: StudyMetric): Promise<string> {
  if (derived) return `It is the metric of the target SE. ${whyNoValue(derived, await targetsIn(db)) ?? ""}`.trim();
  const metric = ownMetrics.get(name);
  if (!metric || "code" in metric) return "Does its function return a number?";
  const names = await reportedNames(db);
  if ("number" in metric) return `No fit gave a number "${metric.number}". ${suggest(metric.number, names.numbers)}`;
  if (names.estimates.includes(metric.estimand))
    return `The estimates of "${metric.estimand}" lack the true value, the interval or the stratum that it needs.`;
  return `No fit gave an estimate "${metric.estimand}". ${suggest(metric.estimand, names.estimates)}`;
}

/** A warning for each of a study's own metrics, of which it has some, that has no value in any fit. */
export async function emptyMetricWarnings(db: Db, study: Study): Promise<string[]> {
  const own = metricsOf(study).filter((metric) => metric.own);
  const names = own.map(({ name }) => name);
  const empty = await emptyMetrics(db, names);
  const warnings: string[] = [];
  for (const metric of own.filter(({ name }) => empty.includes(name)))
    warnings.push(
      `Warning: the metric ${metric.name} has no value in any fit. ${await likelyCause(db, study, metric)}`,
    );
  return warnings;
}
