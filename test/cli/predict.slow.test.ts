import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { fixture } from "../support/formats.js";
import { cureDraw } from "../support/saved-models.js";
import { Workspace } from "../support/workspace.js";

test("a cure model's table is the same on any number of threads, with every row in its place", async () => {
  const space = new Workspace();
  const saved = JSON.parse(String(fixture("model-1/model.json")));
  const covariates = [{ name: "age", baseline: 60, scale: 10 }];
  const coding = { ...saved.coding, covariates: [{ kind: "number", column: "age" }] };
  space.write(
    "fit/model.json",
    JSON.stringify({ ...saved, format: 2, covariates, coding, draws: [cureDraw(0.25, 1)] }),
  );
  // More than a whole batch is left out.
  const ages = Array.from({ length: 9001 }, (_, i) => (i % 7 === 3 || (i > 1900 && i < 3100) ? "NA" : 40 + i / 200));
  space.write("new.csv", `id,age\n${ages.map((age, i) => `${i},${age}\n`).join("")}`);

  const command = "predict fit new.csv --drop-missing --rmst 5 --workers";
  const { stdout, stderr } = await space.run(`${command} 1`);
  expect(await space.ok(`${command} 3`)).toBe(stdout);
  expect(stderr).toMatch(/the median is never reached. It is given as Infinity/);

  const rows = parse<Record<string, string>>(stdout, { columns: true });
  const cures = ages.map((age) => (age === "NA" ? 0 : 1 / (1 + 3 * Math.exp((60 - Number(age)) / 10))));
  expect(rows.map((row) => Number(row.cure_probability))).toEqual(cures.map((cure) => Number(cure.toPrecision(4))));
  expect(rows.map((row) => row.median === "Infinity")).toEqual(cures.map((cure) => cure >= 0.5));
  expect(Number(rows[0].rmst_5)).toBeCloseTo(5 * cures[0] + 2 * (1 - cures[0]) * (1 - Math.exp(-2.5)), 3);
});
