// A heap is one time at which far more events are recorded than at the times beside it, such as day 60 for "about two
// months". A mixture would give each heap a cluster of its own, and call that a stratum.
import { groupBy } from "../collections.js";
import { exp } from "../numeric/elementary.js";
import { rounded } from "../numeric/summaries.js";
import { counted } from "../text.js";
import type { Dataset } from "./dataset.js";
import { boundsOf, observationAt } from "./observation.js";

/** The first and the last few times cannot be heaps: a spike there, as of deaths on the first day, may well be real. */
const EDGE = 3;
const MOST_NAMED = 6;

/** The events at one recorded log time. */
interface Tie {
  y: number;
  rows: number[];
}

/** The events that are recorded at a time, from the earliest time to the latest. A wide interval is at no one time. */
function tiesOf(data: Dataset, unit: number | "none"): Tie[] {
  const timed = [...data.y.keys()].filter((row) => {
    const seen = observationAt(data, row);
    if (seen.kind !== "interval") return seen.kind === "exact";
    const units = unit === "none" ? Infinity : (exp(seen.upper) - exp(seen.lower)) / unit;
    // The middle of an interval that an entry cuts short lies between recorded times, and would make heaps of them.
    const isCut = seen.lower > -Infinity && seen.lower === data.entry?.[row] && units < 0.999;
    return units < 1.001 && !isCut;
  });
  return [...groupBy(timed, (row) => data.y[row])].map(([y, rows]) => ({ y, rows })).sort((a, b) => a.y - b.y);
}

/** More than twice the larger neighbour, and more than five Poisson standard deviations above it. */
function isHeap(ties: Tie[], at: number): boolean {
  if (at < EDGE || at >= ties.length - EDGE) return false;
  const neighbour = Math.max(ties[at - 1].rows.length, ties[at + 1].rows.length);
  return ties[at].rows.length > Math.max(2 * neighbour, neighbour + 5 * Math.sqrt(neighbour) + 2);
}

/** The half-width, in log time, at which an interval around a heap holds as many other events as the heap itself. */
function reachOf(ties: Tie[], at: number): number {
  const others = ties.filter((_, other) => !isHeap(ties, other));
  const distance = ({ y }: Tie): number => Math.abs(y - ties[at].y);
  let wanted = ties[at].rows.length;
  let reach = 0;
  for (const tie of others.sort((a, b) => distance(a) - distance(b))) {
    if (wanted <= 0) break;
    wanted -= tie.rows.length;
    reach = distance(tie);
  }
  return reach;
}

/**
 * Takes each heaped event to lie somewhere in an interval around its time. The interval is so wide that a cluster on the
 * heap would predict it no better than the rest of the model does. `unit` is what the times are already rounded to.
 */
export function withHeapsWidened(data: Dataset, unit: number | "none"): { data: Dataset; note?: string } {
  const ties = tiesOf(data, unit);
  const heaps = [...ties.keys()].filter((at) => isHeap(ties, at));
  if (heaps.length === 0) return { data };

  const { lower, upper } = boundsOf(data);
  for (const at of heaps) {
    const reach = reachOf(ties, at);
    for (const row of ties[at].rows) {
      lower[row] = Math.max(Math.min(lower[row], ties[at].y - reach), data.entry?.[row] ?? -Infinity);
      upper[row] = Math.max(upper[row], ties[at].y + reach);
    }
  }
  const largest = heaps.map((at) => ties[at]).sort((a, b) => b.rows.length - a.rows.length);
  const named = largest.slice(0, MOST_NAMED).map(({ y, rows }) => `${rows.length} at ${rounded(exp(y), 6)}`);
  const note =
    `Events are heaped at ${counted(heaps.length, "time")} (${named.join(", ")}${heaps.length > MOST_NAMED ? ", …" : ""}). ` +
    "These are taken as rough times, each somewhere in an interval around its heap, and not as strata.";
  return { data: { ...data, bounds: { lower, upper } }, note };
}
