// Whether follow-up is long enough to show that the events have stopped.
import { log } from "../numeric/elementary.js";
import { extent, sum } from "../numeric/summaries.js";
import { kaplanMeier, recordedTime, survivalAt } from "./kaplan-meier.js";
import type { Times } from "./observation.js";

/** The second half of follow-up, as Kaplan–Meier sees it. */
export interface Plateau {
  /** Whether the curve has levelled off there, above zero. */
  isShown: boolean;
  /** Follow-up counts as ended at `to`, the last time with enough rows at risk. `from` is halfway there. */
  from: number;
  to: number;
  /** The rows at risk just after `from`, and the events between the two times. */
  atRisk: number;
  events: number;
  /** The curve at `to`. */
  survival: number;
  /** The share of the cumulative hazard at `to` that has accrued since `from`. A constant hazard gives 1/2. */
  lateShare: number;
}

/** The rows that must be at risk: so many, and such a share of them all. */
const ENOUGH = { rows: 10, share: 0.02 };
/** A Weibull law with shape 0.3 still has 19%, and a log-normal one with ζ = 3 has 17% when a tenth survive. */
const LARGEST_LATE_SHARE = 0.15;
const FEWEST_EVENTS = 20;

export function plateauOf(data: Times): Plateau {
  const steps = kaplanMeier(data);
  const enough = Math.max(ENOUGH.rows, ENOUGH.share * data.y.length);
  const { time: to, survival } = steps.findLast(({ atRisk }) => atRisk >= enough) ?? steps[0];
  const start = data.entry ? recordedTime(extent(data.entry)[0]) : 0;
  const from = (start + to) / 2;
  const late = steps.filter(({ time }) => time > from && time <= to);
  const events = sum(late.map((step) => step.events));
  const lateShare = survival > 0 && survival < 1 ? 1 - log(survivalAt(steps, from)) / log(survival) : 1;
  const isShown = lateShare <= LARGEST_LATE_SHARE && sum(data.event) >= FEWEST_EVENTS;
  return { isShown, from, to, atRisk: late[0]?.atRisk ?? 0, events, survival, lateShare };
}
