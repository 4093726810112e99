// Turnbull's (1976) curve: the survival curve of greatest likelihood when events are known only to intervals.
// With delayed entry, its places are those of Frydman (1994).
import { sum } from "../numeric/summaries.js";
import { kaplanMeier, recordedTime, type SurvivalStep } from "./kaplan-meier.js";
import { observationAt, type Times } from "./observation.js";
import { likeliestSurvival, type PlaceSpan } from "./turnbull-search.js";

/** A row's event lies in (lower, upper], in the data's own unit, or at that time if the two are equal. */
interface Ends {
  lower: number;
  upper: number;
}

/** The places where the curve can drop, and the rows' spans of them. */
interface Layout {
  places: Ends[];
  spans: PlaceSpan[];
}

/** A smaller drop is what the search has left of one that tends to zero. */
const LEAST_DROP = 1e-9;

/** The survival curve that assumes no model: Kaplan–Meier's if every event's time is exact, and otherwise Turnbull's. */
export function observedCurve(data: Times): SurvivalStep[] {
  const hasInterval = data.y.some((_, row) => observationAt(data, row).kind === "interval");
  if (hasInterval) return turnbull(data).steps;
  return kaplanMeier(data).map(({ time, survival }) => ({ time, survival }));
}

/**
 * Turnbull's curve. The data say how far it drops within certain intervals, but not where in them, so each drop is put at
 * its interval's middle, as R's `survfit` does. A curve that does not reach zero ends with a step at the last follow-up.
 */
export function turnbull(data: Times): { steps: SurvivalStep[]; iterations: number; converged: boolean } {
  const rows = Array.from(data.y, (_, row) => endsOf(data, row));
  const entries = Array.from(data.entry ?? [], recordedTime).filter((time, row) => time > 0 && time < rows[row].upper);
  const { places, spans } = untilNoneSurvives(innermostIntervals(rows, entries));
  const { survival, ...ending } = likeliestSurvival(spans, places.length);

  const steps = places.flatMap(({ lower, upper }, j): SurvivalStep[] => {
    if (upper === Infinity) return [{ time: lower, survival: survival[j] }];
    if (survival[j] - survival[j + 1] < LEAST_DROP) return [];
    return [{ time: (lower + upper) / 2, survival: survival[j + 1] }];
  });
  // The last follow-up may be at the time of the last event.
  return { steps: steps.filter(({ time }, j) => time !== steps[j + 1]?.time), ...ending };
}

function endsOf(data: Times, row: number): Ends {
  const observation = observationAt(data, row);
  if (observation.kind === "right-censored") return { lower: recordedTime(observation.lower), upper: Infinity };
  if (observation.kind === "exact") return { lower: recordedTime(observation.at), upper: recordedTime(observation.at) };
  return { lower: recordedTime(observation.lower), upper: recordedTime(observation.upper) };
}

/**
 * Each place runs from a row's lower end to an upper end or an entry, with no other end between. Each row then covers a
 * span of places, and rows with the same span are gathered.
 */
function innermostIntervals(rows: Ends[], entries: number[]): Layout {
  // At one time, exact rows open first, then rows close, then others enter, and last open the rows that exclude that time.
  const ends = [
    ...rows.flatMap(({ lower, upper }, row) => [
      { row, time: lower, kind: "opens", order: lower === upper ? 0 : 3 },
      { row, time: upper, kind: "closes", order: 1 },
    ]),
    ...entries.map((time) => ({ row: -1, time, kind: "enters", order: 2 })),
  ];
  ends.sort((a, b) => (a.time === b.time ? a.order - b.order : a.time - b.time));

  const places: Ends[] = [];
  const firstPlace = new Int32Array(rows.length);
  const entryPlaces: number[] = [];
  const spans = new Map<number, PlaceSpan>();
  let openEvents = 0;
  for (const [at, { row, time, kind }] of ends.entries()) {
    // An entry ends a place only if some event can lie in it.
    const endsPlace = kind === "closes" || (kind === "enters" && openEvents > 0);
    if (endsPlace && ends[at - 1].kind === "opens") places.push({ lower: ends[at - 1].time, upper: time });
    if (kind === "enters") entryPlaces.push(places.length);
    else if (rows[row].upper < Infinity) openEvents += kind === "opens" ? 1 : -1;
    if (kind === "opens") firstPlace[row] = places.length;
    if (kind !== "closes") continue;
    const key = firstPlace[row] * (rows.length + 1) + places.length;
    const span = spans.get(key) ?? { from: firstPlace[row], to: places.length, rows: 0 };
    span.rows++;
    spans.set(key, span);
  }
  const entered = entryPlaces.filter((from) => from > 0).map((from) => ({ from, to: places.length, rows: -1 }));
  return { places, spans: [...spans.values(), ...entered] };
}

/** The curve falls to zero at the first place that no row is seen to survive. Rows that enter after it say nothing more. */
function untilNoneSurvives({ places, spans }: Layout): Layout {
  const starting = new Int32Array(places.length);
  for (const { from, rows } of spans) starting[from] += rows;
  let survivors = sum(starting);
  let reached = 0;
  while (survivors > 0) survivors -= starting[reached++];
  return {
    places: places.slice(0, reached),
    spans: spans.filter(({ from }) => from < reached).map((span) => ({ ...span, to: Math.min(span.to, reached) })),
  };
}
