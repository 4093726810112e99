# yaml-language-server: $schema=study.schema.json
title: How often are strata found in one population?
description: >
  The robust preset on thirteen single populations. Nine are ordinary cohorts, with proportional hazards, a curve, an
  interaction and the like. The other four follow the usual laws, in settings that between them cover ζ from 0.3 to 2, 0 to
  60% censored, and exact and rounded times. The chains are short, to save time.
seed: false strata
replicates: 8

generators:
  ordinary: { module: generators/ordinary-cohort.ts }
  usual: { module: generators/one-population.ts }

data:
  - generator: ordinary
    with:
      population:
        [
          Gompertz,
          Cox on log-logistic,
          curve,
          interaction,
          unequal spread,
          delayed effect,
          skewed marker,
          frailty,
          log-normal,
        ]
    n: [400, 1000, 3000]
  - &first
    generator: usual
    with: &narrow { population: &laws [weibull, lognormal, loglogistic, gamma], zeta: 0.3 }
    n: 100
    censoring: 0.6
    censoringLaw: uniform
    rounding: 1
  - { <<: *first, with: { population: *laws, zeta: 2 }, n: 400, censoring: 0.6, rounding: 0 }
  - { <<: *first, with: { population: *laws, zeta: 1 }, n: 1000, censoring: 0.3, rounding: 1 }
  - { <<: *first, with: *narrow, n: 3000, censoring: 0, rounding: 0 }

fit: { preset: robust, iterations: 600, burnIn: 200, chains: 2 }

metrics:
  strong: { number: strong }
  close: { number: close }
  cured: { number: cured }

expect:
  - { metric: several_strata, max: 0.05 }
  - { metric: strong, max: 0.01 }

report:
  metrics: []
  tableMetrics: [several_strata, strong, cured, close]
