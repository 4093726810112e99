// Recorded times are rounded: an event on day 12 happened between days 11.5 and 12.5.
import { InputError } from "../errors.js";
import { exp, log } from "../numeric/elementary.js";
import { rounded } from "../numeric/summaries.js";
import type { Dataset } from "./dataset.js";
import { boundsOf, entryTime, observationAt } from "./observation.js";

/** The unit that times were rounded to. "auto" finds it from the times, and "none" takes them as exact. */
export type Resolution = number | "auto" | "none";

/** The ways in which times are rounded to their unit. "Left in year 3" is rounded up, and "3 completed months" down. */
export const DIRECTIONS = ["nearest", "up", "down"] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** How far before its recorded time an event's interval starts, in units. */
const UNITS_BEFORE: Record<Direction, number> = { nearest: 0.5, up: 1, down: 0 };

/** A data set whose rounded events are intervals. */
interface Rounded {
  data: Dataset;
  /** The unit that the events are rounded to. */
  unit: number | "none";
  /** What was done, as a sentence for the user. */
  note?: string;
}

/** Times count as continuous when the median spans more units than this. A century has 36,525 days. */
const MOST_UNITS = 50_000;

/** How far a time may lie from its grid, relative to its size: first arithmetic's error, then that of printing. */
const RELATIVE_ERRORS = [1e-12, 1e-6, 1e-5, 1e-4];

/** A grid is believed when continuous times would fit one as well no more often than this. */
const MOST_CHANCE = 1e-3;

/** Refuses anything but a positive number, "auto" and "none". `name` is the option as the user types it. */
export function checkResolution(resolution: unknown, name = "resolution"): asserts resolution is Resolution {
  const isUnit = typeof resolution === "number" && resolution > 0 && resolution < Infinity;
  if (isUnit || resolution === "auto" || resolution === "none") return;
  throw new InputError(`${name} must be a positive number, "auto" or "none", not ${JSON.stringify(resolution)}.`);
}

/** The ends of the interval that rounds to a time. It starts no earlier than zero. */
export function roundedFrom(time: number, unit: number, direction: Direction): [lower: number, upper: number] {
  const before = UNITS_BEFORE[direction];
  const start = time - before * unit;
  // The first interval starts at zero, whatever exp and log did to the time's last digit.
  return [start > 1e-12 * unit ? start : 0, time + (1 - before) * unit];
}

/**
 * The unit that times were rounded to, or "none" if they look continuous. Multiplying the times by a number multiplies
 * the unit by it, and whole days that were printed as months or years are still found. Zeros are ignored.
 */
export function findResolution(times: ArrayLike<number>): number | "none" {
  const values = [...new Set(Array.from(times))].filter((time) => time > 0 && time < Infinity).sort((a, b) => a - b);
  // People put a small number such as 0.01 in place of zero, and it says nothing of the unit.
  if (values.length > 10 && values[0] < 0.6 * values[1]) {
    const unit = unitOf(values.slice(1));
    if (unit !== undefined && values[0] < 0.6 * unit) return unit;
  }
  return unitOf(values) ?? "none";
}

/** The unit of distinct, rising, positive values. */
function unitOf(values: number[]): number | undefined {
  if (values.length < 2) return undefined;
  const median = values[Math.floor(values.length / 2)];
  for (const relativeError of RELATIVE_ERRORS) {
    const grid = coarsestGrid(values, (value) => relativeError * Math.max(value, median), median / MOST_UNITS);
    if (grid === undefined) continue;
    // This grid may be only the last printed decimal of a coarser one, as 0.01 is for days written as months.
    return coarsestGrid(values, () => 0.500001 * grid, 2 * grid) ?? grid;
  }
  return undefined;
}

/** The largest step, down to `finest`, that has a multiple within `error` of each value, unless chance explains it. */
function coarsestGrid(values: number[], error: (value: number) => number, finest: number): number | undefined {
  let step = values[0] + error(values[0]);
  let fitted = 0;
  while (fitted < values.length) {
    if (step < finest) return undefined;
    const value = values[fitted];
    // The first multiple that reaches the value must not overshoot it. If it does, shrink the step and start again.
    const multiple = Math.max(1, Math.ceil((value - error(value)) / step));
    const largestStep = (value + error(value)) / multiple;
    fitted = step <= largestStep ? fitted + 1 : 0;
    step = Math.min(step, largestStep);
  }

  // The search tried about one step for each multiple in the largest value. Each other value fits a step by chance
  // as often as its error covers the gap between two multiples.
  let chance = values[values.length - 1] / step;
  for (const value of values.slice(0, -1)) chance *= Math.min(1, (2 * error(value)) / step);
  return chance < MOST_CHANCE ? bestStep(values, step) : undefined;
}

/** The least-squares step near a rough one, cut to 12 digits so that whole days give exactly 1. */
function bestStep(values: number[], rough: number): number {
  let products = 0;
  let squares = 0;
  for (const value of values) {
    const multiple = Math.round(value / rough);
    products += multiple * value;
    squares += multiple * multiple;
  }
  return rounded(products / squares, 12);
}

/**
 * Turns each exact event into the interval that rounds to its time, from its entry on. Rounded up or down, its `y` moves
 * to the interval's middle. Other rows stay as they are, so a second call changes nothing, and has no note.
 */
export function withResolution(data: Dataset, resolution: Resolution, direction: Direction = "nearest"): Rounded {
  checkResolution(resolution);
  if (resolution === "none") return { data, unit: "none" };
  const kinds = Array.from(data.y, (_, row) => observationAt(data, row).kind);
  if (!kinds.includes("exact")) return { data, unit: commonWidth(data) };

  const times = data.y.map(exp);
  const events = times.filter((_, row) => kinds[row] === "exact");
  const censored = times.filter((_, row) => kinds[row] === "right-censored");
  const unit = resolution === "auto" ? unitOfEvents(events, censored) : resolution;
  if (unit === "none") return { data, unit, note: roundingNote(unit, resolution) };

  const { lower, upper } = boundsOf(data);
  const y = data.y.slice();
  for (const [row, kind] of kinds.entries()) {
    if (kind !== "exact") continue;
    const [start, end] = roundedFrom(times[row], unit, direction);
    lower[row] = Math.max(log(start), data.entry?.[row] ?? -Infinity);
    upper[row] = log(end);
    if (direction !== "nearest") y[row] = log((Math.max(start, entryTime(data, row)) + end) / 2);
  }
  return { data: { ...data, y, bounds: { lower, upper } }, unit, note: roundingNote(unit, resolution, direction) };
}

/**
 * The unit of the events. Censored times are further evidence only where the events are too few to show it: a few that
 * are off the events' grid would otherwise lead to a needlessly fine one.
 */
export function unitOfEvents(events: ArrayLike<number>, censored: ArrayLike<number>): number | "none" {
  const unit = findResolution(events);
  return unit === "none" ? findResolution([...Array.from(events), ...Array.from(censored)]) : unit;
}

/** The sentence that tells the user which unit is used. */
export function roundingNote(unit: number | "none", resolution: Resolution, direction: Direction = "nearest"): string {
  if (unit === "none") return "The times show no sign of rounding, so they are taken as exact.";
  const shown = rounded(unit, 4);
  if (direction !== "nearest") {
    const side = direction === "up" ? "ends" : "starts";
    return `Times are taken as rounded ${direction} to a unit of ${shown}, so each event lies in the unit that ${side} at its time.`;
  }
  const verb = resolution === "auto" ? "were found to be" : "are taken as";
  return `Times ${verb} rounded to a unit of ${shown}, so each event counts as the interval that rounds to its time.`;
}

/** The width that all intervals with two ends share, as those of rounded times do, unless an entry cuts them short. */
function commonWidth({ bounds, entry }: Dataset): number | "none" {
  if (!bounds) return "none";
  const closed = [...bounds.lower.keys()].filter(
    (row) => Number.isFinite(bounds.upper[row] - bounds.lower[row]) && bounds.lower[row] !== entry?.[row],
  );
  const widths = closed.map((row) => exp(bounds.upper[row]) - exp(bounds.lower[row]));
  const alike = widths.length > 0 && widths.every((width) => Math.abs(width - widths[0]) < 1e-6 * widths[0]);
  return alike ? rounded(widths[0], 9) : "none";
}
