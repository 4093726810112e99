# yaml-language-server: $schema=study.schema.json
title: Is it found who belongs to a stratum?
description: >
  The robust preset on two cohorts in which the covariates decide membership: of a cured stratum, or of one that dies
  earlier. Follow-up ends uniformly between 3 and 18. odds1 to odds3 are the effects of a, b and c on the log odds of
  a stratum. The chains are short, to save time.
seed: membership
replicates: 100

generators:
  cure:
    kernel: lognormal
    covariates: &covariates
      - { name: a, distribution: normal }
      - { name: b, distribution: bernoulli, probability: 0.45 }
      - { name: c, distribution: normal }
    strata:
      - { mu: 0.3, zeta: 0.7, theta: [0.3, 0, 0], membership: { intercept: -0.4, coefficients: [0, 1, 1.2] } }
    cured: { membership: { intercept: 0 } }
  two laws:
    kernel: lognormal
    covariates: *covariates
    strata:
      - { mu: 0.3, zeta: 0.5, theta: [-0.4, 0, 0], membership: { intercept: -0.5, coefficients: [0, 0, 1.5] } }
      - { mu: 1.6, zeta: 0.5, theta: [0.3, 0, 0] }

data: { generator: [cure, two laws], n: 1000, followUp: 18, accrual: 15 }

fit: { preset: robust, iterations: 600, burnIn: 200, chains: 2, inference: intervals }

metrics:
  strong: { number: strong }
  cured: { number: cured }

expect:
  - { metric: right_strata, min: 0.9 }
  - { metric: "coverage:odds3", min: 0.9 }

report:
  metrics: []
  tableMetrics: [right_strata, strong, cured, accuracy, bayes_accuracy]
