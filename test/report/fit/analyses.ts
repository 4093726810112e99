// Small analyses of each kind that a page must show.
import type { StratifyOptions } from "../../../src/settings/options.js";
import type { Analysis } from "../../../src/stratify/analysis.js";
import { analyse } from "../../../src/stratify/run-analysis.js";
import { type Dataset, subset } from "../../../src/survival/dataset.js";
import { twoStrata } from "../../support/strata.js";

const simulated = twoStrata(80);

/** Two strata, and a covariate whose name would break a careless figure. */
export const data = { ...simulated.data, covariates: ['LEN.T["a\\'] };
/** The first of them alone. */
export const oneStratum = subset(
  data,
  [...data.y.keys()].filter((row) => simulated.truth[row] === 0),
);

export const shortAnalysis = (rows: Dataset, options: StratifyOptions = {}) =>
  analyse(rows, { iterations: 600, chains: 2, ...options });

/** An analysis of the paper's method without what engine 1 did not store. */
export function asEngine1(whole: Analysis): Analysis {
  const { verdict: _verdict, cohortSurvival: _survival, plateau: _plateau, ...analysis } = whole;
  const later = ["preset", "resolution", "heaps", "stop", "choose", "intervals", "moves", "muPrior"];
  const settings = Object.fromEntries(Object.entries(analysis.settings).filter(([name]) => !later.includes(name)));
  const strata = analysis.strata.map(({ doubt: _doubt, kernel: _kernel, ...stratum }) => stratum);
  return { ...analysis, settings, strata };
}

/** All that a reader sees outside the figures. */
export const wordsOf = (blocks: object[]): string =>
  JSON.stringify(blocks, (key, value) => (key === "spec" ? null : value));
