import { expect, test } from "vitest";
import { compareWithBaseline, metricsNotIn } from "../../src/check/regression.js";

const COUNT = 40;
const series = (value) => Array.from({ length: COUNT }, (_, i) => value + i / 100);

function baseline({ engine = 2, purity = "own@1", ...cell } = {}) {
  const versions = { rand: "rand", adjusted_rand: "adjusted_rand", clusters: "clusters", ...(purity && { purity }) };
  const numbers = { rand: series(0), adjusted_rand: series(0), clusters: series(2), metrics: { purity: series(0) } };
  const inputs = { "generator G": "aaaaaa", "method m": "bbbbbb" };
  return {
    engine,
    versions,
    cells: [{ cell: "c", id: "1", inputs, digests: "abcd".repeat(COUNT), ...numbers, ...cell }],
  };
}
const problems = (now, before = baseline()) =>
  compareWithBaseline(before, now, false).flatMap(({ status, detail }) => (status === "fail" ? detail : []));
const edited = { "generator G": "aaaaaa", "method m": "cccccc" };

test("an edit passes if the output is the same, and is named as the cause if it is not", () => {
  expect(problems(baseline({ inputs: edited }))).toEqual([]);
  const digests = `ffff${"abcd".repeat(COUNT - 1)}`;
  expect(problems(baseline({ inputs: edited, digests }))).toEqual(["1 fit changed because method m was edited"]);
  expect(problems(baseline({ digests }))).toEqual(["1 fit changed though the engine's version did not"]);
});

test("a study's own metric is checked like a built-in one, unless the baseline is older than it", () => {
  const metrics = { purity: series(1) };
  expect(problems(baseline({ metrics, purity: "own@2" }))).toEqual([
    expect.stringContaining("40 fits changed because metric purity was edited; purity 0.1950 → 1.1950"),
  ]);
  expect(problems(baseline({ metrics, engine: 3 }))[0]).toContain("purity 0.1950 → 1.1950");
  const older = baseline({ purity: null, metrics: undefined });
  expect([problems(baseline(), older), metricsNotIn(older, baseline())]).toEqual([[], ["purity"]]);
});

test("recorded failures must recur under one engine, and keep their rate under another", () => {
  const failing = (count, changes) =>
    baseline({ digests: "xxxx".repeat(count) + "abcd".repeat(COUNT - count), ...changes });
  expect(problems(failing(2), failing(2))).toEqual([]);
  expect(problems(failing(3), failing(2))).toEqual([expect.stringContaining("failure rate 0.0500 → 0.0750")]);
  expect(problems(failing(3, { engine: 3 }), failing(2))).toEqual([]);
  expect(problems(failing(30, { engine: 3 }), failing(2))[0]).toContain("failure rate 0.0500 → 0.7500");
});
