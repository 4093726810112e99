# yaml-language-server: $schema=../study.schema.json
title: Latent-class proportional hazards
description: >-
  Scenario I of Fei, Hanfelt and Peng (2024): two classes, each with a Cox regression of its own. Their model is fitted
  beside one Cox regression and the robust preset.
seed: 1
replicates: 10

generators:
  scenario-1: { module: generators/latent-class.R }

methods:
  latent-class: { module: methods/latent-class.R }
  coxph: { module: methods/coxph.R }

metrics:
  separation: { module: metrics/separation.R, title: Entropy index }
  shift_bias: { estimand: shift, measure: bias, title: Bias of the shift }

data:
  generator: scenario-1
  with: { shift: 2 }
  n: 1000
  testRows: 500

fit:
  - { model: [latent-class, coxph] }
  - { preset: robust, iterations: 600, burnIn: 200, chains: 2 } # short chains, to save time

compare:
  - { axis: model, levels: [latent-class, coxph], metrics: [brier_skill, c_index] }

report:
  metrics: [accuracy, brier_skill]
  tableMetrics: [accuracy, adjusted_rand, strata, separation, coverage, brier_skill, c_index]
