// strata.csv: the input's rows, each with its stratum.

import { cached } from "../../collections.js";
import type { SurvivalTable } from "../../input/survival-table.js";
import { mean, rounded } from "../../numeric/summaries.js";
import type { Analysis, Stratum } from "../../stratify/analysis.js";
import { addedColumns } from "../../table/added-columns.js";
import type { Table, Value } from "../../table/table.js";
import { present } from "../page/document.js";

/** The membership probabilities of a row's subjects, by their stratum. Undefined stands for no stratum. */
type Placement = Map<Stratum | undefined, number[]>;

function placementsOf({ labels, probabilities, strata }: Analysis, used: number[]): Map<number, Placement> {
  const placements = new Map<number, Placement>();
  for (const [subject, row] of used.entries()) {
    const placement = cached(placements, row, () => new Map());
    cached(placement, strata.at(labels[subject]), () => []).push(probabilities[subject]);
  }
  return placements;
}

function noteOn(stratum: Stratum | undefined, { provisional }: Analysis): string | null {
  const notes = stratum ? [stratum.cured && "cured", stratum.doubt && `doubtful: ${stratum.doubt}`] : "singleton";
  return present<string>(provisional && "provisional", notes).join("; ") || null;
}

/**
 * The input's rows, each with its stratum, its membership probability and a note. A row that stands for several subjects
 * has a line for each stratum that they fall in, and a further column says how many do.
 */
export function assignmentTable(
  analysis: Analysis,
  { header, rows, used }: Pick<SurvivalTable, "header" | "rows" | "used">,
): Table {
  const placements = placementsOf(analysis, used);
  const hasCounts = placements.size < used.length;
  const names = ["stratum", "stratum_probability", "stratum_note", ...(hasCounts ? ["stratum_count"] : [])];

  const linesOf = (placement?: Placement): Value[][] => {
    if (!placement) return [[null, null, "dropped", 0]];
    return [...placement].map(([stratum, probabilities]) => [
      stratum?.stratum ?? null,
      rounded(mean(probabilities), 4),
      noteOn(stratum, analysis),
      probabilities.length,
    ]);
  };
  return {
    columns: [...header, ...addedColumns(header, names, "fit_")],
    rows: rows.flatMap((cells, row) => {
      const own = header.map((_, j) => cells[j] ?? "");
      return linesOf(placements.get(row)).map((line) => [...own, ...line.slice(0, names.length)]);
    }),
  };
}
