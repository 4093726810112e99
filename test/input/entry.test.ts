import { expect, test } from "vitest";
import { toDataset } from "../../src/input/arrays.js";
import { readNewRows } from "../../src/input/new-rows.js";
import type { TableOptions } from "../../src/input/option-table.js";
import { checkFit } from "../../src/stratify/stratify.js";
import type { Dataset } from "../../src/survival/dataset.js";
import { withHeapsWidened } from "../../src/survival/heaps.js";
import { recordedTime } from "../../src/survival/kaplan-meier.js";
import { endsOf, read, refusal, rowsOf, save, table } from "../support/tables.js";

const entriesOf = ({ entry }: Dataset) => entry && Array.from(entry, recordedTime);
const readLate = (text: string, options: TableOptions = {}) => read(text, { entry: "entry", ...options });

test("reads entries, saves their column, and has none if all are zero", async () => {
  const { data, coding, notes } = await readLate(table({ entry: "0|1.5|7|0" }));
  expect([entriesOf(data), coding.entry]).toEqual([[0, 1.5, 7, 0], "entry"]);
  expect(notes).toContain("Entry is delayed in 2 of 4 rows, to between 1.5 and 7.");
  expect((await readLate(table({ entry: "0|0|0|0" }))).data).not.toHaveProperty("entry");
});

test("an entry may be a covariate too, and is repeated with its row", async () => {
  const { data } = await readLate(table({ entry: "0|1|7", n: "1|2|1" }), { covariates: ["entry"], count: "n" });
  expect([entriesOf(data), [...data.x]]).toEqual([
    [0, 1, 1, 7],
    [0, 1, 1, 7],
  ]);
});

test("rows that end as they enter are left out, but for events at rounded times", async () => {
  const text = table({ entry: "2|5|1|1|1|1" });
  const exact = await readLate(text);
  expect(exact.used).toEqual([2, 3, 4, 5]);
  expect(exact.notes[0]).toContain("1 row censored at the time of entry");
  expect(exact.warnings[0]).toMatch(/Left out 1 event at the time of entry.*line 2/);
  expect((await readLate(text, { resolution: 1, rounded: "up" })).used).toEqual([2, 3, 4, 5]);
  expect(endsOf((await readLate(text, { resolution: 1 })).data)[0]).toEqual([2, 2.5]);
  expect(endsOf((await readLate(text, { resolution: 1, rounded: "down" })).data)[0]).toEqual([2, 3]);
});

test("an interval starts no earlier than its entry", async () => {
  const text = "entry,lower,upper\n1,,4\n3,2,6\n1,2,5\n2,7,\n";
  const options = { lower: "lower", upper: "upper" };
  expect(endsOf((await readLate(text, options)).data)).toEqual([
    [1, 4],
    [3, 6],
    [2, 5],
    [7, Infinity],
  ]);
  expect(await refusal(readLate(`${text}4,2,4\n`, options))).toContain("1 row entering after its time");
});

const DATES =
  "born,entry,left,status\n01/02/2000,11/02/2000,25/02/2000,1\n05/03/2000,01/03/2000,04/04/2000,0\n01/01/2000,02/01/2000,09/01/2000,1\n";
const SPAN = { start: "born", end: "left" };

test("a date of entry counts from the start, and one before the start is no delay", async () => {
  const { data, notes } = await readLate(DATES, SPAN);
  expect(entriesOf(data)).toEqual([10, 0, 1]);
  expect(notes.join()).toContain('"entry" is before "born" on line 3');
});

test.each([
  ["1|6|2|3", '1 row entering after its time (time), on line 3 ("6"). Correct or remove'],
  ["60|61|62|63", "with an age at entry, the time is the age at exit"],
  ["1||2|3", "no value on line 3 (blank). A row that was at risk from the beginning enters at 0."],
  ["1|-2|2|3", 'Column "entry" is negative on line 3'],
  ["2020-01-01|2020-01-02|2020-01-03|2020-01-04", "holds dates, and the times do not"],
])("refuses the entries %s", async (entry, message) => {
  expect(await refusal(readLate(table({ entry })))).toContain(message);
});

const PIECES = {
  id: "1|1|2|3|3|3",
  entry: "1|4|0|7|0|2",
  time: "4.0|9|5|8|2|7",
  status: "0|1|1|1|0|0",
  x: "1|1|2|4|4|4",
};

test("joins each subject's (start, stop] pieces, in any order", async () => {
  const { data, time, used, warnings } = await readLate(table(PIECES), { id: "id", covariates: ["x"] });
  expect([entriesOf(data), [...time], [...data.event], used]).toEqual([
    [1, 0, 0],
    [9, 5, 8],
    [1, 1, 1],
    [1, 2, 3],
  ]);
  expect(warnings).toEqual([]);
  expect((await readLate(table(PIECES))).warnings[0]).toContain("pieces of follow-up, which --id id joins");
});

test.each([{ x: "1|3|2|4|4|4" }, { status: "1|1|1|1|0|0" }, { entry: "1|5|0|7|0|2" }])(
  "refuses pieces with a change, an early event or a gap: %o",
  async (change) => {
    const reading = readLate(table({ ...PIECES, ...change }), { id: "id", covariates: ["x"] });
    expect(await refusal(reading)).toContain("pieces of follow-up that cannot be joined");
  },
);

test("points out a column only if it is named like entry times and could be them", async () => {
  const isPointedOut = async (text: string, options?: TableOptions) =>
    (await read(text, options)).warnings.some((warning) => warning.includes("looks like a time of entry"));
  for (const name of ["entry", "t0", "tstart", "Entry time", "left_trunc", "days_to_enrolment"])
    expect(await isPointedOut(table({ [name]: "0|3||4" })), name).toBe(true);
  expect(await isPointedOut(DATES, SPAN)).toBe(true);
  for (const [name, cells] of Object.entries({
    entry: "9|3|2|4",
    enrolled: "1|0|1|1",
    age_at_entry: "1|3|2|4",
    entry_site: "1|3|2|4",
  }))
    expect(await isPointedOut(table({ [name]: cells })), name).toBe(false);
});

test("warns of an early event among few entrants", async () => {
  const text = rowsOf("entry,time,status", 30, (i) => (i < 2 ? [50, 51 + i, 1] : [60, 60 + i, i % 2]));
  const { warnings } = await readLate(text);
  expect(warnings).toEqual([expect.stringContaining("At the event at 52, only 1 row is at risk")]);
});

test("a new subject without follow-up is known to have lived to its entry", async () => {
  const { coding } = await readLate(table({ entry: "0|1.5|7|0" }));
  const { time } = await readNewRows(save("entry,time,status\n3,,\n3,9,0\n,,0\n"), coding);
  expect([...time]).toEqual([3, 9, 0]);
});

const arrays = { time: [2, 5, 8, 9, 4], event: [1, 0, 1, 1, 0], entry: [0, 1, 3, 2, 4] };

test("arrays take entries by the same rules", () => {
  const data = toDataset(arrays);
  expect([entriesOf(data), data.used]).toEqual([
    [0, 1, 3, 2],
    [0, 1, 2, 3],
  ]);
  expect(() => toDataset({ ...arrays, entry: [0, 6, 3, 2, 4] })).toThrow(
    "after the row's time. Correct or remove row 2",
  );
  expect(() => toDataset({ ...arrays, entry: [0, Number.NaN, 3, 2, 4] })).toThrow('"entry" must hold times from 0');
  expect(() => toDataset({ ...arrays, entry: [0] })).toThrow('"entry" has 1 value');
});

test("only the models of the verdict take entries", () => {
  const data = toDataset(arrays);
  expect(() => checkFit(data, {})).toThrow(/paper's preset.*Use preset robust/);
  expect(() => checkFit(data, { preset: "robust", choose: "model" })).toThrow("use choose verdict or flexible");
  expect(() => checkFit(data, { preset: "robust", intervals: "refit" })).toThrow("Use intervals chain");
  for (const options of [{ preset: "robust" }, { choose: "flexible" }] as const)
    expect(checkFit(data, options)).toEqual([]);
});

test("events in the year of entry do not make heaps of the whole years between them", () => {
  const time = Array.from({ length: 400 }, (_, i) => 70 + (i % 10));
  const entry = time.map((age, i) => (i < 20 ? age : 60));
  const data = toDataset({ time, entry, event: time.map(() => 1) }, { resolution: 1 });
  expect(withHeapsWidened(data, 1).note).toBeUndefined();
});
