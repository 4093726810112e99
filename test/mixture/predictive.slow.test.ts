import { expect, test } from "vitest";
import { locationOf } from "../../src/mixture/base-measure.js";
import type { ChainSettings } from "../../src/mixture/chain-settings.js";
import { FRESH_ATOMS, MixtureLaw } from "../../src/mixture/predictive.js";
import { drawMeasure } from "../../src/mixture/random-measure.js";
import { Sampler } from "../../src/mixture/sampler.js";
import { Random } from "../../src/numeric/random.js";
import { mean } from "../../src/numeric/summaries.js";
import { kernelsOfFit } from "../../src/survival/kernels.js";
import { meanSurvival } from "../../src/survival/law.js";
import { observationAt } from "../../src/survival/observation.js";
import { batchMean, everyKind, modelOf, robustParts, settingsOf, TOLERANCE } from "../support/engine/cases.js";
import { exactPosterior } from "../support/engine/exact-posterior.js";
import { datasetOfRows, rowOf } from "../support/engine/laws.js";

const rows = everyKind.slice(0, 5);
const data = datasetOfRows(rows);
const survivor = rowOf(8, Infinity, 1.5);
const newRows = [survivor, rowOf(3, 3, -1), rowOf(2, 9, 0.2)];

test.each<[string, Partial<ChainSettings>]>([
  ["the paper's model", {}],
  ["Pitman–Yor under M1", { prior: "py", model: "M1", kernel: "loglogistic" }],
  ["the robust parts", robustParts],
])("%s: the predictive law is the ratio of the marginal likelihoods with a new row and without", (_, given) => {
  const settings = settingsOf(given);
  const sampler = new Sampler(data, settings, "predictive");
  for (let sweep = 0; sweep < 2000; sweep++) sampler.sweep(true);

  const [location, kernels, random] = [locationOf(data, settings), kernelsOfFit(), new Random("predictive")];
  const batches = Array.from({ length: 60 }, () => {
    const draws = Array.from({ length: 400 }, () => {
      for (let sweep = 0; sweep < 10; sweep++) sampler.sweep(false);
      return sampler.parameters();
    });
    const laws = draws.map(
      (state) => new MixtureLaw(drawMeasure(state, settings, location, random, FRESH_ATOMS), kernels),
    );
    const values = newRows.map((row) =>
      mean(laws.map((law) => Math.exp(law.logLikelihood(observationAt(datasetOfRows([row]), 0), row.x)))),
    );
    expect(meanSurvival(laws, survivor.x, [survivor.lower])[0]).toBeCloseTo(values[0], 10);
    return values;
  });

  const model = modelOf(rows, settings);
  const evidence = exactPosterior(rows, model).total;
  for (const [i, row] of newRows.entries()) {
    const { estimate, error } = batchMean(batches.map((values) => values[i]));
    expect(Math.abs(estimate - exactPosterior([...rows, row], model).total / evidence)).toBeLessThan(TOLERANCE);
    expect(error).toBeLessThan(TOLERANCE / 3);
  }
});
