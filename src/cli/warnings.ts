// What a user should know about a store before trusting its numbers.
import { existsSync } from "node:fs";
import { suggest } from "../errors.js";
import { wildWords } from "../report/study/terminal.js";
import { readStore } from "../store/connection.js";
import { type Wild, wildEstimates } from "../store/coverage.js";
import type { Db } from "../store/database.js";
import { targetsIn, whyNoValue } from "../store/metric-values.js";
import { emptyMetrics, reportedNames } from "../store/stored-fits.js";
import { readStudy } from "../store/stored-study.js";
import { metricsOf, type StudyMetric } from "../study/metrics/metrics.js";
import type { Study } from "../study/study.js";
import { remark } from "./command.js";
import { readStudyIn, waiting, warnOfJournal } from "./common.js";

/** Says so if a fit has diverged. */
export function warnIfWild(wild?: Wild): void {
  if (wild) remark(`Warning: ${wildWords(wild)}`);
}

/** Looks for such a fit in a store: in any cell, or in those with these ids. */
export async function warnOfWildEstimates(store: string, ids?: number[]): Promise<void> {
  warnIfWild(await readStudyIn(store, (db, study) => wildEstimates(db, study, ids)));
}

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

/** Says so if one of the study's own metrics has no value in any fit, as happens after a misspelt name. */
export async function warnOfEmptyMetrics(study: Study, store: string): Promise<void> {
  const own = metricsOf(study).filter((metric) => metric.own);
  if (own.length === 0) return;
  const names = own.map(({ name }) => name);
  const warn = async (db: Db): Promise<void> => {
    const empty = await emptyMetrics(db, names);
    for (const metric of own.filter(({ name }) => empty.includes(name)))
      remark(`Warning: the metric ${metric.name} has no value in any fit. ${await likelyCause(db, study, metric)}`);
  };
  await readStore(store, warn, waiting);
}

/** Says so if the study or the engine has moved on since the store was last written. */
export async function warnIfOutdated(study: Study | undefined, store: string): Promise<void> {
  warnOfJournal(store);
  if (!study || !existsSync(store)) return;
  const present = new Set(study.cells.map(({ key }) => key));
  const stored = await readStore(store, readStudy, waiting);
  const stale = stored.cells.filter(({ key }) => !present.has(key));
  const columns = new Map(metricsOf(stored).map(({ name, column }) => [name, column]));
  const changed = metricsOf(study).filter(({ name, column }) => columns.get(name) !== column);
  const opening = "Warning: the store has the study as it was last run. Since then";
  if (stale.length > 0) {
    remark(
      `${opening} ${study.file} or the engine has changed in ${stale.length} of its cells. Run \`status\` for why, and \`study\` to catch up.`,
    );
  } else if (changed.length > 0) {
    const names = changed.map(({ name }) => name).join(", ");
    remark(`${opening} these metrics were added or edited: ${names}. \`study\` fills them in, without a refit.`);
  }
}
