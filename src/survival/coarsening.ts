// How simulated times lose their detail: by rounding, or by being seen only at visits.
import { InputError } from "../errors.js";
import { exp } from "../numeric/elementary.js";
import type { Random } from "../numeric/random.js";
import type { Dataset } from "./dataset.js";
import { entryTime, timesBetween } from "./observation.js";
import { type Direction, roundedFrom } from "./resolution.js";

/** Visit k is due k gaps after entry, and falls uniformly within `jitter` gaps of that. The jitter is at most a half. */
export interface Visits {
  gap: number;
  jitter: number;
}

/** The ends of the interval (lower, upper] that holds an event, as `timesBetween` takes them. */
type Ends = [lower: number, upper: number];

/** The data with each row's exact or right-censored time replaced by the ends that `record` gives it. */
function recorded(data: Dataset, record: (time: number, isEvent: boolean, row: number) => Ends): Dataset {
  const ends = Array.from(data.y, (logTime, row) => {
    const time = exp(logTime);
    if (time === 0 || time === Infinity)
      throw new InputError(
        `A log time of ${logTime.toPrecision(4)} is too extreme to round or to place between visits.`,
      );
    return record(time, data.event[row] === 1, row);
  });
  const lower = ends.map(([start]) => start);
  const upper = ends.map(([, end]) => end);
  return { ...data, ...timesBetween(lower, upper) };
}

const ROUND: Record<Direction, (units: number) => number> = { nearest: Math.round, up: Math.ceil, down: Math.floor };

/** A time this near to a multiple of the unit, relative to its size, is that multiple but for the error of exp and log. */
const ON_GRID = 1e-12;

/**
 * Times rounded to a multiple of the unit and recorded as if exact. An event that is rounded to 0, or to its entry or
 * before, is the interval that rounds so, from its entry on.
 */
export function roundTimes(data: Dataset, unit: number, direction: Direction = "nearest"): Dataset {
  return recorded(data, (time, isEvent, row) => {
    const units = time / unit;
    const isOnGrid = Math.abs(units - Math.round(units)) < ON_GRID * units;
    const multiple = ROUND[isOnGrid ? "nearest" : direction](units) * unit;
    const entry = entryTime(data, row);
    const isAtRisk = multiple > entry * (1 + ON_GRID);
    // A row that is censored as it enters is never at risk, and to drop it would change n. It keeps its own time.
    if (!isEvent) return [isAtRisk ? multiple : time, Infinity];
    return isAtRisk ? [multiple, multiple] : [entry, roundedFrom(multiple, unit, direction)[1]];
  });
}

/**
 * Each event as the interval between the visits around it. Every row has a last visit when its follow-up ends, at
 * `logEnds`. So a censored row keeps its time, and an event is never missed.
 */
export function seenAtVisits(data: Dataset, logEnds: Float64Array, { gap, jitter }: Visits, random: Random): Dataset {
  return recorded(data, (time, isEvent, row) => {
    // Every row takes two draws, so that its visits do not depend on which other rows are censored.
    const shifts = [random.uniform(), random.uniform()].map((uniform) => jitter * (2 * uniform - 1));
    if (!isEvent) return [time, Infinity];

    // One end is the visit that is due nearest to the event. The other is the visit before or after that one.
    const entry = entryTime(data, row);
    const visit = (k: number, shift: number): number => entry + (k === 0 ? 0 : (k + shift) * gap);
    const k = Math.round((time - entry) / gap);
    const nearest = visit(k, shifts[0]);
    const [before, after] = time <= nearest ? [visit(k - 1, shifts[1]), nearest] : [nearest, visit(k + 1, shifts[1])];
    return [before, Math.min(after, exp(logEnds[row]))];
  });
}
