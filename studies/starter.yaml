# yaml-language-server: $schema=study.schema.json
# The line above gives editors completion and checks. docs/study-files.md in the package has every key.
title: My study
seed: 1

# A count, or a target Monte Carlo SE: { targetSe: 0.01, metric: rand, min: 10, max: 200, batch: 10 }
replicates: 10

# In each stratum, log time = mu − theta × x + zeta × error. A positive theta shortens life.
generators:
  two-strata:
    kernel: weibull # or loglogistic, lognormal
    covariates:
      - { name: x, distribution: normal, mean: 0, variance: 0.25 } # or uniform, bernoulli
    strata:
      - { share: 2, mu: 1.5, zeta: 0.2, theta: -1 }
      - { share: 1, mu: 3.0, zeta: 0.2, theta: 1 }

# Under data and fit, any setting can be a list, and so an axis of the grid.
data:
  generator: two-strata
  n: [100, 200]
  censoring: [0, 0.2] # the expected censored share
  censoringAxis: time # the paper's is log-time

fit:
  model: [M1, M2] # M0: no covariate effect. M1: a common effect. M2: an effect for each cluster.
  kernel: weibull
  prior: nig # or dp, py
  iterations: 5000 # burn-in included
  burnIn: 3000

# Your own method, generator or metric is one function in R, Python or JavaScript; see docs/own-code.md.
# Name it here, add it to `model` above, and give it parameters there under `with`.
# methods:
#   mine: { module: mine.R }
# A method may also return estimates and p-values, as those of studies/examples/morris.yaml and delayed-effect.yaml do.
# significance: [0.05, 0.01]

# Paired differences, for the report.
compare:
  - { axis: model, levels: [M2, M1] }

# What `survstrata check` insists on.
expect:
  - { where: { model: M2, censoring: 0 }, metric: adjusted_rand, min: 0.6 }
