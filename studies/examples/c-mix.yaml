# yaml-language-server: $schema=../study.schema.json
title: C-mix
description: >-
  The simulation of Bussy and others' C-mix paper: two risk groups, decided by 30 of 100 correlated covariates. C-mix is
  fitted with three fixed penalties and a cross-validated one, beside an unpenalised Cox regression and the robust preset.
seed: 1
replicates: 10

generators:
  risk-groups: { module: generators/c-mix.py }

methods:
  c-mix: { module: methods/c-mix.py }
  coxph: { module: methods/coxph.R }

metrics:
  selection: { module: metrics/selection.ts, title: AUC of selection }
  selected: { number: selected, title: Covariates selected, digits: 1 }

data:
  generator: risk-groups
  with: { covariates: 100, active: 30, gap: [0.1, 1] }
  n: 700
  testRows: 300

fit:
  - { model: c-mix, with: { penalty: [0.003, 0.03, 0.1, cv] } }
  - { model: coxph }
  - { preset: robust, iterations: 600, burnIn: 200, chains: 2 } # short chains, to save time

report:
  metrics: [c_index, selection]
  tableMetrics: [c_index, brier_skill, accuracy, strata, selection, selected]
