import { expect, test } from "vitest";
import yargs from "yargs";
import { tableFlags, tableOptionsOf } from "../../src/cli/fit/table-flags.js";

const optionsOf = (...words: string[]) => tableOptionsOf(yargs(words).options(tableFlags).fail(false).parseSync());

test("parts lists at commas, but leaves names and values that may have one to the reader", () => {
  const words = [
    "--time",
    "a,b",
    "--covariates",
    "c,d",
    "--covariates",
    "e",
    "--where",
    "arm=x, y",
    "--missing",
    "-99",
  ];
  expect(optionsOf(...words, "--blank-censored")).toEqual({
    time: ["a,b"],
    covariates: ["c", "d", "e"],
    where: ["arm=x, y"],
    missing: ["-99"],
    blankCensored: true,
  });
});

test("refuses a single flag twice, and the negation of one that takes a value", () => {
  expect(() => optionsOf("--id", "a", "--id", "b")).toThrow("--id is given more than once");
  expect(() => optionsOf("--no-where")).toThrow("--where needs a value");
});
