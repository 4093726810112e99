// How long a contest, and the summary of its draws, will still take.
import { mean, quantiles, sum } from "../../numeric/summaries.js";
import type { Rounds } from "../chains/rounds.js";
import type { TimeLeft } from "../progress.js";
import type { Threads } from "../threads.js";

/** A model in the contest, and what it took to score its heat. */
interface Timed {
  model: { chains: Rounds };
  scoringSeconds?: number;
}

/** Until the heats show which models go on, the gradient sampler is taken to need so many more sweeps, in all its chains. */
const AFTER_HEATS = 2400;
/** The work of the calling thread, in multiples of the time that it took to score a heat. */
const SCORINGS = { round: 3, summary: 16 };

const tasksOf = (entrants: Timed[]): number => sum(entrants.map(({ model }) => model.chains.pace.round.chains));

/** During the heats, once one has been scored. A model that has not yet run is taken to be as quick as the others. */
export function forecastFromHeats(entrants: Timed[], threads: Threads): TimeLeft | undefined {
  const all = entrants.map(({ model }) => model.chains);
  const scorings = entrants.flatMap(({ scoringSeconds }) => scoringSeconds ?? []);
  if (scorings.length === 0 || all.some(({ pace }) => pace.round.to === 0)) return undefined;
  const [usual] = quantiles(
    all.flatMap(({ pace, costs }) => (pace.secondsPerSweep ? pace.secondsPerSweep / costs.sweep : [])),
    [0.5],
  );
  const heats = all.map(
    ({ pace, costs }) => pace.secondsUntil() ?? usual * costs.sweep * pace.round.to * pace.round.chains,
  );
  const sampling = threads.waitFor(tasksOf(entrants), sum(heats) + AFTER_HEATS * usual);
  return { seconds: sampling + (2 * SCORINGS.round + SCORINGS.summary) * mean(scorings), isLeast: false };
}

/** During a later round. Those that would be reported go on until they converge, and the others end with the round. */
export function forecastFromPace(running: Timed[], reported: Timed[], threads: Threads): TimeLeft {
  const parts = running.map((entrant) => {
    const { chains } = entrant.model;
    const left = reported.includes(entrant) ? chains.timeToConverge() : undefined;
    return left ?? { seconds: chains.pace.secondsUntil() ?? 0, isLeast: false };
  });
  const sampling = threads.waitFor(tasksOf(running), sum(parts.map(({ seconds }) => seconds)));
  const scoringOf = (entrants: Timed[]): number[] => entrants.map(({ scoringSeconds = 0 }) => scoringSeconds);
  const own = SCORINGS.round * sum(scoringOf(running)) + SCORINGS.summary * Math.max(...scoringOf(reported));
  return { seconds: sampling + own, isLeast: parts.some(({ isLeast }) => isLeast) };
}
