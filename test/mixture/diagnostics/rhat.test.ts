import { expect, test } from "vitest";
import { rhat } from "../../../src/mixture/diagnostics.js";
import { type DiagnosticsCase, reference } from "../../fixtures/r-reference.js";

test.each(reference<DiagnosticsCase[]>("diagnostics"))("agrees with posterior on $name", (r) => {
  expect(rhat(r.chains)).toBeCloseTo(r.rhat, 11);
});

test("is NaN for constant or too few draws", () => {
  expect(rhat([new Float64Array(20).fill(3), new Float64Array(20).fill(3)])).toBeNaN();
  expect(rhat([[1, 2]])).toBeNaN();
  expect(rhat([])).toBeNaN();
});
