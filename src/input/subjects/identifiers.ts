import { which } from "../../collections.js";
import type { FitReading } from "../columns.js";
import { bareName } from "../names.js";
import type { Row } from "../reading.js";

const SUBJECT = "u?subj(ect)?|pat(ient)?|pt|participant|person|case|customer|client|user|employee|animal|serial|record";
const SUFFIX = "id|identifier|no|nr|num|number|code|barcode";

/** Names of a subject's identifier, without punctuation: USUBJID, bcr_patient_barcode, cases.submitter_id. */
const SUBJECT_NAME = new RegExp(
  `^(p?id|mrn|subject|patient|participant|serial|(cases|bcr)?(${SUBJECT})(${SUFFIX})|(cases?)?submitterid)$`,
);

/** Names of an identifier of anything, which may be a hospital or a family as well as a subject. */
const ANY_NAME = /(^|[^a-z])(id|barcode|uuid)$|^(sample|unit|name)$/i;
const GROUP_NAME = /site|cent(er|re)|inst|hosp|clinic|study|project|fam|litter|cluster|pair|group|batch|arm|trial/i;

/** A code such as S-001 or TCGA-66-2781. */
const CODE = /^[a-z]+[-_ ]?[\w-]*\d{2,}[\w-]*$/i;

/** The columns that seem to identify subjects, judged by their names and by how many values they have. */
export function findIdentifiers(rows: Row[], { roles, table, lacks }: FitReading): number[] {
  const { header } = table;
  const valuesIn = (column: number) =>
    new Set(rows.filter((row) => !lacks(row, column)).map(({ cells }) => cells[column])).size;
  const unused = which(header, (_, column) => !roles.used.includes(column));

  const named = unused.filter((column) => SUBJECT_NAME.test(bareName(header[column])) && valuesIn(column) > 2);
  if (named.length > 0) return named;

  // Without such a name, take the likely column with the most values: if even that repeats, subjects do.
  const isLikely = (column: number) => {
    const name = header[column].replace(/(?<=[a-z])(?=I[Dd]$)/, " ");
    return !GROUP_NAME.test(name) && (ANY_NAME.test(name) || rows.every(({ cells }) => CODE.test(cells[column])));
  };
  const likely = unused.filter(isLikely).map((column) => ({ column, values: valuesIn(column) }));
  const best = likely.sort((a, b) => b.values - a.values).at(0);
  return best && best.values >= Math.max(10, rows.length / 4) ? [best.column] : [];
}
