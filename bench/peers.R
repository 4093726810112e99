# Prints the CPU seconds of a Cox regression, and of a survival forest of 100 trees, on one thread.
#
#   Rscript bench/peers.R TABLE.csv COVARIATE...
library(survival)
arguments <- commandArgs(trailingOnly = TRUE)
table <- read.csv(arguments[1])[c("time", "event", arguments[-1])]
seconds <- function(work) sum(system.time(work)[c("user.self", "sys.self")])

cox <- seconds(for (turn in 1:10) coxph(Surv(time, event) ~ ., table)) / 10
forest <- if (requireNamespace("ranger", quietly = TRUE)) {
  seconds(ranger::ranger(Surv(time, event) ~ ., table, num.trees = 100, num.threads = 1, seed = 1, verbose = FALSE))
} else NA
cat(cox, forest)
