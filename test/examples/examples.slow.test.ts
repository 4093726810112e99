// The studies of studies/examples/, in brief. They need R, and Python with NumPy and SciPy.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { beforeAll, expect, test, vi } from "vitest";
import { parseDocument } from "yaml";
import { packagePath } from "../../src/package-path.js";
import { Workspace } from "../support/workspace.js";

beforeAll(() => {
  vi.stubEnv("SURVSTRATA_PYTHON", "/usr/bin/python3");
  return () => void vi.unstubAllEnvs();
});

/** A scratch folder whose studies are the examples. */
function examples(): Workspace {
  const workspace = new Workspace();
  cpSync(packagePath("studies/examples"), workspace.path("studies"), { recursive: true });
  return workspace;
}

/** Runs an example, and gives a function for the means of some columns over a slice of its fits. */
async function run(workspace: Workspace, study: string, flags: string) {
  await workspace.ok(`study ${study} ${flags}`);
  return async (where: string, ...columns: string[]): Promise<Record<string, number>> => {
    const means = columns.map((column) => `avg(${column}) AS ${column}`).join(", ");
    return (await workspace.sql(`SELECT ${means} FROM fits WHERE ${where}`, "results", study))[0];
  };
}

test("latent-class: the model recovers its parameters, and predicts better than one Cox regression", async () => {
  const workspace = examples();
  const cells = "--cell model=latent-class --cell model=coxph";
  const means = await run(workspace, "latent-class", `--replicates 10 ${cells} --no-report`);
  const latent = await means("model = 'latent-class'", "censored_share", "coverage", "separation", "brier_skill");
  const cox = await means("model = 'coxph'", "brier_skill");

  // 0.111 is the design's censored share, by numerical integration.
  expect(Math.abs(latent.censored_share - 0.111)).toBeLessThan(0.01);
  expect(latent.coverage).toBeGreaterThan(0.85);
  expect(latent.separation).toBeGreaterThan(0.6);
  expect(latent.separation).toBeLessThan(0.9);
  expect(latent.brier_skill).toBeGreaterThan(cox.brier_skill + 2);

  // Errors in units of their SEs have a mean square near 1 if neither the estimates nor the SEs are off.
  const query = "SELECT count(*)::INTEGER AS n, avg(((estimate - truth) / sd) ^ 2) AS square FROM estimates";
  const [{ n, square }] = await workspace.sql(query, "results", "latent-class");
  expect(n).toBe(80);
  expect(square).toBeGreaterThan(0.4);
  expect(square).toBeLessThan(1.8);
});

test("c-mix: a tuned penalty finds the active covariates, and beats Cox's regression", async () => {
  const workspace = examples();
  const means = await run(workspace, "c-mix", "--replicates 3 --cell gap=0.1,model=c-mix --cell gap=0.1,model=coxph");
  const tuned = await means("penalty = 'cv'", "censored_share", "selection", "accuracy", "c_index", "brier_skill");
  const [weak, strong] = [await means("penalty = '0.003'", "selected"), await means("penalty = '0.1'", "selected")];
  const cox = await means("model = 'coxph'", "c_index", "brier_skill");

  expect(tuned.censored_share).toBeCloseTo(0.5, 1);
  expect(tuned.selection).toBeGreaterThan(0.95);
  expect(tuned.accuracy).toBeGreaterThan(0.95);
  expect(tuned.c_index).toBeGreaterThan(cox.c_index);
  expect(tuned.brier_skill).toBeGreaterThan(cox.brier_skill + 5);
  expect(strong.selected).toBeLessThan(weak.selected / 2);
  expect(workspace.read("reports/c-mix/index.html")).toContain("AUC of selection");
});

test("covariate-laws: only a model of the covariates finds strata that noise hides", async () => {
  const means = await run(examples(), "covariate-laws", "--replicates 2 --no-report");
  const agreement = async (where: string) => (await means(where, "adjusted_rand")).adjusted_rand;

  for (const fit of ["model = 'M2'", "NOT covariateLaws"]) {
    expect(await agreement(`noise = 0.1 AND ${fit}`)).toBeGreaterThan(0.85);
    expect(await agreement(`noise = 2 AND ${fit}`)).toBeLessThan(0.5);
  }
  expect(await agreement("noise = 2 AND covariateLaws")).toBeGreaterThan(0.8);
});

test("c-mix gives the same numbers on one worker, on two, and through shards", async () => {
  const workspace = examples();
  // These cells use a Python generator and method, its own random folds, an R method and a TypeScript metric.
  const study = parseDocument(workspace.read("studies/c-mix.yaml"));
  study.set("replicates", 2);
  study.setIn(["data", "with", "gap"], 0.1);
  study.deleteIn(["fit", 2]);
  workspace.write("studies/c-mix.yaml", study.toString());

  const brief = "study c-mix --no-report";
  await workspace.ok(`${brief} --workers 1 --results one`);
  await workspace.ok(`${brief} --workers 2 --results two`);
  for (const shard of ["2/2", "1/2"]) await workspace.ok(`${brief} --shard ${shard} --results shards`);
  await workspace.ok("merge c-mix --results shards --no-report");

  const numbers = async (results: string) => {
    const fits = "SELECT * EXCLUDE (seconds, run_id, cell) FROM fits ORDER BY key, replicate";
    const estimates = "SELECT estimate FROM estimates ORDER BY penalty, replicate, parameter";
    return [await workspace.sql(fits, results, "c-mix"), await workspace.sql(estimates, results, "c-mix")];
  };
  const expected = await numbers("one");
  expect(expected.map((rows) => rows.length)).toEqual([10, 800]);
  expect(await numbers("two")).toEqual(expected);
  expect(await numbers("shards")).toEqual(expected);
});

test("cohorts: the script writes all seven, and each R method predicts the veterans' survival", async () => {
  const workspace = examples();
  execFileSync("Rscript", [workspace.path("studies/export-cohorts.R")]);
  const rows = readdirSync(workspace.path("studies/cohorts")).map((file) => [
    file.replace(".csv", ""),
    workspace.read(`studies/cohorts/${file}`).trim().split("\n").length - 1,
  ]);
  const sizes = { lung: 227, veteran: 137, pbc: 416, gbsg: 686, uis: 455, nwtco: 4028, rotterdam: 2982 };
  expect(Object.fromEntries(rows)).toEqual(sizes);

  const methods = ["survreg", "coxph", "ranger"];
  const cells = methods.map((method) => `--cell dataset=veteran,model=${method}`).join(" ");
  const means = await run(workspace, "cohorts", `${cells} --no-report`);
  for (const method of methods) {
    const scores = await means(`model = '${method}'`, "brier_skill", "c_index");
    expect(scores.brier_skill, method).toBeGreaterThan(10);
    expect(scores.c_index, method).toBeGreaterThan(0.65);
  }
});

test("on censored log-normal times, flexmix with one component and survreg are the same model", async () => {
  const workspace = examples();
  const inR = (name: string) => ({ module: `methods/${name}.R`, heldOutOutcomes: true });
  const stratum = { mu: 2, zeta: 0.8, theta: [0.5] };
  workspace.study({
    replicates: 1,
    generators: { plain: { kernel: "lognormal", covariates: [{ distribution: "normal" }], strata: [stratum] } },
    methods: { survreg: inR("survreg"), flexmix: inR("flexmix") },
    data: { generator: "plain", n: 3000, censoring: 0.4, testRows: 200 },
    fit: [{ model: "survreg" }, { model: "flexmix", with: { components: 1 } }],
  });
  const means = await run(workspace, "s", "--no-report");
  const survreg = await means("model = 'survreg'", "log_score", "brier");
  expect(await means("model = 'flexmix'", "log_score", "brier")).toEqual({
    log_score: expect.closeTo(survreg.log_score, 3),
    brier: expect.closeTo(survreg.brier, 3),
  });
});

test("morris: the exponential model alone is biased by a Weibull hazard, as the authors' estimates are", async () => {
  const workspace = examples();
  await workspace.ok("study morris --replicates 40 --cell gamma=1.5 --no-report");
  const rows = await workspace.sql("SELECT model, bias, model_se FROM coverage ORDER BY cell", "results", "morris");
  const [exponential, weibull, cox] = rows;
  // Differences on the same data sets are precise: the authors' are 0.045 and 0.001, and their model SEs 0.154.
  expect(Math.abs(exponential.bias - weibull.bias - 0.045)).toBeLessThan(0.02);
  expect(Math.abs(cox.bias - weibull.bias - 0.001)).toBeLessThan(0.01);
  for (const { model, model_se } of rows) expect(model_se, model).toBeCloseTo(0.154, 2);
});

test("delayed-effect: a delay leaves the log-rank test far the more powerful, and the gain is unbiased", async () => {
  const workspace = examples();
  await workspace.ok("study delayed-effect --replicates 60 --cell delay=4.5,median=9 --no-report");
  const query = (text: string) => workspace.sql(text, "results", "delayed-effect");
  const [logrank, rmst] = await query("SELECT rejection FROM tests ORDER BY name");
  // The large-sample powers are 0.974 and 0.338.
  expect(logrank.rejection).toBeGreaterThan(0.88);
  expect(Math.abs(rmst.rejection - 0.338)).toBeLessThan(0.2);
  const [{ bias, bias_se }] = await query("FROM coverage");
  expect(Math.abs(bias)).toBeLessThan(3.5 * bias_se);
});
