import { expect, test } from "vitest";
import { bulkEss, effectiveSampleSize, tailEss } from "../../../src/mixture/diagnostics.js";
import { type DiagnosticsCase, reference } from "../../fixtures/r-reference.js";

test.each(reference<DiagnosticsCase[]>("diagnostics"))("agrees with posterior on $name", ({ chains, ...r }) => {
  expect(effectiveSampleSize(chains)).toBeCloseTo(r.ess, 9);
  expect(bulkEss(chains)).toBeCloseTo(r.bulk, 9);
  expect(tailEss(chains)).toEqual(Number.isNaN(r.tail) ? Number.NaN : expect.closeTo(r.tail, 9));
});

test.each([effectiveSampleSize, bulkEss, tailEss])("%o is NaN where there is nothing to measure", (size) => {
  expect(size([])).toBeNaN();
  expect(size([[]])).toBeNaN();
  expect(size([[1, 3, 2, 5, 4]])).toBeNaN();
  expect(size([new Float64Array(100).fill(0.1)])).toBeNaN();
  expect(size([[1, 3, 2, 5, 4, Infinity, 7, 0]])).toBeNaN();
});

test("counts every second draw of a very short chain, as posterior does", () => {
  expect(effectiveSampleSize([Int32Array.of(1, 3, 2, 5, 4, 9, 7, 0)])).toBe(4);
});

test("refuses chains of different lengths", () => {
  expect(() => effectiveSampleSize([[1, 2, 3], [1]])).toThrow("equally long");
});
