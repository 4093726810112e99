# yaml-language-server: $schema=../study.schema.json
title: Strata with covariate laws of their own
description: >-
  The simulation of Ahmad and Fröhlich (2017), with 6 covariates for their 40: two strata that differ both in the law of
  their covariates and in their regression. A mixture that models the covariates is fitted beside one that does not, and the robust preset.
seed: 1
replicates: 10

generators:
  subtypes:
    kernel: lognormal
    covariates: # The laws of the second stratum. x4 to x6 are irrelevant.
      - { distribution: normal, variance: 0.36 }
      - { distribution: normal, variance: 0.36 }
      - { distribution: normal, variance: 0.36 }
      - { distribution: normal }
      - { distribution: normal }
      - { distribution: normal }
    strata:
      - mu: 17.9 # which puts the mean log time at 8
        zeta: noise
        theta: [-4, 3, -1.8, 0, 0, 0]
        covariates:
          - { name: x1, mean: -1.2, variance: 0.25 }
          - { name: x2, mean: 1.1, variance: 0.25 }
          - { name: x3, mean: -1, variance: 0.25 }
      - mu: 16
        zeta: noise
        theta: [2, -4, -3, 0, 0, 0]
        correlation:
          - [1, 0.4, 0.4, 0, 0, 0]
          - [0.4, 1, 0.4, 0, 0, 0]
          - [0.4, 0.4, 1, 0, 0, 0]
          - [0, 0, 0, 1, 0, 0]
          - [0, 0, 0, 0, 1, 0]
          - [0, 0, 0, 0, 0, 1]

methods:
  flexmix: { module: methods/flexmix.R, heldOutOutcomes: true }

data:
  generator: subtypes
  with: { noise: [0.1, 2] }
  n: 200
  testRows: 200

fit:
  - { model: flexmix, with: { components: 3, covariateLaws: [false, true] } }
  - { preset: robust, iterations: 600, burnIn: 200, chains: 2 } # short chains, to save time

compare:
  - { axis: covariateLaws, levels: [true, false], metrics: [adjusted_rand, c_index] }

report:
  metrics: [adjusted_rand, c_index]
  tableMetrics: [adjusted_rand, right_strata, c_index, log_score]
