import { expect, test } from "vitest";
import { comparisonFolder, namer } from "../../../src/report/study/file-names.js";
import { axisRolesOf, contrastOf, numericAxisOf, split } from "../../../src/report/study/layout.js";
import { storedStudy } from "../support.js";

const cellsOf = (...all) => all.map((settings) => ({ settings }));

test("the paper's grid gets the paper's layout, and any other grid follows its own axes", () => {
  const rolesOf = (axes, layout = {}) => axisRolesOf({ axes, layout, cells: [] });
  expect(rolesOf(["generator", "n", "censoring", "model", "kernel"])).toEqual({
    colour: ["n"],
    rows: ["generator"],
    columns: ["model"],
    panels: ["censoring"],
    figures: ["kernel"],
  });
  expect(rolesOf(["prior", "alpha"])).toMatchObject({ colour: ["prior"], columns: ["alpha"], figures: [] });
  expect(rolesOf(["n", "model"], { colour: "model" })).toMatchObject({ colour: ["model"], columns: ["n"] });
});

test("a few fit settings make the methods together, and of many the first does", async () => {
  expect(contrastOf(await storedStudy("sim-coverage")).methods).toEqual(["variant", "estimator"]);
  const paper = await storedStudy("sim-paper");
  expect(contrastOf(paper)).toEqual({ methods: ["model"], conditions: ["kernel", "generator", "n", "censoring"] });
  expect(numericAxisOf(paper, 3)).toBe("censoring");
});

test("a generator's own parameter is the numeric axis before n", () => {
  const cells = cellsOf(...[1, 2, 3].flatMap((gap) => [10, 20, 30, 40].map((n) => ({ n, gap }))));
  const study = { axes: ["n", "gap"], layout: {}, parameters: { data: ["gap"], fit: [] }, cells };
  expect(numericAxisOf(study, 3)).toBe("gap");
});

test("a parameter that only one method has stands beside the methods, and not in a row of its own", () => {
  const methods = [
    { model: "lasso", penalty: 1 },
    { model: "lasso", penalty: 2 },
    { model: "cox", penalty: null },
  ];
  const cells = cellsOf(...[0, 0.2].flatMap((censoring) => methods.map((method) => ({ censoring, ...method }))));
  expect(axisRolesOf({ axes: ["censoring", "model", "penalty"], layout: {}, cells })).toMatchObject({
    colour: ["model", "penalty"],
    columns: ["censoring"],
    rows: [],
  });
});

test("a cell without a level stands in every part, unless it would hide another", () => {
  const cells = cellsOf(
    { model: "M2", alphaShape: 1 },
    { model: "M2", alphaShape: 2 },
    { model: "M2", alphaShape: null },
    { model: "cox", alphaShape: null },
  );
  const parts = split(cells, ["alphaShape"], ["model"]);
  expect(parts.map((part) => part.cells.map((cell) => cells.indexOf(cell)))).toEqual([[0, 3], [1, 3], [2]]);
});

test("any words make a file name of their own", () => {
  const name = namer();
  expect(["../a b", "A B", "日本", "한국", "con"].map((words) => name(words))).toEqual([
    "a-b",
    "a-b-2",
    "unnamed",
    "unnamed-2",
    "con-2",
  ]);
});

test("two comparisons never share a folder, and a plain one keeps its plain name", () => {
  const long = "Normalised inverse Gaussian prior with the scale fixed as in the paper";
  const levels = [long, "DP", "dp", "PY", "a", "a minus", "minus PY", "a+", "a-", "a n 30", "日本", "한국", "M1", "M2"];
  const cells = cellsOf(...levels.flatMap((variant) => [30, -30, 3].map((n) => ({ variant, n }))));
  const folders = levels.flatMap((first) =>
    levels.flatMap((second) =>
      [{}, { n: [30] }, { n: [-30] }, { n: [30, 3] }].flatMap((where) =>
        [undefined, ["rand"], ["vi"]].map((metrics) =>
          comparisonFolder(cells, { axis: "variant", levels: [first, second], where, metrics }, Boolean(metrics)),
        ),
      ),
    ),
  );
  expect(new Set(folders).size).toBe(levels.length ** 2 * 12);
  expect(folders).toContain("compare-variant-m2-minus-m1");
  expect(folders.filter((folder) => !/^[a-z0-9-]{1,100}$/.test(folder))).toEqual([]);
});
