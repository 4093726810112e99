import { expect, test } from "vitest";
import { parseDate } from "../../src/input/cells/dates.js";
import { read, refusal, table } from "../support/tables.js";

const span = { start: "from", end: "to" };

test("refuses times that are not positive, with lines and a remedy", async () => {
  expect(await refusal(read(table({ time: "0|5|9" })))).toMatch(/"time" is zero or negative on line 2 \("0"\).*remove/);
  expect(await refusal(read(table({ time: "−1|2|-3" })))).toContain('lines 2 ("−1") and 4 ("-3")');
  expect(await refusal(read(table({ time: "1|Inf|3" })))).toContain('line 3 ("Inf")');
  expect(await refusal(read(table({ time: "1|1e999|3" })))).toContain("overflows on line 3");
});

test("refuses equal times and a single row, but reads ties", async () => {
  expect(await refusal(read(table({ time: "5|5|5" })))).toContain("All times are equal");
  expect(await refusal(read(table({ sex: "F" }), { covariates: ["sex"] }))).toContain("the data have 1 row");
  expect([...(await read(table({ time: "5|5|5|5|7" }))).time]).toEqual([5, 5, 5, 5, 7]);
});

test.each([
  ["2020-01-03", "dmy", "2020-01-03T00:00Z"],
  ["20200103", "ymd", "2020-01-03T00:00Z"],
  ["03012020", "dmy", "2020-01-03T00:00Z"],
  ["3.1.2020", "dmy", "2020-01-03T00:00Z"],
  ["1/3/98 12:30 AM", "mdy", "1998-01-03T00:30Z"],
  ["03JAN2020:06:00:00", "mdy", "2020-01-03T06:00Z"],
  ["03-Jan-20", "ymd", "2020-01-03T00:00Z"],
  ["Friday, January 3rd, 2020", "dmy", "2020-01-03T00:00Z"],
  ["2020-01-03T10:00:00+02:00", "ymd", "2020-01-03T08:00Z"],
] as const)("reads the date %s", (cell, order, iso) => {
  expect(parseDate(cell, order)).toBe(Date.parse(iso));
});

test.each(["2021-02-29", "2020-13-01", "2020-01", "3 Foo 2020", "2020-01-03 25:00", "12.5"])(
  "%s is no date",
  (cell) => {
    expect(parseDate(cell, "dmy")).toBeNaN();
  },
);

test("counts the days between dates, taking the order from both columns", async () => {
  const result = await read(
    table({ from: "01/02/2020|01/02/2021|05/06/2020", to: "01/03/2020|01/03/2021|25/06/2020" }),
    span,
  );
  expect([...result.time]).toEqual([29, 28, 20]);
  expect(result.timeName).toBe("days from from to to");
  expect(result.notes).toContain('In column "from", 01/02/2020 was read as 2020-02-01.');
});

test("refuses an ambiguous day and month until the order is given", async () => {
  const text = table({ from: "01/02/2020|01/02/2020|01/02/2020", to: "01/03/2020|02/02/2020|03/03/2020" });
  expect(await refusal(read(text, span))).toMatch(/"from" is ambiguous on lines 2 .*dmy and mdy.*--date-order/);
  expect([...(await read(text, { ...span, dateOrder: "dmy" })).time]).toEqual([29, 1, 31]);
  expect([...(await read(text, { ...span, dateOrder: "mdy" })).time]).toEqual([1, 31, 61]);
});

test("refuses a false date, an end before its start, and dates as times", async () => {
  const from = "2020-01-05|2020-01-05|2020-01-05";
  const ending = (last: string) => table({ from, to: `2020-02-01|2020-03-01|${last}` });
  expect(await refusal(read(ending("2020-02-30"), span))).toContain('not hold a date on line 4 ("2020-02-30")');
  expect(await refusal(read(ending("2020-01-01"), span))).toContain('not after "from" on line 4');
  expect(await refusal(read(table({ time: from })))).toContain("--start and --end");
});

test("subtracts numbers with a warning, but takes eight digits for a date", async () => {
  const serial = await read(table({ from: "43831|43840|43850", to: "43841|43860|43851" }), span);
  expect([...serial.time]).toEqual([10, 20, 1]);
  expect(serial.warnings[0]).toContain("If they are times of entry and exit");
  const compact = await read(table({ from: "20200131|20200131|20191231", to: "20200201|20200301|20200102" }), span);
  expect([...compact.time]).toEqual([1, 30, 2]);
});

test.each([
  ["YYYYMM", "201612|201604|201511", "201703|202009|201601"],
  ["YYYYMM from pandas", "201612.0|201604.0|201511.0", "201703.0|202009.0|201601.0"],
  ["MMYYYY", "122016|42016|112015", "32017|92020|12016"],
  ["YYYY.MM", "2016.12|2016.04|2015.1", "2017.03|2020.09|2015.12"],
  ["text", "2016-12|04/2016|Nov 2015", "2017/3|SEP2020|Jan-16"],
])("counts the months between dates without a day, written as %s", async (_, from, to) => {
  const { time, timeName } = await read(table({ from, to }), span);
  expect([timeName, ...time]).toEqual(["months from from to to", 3, 53, 2]);
});

test.each([
  ["YYYYMMDD from pandas", "20161231.0|20160131.0|20160228.0", "20170101.0|20160202.0|20160302.0"],
  ["DDMMYYYY without its zero", "31122016|31012016|28022016", "1012017|2022016|2032016"],
  ["YYYYMMDDhhmm", "201612310800|201601310800|201602280800", "201701010800|201602020800|201603020800"],
  ["YYYYDDD", "2016366|2016031|2016059", "2017001|2016033|2016062"],
  ["YYMMDD", "981231|980131|980228", "990101|980202|980303"],
  ["DDMMYY", "311298|310198|280298", "10199|20298|30398"],
])("counts the days between dates written as %s", async (_, from, to) => {
  expect([...(await read(table({ from, to }), span)).time]).toEqual([1, 2, 3]);
});

test("takes no number that is a date for a length of time, and warns of one as a covariate", async () => {
  const months = "201612|201604|201511";
  expect(await refusal(read(table({ time: months })))).toContain("holds dates");
  expect(await refusal(read(table({ from: months, to: "201703|201713|201601" }), span))).toContain('line 3 ("201713")');
  const weeks = { from: "201640|201641|201642|201643|201644", to: "201715|201716|201717|201718|201719" };
  expect(await refusal(read(table(weeks), span))).toContain("a year and its week");
  expect((await read(table({ x: months }), { covariates: ["x"] })).warnings[0]).toContain("seems to hold dates");
  const miles = await read(table({ from: "120000|150300|98000", to: "135000|201612|100500" }), span);
  expect([...miles.time]).toEqual([15000, 51312, 2500]);
  const closed = await read(table({ from: months, to: "201703||201601" }), { ...span, closingDate: "201804" });
  expect([...closed.time]).toEqual([3, 24, 2]);
});

test.each([
  "2016-09",
  "09/2016",
  "Sep 2016",
  "2016-09-UN",
  "UN-SEP-2016",
  "UNSEP2016",
  "2016-09-00",
  "20160999",
  "2016-09--",
])("takes the day that is asked for of the partial date %s", async (partial) => {
  const text = table({ from: "2016-08-31|2016-09-20|2016-01-01", to: `${partial}|${partial}|2016-01-03` });
  expect(await refusal(read(text, span))).toContain("the day is missing on lines 2");
  expect([...(await read(text, { ...span, partialDates: "middle" })).time]).toEqual([15, 5, 2]);
  expect([...(await read(text, { ...span, partialDates: "last" })).time]).toEqual([30, 10, 2]);
});

test("takes a day of a year alone, and puts no start after its end", async () => {
  const text = table({ from: "2015|2016-03|2015---15", to: "2016-01-01|2016-03-05|2016-01-02" });
  expect(await refusal(read(text, span))).toContain("the day or the month is missing");
  expect([...(await read(text, { ...span, partialDates: "middle" })).time]).toEqual([183, 2, 184]);
});

test("warns of an end that two digits put in the future", async () => {
  const text = table({ from: "1950-01-01|1950-01-01|1950-01-01", to: "25/01/68|26/01/50|27/01/50" });
  expect((await read(text, { ...span, dateOrder: "dmy" })).warnings[0]).toMatch(/read as 2068-01-25.*--latest-year/);
  expect((await read(text, { ...span, dateOrder: "dmy", latestYear: 1999 })).time[1]).toBe(25);
});

test("reads the durations that pandas writes as days", async () => {
  expect([...(await read(table({ time: "426 days|1 days 12:00:00|3 days 00:00:00" }))).time]).toEqual([426, 1.5, 3]);
});
