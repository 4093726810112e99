// A generator's data reach methods as they were made, and what methods plainly mean reaches the store.
import { expect, test } from "vitest";
import { InProcess } from "../support/in-process.js";

/** A study of one generator and some methods, each a file by that name or a function of one. */
function spaceWith(files: Record<string, string>, methods: Record<string, object>, changes = {}): InProcess {
  const generator = Object.keys(files).find((name) => name.startsWith("g."));
  const space = new InProcess({
    replicates: 1,
    generators: { g: { module: generator } },
    methods,
    data: { generator: "g", n: 40 },
    fit: { model: Object.keys(methods) },
    ...changes,
  });
  for (const [name, text] of Object.entries(files)) space.write(`studies/${name}`, text);
  return space;
}

const python = (module: string, name?: string) => ({ module, function: name, interpreter: "/usr/bin/python3" });

test("causes, entry times, factors, missing values and a table reach each language, but no built-in model", async () => {
  const files = {
    "g.R": `generator <- function(n) list(
      entry = c(0, 1, 2), time = c(4, 5, 6), event = c(2, 0, 1),
      covariates = data.frame(dose = factor(c("high", "low", NA), c("low", "high", "none")), age = c(60, NA, 70)),
      table = data.frame(visit = 1:4, centre = c("1", "1", "b", NA), seen = c(TRUE, FALSE, NA, TRUE)))`,
    "m.R": `source("g.R")
      method <- function(data) { stopifnot(isTRUE(all.equal(data[names(generator())], generator()))); c(same = 1) }`,
    "m.py": `import numpy as np
def method(data):
    assert [list(data[name]) for name in ("entry", "event")] == [[0, 1, 2], [2, 0, 1]]
    assert np.isnan(data["covariates"]["age"][1]) and list(data["covariates"]["dose"] == "low") == [False, True, False]
    assert list(data["table"]["centre"]) == ["1", "1", "b", None]
    return {"same": 1}`,
    "m.mjs": `import assert from "node:assert/strict";
      export default ({ covariates, table }) => {
        assert.deepEqual([covariates, table.seen], [{ dose: ["high", "low", null], age: [60, NaN, 70] }, [true, false, null, true]]);
        return { same: 1 };
      };`,
  };
  const methods = { r: { module: "m.R" }, py: python("m.py"), js: { module: "m.mjs" } };
  const space = spaceWith(files, methods, { fit: { model: ["r", "py", "js", "M2"] } });
  expect(await space.run("study s --no-report")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(
      "Generator g gives several causes of the event, which the built-in model M2 cannot use.",
    ),
  });
  expect(await space.count()).toBe(0);
  await space.ok("study s --no-report --cell model=r --cell model=py --cell model=js");
  expect(await space.count("numbers")).toBe(3);
});

test("the study censors its share of the rows after their entry, and hides their causes", async () => {
  const files = {
    "g.mjs": `export default (n) => {
      const entry = Array.from({ length: n }, () => 50 * Math.random());
      return { entry, time: entry.map((start) => start - Math.log(1 - Math.random())), event: entry.map((_, i) => 1 + (i % 2)) };
    };`,
    "m.mjs": `export default ({ entry, time, event }) => ({
      early: time.filter((t, i) => t <= entry[i]).length,
      rate: event.filter((cause) => cause > 0).length / time.reduce((total, t, i) => total + t - entry[i], 0),
      share: event.filter((cause) => cause === 0).length / time.length,
    });`,
  };
  const data = { generator: "g", n: 20_000, censoring: 0.3, censoringAxis: "time" };
  const space = spaceWith(files, { m: { module: "m.mjs" } }, { data });
  await space.ok("study s --no-report");
  // The hazard is 1, and the SEs of the rate and of the share are 0.008 and 0.005.
  expect((await space.sql("SELECT value FROM numbers ORDER BY name")).map(({ value }) => value)).toEqual([
    0,
    expect.closeTo(1, 1),
    expect.closeTo(0.3, 1.5),
  ]);
});

test("no estimate, test or label is lost or retyped on the way from R or Python", async () => {
  const files = {
    "g.R":
      'generator <- function(n) list(time = 1:n, stratum = rep(c("0", "2+"), n / 2), estimands = list(b = matrix(0)))',
    "m.R": `twice <- function(data) list(
        labels = rep(1:2, 20), estimates = list(b = list(stratum = 1, estimate = 1), b = list(stratum = 2, estimate = 2)))
      vector <- function(data) c(p = 0.03, z = 2.1)
      model <- function(data) {
        fit <- lm(data$time ~ 1)
        list(estimates = list(b = list(estimate = coef(fit), se = sqrt(vcov(fit)), df = 39)), tests = list(t = t.test(-1:1), none = NA))
      }
      metric <- function(fit) is.character(fit$truth)`,
    "m.py": `import multiprocessing, pandas as pd
from concurrent.futures import ProcessPoolExecutor
def half(t): return t % 2
def pool(data):
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as workers:
        labels = list(workers.map(half, data["time"]))
    rows = [{"stratum": 1, "estimate": 3, "p": 0.5}, {"estimate": 4}]
    return {"labels": labels, "estimates": pd.DataFrame(rows, index=["b", "b"])}`,
  };
  const inR = (name: string) => [name, { module: "m.R", function: name }];
  const methods = { ...Object.fromEntries(["twice", "vector", "model"].map(inR)), pool: python("m.py", "pool") };
  const space = spaceWith(files, methods, { metrics: { is_text: { module: "m.R" } } });
  await space.ok("study s --no-report");
  const rows = async (query: string) => (await space.sql(query)).map(Object.values);
  // R's confint() gives the upper limit 24.23879.
  expect(
    await rows("SELECT model, stratum, truth, round(estimate, 5), round(upper, 5) FROM estimates ORDER BY 4"),
  ).toEqual([
    ["twice", 1, 0, 1, null],
    ["twice", 2, 0, 2, null],
    ["pool", 1, 0, 3, null],
    ["pool", null, 0, 4, null],
    ["model", null, 0, 20.5, 24.23879],
  ]);
  expect(await rows("SELECT unnest(tests, recursive := true) FROM results ORDER BY 1")).toEqual([
    ["b", null],
    ["b in stratum 1", 0.5],
    ["none", null],
    ["p", 0.03],
    ["t", 1],
  ]);
  expect(await rows("SELECT min(is_text) FROM fits")).toEqual([[1]]);
});

test("a metric that takes a missing number for 0 has no value, and one that looks out for it keeps its own", async () => {
  const files = {
    "g.mjs": "export default () => ({ time: [1, 2] });",
    "m.mjs": `export default () => ({ p: NaN });
      export const naive = ({ numbers }) => numbers.p < 0.05;
      export const above = ({ tests }) => tests.p > 0.05;
      export const absent = ({ numbers }) => numbers.p === null;
      export const lenient = ({ numbers }) => (numbers.p ?? 1) < 0.05;`,
  };
  const names = ["naive", "above", "absent", "lenient"];
  const metrics = Object.fromEntries(names.map((name) => [name, { module: "m.mjs", function: name }]));
  const space = spaceWith(files, { m: { module: "m.mjs" } }, { metrics });
  await space.ok("study s --no-report");
  expect(await space.sql(`SELECT ${names} FROM fits`)).toEqual([{ naive: null, above: null, absent: 1, lenient: 0 }]);
});

test("a parameter is a vector, and held-out rows are labelled and scored", async () => {
  const files = {
    "g.mjs": `export default (n, seed, { times }) => {
      const stratum = Array.from({ length: n }, (_, i) => i % times.length);
      return { time: stratum.map((j) => times[j]), stratum, covariates: { x: stratum } };
    };`,
    "m.mjs":
      "export default ({ time, heldOut }) => ({ longest: Math.max(...time), heldOutLabels: heldOut.covariates.x.map((x) => 'ab'[x] ?? 'b') });",
  };
  const data = {
    generator: "g",
    n: 30,
    testRows: 30,
    with: {
      times: [
        [1, 2],
        [1, 2, 7],
      ],
    },
  };
  const space = spaceWith(files, { m: { module: "m.mjs" } }, { data });
  await space.ok("study s --no-report");
  const [two, three] = await space.sql(
    "SELECT f.times, held_out_rand AS rand, value FROM fits f JOIN numbers USING (cell) ORDER BY value",
  );
  expect([two, three.times, three.value]).toEqual([{ times: "[1 2]", rand: 1, value: 2 }, "[1 2 7]", 7]);
  expect(three.rand).toBeLessThan(0.9);
  expect(await space.ok("study s --no-report --replicate 1 --cell", "times=[1 2 7]")).toContain("longest = 7");
});

test("a cell whose first fits all fail alike stops early and says so once, and the others go on", async () => {
  const files = {
    "g.mjs": "export default () => ({ time: [1, 2] });",
    "m.mjs": `export const typo = () => fti();
      export const shaky = () => { if (Math.random() < 0.3) throw new Error("singular"); return { z: 1 }; };`,
  };
  const methods = { typo: { module: "m.mjs", function: "typo" }, shaky: { module: "m.mjs", function: "shaky" } };
  const space = spaceWith(files, methods, { replicates: 60 });
  const { code, stdout, stderr } = await space.run("study s --no-report");
  expect([code, stderr.match(/fti is not defined|Stopped early: model=\w+/g)]).toEqual([
    1,
    ["fti is not defined", "Stopped early: model=typo"],
  ]);
  expect(stdout).toContain("50 more fits went untried");
  expect(await space.sql("SELECT fits + failures AS tried FROM summary")).toEqual([{ tried: 10 }, { tried: 60 }]);
});
