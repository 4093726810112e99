import fc from "fast-check";
import { expect, test } from "vitest";
import { matchedAccuracy } from "../../src/partition/assignment.js";
import { type AgreementCase, reference } from "../fixtures/r-reference.js";

test.each(reference<AgreementCase[]>("agreement"))("accuracy agrees with R on $name", ({ a, b, accuracy }) => {
  expect(matchedAccuracy(a, b)).toBeCloseTo(accuracy, 12);
  expect(matchedAccuracy(b, a)).toBeCloseTo(accuracy, 12);
});

test("no matching of labels agrees on more rows", () => {
  const blocks = [0, 1, 2, 3, 4];
  const rows = fc.array(fc.tuple(fc.nat(4), fc.nat(4)), { minLength: 1, maxLength: 60, size: "max" });
  const property = fc.property(rows, (pairs) => {
    const shared = (a: number, b: number) => pairs.filter((pair) => pair[0] === a && pair[1] === b).length;
    const most = (a: number, free: number[]): number =>
      Math.max(
        0,
        ...free.map(
          (b) =>
            shared(a, b) +
            most(
              a + 1,
              free.filter((other) => other !== b),
            ),
        ),
      );
    const [a, b] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
    expect(matchedAccuracy(a, b)).toBe(most(0, blocks) / pairs.length);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("labels may be of any kind, but the rows must be the same", () => {
  expect(matchedAccuracy([7, 7, 8, 9, 9], ["x", "x", "x", "y", "y"])).toBe(4 / 5);
  expect(() => matchedAccuracy([1, 1], [1])).toThrow("2 and 1 rows");
});

test("a partition into single rows matches one row of each block", () => {
  const singles = Array.from({ length: 20_000 }, (_, row) => row);
  const three = singles.map((row) => row % 3);
  expect(matchedAccuracy(singles, three)).toBe(3 / 20_000);
});
