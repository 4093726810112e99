import { expect, test } from "vitest";
import { type Coding, codingSchema } from "../../src/input/coding.js";
import { type NewRowOptions, readNewRows } from "../../src/input/new-rows.js";
import type { TableOptions } from "../../src/input/option-table.js";
import { endsOf, read, refusal, rowsOf, save, table } from "../support/tables.js";

const trial = rowsOf("time,status,age,arm,stage", 18, (i) => {
  return [i + 1, 1 + (i % 2), 40 + ((i * i) % 11), ["control", "high dose", "low"][i % 3], i < 9 ? 1 : 2];
});
const fitted = { covariates: ["age", "arm"], factors: ["stage"], reference: "arm=low", missing: "age=999" };

/** A coding that has been through a file. */
async function codingOf(text: string, options: TableOptions): Promise<Coding> {
  return codingSchema.parse(JSON.parse(JSON.stringify((await read(text, options)).coding)));
}

const readNew = (text: string, coding: Coding, options?: NewRowOptions) =>
  readNewRows(save(text, "new.csv"), coding, options);

test("gives a fit's own table the fit's data", async () => {
  const options = { ...fitted, resolution: 1 };
  const fit = await read(trial, options);
  expect((await readNew(trial, await codingOf(trial, options))).data).toEqual(fit.data);
});

test("codes one row as the fit did, whatever the order of its columns", async () => {
  const result = await readNew("Stage;name;arm;age\n2.0;Ann;control;61,5\n", await codingOf(trial, fitted));
  expect(result.data.covariates).toEqual(["age", "arm=control", "arm=high dose", "stage=2"]);
  expect([...result.data.x]).toEqual([61.5, 1, 0, 1]);
  expect(result).toMatchObject({
    hasFollowUp: false,
    used: [0],
    header: ["Stage", "name", "arm", "age"],
    warnings: [],
  });
  expect([...result.data.y]).toEqual([-Infinity]);
});

test("reads a table of one column", async () => {
  const arms = await readNew("arm\nlow\nhigh dose\n", await codingOf(trial, { covariates: ["arm"] }));
  expect([...arms.data.x]).toEqual([0, 1, 1, 0]);
  const ages = await readNew("age\n61,5\n70,25\n", await codingOf(trial, { covariates: ["age"] }));
  expect([...ages.data.x]).toEqual([61.5, 70.25]);
});

test("names an unseen level, an absent column, and a missing value", async () => {
  const coding = await codingOf(trial, fitted);
  expect(await refusal(readNew("age,arm,stage\n50,placebo,1\n", coding))).toMatch(
    /new\.csv: Column "arm" has a level that the fit did not see, on line 2 \("placebo"\).*"low", "control"/,
  );
  expect(await refusal(readNew("age,arm\n50,low\n", coding))).toContain('no column "stage"');
  const gap = "age,arm,stage\n999,low,1\n50,low,1\n";
  expect(await refusal(readNew(gap, coding))).toContain('"age" has no value on line 2');
  expect((await readNew(gap, coding, { dropMissing: true })).used).toEqual([1]);
});

test("reads follow-up by the fit's status coding, and a blank or a zero as none", async () => {
  const coding = await codingOf(trial, { covariates: ["age"] });
  const result = await readNew("age,time,status\n50,12,1\n50,,\n50,0,1\n", coding);
  expect([...result.time]).toEqual([12, 0, 0]);
  expect([...result.data.event]).toEqual([0, 0, 0]);
  expect(result.hasFollowUp).toBe(true);
  expect(await refusal(readNew("age,time,status\n50,12,0\n", coding))).toContain("status that the fit did not see");
  expect(await refusal(readNew("age,time,status\n50,0,2\n", coding))).toContain("no event can be at zero");
  expect((await readNew("age,time\n50,12\n", coding)).warnings[0]).toContain('has "time" but not "status"');
});

test("reads dates in the fit's order, and intervals", async () => {
  const dates = table({ from: "01/02/2020|01/02/2020|25/02/2020", to: "01/03/2020|05/03/2020|27/03/2020" });
  const spans = await codingOf(dates, { start: "from", end: "to" });
  const later = "from,to,status\n01/04/2021,01/05/2021,1\n03/04/2021,,0\n";
  expect([...(await readNew(later, spans)).time]).toEqual([30, 0]);
  expect([...(await readNew(later, spans, { closingDate: "2021-04-10" })).time]).toEqual([9, 7]);

  const intervals = await codingOf(table({ L: "1|2|3", R: "2|5|" }), { lower: "L", upper: "R" });
  expect(endsOf((await readNew("L,R\n4,6\n", intervals)).data)).toEqual([[4, 6]]);
});

const counts = "time\tstatus\twbc\n2,5\t1\t5.279\n4\t0\t2.637\n7\t1\t12.000\n";

test("reads an ambiguous number by the fit's decimal mark, or says that it cannot", async () => {
  const coding = await codingOf(counts, { covariates: ["wbc"] });
  for (const text of ["id\twbc\nN1\t8.500\n", "id,wbc\nN1,8.500\n", "wbc\n8.500\n"]) {
    expect([...(await readNew(text, coding)).data.x]).toEqual([8500]);
  }
  expect(await refusal(readNew("bmi\twbc\n21.5\t8.500\n", coding))).toContain("the fit's decimal mark was");

  const old = { ...coding, decimal: undefined };
  expect(await refusal(readNew("id\twbc\nN1\t8.500\n", old))).toMatch(/too old to say.*--decimal/);
  expect((await readNew("id,wbc\nN1,8.500\n", old)).warnings[0]).toContain("too old to say");
  expect([...(await readNew("id\twbc\nN1\t8.500\n", old, { decimal: "," })).data.x]).toEqual([8500]);
});

const signs = table({ arm: "control|Total|control|Total|control|Total", er: "+|+|-|-|+|-" });

test("takes every row for a subject that has the fit's levels, however it spells them", async () => {
  const coding = await codingOf(signs, { covariates: ["arm", "er"] });
  const text = "arm,er,id,time,status\ncontrol,-,N1,100,0\nCONTROL,-,N2,,\nTotal,–,N3,,\n\nExported on 3 May\n";
  const { data, used, notes } = await readNew(text, coding);
  expect([used, data.covariates, [...data.x]]).toEqual([
    [0, 1, 2],
    ["arm=Total", "er=+"],
    [0, 0, 0, 0, 1, 0],
  ]);
  expect(notes.join(" ")).toMatch(/footer on line 6.*took "CONTROL" for the fit's "control"/);
  expect(await refusal(readNew("id,arm,er,time\nN1,control,+,\nAnn Lee,placebo,++,\n", coding))).toContain('"placebo"');

  const twins = await codingOf(table({ arm: "ab|AB|ab|AB" }), { factors: ["arm"] });
  expect(await refusal(readNew("arm\nAb\n", twins))).toContain("did not see");
});

test("reads a status as the fit did, and warns of a new one that counts as censored", async () => {
  const coding = await codingOf(table({ status: "1:DECEASED|0:LIVING|2:MOVED" }), { eventValue: ["1"] });
  const { data, warnings } = await readNew("time,status\n5,1\n5,deceased\n5,living\n5,died\n", coding);
  expect([[...data.event], warnings]).toEqual([[1, 1, 0, 0], [expect.stringContaining('line 5 ("died")')]]);
  const plus = await codingOf(table({ status: "+|-|+" }), { eventValue: ["+"] });
  expect([...(await readNew("time,status\n5,-\n", plus)).time]).toEqual([5]);
});

test("counts follow-up in the fit's unit, centuries and partial dates", async () => {
  const span = { start: "from", end: "to" };
  const timeOf = async (row: string, coding: Coding) => (await readNew(`from,to,status\n${row},0\n`, coding)).time[0];
  const months = await codingOf(table({ from: "201612|201604|201511", to: "201703|202009|201601" }), span);
  expect([await timeOf("202011,202102", months), await timeOf("2020-11-30,2021-02-01", months)]).toEqual([3, 3]);
  const numbers = await codingOf(table({ from: "1000|2000|3000", to: "250000|4000|3500" }), span);
  expect(await timeOf("201612,201703", numbers)).toBe(91);
  const old = { ...numbers, times: { ...numbers.times, unit: undefined } } as Coding;
  expect(await refusal(timeOf("201612,201703", old))).toContain("Run `fit` again");

  const dates = table({ from: "25/01/50|26/01/50|27/01/50", to: "25/01/70|03/1970|27/01/71" });
  const days = await codingOf(dates, { ...span, latestYear: 2020, partialDates: "first" });
  expect([await timeOf("01/12/68,01/01/69", days), await timeOf("01/2001,02/2001", days)]).toEqual([31, 31]);
});

test("reads new rows in the fit's layout of groups, or of forms", async () => {
  const groups = await codingOf("time,a,b\n5,1,\n8,0,\n9,,0\n12,,1\n", { event: "a,b" });
  const followed = await readNew("time,a,b\n3,,0\n4,1,\n", groups);
  expect([[...followed.data.x], [...followed.data.event], followed.used]).toEqual([
    [1, 0],
    [0, 1],
    [0, 1],
  ]);
  expect([...(await readNew("group\nb\n", groups)).data.x]).toEqual([1]);

  const forms = "id,age,time,status\n1,50,,\n1,,5,1\n2,61,,\n2,,8,0\n3,70,,\n3,,9,1\n";
  const pieced = await readNew(forms, await codingOf(forms, { id: "id", covariates: ["age"] }));
  expect([[...pieced.data.x], [...pieced.time]]).toEqual([
    [50, 61, 70],
    [5, 8, 9],
  ]);
});
