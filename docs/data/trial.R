# Makes trial.csv, the simulated trial of the tutorial.
set.seed(1)
n <- 300
age <- round(rnorm(n, 60, 10))
arm <- sample(c("control", "treated"), n, replace = TRUE)
early <- runif(n) < 0.3
death <- exp(ifelse(early, 4.5, 6.3 + 0.9 * (arm == "treated")) - 0.02 * (age - 60) + 0.4 * rnorm(n))
end <- runif(n, 700, 1800)
trial <- data.frame(id = 1:n, days = round(pmin(death, end)), died = as.integer(death <= end), age, arm)
write.csv(trial, "trial.csv", row.names = FALSE, quote = FALSE)
