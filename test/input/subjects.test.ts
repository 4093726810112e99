import { expect, test } from "vitest";
import type { TableOptions } from "../../src/input/option-table.js";
import { read, refusal, rowsOf, sizeOf, table } from "../support/tables.js";

/** 14 subjects with two endpoints each. Five have an event in OS. */
const endpoints = rowsOf("STUDYID,USUBJID,PARAM,PARAMCD,ADY,AVAL,CNSR", 28, (i) => {
  const subject = Math.floor(i / 2);
  const days = 500 + 13 * subject - 90 * (i % 2);
  const names = i % 2 ? ["Progression-free survival", "PFS"] : ["Overall survival", "OS"];
  return ["T1", `S-${subject}`, ...names, days, days, Number(subject >= (i % 2 ? 7 : 5))];
});
const adtte = { time: "AVAL", censored: "CNSR" };

test("warns of stacked endpoints, refuses them under id, and reads one with where", async () => {
  const stacked = await read(endpoints, adtte);
  expect(stacked.used).toHaveLength(28);
  expect(stacked.warnings[0]).toMatch(/"USUBJID" repeats.*"PARAMCD" tells the repeats apart.*--where PARAMCD=OS/);
  expect(await refusal(read(endpoints, { ...adtte, id: "USUBJID" }))).toContain("--where PARAMCD=OS");
  const one = await read(endpoints, { ...adtte, id: "USUBJID", where: "PARAMCD=OS" });
  expect(sizeOf(one)).toEqual([14, 5]);
  expect(one.used.slice(0, 3)).toEqual([0, 2, 4]);
  expect(one.warnings).toEqual([]);
  expect(one.notes).toContain('In column "PARAMCD", that leaves out "PFS" (14 rows).');
  expect((await read(table({ PARAMCD: "OS|PFS|OS|PFS" }))).warnings[0]).toContain("--where PARAMCD=OS");
});

test("counts a subject once when its rows agree, keeping the fullest", async () => {
  const text = rowsOf("case_id,treatment,time,status,age", 12, (i) => {
    const subject = Math.floor(i / 2);
    return [
      `c${subject}`,
      i % 2 ? "radiation" : "drug",
      10 + subject,
      subject % 2,
      i === 0 ? "'--" : 50 + subject ** 2,
    ];
  });
  expect((await read(text)).warnings[0]).toMatch(/6 of them are counted as 12.*"treatment" tells.*--id case_id/);
  expect(await refusal(read(text, { covariates: ["age"] }))).toContain("--id case_id");
  expect((await read(text, { covariates: ["age"], id: "case_id" })).used).toEqual([1, 2, 4, 6, 8, 10]);
});

test("takes rows without an identifier for different subjects", async () => {
  expect((await read(table({ id: "a|||b" }), { id: "id" })).used).toHaveLength(4);
});

test("recognises (start, stop] rows, and warns of delayed entry", async () => {
  const text = table({ id: "1|1|2|3|3|3", tstart: "0|4|0|0|2|7", time: "4|9|5|2|7|8" });
  const { warnings } = await read(text);
  expect(warnings[0]).toContain('(start, stop] pieces of follow-up, which "tstart" and "time" tell apart');
  expect(warnings[0]).toContain("use --id id with --entry tstart and --time time");
  expect(warnings[1]).toContain("add --entry tstart");
});

test("warns of whole rows twice, but not of ties", async () => {
  const twice = rowsOf("time,status", 20, (i) => [1 + (i % 10), i % 2]);
  expect((await read(twice)).warnings[0]).toContain("10 of 20 rows are copies");
  const once = rowsOf("time,status,a,b,c", 31, (i) => [1 + (i % 30), i % 2, i % 30, -(i % 30), (i % 30) / 2]);
  expect((await read(once)).warnings[0]).toContain("lines 2 and 32");
  expect((await read(rowsOf("time,status", 61, (i) => [1 + (i % 9), i % 2]))).warnings).toEqual([]);
});

test("finds an identifier by its codes, and takes no site or sample for one", async () => {
  const coded = rowsOf("who,visit,time,status", 24, (i) => [`AB-${100 + (i % 12)}`, i < 12 ? 1 : 2, i + 1, i % 2]);
  expect((await read(coded)).warnings[0]).toContain("--where visit=1");
  const sites = rowsOf("site_id,thyroid,sample_id,time,status", 40, (i) => [i % 12, i % 15, i, i + 1, i % 2]);
  expect((await read(sites)).warnings).toEqual([]);
});

const arms = table({ arm: 'a|B|"c, d"|a|B|"c, d"||a', dose: "1|1|1|1.0|2|2|2|1" });

test.each<[TableOptions["where"], number[]]>([
  ["arm=a,b", [0, 1, 3, 4, 7]],
  [
    ["arm=a", "arm=c, d"],
    [0, 2, 3, 5, 7],
  ],
  [
    ["arm!=B", "dose=1"],
    [0, 2, 3, 7],
  ],
  ["arm!=", [0, 1, 2, 3, 4, 5, 7]],
  [{ dose: 1, arm: ["a", "B"] }, [0, 1, 3, 7]],
])("selects the rows with %j", async (where, used) => {
  expect((await read(arms, { where })).used).toEqual(used);
});

test.each([
  ["arm=e", /never holds "e" \(--where\). It holds "a", "B" and "c, d"/],
  ["arn=a", /no column "arn" \(--where\)/],
  ["arm", /takes a column and a value/],
  [["arm=a", "dose=2"], /no row in which "arm" is "a" and "dose" is "2"/],
])("refuses the condition %j", async (where, message) => {
  expect(await refusal(read(arms, { where }))).toMatch(message);
});

test("quotes a cell that it offers for a command", async () => {
  const { warnings } = await read(table({ endpoint: "$(a)'b|c|$(a)'b" }));
  expect(warnings[0]).toContain(String.raw`--where 'endpoint=$(a)'\''b'`);
});

const units = table({ status: "0|1|1|0|1", count: "40|2|0|155|3", lot: "a|b|c|a|b" });

test("warns of a column of counts, and expands the rows when it is named", async () => {
  const plain = await read(units);
  expect(sizeOf(plain)).toEqual([5, 3]);
  expect(plain.warnings[0]).toMatch(/200 subjects, add --count count/);
  const counted = await read(units, { count: "count", covariates: ["lot"] });
  expect(sizeOf(counted)).toEqual([200, 5]);
  expect(counted.rows).toHaveLength(5);
  expect(counted.used.slice(39, 43)).toEqual([0, 1, 1, 3]);
  expect([...counted.time.slice(39, 43)]).toEqual([2, 5, 5, 11]);
  expect(counted.data.covariates).toEqual(["lot=b"]);
  expect(counted.warnings).toEqual([expect.stringContaining('Level "a" of "lot" has no event in its 195 rows')]);
});

test("refuses counts that are not whole, too large, or lost with their status", async () => {
  expect(await refusal(read(table({ n: "1|2.5|-1" }), { count: "n" }))).toContain('lines 3 ("2.5") and 4 ("-1")');
  expect(await refusal(read(table({ n: "1|2|1e12" }), { count: "n" }))).toContain("limit of 200,000 rows");
  const survivors = table({ time: "5||7|9", n: "2|96|3|1" });
  expect(await refusal(read(survivors, { count: "n", dropMissing: true }))).toContain("96 of 97 censored rows");
});

test("takes a reference level", async () => {
  const text = table({ arm: "control|active|low|control|active|low", dose: "1|2|2|1|3|1" });
  const { data } = await read(text, { covariates: ["arm"], reference: "arm=control" });
  expect(data.covariates).toEqual(["arm=active", "arm=low"]);
  expect([...data.x.slice(0, 6)]).toEqual([0, 0, 1, 0, 0, 1]);
  expect((await read(text, { factors: ["dose"], reference: { dose: 2 } })).data.covariates).toEqual([
    "dose=1",
    "dose=3",
  ]);
  expect(await refusal(read(text, { covariates: ["arm"], reference: "arm=none" }))).toContain('no level "none"');
  expect(await refusal(read(text, { covariates: ["dose"], reference: "dose=2" }))).toContain("--factors");
  expect(await refusal(read(text, { reference: "arm=low" }))).toContain("is not a covariate");
});

/** 12 subjects with a form at entry and one for the outcome. Eight died, and those from 7 are in arm b. */
const redcap = rowsOf("record_id,redcap_event_name,age,arm,time,status", 24, (i) => {
  const subject = Math.floor(i / 2);
  if (i % 2 === 0) return [subject, "baseline_arm_1", 40 + subject ** 2, subject < 7 ? "a" : "b", "", ""];
  return [subject, "outcome_arm_1", "", "", 100 + subject, Number(subject % 3 > 0)];
});

test("pieces a subject together from its forms, and filters it by any of them", async () => {
  const whole = await read(redcap, { id: "record_id", covariates: ["age"] });
  expect([sizeOf(whole), whole.data.x[3], whole.time[3], whole.used[3]]).toEqual([[12, 8], 49, 103, 7]);
  expect(sizeOf(await read(redcap, { id: "record_id", where: "arm!=b" }))).toEqual([7, 4]);
  expect(sizeOf(await read(redcap, { id: "record_id", where: "arm=b", covariates: ["age"] }))).toEqual([5, 4]);
});

test("takes one status column for each group, and refuses columns that most rows share", async () => {
  const text = "time,a,b\n5,1,\n8,0,1\n9,,0\n12,,1\n14,1,\n";
  const { time, data, used, header } = await read(text, { event: "a,b" });
  expect([[...time], [...data.event], [...data.x]]).toEqual([
    [5, 8, 8, 9, 12, 14],
    [1, 0, 1, 0, 1, 1],
    [0, 0, 1, 1, 1, 0],
  ]);
  expect([data.covariates, used, header]).toEqual([["group=b"], [0, 1, 1, 2, 3, 4], ["time", "a", "b"]]);
  expect(await refusal(read(table({ a: "1|0|0", b: "0|1|0" }), { event: "a,b" }))).toContain("kinds of event");
});
