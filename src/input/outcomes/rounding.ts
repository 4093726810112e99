// From recorded times to the model's: a rounded event is an interval, and a zero needs a meaning before its logarithm.

import { which } from "../../collections.js";
import { InputError } from "../../errors.js";
import type { Dataset } from "../../survival/dataset.js";
import { enteringAt, type Times, timesBetween } from "../../survival/observation.js";
import { type Direction, roundedFrom, roundingNote, unitOfEvents, withResolution } from "../../survival/resolution.js";
import { counted, withCommas } from "../../text.js";
import { spell, spellWith } from "../phrases.js";
import type { Reading } from "../reading.js";
import { isAt, type TimeEnds } from "./ends.js";

/** The direction of rounding can matter when the first `units` hold so many events, or the fewest and such a share. */
const EARLY = { units: 3, many: 10, fewest: 5, share: 0.1 };

/** The unit that the options give. An event at zero that they leave no room for is refused, in words that `zerosAt` begins. */
export function chooseUnit(ends: TimeEnds, zerosAt: (rows: number[]) => string, reading: Reading): number | "none" {
  const { options, notes, warnings } = reading;
  const { rounded, resolution: asked = "none" } = options;
  const name = spell(options, "rounded");
  if (exactEvents(ends).length === 0) {
    if (rounded) warnings.push(`No event is at a single time, so ${name} has no effect.`);
    return "none";
  }
  // A direction says that times were rounded, so their unit is looked for.
  const resolution = rounded && asked === "none" ? "auto" : asked;
  const unit = resolution === "auto" ? findUnit(ends) : resolution;
  if (rounded && unit === "none") {
    throw new InputError(
      `The times show no unit that they were rounded to. Give it with ${spell(options, "resolution")}, or leave out ${name}.`,
    );
  }
  const zeros = which(ends.upper, (end) => end === 0);
  if (zeros.length > 0 && unit === "none") throw new InputError(`${zerosAt(zeros)}. ${zeroRemedy(ends, reading)}`);
  if (zeros.length > 0 && rounded === "up") {
    throw new InputError(
      `${zerosAt(zeros)}, but no time is zero once it is rounded up. If times count completed units, use ` +
        `${spellWith(options, "rounded", "down")}. Otherwise correct or remove those rows.`,
    );
  }
  if (resolution !== "none") notes.push(roundingNote(unit, resolution, rounded));
  return unit;
}

/**
 * Makes each exact event the interval that rounds to it. One at zero or at entry then lies just after it. `time` is the
 * recorded time, or the middle of an interval.
 */
export function modelTimes(
  ends: TimeEnds,
  unit: number | "none",
  direction: Direction = "nearest",
  notes: string[] = [],
): { times: Times; time: Float64Array } {
  const entry = ends.entry ?? new Float64Array(ends.lower.length);
  const reach = unit === "none" ? 0 : roundedFrom(0, unit, direction)[1];
  const lower = ends.lower.map((start, row) => Math.max(start, entry[row]));
  const upper = ends.upper.map((end, row) => (isAt(entry[row], end) ? end + reach : end));
  const zeros = which(ends.upper, (end) => end === 0).length;
  const atEntry = which(ends.upper, (end, row) => end > 0 && isAt(entry[row], end)).length;
  const shown = Number(reach.toPrecision(4));
  if (zeros > 0) notes.push(`Took ${counted(zeros, "event")} at time zero to lie before ${shown}.`);
  if (atEntry > 0)
    notes.push(`Took ${counted(atEntry, "event")} at the time of entry to lie within ${shown} after it.`);

  const unrounded = { ...timesBetween(lower, upper), ...enteringAt(entry), x: new Float64Array(), covariates: [] };
  const { x: _x, covariates: _covariates, ...times } = withResolution(unrounded, unit, direction).data;
  const time = lower.map((start, row) => {
    if (!times.event[row]) return start;
    const isMoved = start === upper[row] && unit !== "none" && direction !== "nearest";
    const [from, to] = isMoved ? roundedFrom(start, unit, direction) : [start, upper[row]];
    return (Math.max(from, entry[row]) + to) / 2;
  });
  return { times, time };
}

/**
 * If times are rounded, nobody said which way, and that can matter: warns of it, and gives `data` under the other
 * directions. `chosen` is the unit with which `data` was made from `ends`.
 */
export function otherReadingsOf(
  { x, covariates }: Dataset,
  ends: TimeEnds,
  chosen: number | "none",
  { options, notes, warnings }: Reading,
): Dataset["otherReadings"] {
  if (options.rounded) return undefined;
  const unit = chosen === "none" ? findUnit(ends) : chosen;
  if (unit === "none") return undefined;
  const events = exactEvents(ends);
  const early = events.filter((time) => time < (EARLY.units + 0.5) * unit).length;
  if (early < EARLY.many && (early < EARLY.fewest || early < EARLY.share * events.length)) return undefined;

  const hasInstantEvent = ends.upper.some((end, row) => isAt(ends.entry?.[row] ?? 0, end));
  // Rounded up, no event is at zero or at its entry.
  const directions = hasInstantEvent ? (["down"] as const) : (["up", "down"] as const);
  const meanings = { up: "counts the unit in which the event fell", down: "counts completed units" };
  const choices = directions.map((way) => `${spellWith(options, "rounded", way)} if a time ${meanings[way]}`);
  // Whoever has times taken as exact has set rounding aside, and gets only a note.
  (chosen === "none" ? notes : warnings).push(
    `${withCommas(early)} of ${counted(events.length, "event")} are within ${EARLY.units} units of zero, so it ` +
      `matters which way times were rounded to their unit of ${Number(unit.toPrecision(4))}. They were taken as ` +
      `${chosen === "none" ? "exact" : "rounded to the nearest"}. Settle it with ${choices.join(", ")}, or ` +
      `${spellWith(options, "rounded", "nearest")}.`,
  );
  return Object.fromEntries(directions.map((way) => [way, { ...modelTimes(ends, unit, way).times, x, covariates }]));
}

/** Why a new subject's event cannot be at time zero, if the way that a fit read its times rules that out. */
export function whyNoZeros({ resolution, rounded }: { resolution: number | "none"; rounded?: Direction }) {
  if (resolution !== "none" && rounded !== "up") return undefined;
  return `The fit took times as ${resolution === "none" ? "exact" : "rounded up"}, so no event can be at zero`;
}

function exactEvents({ lower, upper }: TimeEnds): Float64Array {
  return lower.filter((start, row) => start === upper[row]);
}

function findUnit(ends: TimeEnds): number | "none" {
  const censored = ends.lower.filter((_, row) => ends.upper[row] === Infinity);
  return unitOfEvents(exactEvents(ends), censored);
}

function zeroRemedy(ends: TimeEnds, { options }: Reading): string {
  const unit = findUnit(ends);
  const declaration =
    unit === "none"
      ? `give the unit with ${spell(options, "resolution")}`
      : `add ${spellWith(options, "resolution", "auto")}, which finds a unit of ${Number(unit.toPrecision(4))}`;
  return (
    "The model takes the logarithm of time, so an event cannot be at exactly zero. " +
    `If times were rounded, ${declaration}: such an event then lies within the first half unit. ` +
    `If they count completed units, add ${spellWith(options, "rounded", "down")}. Otherwise correct or remove those rows.`
  );
}
