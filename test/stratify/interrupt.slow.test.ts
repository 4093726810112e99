import { expect, test } from "vitest";
import { predict, stratifyDataset } from "../../src/index.js";
import { twoStrata } from "../support/strata.js";

const { data, truth } = twoStrata(60);
/** Chains of this length never end by themselves. */
const ENDLESS = { iterations: 1e9, chains: 2, workers: 1 };

/** A fit that is aborted at the first report of progress that passes a test. */
function abortedAt(isTime: (stage: string, outlook) => boolean, options: object) {
  const controller = new AbortController();
  const onProgress = (_share, stage, _isOpenEnded, outlook) => isTime(stage, outlook) && controller.abort();
  return stratifyDataset(data, { ...options, signal: controller.signal, onProgress });
}

test.each([
  ["before any sweep", () => true, ENDLESS],
  ["in the paper's burn-in", (stage) => stage === "sampling partitions", ENDLESS],
  ["in the race", (_, { verdict }) => !!verdict, { ...ENDLESS, preset: "robust", workers: 2 }],
])("a fit that is aborted %s gives what it has, marked as provisional", async (_, isTime, options) => {
  const { provisional, warnings, settings, labels, model } = await abortedAt(isTime, options);
  expect([provisional, model.format, labels]).toEqual([true, 2, [...truth]]);
  expect(settings.iterations).toBeLessThan(1e6);
  expect(warnings[0]).toMatch(/^These results are provisional/);
  expect(warnings.join()).not.toContain("Run more iterations");
  expect(predict(model, { covariates: { [data.covariates[0]]: [50] } })[0].warnings[0]).toContain("provisional");
});

test("a signal that does not come changes no number, and one that ends the kernels early keeps the whole ones", async () => {
  const options = { iterations: 150, chains: 2, workers: 1 };
  const whole = await stratifyDataset(data, options);
  expect(whole).not.toHaveProperty("provisional");
  expect(await abortedAt(() => false, options)).toEqual(whole);

  const first = await abortedAt((stage) => stage.startsWith("loglogistic"), { ...options, kernel: "all" });
  expect(first).toMatchObject({ provisional: true, ranking: null, strata: whole.strata });
  expect(first.warnings[0]).toContain("before every kernel");
});
