import { expect, test } from "vitest";
import { normalizedMutualInformation } from "../../src/partition/agreement.js";
import { type AgreementCase, reference } from "../fixtures/r-reference.js";

test.each(reference<AgreementCase[]>("agreement"))("NMI agrees with R on $name", ({ a, b, nmi }) => {
  expect(normalizedMutualInformation(a, b)).toBeCloseTo(nmi, 12);
});

test("NMI is 1 for equal partitions and 0 for independent ones", () => {
  expect(normalizedMutualInformation([1, 1, 2], ["b", "b", "a"])).toBeCloseTo(1, 14);
  expect(normalizedMutualInformation([1, 1, 1], [2, 2, 2])).toBe(1);
  expect(normalizedMutualInformation([1, 1, 2, 2], [1, 2, 1, 2])).toBeCloseTo(0, 14);
  expect(() => normalizedMutualInformation([1, 1], [1])).toThrow("2 and 1 rows");
});
