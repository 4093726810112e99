import { expect, test, vi } from "vitest";
import { resultOf } from "../../src/study/fitting/result.js";
import { builtInMetrics, fitRecordOf } from "../../src/study/metrics/built-in-metrics.js";
import { measure, metricNames, withBuiltIn } from "../../src/study/metrics/metrics.js";

const rows = (times, event) => ({
  y: Float64Array.from(times, Math.log),
  event: Uint8Array.from(event),
  x: new Float64Array(),
  covariates: [],
});
const tested = rows([1, 2, 3, 4], [1, 1, 1, 1]);
const replicate = {
  data: rows([1, 2, 3, 4, 5, 6], [1, 1, 1, 1, 0, 0]),
  truth: Int32Array.of(0, 0, 0, 1, 1, 1),
  oracle: Int32Array.of(0, 0, 0, 1, 1, 1),
  bayesOracle: Int32Array.of(0, 0, 0, 0, 0, 0),
  estimands: [
    { name: "mu", stratum: 1, value: 1 },
    { name: "mu", stratum: 2, value: 5 },
    { name: "slope", value: 0 },
  ],
  heldOut: { data: tested, truth: Int32Array.of(0, 0, 1, 1), times: [2.5], followUp: tested },
};
const output = {
  labels: [2, 2, 1, 1, 1, 3],
  estimates: [
    { name: "mu", block: 1, estimate: 5, lower: 4, upper: 6 },
    { name: "mu", block: 2, estimate: 3, lower: 2, upper: 4 },
    { name: "slope", estimate: 0, lower: -1, upper: 1 },
  ],
  survival: [[0.2], [0.6], [0.4], [0.8]],
  heldOutLabels: ["a", "a", "b", "c"],
  logLikelihood: [-1, -2, -3, -4],
  numbers: { chain_clusters: 4.5, ess: 80 },
};

const entropy = (...sizes) => -sizes.reduce((total, size) => total + (size / 6) * Math.log(size / 6), 0);
const information = entropy(2, 3, 1) + entropy(3, 3) - entropy(2, 1, 2, 1);
/** Kaplan–Meier predicts 2/3 for every row, two of which survive. */
const plainBrier = (2 * (2 / 3) ** 2 + 2 * (1 / 3) ** 2) / 4;

/** Each metric's value for that fit, worked out from its definition. Never edit one: raise the metric's version. */
const BY_COLUMN = {
  rand: 9 / 15,
  adjusted_rand: (2 - 1.6) / (5 - 1.6),
  clusters: 3,
  strata: 2,
  oracle_rand: 1,
  censored_share: 1 / 3,
  vi: entropy(2, 1, 2, 1) - information,
  rand_shortfall: 6 / 15,
  invents_strata: 0,
  unmatched_true: 0,
  unmatched_estimated: 0,
  chain_clusters: 4.5,
  ess: 80,
  nmi: (2 * information) / (entropy(2, 3, 1) + entropy(3, 3)),
  accuracy: 4 / 6,
  right_strata: 1,
  several_strata: 1,
  bayes_rand: 6 / 15,
  bayes_accuracy: 3 / 6,
  coverage: 2 / 3,
  c_index: 5 / 6,
  brier: 0.2,
  brier_skill: 100 * (1 - 0.2 / plainBrier),
  log_score: -2.5,
  warned: 1,
  held_out_rand: 5 / 6,
  held_out_adjusted_rand: (1 - 1 / 3) / (1.5 - 1 / 3),
  held_out_accuracy: 3 / 4,
};

test("each version of each built-in metric has the value that its definition gives", () => {
  const { metrics } = measure(fitRecordOf(replicate, { output, warnings: ["careful"] }));
  for (const { name, column } of withBuiltIn([]).filter(({ name }) => metricNames.includes(name)))
    expect([column, metrics[name]]).toEqual([column, expect.closeTo(BY_COLUMN[column], 12)]);
});

test("a metric is null where the fit or the data lack its input", () => {
  const valued = (sample, fit) =>
    Object.entries(measure(fitRecordOf(sample, { output: fit })).metrics).flatMap(([name, value]) =>
      value === null ? [] : name,
    );
  expect(valued(replicate, { risk: [4, 3, 2, 1] })).toEqual([
    "oracle_rand",
    "censored_share",
    "bayes_rand",
    "bayes_accuracy",
    "c_index",
    "warned",
  ]);
  expect(valued({ data: replicate.data }, { labels: output.labels })).toEqual([
    "clusters",
    "strata",
    "censored_share",
    "several_strata",
    "warned",
  ]);
});

test("a digest follows the output, and neither the metrics, the warnings nor the time", () => {
  const result = (fit) =>
    resultOf({ key: "k", identity: { method: "m" } }, 1, replicate, { output, seconds: 1, ...fit });
  const plain = result({});
  const redefined = vi.spyOn(builtInMetrics.rand, "of").mockReturnValue(0.123);
  expect(result({ seconds: 2, warnings: ["careful"] })).toMatchObject({
    digest: plain.digest,
    metrics: { rand: 0.123 },
  });
  redefined.mockRestore();
  expect(result({ output: { ...output, logLikelihood: [-1, -2, -3, -5] } }).digest).not.toBe(plain.digest);
  expect(result({ output: { ...output, logLikelihood: [-1, -2, -3, -4 - 1e-14] } }).digest).toBe(plain.digest);
});
