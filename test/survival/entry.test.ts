import { expect, test } from "vitest";
import { Random } from "../../src/numeric/random.js";
import { mean } from "../../src/numeric/summaries.js";
import { roundTimes, seenAtVisits } from "../../src/survival/coarsening.js";
import type { Dataset } from "../../src/survival/dataset.js";
import { withHeapsWidened } from "../../src/survival/heaps.js";
import { kaplanMeier, recordedTime, survivalAt } from "../../src/survival/kaplan-meier.js";
import { kernelNames, kernels, logLikelihood } from "../../src/survival/kernels.js";
import { maximumLikelihood } from "../../src/survival/maximum-likelihood.js";
import { enteringAt, observationAt, timesBetween } from "../../src/survival/observation.js";
import { brierScores } from "../../src/survival/prediction-scores.js";
import { DIRECTIONS, withResolution } from "../../src/survival/resolution.js";
import { turnbull } from "../../src/survival/turnbull.js";
import { datasetOf } from "../fixtures/r-reference.js";

function entering(entry: number[], time: number[], event = time.map(() => 1), x: number[] = []): Dataset {
  return { ...datasetOf(time, event, x), ...enteringAt(entry) };
}

/** Log-normal times with one covariate, of those who lived to enter, each followed for up to 6. */
function lateEntrants(n: number, seed: number): Dataset {
  const random = new Random(seed);
  const [entry, time, event, x]: number[][] = [[], [], [], []];
  while (time.length < n) {
    const [start, z] = [Math.max(0, 5 * random.uniform() - 1), random.normal()];
    const [lifetime, end] = [Math.exp(1 - 0.4 * z + 0.6 * random.normal()), start + 6 * random.uniform()];
    if (lifetime <= start) continue;
    entry.push(start);
    time.push(Math.min(lifetime, end));
    event.push(Number(lifetime <= end));
    x.push(z);
  }
  return entering(entry, time, event, x);
}

function expectAfterEntry({ y, bounds, entry = y }: Dataset): void {
  const fits = (start: number, row: number) =>
    y[row] > start && bounds !== undefined && bounds.lower[row] >= start && bounds.upper[row] > start;
  expect(Array.from(entry).filter((start, row) => !fits(start, row))).toEqual([]);
}

test("a row is at risk after its entry, and not at it", () => {
  expect(kaplanMeier(entering([0, 0, 2, 1, 4], [2, 3, 4, 5, 6], [1, 0, 1, 1, 0]))).toEqual([
    { time: 2, survival: 2 / 3, atRisk: 3, events: 1, censored: 0 },
    { time: 3, survival: 2 / 3, atRisk: 3, events: 0, censored: 1 },
    { time: 4, survival: 1 / 3, atRisk: 2, events: 1, censored: 0 },
    { time: 5, survival: 1 / 6, atRisk: 2, events: 1, censored: 0 },
    { time: 6, survival: 1 / 6, atRisk: 1, events: 0, censored: 1 },
  ]);
});

test.each(kernelNames)("the %s fit is the peak of the likelihood given survival to entry", (name) => {
  const data = withResolution(lateEntrants(80, 1), 0.5).data;
  const total = ([mu, zeta, theta]: number[]): number =>
    data.y.reduce((sum, _, row) => {
      const mean = mu - theta * data.x[row];
      const lower = data.entry?.[row] ?? -Infinity;
      const entered =
        lower > -Infinity ? logLikelihood(kernels[name], { kind: "right-censored", lower }, mean, zeta) : 0;
      return sum + logLikelihood(kernels[name], observationAt(data, row), mean, zeta) - entered;
    }, 0);
  const fit = maximumLikelihood(data, kernels[name]);
  if (!fit.exists) throw new Error(fit.reason);
  const peak = [fit.mu, fit.zeta, fit.theta[0]];
  expect(total(peak)).toBeCloseTo(fit.logLikelihood, 8);
  for (const j of peak.keys())
    for (const step of [-1e-4, 1e-4]) expect(total(peak.with(j, peak[j] + step))).toBeLessThan(total(peak));
});

test.each(kernelNames)("a hazard that falls steeply after a common entry has no %s peak", (name) => {
  const time = [10.01, 10.02, 10.05, 10.1, 10.2, 10.5, 12, 20, 300, 90_000];
  const entry = time.map(() => 10);
  expect(maximumLikelihood(entering(entry, time), kernels[name])).toEqual({
    exists: false,
    reason: expect.stringContaining("fail before it could enter"),
  });
});

test.each(DIRECTIONS)("times that are rounded %s stay after their entries", (direction) => {
  const data = lateEntrants(200, 2);
  const rounded = roundTimes(data, 1, direction);
  expect(rounded.entry).toEqual(data.entry);
  expectAfterEntry(withResolution(rounded, 1, direction).data);
});

test("an entry that cuts an interval short does not hide the unit", () => {
  const { data } = withResolution(entering([0, 1.8, 0], [1, 2, 3]), 1);
  expect(withResolution(data, "auto").unit).toBe(1);
});

test("visits count from entry", () => {
  const ends = Float64Array.of(Infinity, Infinity);
  const { bounds } = seenAtVisits(entering([0.5, 2.25], [1, 4]), ends, { gap: 1, jitter: 0 }, new Random(1));
  expect([bounds?.lower, bounds?.upper].map((end = ends) => Array.from(end, recordedTime))).toEqual([
    [0.5, 3.25],
    [1.5, 4.25],
  ]);
});

test("a heap is widened no further back than each row's entry", () => {
  const time = [...Array.from({ length: 40 }, (_, i) => i + 1), ...new Array<number>(20).fill(20)];
  const entry = time.map((end) => end - 0.5);
  const { data, note } = withHeapsWidened(entering(entry, time), "none");
  expect(note).toContain("21 at 20");
  expectAfterEntry(data);
});

test.each([1, 2, 3, 4])("Turnbull's curve of exact times is Kaplan–Meier's (seed %i)", (seed) => {
  // So few rows leave gaps in the risk set, and may let the curve reach zero before the last entry.
  const data = lateEntrants(4 * seed * seed, seed);
  const { steps, converged } = turnbull(data);
  expect(converged).toBe(true);
  for (const { time, survival } of kaplanMeier(data)) expect(survivalAt(steps, time)).toBeCloseTo(survival, 7);
});

test("Turnbull's curve can drop just before an entry, and ends where nobody survives", () => {
  // With hazards a in (0, 1] and b in (1, 2], the likelihood is (1 − (1 − a)(1 − b)) (1 − a) (1 − b)³: a = 1/2 and b = 0.
  const times = timesBetween([0, 2, 2, 2], [2, Infinity, Infinity, Infinity]);
  const { steps } = turnbull({ ...times, ...enteringAt([0, 0, 1, 1]) });
  expect(steps[0]).toEqual({ time: 0.5, survival: expect.closeTo(0.5, 7) });
  const early = { ...timesBetween([1, 5, 6], [2, 7, Infinity]), ...enteringAt([0, 3, 3]) };
  expect(turnbull(early).steps).toEqual([{ time: 1.5, survival: 0 }]);
});

test("the true curves have their expected Brier score, and others have a higher one", () => {
  const data = lateEntrants(6000, 3);
  const times = [2, 3, 4, 5];
  const curvesWith = (mu: number) =>
    Array.from(data.x, (z) =>
      times.map((t) => Math.exp(kernels.lognormal.logSurvival((Math.log(t) - mu + 0.4 * z) / 0.6))),
    );
  const truth = curvesWith(1);
  const scores = brierScores(data, { times, survival: truth });

  // Given survival to its landmark, a row's expected squared error is p (1 − p).
  const expected = times.map((time, k) => {
    const rows = truth.flatMap((curve, row) => {
      const entry = Math.exp(data.entry?.[row] ?? Number.NaN);
      const landmark = times.find((t) => t >= entry) ?? Infinity;
      if (entry > 0 && (landmark >= time || data.y[row] < Math.log(landmark))) return [];
      const chance = curve[k] / (entry > 0 ? curve[times.indexOf(landmark)] : 1);
      return chance * (1 - chance);
    });
    return mean(rows);
  });
  // Each has a standard error of at most 0.005.
  for (const [k, score] of scores.entries()) expect(Math.abs(score - expected[k])).toBeLessThan(0.012);
  for (const mu of [0.8, 1.2])
    expect(mean(brierScores(data, { times, survival: curvesWith(mu) }))).toBeGreaterThan(mean(scores));
});
