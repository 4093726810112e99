import { expect, test } from "vitest";
import { geweke } from "../../../src/mixture/diagnostics.js";
import { type DiagnosticsCase, reference } from "../../fixtures/r-reference.js";

test.each(reference<DiagnosticsCase[]>("diagnostics"))("agrees with coda on $name", (r) => {
  expect(geweke(r.chains[0])).toBeCloseTo(r.geweke, 10);
});

test("is NaN for constant or too few draws", () => {
  expect(geweke(new Float64Array(100).fill(0.1))).toBeNaN();
  expect(geweke([1, 3, 2])).toBeNaN();
});
