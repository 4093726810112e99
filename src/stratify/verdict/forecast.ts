// How long a contest, and the summary of its draws, will still take.
import { sum } from "../../numeric/summaries.js";
import type { Rounds } from "../chains/rounds.js";
import type { TimeLeft } from "../progress.js";
import type { Threads } from "../threads.js";

/** A model in the contest, and what its latest scores took. */
interface Timed {
  model: { chains: Rounds };
  scoringSeconds: number;
}

/** Until the heats show which models go on, all that follows is taken to last so many times as long as they do. */
const AFTER_HEATS = 1.8;
/** Less than this share of the heats says too little about the rest. */
const LEAST_SHARE = 0.1;
/** The summary of the draws takes about as long as scoring the reported model so many times, from a heat or from a whole round. */
const SUMMARY = { heat: 12, round: 5 };

/** During the heats, which began so many seconds ago. */
export function forecastFromHeats(entrants: Timed[], spent: number): TimeLeft | undefined {
  if (entrants.some(({ model }) => model.chains.pace.round.to === 0)) return undefined;
  const work = (point: "reached" | "to"): number =>
    sum(entrants.map(({ model: { chains } }) => chains.costs.sweep * chains.pace.round[point]));
  const share = work("reached") / work("to");
  return share > LEAST_SHARE ? { seconds: (spent / share) * (1 + AFTER_HEATS) - spent, isLeast: false } : undefined;
}

/** During a later round. Those that would be reported go on until they converge, and the others end with the round. */
export function forecastFromPace(running: Timed[], reported: Timed[], threads: Threads): TimeLeft {
  const parts = running.map((entrant) => {
    const { chains } = entrant.model;
    const left = reported.includes(entrant) ? chains.timeToConverge() : undefined;
    return left ?? { seconds: chains.pace.secondsUntil() ?? 0, isLeast: false };
  });
  const tasks = sum(running.map(({ model }) => model.chains.pace.round.chains));
  const sampling = threads.waitFor(tasks, sum(parts.map(({ seconds }) => seconds)));
  // Scores and the summary are worked out on the calling thread.
  const scoring = sum(running.map(({ scoringSeconds }) => scoringSeconds));
  const summaries = reported.map(
    ({ model, scoringSeconds }) => SUMMARY[model.chains.isInHeat ? "heat" : "round"] * scoringSeconds,
  );
  return { seconds: sampling + scoring + Math.max(...summaries), isLeast: parts.some(({ isLeast }) => isLeast) };
}
