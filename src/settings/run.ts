// The settings that say how a model is fitted, and what is made of its chains.
import { z } from "zod";
import { estimatorNames } from "../partition/estimators.js";
import { type Levels, onlyWith, sharing } from "./setting.js";

/** `likeliest` reads a chain's parameters, and the others its partitions alone. */
const estimates = [...estimatorNames, "likeliest"] as const;

/** Whether a cell of a study reads more of its chains than their partitions, and so can have several. */
export function isAnalysis({ inference, stop, choose, estimator, intervals }: Levels): boolean {
  return (
    inference === "full" ||
    stop === "converged" ||
    choose === "verdict" ||
    choose === "flexible" ||
    estimator === "likeliest" ||
    intervals === "chain"
  );
}

const ofChains = { decides: "chain", fit: { group: "Run" } } as const;
const afterChains = { decides: "after-chain", fit: { group: "Model" } } as const;

export const samplerSettings = sharing(ofChains, {
  moves: {
    schema: z.enum(["rows", "joint", "tempered"]),
    help: "`rows` moves one row at a time. `joint` also moves, splits and merges whole clusters: slower sweeps, which mix far better. `tempered` also adds tempering to every sweep, at five to twenty times the cost, for a posterior with many modes.",
    default: "rows",
    robust: "joint",
    fit: { group: "Run", default: "joint" },
  },
  auxiliaries: {
    schema: z.int().min(1).max(1000),
    help: "Auxiliary components for a row that is allocated on the log scale.",
    default: 3,
  },
  startClusters: {
    schema: z.int().min(1).max(60_000),
    help: "So many rows start in clusters of their own.",
    default: 300,
    robust: 12,
  },
  stop: {
    schema: z.enum(["iterations", "converged"]),
    help: "Whether the chains run for a given length, or until R-hat is at most 1.01 and ESS at least 400, up to a cap. Giving a length overrides the preset's choice. If none is given, chains that have not converged go on with tempering.",
    default: "iterations",
    robust: "converged",
  },
  iterations: {
    schema: z.int().min(1).max(1e9),
    help: "Sweeps of each chain, burn-in included.",
    default: 5000,
    applies: onlyWith("stop", "iterations"),
    fit: { group: "Run", defaultInWords: "30,000; fewer above 5,000 rows" },
  },
  burnIn: {
    schema: z.int().min(0).max(1e9),
    help: "Sweeps that are discarded. Where a study's default would leave no draw, a third of the iterations are.",
    default: 3000,
    applies: onlyWith("stop", "iterations"),
    fit: { group: "Run", defaultInWords: "a third of the iterations" },
  },
  thin: {
    schema: z.int().min(1).max(1e9),
    help: "Keeps one sweep in so many.",
    default: 1,
    applies: onlyWith("stop", "iterations"),
    fit: { group: "Run", defaultInWords: "about 2,000 draws a chain" },
  },
  standardize: {
    schema: z.boolean(),
    help: "Whether the covariates get mean 0 and variance 1 for the fit.",
    default: false,
    robust: true,
    fit: { group: "Model", default: true },
  },
});

export const afterChainSettings = sharing(afterChains, {
  choose: {
    schema: z.enum(["model", "verdict", "flexible"]),
    help: "Which fit is reported: that of the given model, the simplest up to it that the verdict supports, or one population that the flexible model predicts.",
    default: "model",
    robust: "verdict",
  },
  estimator: {
    schema: z.enum([...estimates, "truth"]),
    help: "The point estimate of the partition.",
    default: "vi",
    robust: "likeliest",
    fit: { group: "Model", schema: z.enum(estimates) },
  },
  inference: {
    schema: z.enum(["none", "intervals", "full"]),
    help: "`intervals` scores each stratum's μ and θ; `full` stores all that `fit` computes.",
    default: "none",
    fit: undefined,
  },
  intervals: {
    schema: z.enum(["refit", "chain"]),
    help: "Where a stratum's intervals come from: a refit to its rows, which takes the partition as known, or the chains that found it.",
    default: "refit",
    applies: onlyWith("inference", "intervals", "full"),
    robust: "chain",
  },
  chains: {
    schema: z.int().min(1).max(32),
    help: "The number of chains.",
    default: 1,
    applies: { when: isAnalysis, words: (spell) => `${spell("inference")} full, or ${spell("preset")} robust` },
    robust: 4,
    fit: { group: "Run", default: 4 },
  },
  level: {
    schema: z.number().min(0.5).max(0.999),
    help: "The probability of credible intervals and bands.",
    default: 0.95,
    applies: onlyWith("inference", "intervals", "full"),
  },
});
