# yaml-language-server: $schema=study.schema.json
title: Is a cure claimed where there is none, or where follow-up cannot show it?
description: >
  The robust preset on single populations with heavy tails, of which a tenth or a third outlive the study, or with short
  follow-up, which 70% outlive. A last cohort has a cured stratum, but is followed only until about two thirds of the
  others have had their event. The chains are short, to save time.
seed: false cure
replicates: 6

generators:
  usual: { module: generators/one-population.ts }
  cure:
    kernel: lognormal
    strata: [{ mu: 0.3, zeta: 0.7 }]
    cured: { fraction: 0.4 }

data:
  - generator: usual
    with: { population: &laws [weibull, lognormal, loglogistic, pareto], zeta: 3 }
    n: &sizes [300, 1000]
    censoring: [0.1, 0.33]
    censoringLaw: administrative
  - { generator: usual, with: { population: *laws, zeta: 1 }, n: *sizes, censoring: 0.7, censoringLaw: uniform }
  - { generator: cure, n: *sizes, followUp: 1.8 }

fit: { preset: robust, iterations: 600, burnIn: 200, chains: 2 }

metrics:
  cured: { number: cured }

expect:
  - { metric: cured, max: 0.05 }

report:
  metrics: []
  tableMetrics: [cured, several_strata]
