import { expect, test } from "vitest";
import { Ledger } from "../../../src/run/ledger.js";
import { Plan } from "../../../src/run/plan.js";
import { runStudy } from "../../../src/run/run-study.js";
import { loadStudy } from "../../../src/study/file/load.js";
import { chainSeed, dataSeed } from "../../../src/study/fitting/task.js";
import { pairsOf } from "../../../src/study/grid/comparison.js";
import { selectCells, selectorOf } from "../../../src/study/grid/selection.js";
import { staleReasons } from "../../../src/study/grid/staleness.js";
import { Workspace } from "../../support/workspace.js";

const generator = (mu, name = "x") => ({
  covariates: [{ name, distribution: "normal" }],
  strata: [1, mu].map((value) => ({ mu: value, zeta: 0.2 })),
});
const BASE = {
  generators: { G: generator("gap"), H: generator(3), own: { module: "code.mjs" } },
  methods: { m: { module: "code.mjs" } },
  data: { generator: "G", n: 30, with: { gap: [2, 3] } },
  fit: { model: ["M2", "m"], with: { k: [2, 4] } },
};

function load(changes = {}, { notes = [], code = "" } = {}) {
  const space = new Workspace({ ...BASE, ...changes });
  space.write("studies/code.mjs", code);
  return loadStudy(space.path("studies/s.yaml"), notes);
}
const labelsOf = (cells) => cells.map(({ label }) => label);

test("a parameter is an axis where it is used, and multiplies nothing where it is not", async () => {
  const study = await load({ data: { ...BASE.data, generator: ["G", "H"] } });
  expect(study.axes).toEqual(["generator", "gap", "model", "k"]);
  expect(labelsOf(selectCells(study, ["generator=H"]))).toEqual([
    "generator=H,model=M2",
    "generator=H,model=m,k=2",
    "generator=H,model=m,k=4",
  ]);
  const keys = (text) => selectCells(study, [text]).map(({ key }) => key);
  expect(keys("gap=3.0")).toEqual(keys("generator=H"));
  expect(new Set([...keys("gap=2"), ...keys("gap=3")]).size).toBe(6);
  expect(() => keys("gapp=2")).toThrow(/s\.yaml:\d+: .*Did you mean "gap"/);
});

test("a method and a built-in model are told apart by `model`, not by a setting that only the latter has", async () => {
  const study = await load({ fit: [{ model: "M2", preset: ["paper", "robust"] }, { model: "m" }] });
  expect(study.axes).toEqual(["gap", "model", "preset"]);
  expect((await load({ fit: { model: ["M2", "m"] } })).axes).toEqual(["gap", "model"]);
});

test("a method's parameter can be compared, within each level of a generator's", async () => {
  const study = await load({ compare: [{ axis: "k", levels: [4, 2] }] });
  expect(pairsOf(study.cells, study.comparisons[0]).map(labelsOf)).toEqual([
    ["gap=2,model=m,k=4", "gap=2,model=m,k=2"],
    ["gap=3,model=m,k=4", "gap=3,model=m,k=2"],
  ]);
});

test("editing code makes its cells stale, and changes no seed", async () => {
  const data = { generator: "own", n: 30, with: { gap: 2 } };
  const [before, after] = [await load({ data }), await load({ data }, { code: "// a comment" })];
  const seeds = ({ cells }) =>
    cells.map((cell) => [dataSeed(cell, 1, "data"), chainSeed({ cells: [cell], replicate: 1 })]);
  expect(seeds(after)).toEqual(seeds(before));
  expect(staleReasons(before.cells, after.cells).slice(0, 2)).toEqual([
    "generator own changed",
    "generator own changed; the command or a file of method m changed",
  ]);
  expect(after.cells.filter(({ key }, i) => key === before.cells[i].key)).toEqual([]);
});

test("renaming a covariate makes stale just the fits that see its name", async () => {
  const changes = { data: { generator: "G", n: 30 }, fit: [{ inference: ["none", "full"] }, { model: "m" }] };
  const [before, after] = await Promise.all(
    ["x", "age"].map((name) => load({ ...changes, generators: { G: generator(3, name) } })),
  );
  const stale = before.cells.filter(({ key }, i) => key !== after.cells[i].key);
  expect(labelsOf(stale)).toEqual(["model=M2,inference=full", "model=m"]);
  expect(staleReasons(stale, after.cells)).toEqual(stale.map(() => "a covariate of generator G was renamed"));
  const both = await load({
    generators: { G: generator(3), H: generator(3, "age") },
    data: { generator: ["G", "H"], n: 30 },
    fit: { inference: "full" },
    replicates: 1,
  });
  expect([...new Plan(both, { cells: both.cells }, new Ledger(both)).nextRound()]).toHaveLength(2);
});

test("every cell has a --cell text that names it alone, also one that is unset on every axis", async () => {
  const study = await load({ data: { generator: "H", n: 30 }, fit: [{}, { alphaShape: 2, alphaRate: 1 }] });
  expect(study.cells.map((cell) => selectorOf(study, cell))).toEqual(["model=M2,alphaShape=", "alphaShape=2"]);
  for (const cell of study.cells) expect(selectCells(study, [selectorOf(study, cell)])).toEqual([cell]);
});

test.each([{ workers: 0 }, { workers: 1.5 }, { replicates: 0 }, { replicate: -1 }, { shard: { index: 3, count: 2 } }])(
  "runStudy refuses %j",
  async (options) => {
    const space = new Workspace();
    await expect(runStudy(await load(), { ...options, results: space.path("results") })).rejects.toThrow(/must be/);
    expect(space.has("results")).toBe(false);
  },
);

test("a setting that does nothing in any cell of its block is noted, and the study still loads", async () => {
  const notesOn = async (fit) => {
    const notes = [];
    await load({ fit }, { notes });
    return notes;
  };
  expect(await notesOn({ model: "M0", thetaVariance: 5 })).toEqual([
    expect.stringMatching(/s\.yaml:\d+: thetaVariance applies only to a model with coefficients/),
  ]);
  expect(await notesOn({ model: ["M0", "M2"], thetaVariance: 5 })).toEqual([]);
  expect(await notesOn({ model: "m", alpha: 0.5 })).toEqual([expect.stringContaining('parameters go under "with"')]);
});

const fitWith = (parameters) => ({ fit: { model: "m", with: parameters } });

test.each([
  [fitWith({ Alpha: 1 }), 'the name "Alpha" is taken by a built-in setting'],
  [fitWith({ gap: 1 }), 'taken by a parameter under "data"'],
  [fitWith({ 'a"b': 1 }), "a name here begins with a letter"],
  [fitWith({ k: ["a,b", "c"] }), '"k" cannot be "a,b"'],
  [{ fit: { with: { k: 1 } } }, '"with" gives parameters to your own methods'],
  [{ fit: { model: "m", cutoff: 2 } }, 'unknown key "cutoff". A parameter of your own goes under "with". Choices'],
  [{ data: { ...BASE.data, generator: "H" } }, 'no generator of this block uses the parameter "gap"'],
  [{ compare: [{ axis: "gap", levels: [2, 3] }] }, '"gap" is a data setting'],
  [{ generators: { G: { ...generator(2), module: "code.mjs" } } }, "a generator is declared or is code"],
  [{ generators: { G: {} } }, 'a generator needs one of "strata", "module" and "command"'],
  [{ metrics: { rand: { module: "code.mjs" } } }, "taken by a built-in metric"],
  [{ metrics: { k: { module: "code.mjs" } } }, "taken by a metric of this study"],
  [{ metrics: { q: { estimand: "mu" } } }, '"estimand" needs a "measure"'],
  [{ expect: [{ metric: "c_index", min: 0 }] }, '"c_index" needs held-out rows'],
  [{ replicates: { targetSe: 1, metric: "seconds", min: 2, max: 4 } }, '"seconds" differs from run to run'],
  [{ expect: [{ metric: "ari", min: 0 }] }, 'there is no metric "ari". Did you mean "adjusted_rand"?'],
  [{ report: { metrics: ["purity"] } }, 'there is no metric "purity". Choices: rand,'],
  [{ nsim: 100 }, 'unknown key "nsim". Did you mean "replicates"?'],
  [{ data: { ...BASE.data, nsim: 100 } }, 'Did you mean "replicates"? That goes at the top level.'],
  [{ generators: { G: { strata: [{ mu: 1, sd: 1 }] } } }, 'unknown key "sd". Did you mean "zeta"?'],
  [
    { generators: { G: { ...generator(2), covariates: [{ distribution: "normal", sd: 2 }] } } },
    'Did you mean "variance"? That is the square of the standard deviation.',
  ],
  [{ banana: 1 }, 'unknown key "banana". Choices: title,'],
])("mistake %# names its line and its cause", async (changes, message) => {
  const error = await load(changes).catch((thrown) => thrown);
  expect(error.message).toMatch(/s\.yaml:\d+: /);
  expect(error.message).toContain(message);
});
