# yaml-language-server: $schema=study.schema.json
title: Does late entry make strata, or bias the median?
description: >
  The robust preset on cohorts that hold only those who lived until their entry: one log-normal population, one Gompertz
  population with age as the time scale, and two log-normal strata. Each is fitted with its entry times declared, and the
  first also without. log_q50 is a stratum's median log time. The chains are short, to save time.
seed: late entry
replicates: 40

generators:
  late: { module: generators/late-entry.ts }

data:
  - { generator: late, with: { design: [one population, age as time, two strata], declared: true }, n: 1000 }
  - { generator: late, with: { design: one population, declared: false }, n: 1000 }

fit: { preset: robust, iterations: 600, burnIn: 200, chains: 2, inference: intervals }

expect:
  - { where: { declared: true }, metric: right_strata, min: 0.9 }

report:
  metrics: []
  tableMetrics: [right_strata, strata, "bias:log_q50", "coverage:log_q50"]
