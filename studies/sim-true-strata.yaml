# yaml-language-server: $schema=study.schema.json
title: Are two strata found as two?
description: >
  The robust preset on six kinds of cohort that hold two strata: far apart, overlapping, with opposite effects, with one
  that alone responds to treatment, with proportional hazards within each, and with one that is cured. The chains are
  short, to save time.
seed: true strata
replicates: 20

generators:
  ordinary: { module: generators/ordinary-cohort.ts }

data:
  generator: ordinary
  with: { population: [4 SD apart, 3 SD apart, opposite effects, responders, latent classes, cure] }
  n: 1000

fit: { preset: robust, iterations: 600, burnIn: 200, chains: 2 }

metrics:
  strong: { number: strong }
  close: { number: close }
  cured: { number: cured }

expect:
  - { metric: right_strata, min: 0.9 }

report:
  metrics: []
  tableMetrics: [right_strata, several_strata, strong, cured, close, adjusted_rand]
