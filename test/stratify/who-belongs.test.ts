import { expect, test } from "vitest";
import { whoBelongs } from "../../src/stratify/strata/who-belongs.js";

// Age, and a factor with two dummies. The model's scale is not their own.
const covariates = [
  { name: "age", baseline: 60, scale: 10 },
  { name: "stage=II", baseline: 0.3, scale: 0.5 },
  { name: "stage=III", baseline: 0.3, scale: 0.25 },
];
const rows = Array.from({ length: 30 }, (_, i) => [40 + i, Number(i % 3 === 1), Number(i % 3 === 2)]);
const data = {
  y: new Float64Array(30),
  x: Float64Array.from(rows.flat()),
  covariates: covariates.map(({ name }) => name),
};

/** Draw d of 101 has these log odds ratios of a cure, each moved by (d − 50) / 50 times its spread. */
const LOG_RATIOS = [-0.05, 0.1, -1];
function modelWith(spreads: number[]) {
  const draws = Array.from({ length: 101 }, (_, d) => {
    const odds = LOG_RATIOS.map((log, l) => (log + (spreads[l] * (d - 50)) / 50) * covariates[l].scale);
    // The cured atom is the sampler's reference and the heavier one, and must still not be the reader's.
    return [
      { weight: 0.6, odds: [0, 0, 0], cured: true, stratum: 2 },
      { weight: 0.4, odds: odds.map((slope) => -slope), stratum: 1 },
    ];
  });
  return { covariates, strata: 2, level: 0.9, draws };
}

function chanceOfCure(row: number[]): number {
  const log = row.reduce((total, value, l) => total + LOG_RATIOS[l] * (value - covariates[l].baseline), Math.log(1.5));
  return 1 / (1 + Math.exp(-log));
}
const meanChance = (change: (row: number[]) => number[]) =>
  expect.closeTo(rows.reduce((total, row) => total + chanceOfCure(change(row)), 0) / rows.length, 4);

test("odds ratios are those of being cured, in the covariates' own units", () => {
  const { reference, oddsRatios } = whoBelongs(modelWith([0.01, 0.2, 0.5]), data);
  expect(reference).toBe(1);
  const ratio = (log: number, half: number) => ({
    median: expect.closeTo(Math.exp(log), 4),
    lower: expect.closeTo(Math.exp(log - half), 4),
    upper: expect.closeTo(Math.exp(log + half), 4),
  });
  expect(oddsRatios).toEqual([
    { stratum: 2, covariate: "age", ...ratio(-0.05, 0.009), excludesOne: true },
    { stratum: 2, covariate: "stage=II", ...ratio(0.1, 0.18), excludesOne: false },
    { stratum: 2, covariate: "stage=III", ...ratio(-1, 0.45), excludesOne: true },
  ]);
});

test("a curve averages the closed form over the rows, and a factor's levels exclude each other", () => {
  const [age, stage] = whoBelongs(modelWith([1e-9, 1e-7, 1e-6]), data).curves;
  expect(age.points.map(({ strata }) => strata[1].median)).toEqual(
    age.points.map(({ at }) => meanChance(([, ...dummies]) => [at, ...dummies])),
  );
  expect(stage.points.map(({ at, strata }) => [at, strata[1].median])).toEqual([
    [null, meanChance(([age]) => [age, 0, 0])],
    ["II", meanChance(([age]) => [age, 1, 0])],
    ["III", meanChance(([age]) => [age, 0, 1])],
  ]);
});

test("if no covariate is clear, only the nearest gets a curve; and constant shares get nothing", () => {
  const model = modelWith([1, 1, 2]);
  expect(whoBelongs(model, data).curves).toMatchObject([{ covariate: "stage", isClear: false }]);
  const draws = model.draws.map((atoms) => atoms.map(({ odds: _, ...atom }) => atom));
  expect(whoBelongs({ ...model, draws }, data)).toBeUndefined();
});
