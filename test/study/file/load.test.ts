import { readdirSync, readFileSync } from "node:fs";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { InputError } from "../../../src/errors.js";
import { packagePath } from "../../../src/package-path.js";
import { loadStudy } from "../../../src/study/file/load.js";
import { jsonSchema } from "../../../src/study/file/schema.js";
import { selectCells } from "../../../src/study/grid/selection.js";
import { Workspace } from "../../support/workspace.js";

const TEXT = `title: Größe – test
replicates: 2
generators:
  G:
    covariates:
      - { distribution: normal }
    strata:
      - { mu: 1, zeta: 0.2, theta: 1 }
data:
  generator: G
  n: [30, 60]
  censoring: 0.2
fit:
  model: [M1, M2]
  kernel: weibull
  iterations: 5000
`;

function load(contents) {
  const space = new Workspace();
  space.write("s.yaml", contents);
  return loadStudy(space.path("s.yaml"));
}

test.each([
  ["replicates: 2", "replicats: 2", ':2: unknown key "replicats". Did you mean "replicates"?'],
  ["  iterations: 5000", "  burn_in: 50", ':16: unknown key "burn_in". Did you mean "burnIn"?'],
  ["zeta: 0.2", "zetta: 0.2", ':8: unknown key "zetta". Did you mean "zeta"?'],
  ["kernel: weibull", "kernel: weibul", ':15: "kernel" cannot be "weibul". Did you mean "weibull"?'],
  [
    "kernel: weibull",
    "kernel:\n    - weibull\n    - log-normal",
    ':17: "kernel" cannot be "log-normal". Did you mean "lognormal"?',
  ],
  ["kernel: weibull", "alpha: matchd", ':15: "alpha" cannot be "matchd". Did you mean "matched"?'],
  ["[M1, M2]", "[M1, m2]", ':14: there is no model "m2". Did you mean "M2"?'],
  ["generator: G", "generator: g", ':10: there is no generator "g". Did you mean "G"?'],
  ["distribution: normal", "distribution: norml", ':6: "distribution" cannot be "norml". Did you mean "normal"?'],
  ["  kernel: weibull", "kernel: weibull", ":15: "],
  [
    "  iterations: 5000",
    "iterations: 5000",
    ':16: "iterations" does not belong here, but under "fit". Check its indentation.',
  ],
  ["  censoring: 0.2", "    censoring: 0.2", ":12: "],
  ["  iterations: 5000", "     iterations: 5000", ":16: "],
  ["  iterations: 5000", "\titerations: 5000", ":16: Tabs are not allowed"],
  ["  iterations: 5000", "  kernel: lognormal", ":16: Map keys must be unique"],
  ["censoring: 0.2", "censoring: 20", ':12: "censoring" must be at most 0.99, but is 20.'],
  ["censoring: 0.2", "censoring: 0,2", "decimals with a point"],
  ["[30, 60]", "30, 60", "Write a list as [a, b]"],
  ["[30, 60]", "[30, 60.5]", ':11: "n" must be a whole number, but is 60.5.'],
  ["[30, 60]", "[30, 30]", ':11: "n" lists 30 twice.'],
  ["[30, 60]", "[]", ':11: the length of "n" must be at least 1.'],
  ["  n: [30, 60]\n", "", ':9: "n" is missing.'],
  ["zeta: 0.2, ", "", ':8: "zeta" is missing.'],
  ["theta: 1", "theta: [1, 2]", ':8: "theta" needs one value for each covariate'],
  ["mu: 1", "mu: -9", ":12: G: A censored share of 0.2 cannot be reached on the log-time axis"],
  [
    "iterations: 5000",
    "iterations: 3000\n  burnIn: 3000",
    ":16: iterations 3000, burnIn 3000 and thin 1 keep no draw.",
  ],
  ["kernel: weibull", "discount: 0.3", ':15: "discount" applies only with prior: py.'],
  ["kernel: weibull", "alphaShape: 2", 'Give both "alphaShape" and "alphaRate", or neither.'],
  ["kernel: weibull", "kernel: *nowhere", ":15: Unresolved alias"],
  [
    "5000\n",
    "5000\nexpect:\n  - { where: { n: 50 }, metric: rand, min: 0 }",
    ':18: no cell has n=50. Did you mean "60"?',
  ],
  ["5000\n", "5000\nexpect:\n  - { metric: rand, value: 1 }", ':18: an expectation has "value" and "tolerance"'],
  ["5000\n", "5000\ncompare:\n  - { axis: n, levels: [30, 60] }", ':18: "n" is a data setting.'],
  ["5000\n", "5000\nmethods:\n  m: { module: none.js }", ':18: there is no file "none.js".'],
  ["5000\n", "5000\nreport: { rows: kernel }", ':17: "kernel" is not an axis'],
  [TEXT, "", ":1: the file is empty."],
])("%j written as %j is refused with %j", async (right, wrong, message) => {
  const error = await load(TEXT.replace(right, wrong)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/s\.yaml:\d+: /);
  expect(error.message).toContain(message);
});

test("a grid past the limits is refused before it is built", async () => {
  const many = (count) => JSON.stringify(Array.from({ length: count }, (_, i) => i + 10));
  await expect(
    load(TEXT.replace("[30, 60]", many(5000)).replace("kernel: weibull", `alpha: ${many(5000)}`)),
  ).rejects.toThrow("50,000,000 cells, and the limit is 100,000");
  await expect(load(TEXT.replace("[30, 60]", many(50)).replace("replicates: 2", "replicates: 200000"))).rejects.toThrow(
    "20,000,000 fits, and the limit is 10,000,000",
  );
});

test.each([
  ["a BOM and CRLF", `\ufeff${TEXT.replaceAll("\n", "\r\n")}`],
  ["UTF-16", iconv.encode(TEXT, "utf16")],
  ["Windows-1252", iconv.encode(TEXT, "windows-1252")],
  ["non-breaking spaces", TEXT.replaceAll("  ", "\u00a0\u00a0")],
  ["its defaults spelled out", `${TEXT}  prior: nig\n  burnIn: 3000\nseed: "1"`],
])("a file with %s is the same study", async (_, contents) => {
  const [{ title, cells }, plain] = [await load(contents), await load(TEXT)];
  expect([title, cells]).toEqual([plain.title, plain.cells]);
});

test("a setting that does not apply is null, and multiplies nothing", async () => {
  const { cells } = await load(
    TEXT.replace("[30, 60]", "30").replace("model: [M1, M2]", "prior: [dp, py]\n  discount: [0.1, 0.4]"),
  );
  expect(cells.map(({ label }) => label)).toEqual(["prior=dp", "prior=py,discount=0.1", "prior=py,discount=0.4"]);
});

test("the N-IG matched to itself shares the default's results", async () => {
  const { cells } = await load(
    TEXT.replace("[30, 60]", "30").replace("model: [M1, M2]", "prior: [nig, dp]\n  alpha: [1, matched]"),
  );
  expect(cells.map(({ key }) => key === cells[0].key)).toEqual([true, true, false, false]);
});

test("--cell takes any subset of the settings, and names the nearest spelling and the line", async () => {
  const study = await load(TEXT);
  const labels = (...texts) => selectCells(study, texts).map(({ label }) => label);
  expect(labels("n=60, censoring=0.20", "model=M1,n=30")).toEqual(["n=30,model=M1", "n=60,model=M1", "n=60,model=M2"]);
  expect(() => labels("modle=M1")).toThrow(/s\.yaml:14: .*Did you mean "model"/);
  expect(() => labels("n=55")).toThrow(/s\.yaml:11: .*Did you mean "60"/);
  expect(() => labels("M2")).toThrow("not of the form setting=level");
});

test("every shipped study loads, and sim-paper is the paper's grid", async () => {
  for (const file of readdirSync(packagePath("studies")).filter((name) => name.endsWith(".yaml"))) {
    expect((await loadStudy(packagePath("studies", file))).cells.length).toBeGreaterThan(0);
  }
  const { cells, replicates, expectations } = await loadStudy("sim-paper");
  expect([new Set(cells.map(({ key }) => key)).size, replicates.max, expectations.length]).toEqual([324, 50, 8]);
});

test("the committed JSON Schema is fresh (npm run schema)", () => {
  expect(JSON.parse(readFileSync(packagePath("studies/study.schema.json"), "utf8"))).toEqual(jsonSchema());
});
