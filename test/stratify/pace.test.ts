import { expect, test } from "vitest";
import { Pace } from "../../src/stratify/chains/pace.js";

/** Four chains are a quarter through the round from sweep 600 to 1,400, at 10 ms a sweep. */
function pace(growth: number): Pace {
  const pace = new Pace(growth);
  pace.follow(600, 1400, 4, () => {})(0.25, { spent: 8 });
  return pace;
}
const until = (end: number, isLeast: boolean) => ({ seconds: expect.closeTo((end - 800) * 4 * 0.01, 9), isLeast });

test("chains end with the round in which they reach the length that they need", () => {
  expect(pace(2).timeLeft()).toEqual(until(1400, false));
  expect(pace(2).timeLeft({ shortfall: 2, mostSweeps: 6200 })).toEqual(until(1400, false));
  expect(pace(2).timeLeft({ shortfall: 6, mostSweeps: 6200 })).toEqual(until(6200, false));
  expect(pace(1).timeLeft({ shortfall: 6, mostSweeps: 6200 })).toEqual(until(3800, false));
});

test("the forecast is only a least time before a whole round, or beyond the cap, and none before any sweep", () => {
  expect(pace(2).timeLeft({ mostSweeps: 6200 })).toEqual(until(1400, true));
  expect(pace(2).timeLeft({ shortfall: Infinity, mostSweeps: 6199 })).toEqual(until(3000, true));
  expect(new Pace(2).timeLeft()).toBeUndefined();
});
