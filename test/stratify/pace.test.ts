import { expect, test } from "vitest";
import { Pace } from "../../src/stratify/chains/pace.js";
import { Rounds } from "../../src/stratify/chains/rounds.js";
import { Threads } from "../../src/stratify/threads.js";
import { forecastFromHeats, forecastFromPace } from "../../src/stratify/verdict/forecast.js";

/** Four chains, which keep their last 400 sweeps, are a quarter through the round from 600 to 1,400, at 10 ms a sweep. */
function chainsWith(changes = {}): Rounds {
  const state = { sweeps: 600, keptSweeps: 1600, mostSweeps: 6200, isOpenEnded: true, worst: { rhat: 1, ess: 200 } };
  const chains = new Rounds();
  for (const [name, value] of Object.entries({ ...state, costs: { sweep: 1, overshoot: 1.5 }, ...changes }))
    Object.defineProperty(chains, name, { value });
  chains.pace.follow(600, 1400, 4, () => {})(0.25, { spent: 8 });
  return chains;
}
const until = (end: number, isLeast = false) => ({ seconds: expect.closeTo((end - 800) * 4 * 0.01, 9), isLeast });

test("chains finish their round, and go on as far as their ESS or R-hat falls short, up to their cap", () => {
  expect(chainsWith().timeToConverge()).toEqual(until(1400));
  expect(chainsWith({ worst: { rhat: 1, ess: 50 } }).timeToConverge()).toEqual(until(1.5 * (200 + 8 * 400)));
  expect(chainsWith({ worst: { rhat: 1.05, ess: 400 } }).timeToConverge()).toEqual(until(1.5 * (200 + 5 * 400)));
  expect(chainsWith({ worst: { rhat: 2, ess: 5 } }).timeToConverge()).toEqual(until(6200));
  expect(chainsWith({ worst: { rhat: 2, ess: 5 }, isOpenEnded: false }).timeToConverge()).toEqual(until(1400));
});

test("the forecast is only a least time before any draws or if tempering will follow, and none before any sweep", () => {
  expect(chainsWith({ sweeps: 0 }).timeToConverge()).toEqual(until(1400, true));
  const stuck = chainsWith({ worst: { rhat: 2, ess: 5 }, canTemper: true });
  expect(stuck.timeToConverge()).toEqual({ ...until(6200, true), mayGrow: true });
  expect(new Rounds().timeToConverge()).toBeUndefined();
});

test("a contest waits for the reported chains to converge, for the others' round, and for the scores and the summary", () => {
  const [winner, rival] = [1, 2].map(() => ({
    model: { chains: chainsWith({ worst: { rhat: 2, ess: 5 } }) },
    scoringSeconds: 1,
  }));
  const { seconds } = forecastFromPace([winner, rival], [winner], new Threads(2));
  expect(seconds).toBeCloseTo((216 + 24) / 2 + 2 * 3 + 16);
});

test("during the heats, a model that has not yet run is taken to be as quick as the others, for its kind", () => {
  const waiting = chainsWith({ costs: { sweep: 3 } });
  const entrants = [{ model: { chains: chainsWith() }, scoringSeconds: 1 }, { model: { chains: waiting } }];
  waiting.pace = new Pace();
  expect(forecastFromHeats(entrants, new Threads(2))).toBeUndefined();
  waiting.pace.follow(0, 200, 2, () => {});
  expect(forecastFromHeats(entrants, new Threads(2)).seconds).toBeCloseTo((24 + 12 + 24) / 2 + 22);
});
