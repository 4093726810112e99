import { expect, test } from "vitest";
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
  expect(seconds).toBeCloseTo((216 + 24) / 2 + 2 + 5);
  // Four sevenths of the heats in 8 s leave 6 s of them, and more after them.
  expect(forecastFromHeats([winner, rival], 8).seconds).toBeGreaterThan(6 + 14);
});
