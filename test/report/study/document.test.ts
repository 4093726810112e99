import { expect, test } from "vitest";
import { allBlocks } from "../../../src/report/page/document.js";
import { draw } from "../../../src/report/page/draw.js";
import { studyDocument } from "../../../src/report/study/document.js";
import { coverageLimits } from "../../../src/report/study/figures/zip.js";
import { commonDigits, withSe } from "../../../src/report/study/numbers.js";
import { replicateDocument } from "../../../src/report/study/replicate.js";
import { small } from "../../support/workspace.js";
import { named, resultsFor, storedStudy } from "../support.js";

const wordsOf = ({ blocks }) =>
  allBlocks(blocks)
    .flatMap((block) => block.items ?? block.text ?? [])
    .join("\n");
const shownIn = async ({ spec }) =>
  (await draw("figure", spec)).texts.map(({ runs }) => runs.map(({ text }) => text).join(" "));

test("digits follow the SE, which never rounds to nothing", () => {
  expect(withSe({ mean: 0.99987, se: 0.00004 }, 3)).toBe("0.99987 ± 0.00004");
  expect(withSe({ mean: 0.8123, se: 0.00096 }, 2)).toBe("0.812 ± 0.001");
  expect(withSe({ mean: 1, se: 0 }, 3)).toBe("1.000 ± 0");
  expect(withSe({ mean: 0.7, se: 3e-17 }, 3)).toBe("0.700 ± 0");
  expect(withSe({ mean: 0.7, se: null }, 3)).toBe("0.700");
  const digits = (...errors) =>
    commonDigits(
      errors.map((se) => ({ mean: 1, se })),
      9,
    );
  expect([digits(0.004), digits(0.014), digits(0.04, 0, 0), digits(35), digits(0, null)]).toEqual([3, 3, 2, 0, 9]);
});

test("a table has the methods in columns, and each mean in its own place", async () => {
  const study = await storedStudy({ report: { labels: { "model=M2": "Ours", censoring: "Censored", rand: "Rand" } } });
  const meanOf = ({ settings }) => settings.censoring + (settings.model === "M2" ? 0.5 : 0.25);
  const { rand } = named(studyDocument(resultsFor(study, ["rand"], meanOf)), "table");
  expect(rand.table).toEqual({
    columns: ["Censored", "M1", "Ours"],
    rows: [
      ["0%", "0.250 ± 0.004", "0.500 ± 0.004"],
      ["20%", "0.450 ± 0.004", "0.700 ± 0.004"],
    ],
  });
  expect(rand.caption).toBe("Rand: means of 20 fits, ± 1 Monte Carlo SE.");
});

test("labels rename what a figure shows but not its file, and its title can go to the caption", async () => {
  const hostile = `datum.value"] \\ {{x}} __proto__`;
  const labels = { "model=M2": hostile, rand: "Rand index", "censoring=0.2": "heavy" };
  const report = { labels, titles: false, figures: ["boxplots", "means"] };
  const figures = named(studyDocument(resultsFor(await storedStudy({ report }))), "figure");
  expect(figures.rand.spec.title).toBeUndefined();
  expect(figures.rand.caption).toMatch(/^Rand index\. Medians/);
  for (const figure of [figures.rand, figures["means-rand"]])
    expect(await shownIn(figure)).toEqual(expect.arrayContaining([hostile, "Rand index", "heavy"]));
});

test("a mistake under `report` is named, with what was meant", async () => {
  await expect(storedStudy({ report: { labels: { M2: "Ours" } } })).rejects.toThrow("Write model=M2");
  await expect(storedStudy({ report: { x: "model" } })).rejects.toThrow("not a numeric axis");
});

test("the page draws what suits the grid", async () => {
  const kinds = async (study) => Object.keys(named(studyDocument(resultsFor(await storedStudy(study))), "figure"));
  expect(await kinds({})).toEqual(["scenarios", "rand", "strata-counts"]);
  expect(await kinds({ data: { ...small.data, n: [30, 60, 90] } })).toContain("means-rand");
  expect(await kinds("sim-paper")).toContain("nested-loop-rand");
  expect(await kinds({ report: { figures: ["nested-loop"] } })).toEqual(["scenarios", "nested-loop-rand"]);
});

test("a study without a single fit still gets a page", async () => {
  const results = resultsFor(await storedStudy({}), []);
  const summaries = results.summaries.map((summary) => ({ ...summary, fits: 0 }));
  const document = studyDocument({ ...results, summaries, strataCounts: [] });
  expect(wordsOf(document)).toContain("80 planned fits still missing");
});

test("means have t intervals, and the strata's frequencies add up with the truth marked", async () => {
  const study = await storedStudy({ data: { ...small.data, censoring: [0, 0.1, 0.2] } });
  const results = resultsFor(study, ["rand"], () => 0.5);
  const figures = named(studyDocument(results), "figure");
  const points = figures["means-rand"].spec.data.values.filter(({ mean }) => mean);
  expect(points).toHaveLength(6);
  // qt(0.975, 19) in R.
  expect(points[0].high).toBeCloseTo(0.5 + 2.093024 * 0.004, 6);

  const squares = figures["strata-counts"].spec.data.values.filter(({ panel }) => panel === 0);
  expect(squares.filter(({ method }) => method === 0).map(({ tip }) => tip)).toEqual([
    "strata: 3; 15 of 20 fits",
    "strata: ≥8; 5 of 20 fits",
  ]);
  expect(squares.find(({ truth }) => truth).bin).toBe(squares.find(({ percent }) => percent === 75).bin);
});

test("a zip plot's limits are Wilson's, and wider when a replicate's intervals cover or miss together", () => {
  // prop.test(x, n, correct = FALSE)$conf.int in R.
  const near = (...limits) => limits.map((limit) => expect.closeTo(limit, 6));
  const independent = { coverage: 0.9, se: 0.03, intervals: 100, replicates: 50 };
  expect(coverageLimits(independent)).toEqual(near(0.8256343, 0.9447709));
  expect(coverageLimits({ ...independent, se: Math.sqrt(0.09 / 50) })).toEqual(near(0.7863977, 0.9565242));
  expect(coverageLimits({ coverage: 1, se: 0, intervals: 12, replicates: 12 })).toEqual(near(0.757506, 1));
});

test("the design says how a robust cell is fitted, and claims no fixed length or known partition for it", async () => {
  const wordsFor = async (fit) => wordsOf(studyDocument(resultsFor(await storedStudy({ fit }))));
  const robust = await wordsFor({ preset: "robust", inference: "intervals" });
  expect(robust).toMatch(/The chains run until R-hat is at most 1\.01/);
  expect(robust).toMatch(/choose = verdict: A plain and a flexible regression/);
  expect(robust).not.toMatch(/sweeps|partition as known/);
  expect(await wordsFor({ preset: ["paper", "robust"] })).toMatch(/Any other chain has 5,000 sweeps/);
});

test("the design is described in the order of ADEMP, with its terms, and ± means one thing", async () => {
  const study = await storedStudy("sim-beyond");
  const expectation = { metric: "rand", value: 0.99, tolerance: 0.02 };
  const judged = { expectation, slice: "all", mean: 0.98, se: 0.004, count: 20, holds: true, complete: true };
  const expectations = [{ ...judged, min: 0.99 - 0.02, max: 0.99 + 0.02 }];
  const document = studyDocument({ ...resultsFor(study, ["rand", "clusters"]), expectations });
  expect(document.blocks.filter(({ level }) => level === 3).map(({ text }) => text)).toEqual([
    "Aims",
    "Data-generating mechanisms",
    "Estimands",
    "Methods",
    "Performance measures",
  ]);
  const words = wordsOf(document);
  expect(words).toMatch(/D2: .*mean 3 − 1\.6 × x and standard deviation 0\.1/);
  expect(words).toMatch(/With generator = time axis: Censoring times are exponential/);
  expect(words).toMatch(/M2: The covariates have an effect of their own/);
  expect(words).toMatch(/scalePrior = learned: The clusters learn/);
  expect(words).toMatch(/matched DP: as paper, but with prior = dp and alpha = matched/);
  expect(words).toMatch(/stratum is a cluster of two rows or more/);
  const [row] = document.blocks.find(({ table }) => table?.columns.includes("verdict")).table.rows;
  expect(row.slice(2, 4)).toEqual(["0.97 to 1.01", "0.980 ± 0.004"]);
});

test("a replicate's estimated strata take the colours of the true ones that they match", async () => {
  const study = await storedStudy({ data: { ...small.data, censoring: 0 } });
  const y = Float64Array.from([1, 2, 3, 4, 5, 6, 7, 8]);
  const data = { y, event: Uint8Array.from([1, 1, 1, 1, 1, 1, 1, 0]), x: y, covariates: ["a.b"] };
  const truth = Int32Array.from([1, 1, 1, 0, 0, 0, 0, 0]);
  const fits = [
    { ...study.cells[0], data, truth, labels: [0, 0, 3, 1, 1, 1, 2, 2] },
    { ...study.cells[1], data, truth, labels: null },
  ];
  const { data: figure } = named(replicateDocument(study, 7, fits), "figure");
  const rows = (place) => figure.spec.data.values.filter(({ panel, time }) => panel === place && time);
  expect(rows(0).map(({ group }) => group)).toEqual([1, 1, 1, 0, 0, 0, 0, 0]);
  expect(rows(1).map(({ group }) => group)).toEqual([1, 1, 3, 0, 0, 0, 2, 2]);
  expect(rows(1).map(({ shape }) => shape === "circle")).toEqual([...data.event].map(Boolean));
  expect(await shownIn(figure)).toEqual(
    expect.arrayContaining(["Replicate 7", "truth: 2 strata", "M1: 3 strata", "unmatched 1", "single rows", "a.b"]),
  );
});
