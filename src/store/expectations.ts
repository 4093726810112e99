import { sum } from "../numeric/summaries.js";
import type { Expectation } from "../study/file/schema.js";
import { inSlice, sliceLabel } from "../study/grid/slices.js";
import { allowedFailures } from "../study/study.js";
import { type Mean, sliceMeans } from "./aggregates.js";
import type { Db } from "./database.js";
import { sourceOf, spelledOut, whyEmpty } from "./metric-values.js";
import { plannedCounts } from "./stored-fits.js";
import type { StoredCell, StoredStudy } from "./stored-study.js";

/** An expectation beside the study's result. */
export interface Judged extends Mean {
  expectation: Expectation;
  slice: string;
  /** The range that it allows. An open end is infinite. */
  min: number;
  max: number;
  holds: boolean;
  /** The fits that the slice will have when it is complete. */
  planned: number;
  complete: boolean;
  /** Why there is no mean, if that is known. */
  cause?: string;
}

/** Each expectation's mean, and whether it lies in range. Replicates beyond the study's own are left out of it. */
export async function judgeExpectations(db: Db, study: StoredStudy): Promise<Judged[]> {
  const judged: Judged[] = [];
  const counts = study.expectations.length > 0 ? await plannedCounts(db) : [];
  /** Whether a cell has all its fits, but for the failures that the study allows. */
  const isComplete = ({ id }: StoredCell): boolean => {
    const { planned, fits, failures } = counts[id - 1];
    return fits + failures === planned && failures <= allowedFailures(study, planned);
  };
  for (const given of study.expectations) {
    const { where, value, tolerance = 0 } = given;
    const { min = (value ?? -Infinity) - tolerance, max = (value ?? Infinity) + tolerance } = given;
    const cells = inSlice(study.cells, where);
    // An expectation of a bias or a rejection, where fits have several estimands or tests, is one of each.
    for (const metric of await spelledOut(db, study, [given.metric], cells)) {
      const source = sourceOf(study, metric);
      const [result] = await sliceMeans(db, [cells.map(({ id }) => id)], source, { onlyPlanned: true });
      judged.push({
        ...result,
        expectation: { ...given, metric },
        slice: sliceLabel(where),
        min,
        max,
        holds: result.mean !== null && result.mean >= min - 1e-12 && result.mean <= max + 1e-12,
        planned: sum(cells.map(({ planned }) => planned)),
        complete: cells.every(isComplete),
        cause: result.count === 0 ? (await whyEmpty(db, [source], cells))[0] : undefined,
      });
    }
  }
  return judged;
}
