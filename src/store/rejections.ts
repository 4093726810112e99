// How often tests reject. The store keeps p-values and no level, so any level is a query away.

import { significanceOf } from "../study/metrics/derived-metrics.js";
import type { Definition } from "../study/study.js";
import type { Db } from "./database.js";
import { binomialError, P_VALUES } from "./sql.js";

/** A row of the `tests` view, without the settings. */
export interface Rejection extends Record<"cell" | "significance" | "tested", number> {
  name: string;
  /** Null if no fit gave a p-value. */
  rejection: number | null;
  rejection_se: number | null;
}

/** SQL for 1 if `p` rejects at a level, else 0, or null if it is missing. */
export const rejects = (level: string): string => `(p <= ${level})::INTEGER`;

/** A query for each cell's rate of rejection, for each test and each of the study's levels. */
export function rejectionsQuery(study: Definition): string {
  const share = `avg(${rejects("significance")})`;
  const levels = significanceOf(study).map((level) => `('${level}'::DOUBLE)`);
  return `
    SELECT cell, name, significance, count(p)::INTEGER AS tested, ${share} AS rejection,
      ${binomialError(share, "count(p)")} AS rejection_se
    FROM ${P_VALUES}, (VALUES ${levels.join(", ")}) levels(significance) GROUP BY cell, name, significance`;
}

export function rejections(db: Db, study: Definition): Promise<Rejection[]> {
  return db.all(`${rejectionsQuery(study)} ORDER BY cell, name, significance`);
}
