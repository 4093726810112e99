import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { type SurvivalData, toDataset } from "../../src/input/arrays.js";
import { checkDataset } from "../../src/input/check.js";

const time = [2, 5, 3, 9, 4, 8];
const event = [1, 0, true, false, 1, 1];
const a = [950, -980, 1, 400, -333, 12];
const b = [3, 1, 4, 1, 5, 9];
const offset = a.map((value) => 1.57e9 + value);

test("builds a data set from arrays", () => {
  const data = toDataset({ time: Float64Array.from(time), event, covariates: { offset, b } });
  expect(data.y[1]).toBeCloseTo(Math.log(5), 14);
  expect([...data.event]).toEqual([1, 0, 1, 0, 1, 1]);
  expect([...data.x.slice(0, 4)]).toEqual([1570000950, 3, 1569999020, 1]);
  expect(data.covariates).toEqual(["offset", "b"]);
});

test("accepts covariates of any scale, and close ones that are not collinear", () => {
  const covariates = { offset, close: offset.map((value, i) => value + b[i]), tiny: time.map((t) => t * 1e-200) };
  expect(toDataset({ time, event, covariates }).covariates).toHaveLength(3);
});

test.each<[Partial<SurvivalData>, string]>([
  [{ time: [0, 5, -3, 9, NaN, 8] }, "rows 1, 3 and 5"],
  [{ time: [4, 4, 4, 4, 4, 4] }, "All times are equal"],
  [{ time: [4], event: [1] }, "the data have 1 row"],
  [{ time: undefined }, '"time" must be an array'],
  [{ time: new Float64Array(200_001) }, "200,000 rows"],
  [{ event: [1, 0] }, '"event" has 2 values, but "time" has 6'],
  [{ event: [1, 2, 1, 1, 0.5, 1] }, "rows 2 and 5"],
  [{ event: [0, 0, 0, 0, 0, 0] }, "no event"],
  [{ covariates: { b: [1, 2, null, 4, "5", 6] as number[] } }, '"b" must hold finite numbers'],
  [{ covariates: { c: [0.3, 0.1 + 0.2, 0.3, 0.3, 0.3, 0.3] } }, '"c" is constant'],
  [{ covariates: { a, b, c: a, d: a, e: a } }, "5 covariates needs at least 7"],
  [{ covariates: { b, offset, years: offset.map((s) => s / 31557600) } }, '"years" is collinear with "offset",'],
  [{ covariates: { a, time, b, sum: a.map((v, i) => 7 + v - 2 * b[i]) } }, '"sum" is collinear with "a" and "b",'],
])("refuses bad arrays, case %#", (change, message) => {
  const build = () => toDataset({ time, event, ...change });
  expect(build).toThrow(InputError);
  expect(build).toThrow(message);
});

test("checks a data set that was built by hand", () => {
  const data = toDataset({ time, event, covariates: { a, b } });
  expect(() => checkDataset({ ...data, y: data.y.with(1, -Infinity) })).toThrow("remove row 2");
  expect(() => checkDataset({ ...data, x: data.x.with(5, NaN) })).toThrow(/"b" must be finite.*row 3/);
  expect(() => checkDataset({ ...data, covariates: ["a", "a"] })).toThrow('named "a"');
});
