// Hyde's ages, in months, at entry to a retirement centre and at death, which the R package KMsurv holds as `channing`.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { type KaplanMeierStep, kaplanMeier } from "../../src/survival/kaplan-meier.js";
import { type KernelName, kernelNames, kernels } from "../../src/survival/kernels.js";
import { maximumLikelihood } from "../../src/survival/maximum-likelihood.js";
import { concordance } from "../../src/survival/prediction-scores.js";
import { read } from "../support/tables.js";

// Each fit is in survreg's terms: the intercept, the coefficient and the log of the scale.
const script = `
  library(survival)
  data(channing, package = "KMsurv")
  d <- subset(channing, age > ageentry)
  curve <- survfit(Surv(ageentry, age, death) ~ 1, d)
  fit <- function(density, survival) {
    deviance <- function(b) {
      w <- function(time) (log(time) - b[1] - b[2] * d$gender) / exp(b[3])
      seen <- ifelse(d$death == 1, density(w(d$age)) - b[3] - log(d$age), survival(w(d$age)))
      -sum(seen - survival(w(d$ageentry)))
    }
    control <- list(reltol = 1e-15, maxit = 5000, ndeps = rep(1e-5, 3))
    peak <- optim(optim(c(7, 0, -2), deviance)$par, deviance, method = "BFGS", control = control, hessian = TRUE)
    list(peak = peak$par, logLikelihood = -peak$value, variances = diag(solve(peak$hessian)))
  }
  cat(jsonlite::toJSON(digits = NA, auto_unbox = TRUE, list(
    csv = paste(capture.output(write.csv(channing, row.names = FALSE)), collapse = "\\n"),
    concordance = concordance(Surv(ageentry, age, death) ~ I(obs %% 7 - gender), d, reverse = TRUE)$concordance,
    steps = with(curve, data.frame(time, survival = surv, atRisk = n.risk, events = n.event, censored = n.censor)),
    fits = list(
      weibull = fit(function(w) w - exp(w), function(w) -exp(w)),
      loglogistic = fit(function(w) dlogis(w, log = TRUE), function(w) plogis(-w, log.p = TRUE)),
      lognormal = fit(function(w) dnorm(w, log = TRUE), function(w) pnorm(-w, log.p = TRUE))
    )
  )))
`;
const r: {
  csv: string;
  concordance: number;
  steps: KaplanMeierStep[];
  fits: Record<KernelName, { peak: number[]; logLikelihood: number; variances: number[] }>;
} = JSON.parse(execFileSync("Rscript", ["-"], { input: script, encoding: "utf8" }));
const columns = { time: "age", event: "death", covariates: ["gender"] };
const { data, rows, used } = await read(r.csv, { ...columns, entry: "ageentry" });

test("the column of ages at entry is pointed out", async () => {
  expect((await read(r.csv, columns)).warnings).toEqual([expect.stringContaining("add --entry ageentry")]);
});

test("the C-index is that of R's concordance", () => {
  const risk = used.map((row, i) => (Number(rows[row][0]) % 7) - data.x[i]);
  expect(concordance(data, risk)).toBeCloseTo(r.concordance, 12);
});

test("the Kaplan–Meier curve is survfit's", () => {
  expect(kaplanMeier(data)).toEqual(r.steps.map((step) => ({ ...step, survival: expect.closeTo(step.survival, 13) })));
});

test.each(kernelNames)("the %s fit and its variances are optim's", (name) => {
  const { slope, shift } = kernels[name];
  const { peak, logLikelihood, variances } = r.fits[name];
  const fit = maximumLikelihood(data, kernels[name]);
  if (!fit.exists) throw new Error(fit.reason);
  const scale = fit.zeta / slope;
  expect([fit.mu - shift * scale, -fit.theta[0], Math.log(scale)]).toEqual(peak.map((b) => expect.closeTo(b, 5)));
  expect(fit.logLikelihood).toBeCloseTo(logLikelihood, 7);
  expect(fit.covariance[2][2] / variances[1]).toBeCloseTo(1, 3);
  expect(fit.covariance[1][1] / variances[2]).toBeCloseTo(1, 3);
});
