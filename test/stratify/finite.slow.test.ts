import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { findMode } from "../../src/inference/mode.js";
import { Target } from "../../src/inference/target.js";
import { Random } from "../../src/numeric/random.js";
import { mean, sum } from "../../src/numeric/summaries.js";
import { atomsOf, parameterPlacesOf } from "../../src/stratify/models/finite/layout.js";
import { FiniteLikelihood, FiniteRows } from "../../src/stratify/models/finite/likelihood.js";
import { job } from "../../src/stratify/models/finite/model.js";

const { exp, log, sqrt, PI } = Math;

/** Errors with mean 0 and variance 1. */
const errors = {
  weibull: (random: Random) => ((log(-log(random.uniform())) + 0.5772156649015329) * sqrt(6)) / PI,
  loglogistic: (random: Random) => (log(1 / random.uniform() - 1) * sqrt(3)) / PI,
  lognormal: (random: Random) => random.normal(),
};

/** n censored rows from some atoms. Every other row enters late, and its time is drawn until it outlives its entry. */
function rowsFrom(atoms, n: number, p: number, random: Random) {
  const rows = Array.from({ length: n }, (_, row) => {
    const x = Array.from({ length: p }, () => random.normal());
    const times = (slopes: number[]) => sum(slopes.map((slope, l) => slope * x[l]));
    const weights = atoms.map(({ weight, odds }) => weight * exp(times(odds)));
    const entry = row % 2 === 0 ? random.uniform() - 0.8 : -Infinity;
    let y = -Infinity;
    while (y <= entry) {
      let left = random.uniform() * sum(weights);
      const { cured, kernel, mu, zeta, theta } = atoms.find((_, k) => {
        left -= weights[k];
        return left <= 0;
      });
      y = cured ? Infinity : mu - times(theta) + zeta * errors[kernel](random);
    }
    const end = 0.3 + 2.5 * random.uniform();
    return { x, entry, y: Math.min(y, end), event: Number(y < end) };
  });
  return {
    y: Float64Array.from(rows, ({ y }) => y),
    event: Uint8Array.from(rows, ({ event }) => event),
    entry: Float64Array.from(rows, ({ entry }) => entry),
    x: Float64Array.from(rows.flatMap(({ x }) => x)),
    covariates: ["a", "b"].slice(0, p),
  };
}

const layoutOf = (kernels: string[], p: number) => ({
  time: { centre: 0, scale: 1 },
  columns: Array.from({ length: p }, (_, covariate) => ({ covariate, centre: 0, scale: 1 })),
  kernels,
  hasOwnEffects: true,
});

function modeOf(data, layout, variances: Float64Array, tolerance: number) {
  const likelihood = new FiniteLikelihood(new FiniteRows(data, layout), layout);
  const target = new Target(likelihood, variances);
  let mode = new Float64Array(variances.length);
  for (let round = 0; round < 3; round++)
    mode = findMode(target, mode, target.precisionFactor(mode), 30, tolerance).parameters;
  return { likelihood, mode };
}

const DRAWS = 9;

/**
 * Simulation-based calibration (Talts et al., 2018): the true value of every parameter, and of the log likelihood, has a
 * uniform rank among its draws. Returns the largest z score of the ranks' means and of their spreads.
 */
function worstScore(kernels: string[], replicates: number, change = (data) => data): number {
  const layout = layoutOf(kernels, 1);
  const variances = new Float64Array(parameterPlacesOf(layout).size).fill(0.3);
  const ranks = Array.from({ length: replicates }, (_, replicate) => {
    const random = new Random(`calibration ${kernels} ${replicate}`);
    const truth = variances.map((variance) => sqrt(variance) * random.normal());
    const data = change(rowsFrom(atomsOf(layout, truth), 60, 1, random));
    const { likelihood, mode } = modeOf(data, layout, variances, 1e-3);
    const task = { id: "model/0", seed: `chain ${replicate}`, data, start: { layout, variances, mode } };
    // Five sweeps between draws are one long path and one of the usual length, so both kinds are tested.
    const { draws } = job.run({ ...task, warmUp: 60, draws: DRAWS, thin: 5 }, () => {}, new Map());
    const quantities = (parameters) => [...parameters, sum(likelihood.pointwise(parameters))];
    const drawn = draws.map(quantities);
    return quantities(truth).map((value, j) => drawn.filter((draw) => draw[j] < value).length);
  });
  const uniform = [...Array(DRAWS + 1).keys()];
  const scores = [(rank: number) => rank, (rank: number) => (rank - DRAWS / 2) ** 2].flatMap((statistic) => {
    const expected = mean(uniform.map(statistic));
    const sd = sqrt(mean(uniform.map((rank) => (statistic(rank) - expected) ** 2)));
    return ranks[0].map((_, j) => ((mean(ranks.map((own) => statistic(own[j]))) - expected) * sqrt(replicates)) / sd);
  });
  return Math.max(...scores.map(Math.abs));
}

test.each([[["lognormal", "cured"]], [["weibull", "loglogistic", "cured"]]])(
  "the sampler of %j is calibrated, with censoring and late entry",
  (kernels) => {
    // A sound sampler has a chance of about 1 in 200 that any score of this test is larger.
    expect(worstScore(kernels, 400)).toBeLessThan(4);
  },
);

test("the calibration fails if the entry times are withheld", () => {
  expect(worstScore(["lognormal", "cured"], 100, ({ entry: _, ...data }) => data)).toBeGreaterThan(4);
});

test("under flat priors, the cure model's mode is the maximum of R's own likelihood", () => {
  const uncured = { kernel: "weibull", weight: 0.6, odds: [0, 0], mu: 0.2, zeta: 0.7, theta: [0.3, -0.2] };
  const data = rowsFrom([uncured, { cured: true, weight: 0.4, odds: [-1, 0.5] }], 500, 2, new Random("cure"));
  const vector = (values) => `c(${[...values].join(",\n")})`;
  const script = `
    t <- ${vector(data.y.map(exp))}; event <- ${vector(data.event)}; entry <- ${vector(data.entry.map(exp))}
    x <- cbind(1, matrix(${vector(data.x)}, ncol = 2, byrow = TRUE))
    loss <- function(b) {
      cured <- plogis(x %*% b[1:3]); scale <- exp(x %*% b[4:6]); shape <- exp(b[7])
      alive <- function(t) cured + (1 - cured) * pweibull(t, shape, scale, lower.tail = FALSE)
      -sum(log(ifelse(event == 1, (1 - cured) * dweibull(t, shape, scale), alive(t)) / alive(entry)))
    }
    fit <- nlminb(rep(0, 7), loss, control = list(rel.tol = 1e-14))
    cat(sprintf("%.10f", c(fit$par, -fit$objective)))`;
  const expected = execFileSync("Rscript", ["-"], { input: script, encoding: "utf8" }).split(" ").map(Number);

  const layout = layoutOf(["weibull", "cured"], 2);
  const { likelihood, mode } = modeOf(data, layout, new Float64Array(parameterPlacesOf(layout).size).fill(1e10), 1e-12);
  const [{ weight, mu, zeta, theta }, { odds }] = atomsOf(layout, mode);
  const shape = PI / sqrt(6) / zeta;
  const ofTimes = sum(likelihood.pointwise(mode)) - sum(data.y.filter((_, row) => data.event[row] === 1));
  const ours = [
    log(1 / weight - 1),
    ...odds,
    mu + 0.5772156649015329 / shape,
    ...theta.map((value) => -value),
    log(shape),
    ofTimes,
  ];
  // R differentiates numerically, and so stops about 1e-5 from the peak.
  expect(ours).toEqual(expected.map((value) => expect.closeTo(value, 4)));
});
