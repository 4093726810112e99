import { beforeAll, expect, test } from "vitest";
import { Random } from "../../src/numeric/random.js";
import { mean, variance } from "../../src/numeric/summaries.js";
import { coverages, estimateBatches } from "../../src/store/coverage.js";
import { readStudy } from "../../src/store/stored-study.js";
import { storeOf } from "../support/answers.js";

const N = 1000;

/**
 * The moments of MIsim, the 1,000 replicates of three methods that rsimsum ships, and what its README prints of them
 * (Gasparini, version 0.13.1.9000), each as a value and its Monte Carlo SE. These measures depend on the moments alone.
 */
const MISIM = {
  CC: {
    moments: { mean: 0.516766161, sd: 0.151114994, rho: 1, variance: 0.021637311, varianceSd: 0.004906592 },
    bias: [0.0168, 0.0048],
    relative_bias: [0.0335, 0.0096],
    empirical_se: [0.1511, 0.0034],
    relative_precision: [0, 0],
    mse: [0.0231],
    model_se: [0.1471, 0.0005],
    model_se_error: [-2.6594, 2.2055],
  },
  MI_LOGT: {
    moments: { mean: 0.500923099, sd: 0.132006437, rho: 0.880073261, variance: 0.01820915, varianceSd: 0.005159955 },
    bias: [0.0009, 0.0042],
    relative_bias: [0.0018, 0.0083],
    empirical_se: [0.132, 0.003],
    relative_precision: [31.0463, 3.9375],
    mse: [0.0174],
    model_se: [0.1349, 0.0006],
    model_se_error: [2.2233, 2.3323],
  },
  MI_T: {
    moments: { mean: 0.498809165, sd: 0.134427687, rho: 0.876981448, variance: 0.01791169, varianceSd: 0.004957083 },
    bias: [-0.0012, 0.0043],
    relative_bias: [-0.0024, 0.0085],
    empirical_se: [0.1344, 0.003],
    relative_precision: [26.3682, 3.8424],
    mse: [0.0181],
    model_se: [0.1338, 0.0006],
    model_se_error: [-0.4412, 2.2695],
  },
};

test("estimates with the moments of rsimsum's example give the measures that rsimsum prints", async () => {
  // Two series of ±1 that are uncorrelated, and are scaled to a sample variance of 1.
  const sign = (i: number, period: number) => (Math.floor(i / period) % 2 === 0 ? 1 : -1) * Math.sqrt((N - 1) / N);
  const answer = ({ model }, i: number) => {
    const { mean, sd, rho, variance, varianceSd } = MISIM[model].moments;
    const estimate = mean + sd * (rho * sign(i, 1) + Math.sqrt(1 - rho ** 2) * sign(i, 2));
    return { estimates: { b: { estimate, se: Math.sqrt(variance + varianceSd * sign(i, 1)) } } };
  };
  const rows = await storeOf({ models: Object.keys(MISIM), replicates: N, truth: () => ({ b: 0.5 }), answer }, (db) =>
    db.all("FROM coverage"),
  );
  expect(rows).toHaveLength(3);
  for (const row of rows) {
    const { moments, ...printed } = MISIM[row.model];
    for (const [name, values] of Object.entries(printed)) {
      const ours = [row[name], row[`${name}_se`]].slice(0, values.length);
      expect(ours, `${name} of ${row.model}`).toEqual(values.map((value) => expect.closeTo(value, 4)));
    }
  }
});

const random = new Random("errors");
const ERRORS = Array.from({ length: 41 }, () => 0.3 + 0.2 * random.normal());
const truthAt = (i: number) => 1 + i;

const ANSWERS = {
  plain: (i) => ({ estimate: truthAt(i) + ERRORS[i], se: 0.2, df: 7 }),
  wild: (i) => (i === 4 ? { estimate: -20, se: 9000 } : ANSWERS.plain(i)),
  huge: (i) => (i === 4 ? { estimate: 1e200, se: 1e204 } : ANSWERS.plain(i)),
  lost: (i) => (i < 30 ? { estimate: 1e80, se: 1e84 } : ANSWERS.plain(i)),
  gaps: (i) => ({ estimate: i % 4 === 0 ? null : truthAt(i) + ERRORS[i] / 2, se: i % 2 === 0 ? null : 0.1 }),
};
let views: Record<string, Record<string, unknown>[]>;
let of: Record<string, Record<string, number>>;

beforeAll(async () => {
  const design = {
    models: Object.keys(ANSWERS),
    replicates: ERRORS.length,
    truth: (i) => ({ mu: truthAt(i) }),
    // A p-value of i / 40 is at the level in replicate 3, and is missing in the last.
    answer: ({ model }, i) => ({ estimates: { mu: ANSWERS[model](i) }, tests: { t: i === 40 ? null : i / 40 } }),
    keys: { significance: [0.05, 0.2], reference: "gaps" },
    parameters: { df: 3, wild: "mine" },
  };
  views = await storeOf(design, async (db) => ({
    coverage: await db.all("FROM coverage"),
    estimates: await db.all("FROM estimates ORDER BY cell, replicate"),
    wild: await db.all("FROM wild_estimates WHERE model <> 'lost' ORDER BY cell"),
    tests: await db.all("FROM tests WHERE model = 'plain'"),
    summary: await db.all("FROM summary WHERE model = 'gaps'"),
  }));
  of = Object.fromEntries(views.coverage.map((row) => [row.model, row]));
});

const near = (value: number) => expect.closeTo(value, 9);
const middle = (values: number[]) => values.toSorted((a, b) => a - b)[(values.length - 1) / 2];

test("a truth that varies is taken replicate by replicate", () => {
  // qt(0.975, 7) in R.
  const reach = 2.364624251593 * 0.2;
  const share = (centre: number) => mean(ERRORS.map((error) => Number(Math.abs(error - centre) <= reach)));
  expect(share(0)).toBeLessThan(share(mean(ERRORS)));
  expect(of.plain).toMatchObject({
    truth_varies: true,
    bias: near(mean(ERRORS)),
    relative_bias: near(mean(ERRORS.map((error, i) => error / truthAt(i)))),
    empirical_se: near(Math.sqrt(variance(ERRORS))),
    coverage: near(share(0)),
    bias_eliminated_coverage: near(share(mean(ERRORS))),
    median_bias: near(middle(ERRORS)),
    scaled_mad: near(1.4826 * middle(ERRORS.map((error) => Math.abs(error - middle(ERRORS))))),
  });
});

test("precision is relative to the reference, over the replicates that both have, and each measure has its count", () => {
  expect(of.plain).toMatchObject({ reference: of.gaps.cell, pair_count: 30, relative_precision: near(-75) });
  expect(of.gaps).toMatchObject({ matched: 30, unmatched: 11, se_count: 20, interval_count: 20 });
  expect(views.summary).toMatchObject([{ fits: 41, coverage_count: 20, rand_count: 0 }]);
});

test("a method that only rescales the reference has a gain in precision without Monte Carlo error", async () => {
  const factors = { a: 1, b: 0.8, c: 0.3, d: 0.7, e: 1.1 };
  const answer = ({ model }, i) => ({ estimates: { slope: factors[model] * Math.sin(i + 1) } });
  const rows = await storeOf({ models: Object.keys(factors), replicates: 23, answer }, async (db) =>
    coverages(db, await readStudy(db)),
  );
  expect(rows.map((row) => row.relative_precision_se)).toEqual([0, 0, 0, 0, 0]);
  expect(rows[1].relative_precision).toBeCloseTo(56.25, 9);
});

test("wild estimates are flagged, move no median far, and overflow nothing", () => {
  expect(views.wild.map(({ model, replicate }) => `${model} ${replicate}`)).toEqual(["wild 5", "huge 5"]);
  expect(Object.values(of).map((row) => row.wild_)).toEqual([0, 1, 1, 30, 0]);
  for (const row of [of.wild, of.huge]) {
    expect(row.median_model_se).toBe(0.2);
    expect(row.median_bias).toBeCloseTo(of.plain.median_bias, 1);
  }
  // One value v among 41 that are nothing beside it has the SD v / √41.
  expect([of.huge.empirical_se / 1e200, of.huge.model_se / 1e204]).toEqual([near(41 ** -0.5), near(41 ** -0.5)]);
  expect(of.huge.width_se / of.huge.width).toBeCloseTo(1, 9);
});

test("a parameter keeps its column where a newer column has its name", () => {
  expect(views.estimates[0]).toMatchObject({ df: 3, df_: 7 });
  expect(of.plain).toMatchObject({ wild: "mine", wild_: 0 });
});

test("a test rejects at or below each level, among the p-values that there are", () => {
  const rate = (significance: number, rejection: number) => ({
    name: "t",
    significance,
    tested: 40,
    rejection,
    rejection_se: near(Math.sqrt((rejection * (1 - rejection)) / 40)),
  });
  expect(views.tests).toMatchObject([rate(0.05, 3 / 40), rate(0.2, 9 / 40)]);
});

test("the measures are the same when the estimates are read in batches", async () => {
  const design = {
    models: ["a", "b"],
    replicates: 5,
    truth: () => ({ x: 0, "it's": 1 }),
    answer: () => ({ estimates: { x: random.normal(), "it's": random.normal() } }),
    keys: { data: { generator: "D2", n: [12, 13] } },
  };
  await storeOf(design, async (db) => {
    const study = await readStudy(db);
    expect(await estimateBatches(db, study.cells, 10)).toHaveLength(4);
    expect(await coverages(db, study, 10)).toEqual(await coverages(db, study));
  });
});
