// The shipped build checks no index. This runs the same work on a build that checks them all.
import { beforeAll, expect, test } from "vitest";
import { type ChainSettings, defaultChainSettings } from "../../src/mixture/chain-settings.js";
import type { SamplerOptions } from "../../src/mixture/sampler.js";
import { Random } from "../../src/numeric/random.js";
import { estimatorNames } from "../../src/partition/estimators.js";
import { plan } from "../../src/stratify/plan.js";
import { onBuild } from "../support/engine/builds.js";
import { robustParts } from "../support/engine/cases.js";
import { datasetOfRows } from "../support/engine/laws.js";
import { drawRow } from "../support/engine/prior-draws.js";
import { fixture } from "../support/formats.js";
import { cureDraw } from "../support/saved-models.js";

const loadEngine = async () => ({
  ...(await import("../../src/mixture/chain.js")),
  ...(await import("../../src/numeric/wasm.js")),
  ...(await import("../../src/partition/credible-ball.js")),
  ...(await import("../../src/partition/estimators.js")),
  ...(await import("../../src/stratify/models/flexible/priors.js")),
  search: (await import("../../src/stratify/models/finite/search.js")).job,
  ...(await import("../../src/stratify/predict/predict-arrays.js")),
});
type Engine = Awaited<ReturnType<typeof loadEngine>>;

let plain: Engine;
let checked: Engine;
beforeAll(async () => {
  plain = await loadEngine();
  checked = await onBuild({ checked: true }, loadEngine);
});

interface Work {
  n: number;
  p: number;
  /** Whether there are rows of all four kinds, and not only exact and right-censored ones. */
  coarse?: boolean;
  settings: Partial<ChainSettings>;
  options?: SamplerOptions;
}

/** A chain on three overlapping strata, with all that can be read from it. */
function run({ runChain }: Engine, { n, p, coarse = true, settings, options }: Work) {
  const random = new Random(`${n} ${p}`);
  const strata = [-1.5, 0, 1].map((mu) => ({
    kernel: "weibull" as const,
    mu,
    zeta: 0.4,
    theta: Array.from({ length: p }, () => random.normal() / p),
  }));
  const data = datasetOfRows(Array.from({ length: n }, (_, i) => drawRow(strata[i % 3], 1, coarse, random)));
  const readings: unknown[] = [];
  const chain = runChain(data, { ...defaultChainSettings, iterations: 120, burnIn: 40, thin: 4, ...settings }, "seed", {
    ...options,
    onDraw: (sampler) => {
      const { conditional, marginal } = sampler.logLikelihoods();
      readings.push(conditional.slice(), marginal.slice(), sampler.parameters());
    },
  });
  return { chain, readings };
}

const often = { joint: { leastWeight: 0.3, hamiltonian: 1, splitMerge: 1, kernel: 1, birthDeath: 1, temper: 0.05 } };
const joint = { moves: "joint", kernel: "mixed" } as const;
const manyClusters: Work = { n: 301, p: 1, settings: { prior: "dp", alpha: 2000 } };

const everyModel = (["nig", "dp", "py", "mfm"] as const).flatMap((prior, i) =>
  (["M0", "M1", "M2"] as const).flatMap((model, j): [string, Work][] => {
    const kernel = (["weibull", "loglogistic", "lognormal"] as const)[(i + j) % 3];
    const size = { n: 37 + 5 * i + j, p: 1 + ((i + j) % 3) };
    return [
      [`${prior}, ${model}, ${kernel}`, { ...size, settings: { prior, model, kernel } }],
      [`${prior}, ${model}, joint moves`, { ...size, settings: { prior, model, ...joint }, options: often }],
    ];
  }),
);

const extremes: Record<string, Work> = {
  "two rows": { n: 2, p: 1, settings: joint, options: { ...often, location: { mean: 0, variance: 1 } } },
  "exact and right-censored rows": { n: 64, p: 1, coarse: false, settings: joint, options: often },
  "no covariates": { n: 45, p: 0, settings: joint, options: often },
  "no covariates under M1": { n: 45, p: 0, settings: { ...joint, model: "M1" }, options: often },
  "25 covariates": { n: 83, p: 25, settings: robustParts, options: often },
  "25 covariates and joint moves": { n: 83, p: 25, settings: { ...robustParts, ...joint }, options: often },
  "25 covariates under M1": { n: 83, p: 25, settings: { ...robustParts, ...joint, model: "M1" }, options: often },
  "several tiles of rows": { n: 1101, p: 2, settings: { ...robustParts, ...joint, startClusters: 5 } },
  "a start from one cluster": { n: 50, p: 1, settings: { ...joint, startClusters: 1 }, options: often },
  "nearly a cluster for each row": manyClusters,
  "a cluster for each row": { n: 16, p: 1, settings: { ...joint, prior: "dp", alpha: 1e6 }, options: often },
  "about as many large clusters as a joint move takes": {
    n: 75,
    p: 1,
    settings: { ...joint, prior: "dp", alpha: 25, iterations: 400 },
    options: often,
  },
  "Algorithm 8 alone": { n: 41, p: 2, settings: { kernel: "mixed", auxiliaries: 7 }, options: { attempts: 0 } },
  "one attempt": { n: 41, p: 2, settings: { auxiliaries: 1 }, options: { attempts: 1 } },
  "very narrow clusters": { n: 41, p: 2, settings: { ...joint, scaleShape: 1e6, inverseGammaOn: "scale" } },
  "very vague scales": { n: 41, p: 2, settings: { ...joint, scaleShape: 0.1, scalePrior: "learned" }, options: often },
  "a prior on the mass": { n: 41, p: 1, settings: { alphaPrior: { shape: 2, rate: 0.5 } } },
};

test.each([...everyModel, ...Object.entries(extremes)])("%s: the same draws, and no bad index", (_, work) => {
  expect(run(checked, work)).toEqual(run(plain, work));
});

test.each<[string, Work]>([
  ["few clusters", { n: 203, p: 1, settings: robustParts }],
  ["the paper's model", { n: 77, p: 1, settings: { iterations: 1000 } }],
  ["many clusters", manyClusters],
])("the partition search with %s: the same estimates, and no bad index", (_, work) => {
  const { draws } = run(plain, work).chain;
  const search = ({ estimators, credibleBall }: Engine) => {
    const estimates = estimatorNames.map((name) => estimators[name](draws));
    return { estimates, ball: credibleBall(draws, estimates[0].labels, 0.95) };
  };
  expect(search(checked)).toEqual(search(plain));
});

test("the checked build traps on an index that the plain build lets through", () => {
  const seedWith = ({ Wasm }: Engine, words: number): void => {
    const wasm = new Wasm();
    wasm.call.setSeed(wasm.copy(new Int32Array(words)));
  };
  expect(() => seedWith(checked, 8)).not.toThrow();
  expect(() => seedWith(checked, 6)).toThrow("unreachable");
  expect(() => seedWith(plain, 6)).not.toThrow();
});

test.each([0, 1, 4])("the flexible and finite models with %i covariates stay within their arrays", (p) => {
  const random = new Random(`flexible ${p}`);
  const stratum = { kernel: "weibull" as const, mu: 0, zeta: 1, theta: new Array(p).fill(0.3) };
  const data = datasetOfRows(Array.from({ length: 41 }, () => drawRow(stratum, 1, true, random)));
  expect(checked.learnPrior(data)).toEqual(plain.learnPrior(data));
  const { settings } = plan({ preset: "robust" }, 41);
  const late = { ...data, entry: data.y.map((y, row) => (row % 2 === 0 ? y - 5 : -Infinity)) };
  for (const family of ["plain", "finite"] as const)
    expect(checked.search.run({ family, data: late, settings })).toEqual(
      plain.search.run({ family, data: late, settings }),
    );
});

test.each([1, 19])("predictions for %i rows stay within their arrays", (length) => {
  const flexible = JSON.parse(String(fixture("model-2/model.json")));
  const draws = [cureDraw(0.3, 1), cureDraw(0.6, -1)];
  const cure = { ...flexible, covariates: flexible.covariates.slice(0, 1), strata: 2, draws, stack: undefined };
  const a = Array.from({ length }, (_, row) => (-3) ** row);
  const data = { covariates: { a, b: a }, time: a.map(Math.abs), event: a.map((_, row) => row % 3 === 1) };
  const options = { times: [2], rmst: [5] };
  for (const model of [flexible, cure])
    expect(checked.predict(model, data, options)).toEqual(plain.predict(model, data, options));
});
