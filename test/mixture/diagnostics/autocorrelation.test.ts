import { expect, test } from "vitest";
import { autocorrelation } from "../../../src/mixture/diagnostics.js";
import { type DiagnosticsCase, reference } from "../../fixtures/r-reference.js";

test.each(reference<DiagnosticsCase[]>("diagnostics"))("agrees with acf on $name", (r) => {
  expect(autocorrelation(r.chains[0], 15)).toEqual(r.autocorrelation.map((value) => expect.closeTo(value, 12)));
});

test("is NaN for constant values", () => {
  expect(autocorrelation([0.1, 0.1, 0.1], 1)).toEqual([Number.NaN, Number.NaN]);
});
