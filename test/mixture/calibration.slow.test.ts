// Simulation-based calibration (Talts et al., 2018). When the parameters come from the prior and the rows from them, the
// true value of any quantity has a uniform rank among its posterior draws.
import { expect, test } from "vitest";
import { type ChainSettings, defaultChainSettings } from "../../src/mixture/chain-settings.js";
import { Sampler } from "../../src/mixture/sampler.js";
import { Random } from "../../src/numeric/random.js";
import { mean, sum, variance } from "../../src/numeric/summaries.js";
import { robustParts } from "../support/engine/cases.js";
import { datasetOfRows, errorLaws, likelihoodOf, type Row } from "../support/engine/laws.js";
import { type Atom, drawRow, drawState, meanUnder, type State } from "../support/engine/prior-draws.js";
import { grid } from "../support/enumeration.js";

const [ROWS, COVARIATES] = [60, 3];
const DRAWS = 9;
/** A sound sampler has a chance of about 1 in 200 that any of this file's scores is larger. */
const LARGEST_SCORE = 4;

function quantitiesOf({ atomOf, scale }: State, rows: Row[]): Record<string, number> {
  const [first] = atomOf;
  const likelihoods = atomOf.map((atom, i) =>
    likelihoodOf(rows[i], errorLaws[atom.kernel], meanUnder(atom, rows[i].x), atom.zeta),
  );
  const sizeOf = (atom: Atom): number => atomOf.filter((other) => other === atom).length;
  return {
    clusters: new Set(atomOf).size,
    "the mean size of a row's cluster": mean(atomOf.map(sizeOf)),
    "the log likelihood": sum(likelihoods.map(Math.log)),
    "a row's μ": first.mu,
    "a row's ζ": first.zeta,
    "a row's first θ": first.theta[0],
    "a row's last θ": first.theta[COVARIATES - 1],
    "the mean log ζ": mean(atomOf.map(({ zeta }) => Math.log(zeta))),
    "the mean squared θ": mean(atomOf.flatMap(({ theta }) => theta.map((value) => value * value))),
    "the Weibull rows": atomOf.filter(({ kernel }) => kernel === "weibull").length,
    b: scale,
  };
}

interface Design {
  settings: Partial<ChainSettings>;
  /** The prior that the parameters really come from, where it is not the chain's. */
  truePrior?: Partial<ChainSettings>;
  covariateSpread: number;
  coarse: boolean;
  /** The chance of a round of tempering, which so small a table would otherwise not get. */
  temper: number;
  replicates: number;
  /** The sweeps between draws, which must leave them nearly independent. The burn-in is three times as long. */
  thin: number;
}

/** One data set's rank of each true quantity among its draws, with ties broken at random. */
function ranksOf(design: Design, seed: string): Record<string, number> {
  const random = new Random(seed);
  const settings: ChainSettings = { ...defaultChainSettings, moves: "joint", ...design.settings };
  const truth = drawState(ROWS, COVARIATES, { ...settings, ...design.truePrior }, random);
  const rows = truth.atomOf.map((atom) => drawRow(atom, design.covariateSpread, design.coarse, random));

  const sampler = new Sampler(datasetOfRows(rows), settings, `${seed} chain`, {
    location: { mean: 0, variance: 1 },
    joint: { birthDeath: 0.5, temper: design.temper },
  });
  for (let sweep = 0; sweep < 3 * design.thin; sweep++) sampler.sweep(true);
  const draws = Array.from({ length: DRAWS }, () => {
    for (let sweep = 0; sweep < design.thin; sweep++) sampler.sweep(false);
    const { clusters, scale } = sampler.parameters();
    return quantitiesOf({ atomOf: Array.from(sampler.labels(), (label) => clusters[label] as Atom), scale }, rows);
  });

  const ranks = Object.entries(quantitiesOf(truth, rows)).map(([name, value]) => {
    const below = draws.filter((draw) => draw[name] < value).length;
    const ties = draws.filter((draw) => draw[name] === value).length;
    return [name, below + Math.floor((ties + 1) * random.uniform())];
  });
  return Object.fromEntries(ranks);
}

/** How many standard errors each quantity's ranks are from uniform, in their mean and in their spread. */
function scoresOf(design: Design): [name: string, score: number][] {
  const ranks = grid(0, design.replicates, 1).map((replicate) => ranksOf(design, `calibration ${replicate}`));
  const aspects = { mean: (rank: number) => rank, spread: (rank: number) => Math.abs(rank - DRAWS / 2) };
  return Object.keys(ranks[0]).flatMap((name) =>
    Object.entries(aspects).map(([aspect, measure]): [string, number] => {
      const uniform = grid(0, DRAWS + 1, 1).map(measure);
      const error = Math.sqrt((variance(uniform) * DRAWS) / (DRAWS + 1) / ranks.length);
      return [`${name}, ${aspect}`, (mean(ranks.map((rank) => measure(rank[name]))) - mean(uniform)) / error];
    }),
  );
}

const failuresOf = (design: Design) => scoresOf(design).filter(([, score]) => !(Math.abs(score) < LARGEST_SCORE));

const paper: Design = { settings: {}, covariateSpread: 0.15, coarse: false, temper: 0.01, replicates: 300, thin: 200 };
const robust: Design = {
  settings: robustParts,
  covariateSpread: 1,
  coarse: true,
  temper: 0.05,
  replicates: 250,
  thin: 40,
};

test.each([
  ["the paper's model", paper],
  ["the robust parts under M2", robust],
  ["the robust parts under M1", { ...robust, settings: { ...robustParts, model: "M1" } }],
] as [string, Design][])("%s: ranks are uniform on 60 rows with three covariates and censoring", (_, design) => {
  expect(failuresOf(design)).toEqual([]);
});

test("ranks are not uniform when the true ζ are a fifth smaller than the chain's prior says", () => {
  const failures = failuresOf({ ...paper, truePrior: { scaleShape: 7.5 }, replicates: 40 });
  expect(failures.map(([name]) => name)).toContain("the mean log ζ, mean");
});
