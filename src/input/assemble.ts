// The last steps of reading, which tables and arrays share: from the rows' times and covariates to a checked data set.

import { pick, which } from "../collections.js";
import { extent, rounded } from "../numeric/summaries.js";
import type { Dataset } from "../survival/dataset.js";
import { kaplanMeier, recordedTime, thinSteps } from "../survival/kaplan-meier.js";
import type { Times } from "../survival/observation.js";
import { counted, withCommas } from "../text.js";
import { checkDataset, checkSize } from "./check.js";
import { type CodedCovariate, designMatrix } from "./covariates.js";
import { eventlessWarnings } from "./eventless.js";
import { endsAt, isAt, type TimeEnds } from "./outcomes/ends.js";
import { chooseUnit, modelTimes, otherReadingsOf } from "./outcomes/rounding.js";
import { spellWith } from "./phrases.js";
import type { Reading } from "./reading.js";

/** The rows of a table, or of some arrays. Each function takes positions among them. */
interface Source {
  ends: TimeEnds;
  /** Whether the times are differences of a start and an end, whose errors of rounding cancel. */
  areSpans?: boolean;
  /** Names some rows in a message. */
  where(rows: number[]): string;
  /** Says that their times are zero. */
  zerosAt(rows: number[]): string;
  /** Reads the covariates of the rows that are kept, which have these times. */
  covariatesOf(kept: number[], times: Times): CodedCovariate[];
}

/** The data set of the rows that were ever at risk, which are `kept`, with their times and how they were read. */
export function assemble(source: Source, reading: Reading) {
  const { kept, unit } = rowsAtRisk(source, reading);
  const ends = endsAt(source.ends, kept);
  const direction = unit === "none" ? undefined : reading.options.rounded;
  const { times, time } = modelTimes(ends, unit, direction, reading.notes);

  const covariates = source.covariatesOf(kept, times);
  const columns = covariates.flatMap((covariate) => covariate.columns);
  const codings = covariates.map(({ coding }) => coding);
  const data: Dataset = {
    ...times,
    x: designMatrix(columns, kept.length),
    covariates: columns.map(({ name }) => name),
  };
  checkDataset(data);
  reportEntries(times, reading);
  reading.warnings.push(...eventlessWarnings(data, codings));

  const otherReadings = source.areSpans ? undefined : otherReadingsOf(data, ends, unit, reading);
  if (direction) data.rounded = direction;
  if (otherReadings) data.otherReadings = otherReadings;
  return { data, kept, time, unit, codings };
}

/** The rows that were ever at risk, and the unit that their times are rounded to. Says which others are left out. */
function rowsAtRisk({ ends, where, zerosAt }: Source, reading: Reading) {
  const { options, notes, warnings } = reading;
  const isInstant = (row: number) => isAt(ends.entry?.[row] ?? 0, ends.lower[row]);
  const isSilent = (row: number) => isInstant(row) && ends.upper[row] === Infinity;
  const silent = which(ends.lower, (_, row) => isSilent(row));
  if (silent.length > 0) {
    const when = silent.some((row) => ends.lower[row] > 0) ? "the time of entry" : "time zero";
    notes.push(
      `Left out ${counted(silent.length, "row")} censored at ${when}, as such a row says nothing of survival: ${where(silent)}.`,
    );
  }
  const others = which(ends.lower, (_, row) => !isSilent(row));
  checkSize(others.length, 0);
  const unit = chooseUnit(endsAt(ends, others), (zeros) => zerosAt(pick(others, zeros)), reading);

  // An event at the time of entry can have come just after it only if times are rounded, and not up.
  if (unit !== "none" && options.rounded !== "up") return { kept: others, unit };
  const isLost = (row: number) => isInstant(row) && ends.lower[row] === ends.upper[row];
  const lost = others.filter(isLost);
  if (lost.length > 0) {
    const remedy = `If times were rounded, ${spellWith(options, "resolution", "auto")} keeps them.`;
    warnings.push(
      `Left out ${counted(lost.length, "event")} at the time of entry, when a row is not yet at risk: ${where(lost)}.` +
        (unit === "none" ? ` ${remedy}` : ""),
    );
  }
  return { kept: others.filter((row) => !isLost(row)), unit };
}

/** Says when rows enter, and warns if that leaves the Kaplan–Meier curve resting on a few rows. */
function reportEntries(times: Times, { notes, warnings }: Reading): void {
  if (!times.entry) return;
  const late = times.entry.filter(Number.isFinite).map(recordedTime);
  const [first, last] = extent(late).map((time) => rounded(time, 6));
  const range = first === last ? first : `between ${first} and ${last}`;
  notes.push(`Entry is delayed in ${withCommas(late.length)} of ${counted(times.y.length, "row")}, to ${range}.`);
  const [thin] = thinSteps(kaplanMeier(times)).sort((a, b) => a.atRisk - b.atRisk);
  if (!thin) return;
  warnings.push(
    `At the event at ${rounded(thin.time, 6)}, only ${counted(thin.atRisk, "row is", "rows are")} at risk, as ` +
      "most enter later. The Kaplan–Meier curve drops far there, and is unreliable from then on.",
  );
}
