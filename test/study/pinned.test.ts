import { expect, test } from "vitest";
import { loadStudy } from "../../src/study/file/load.js";
import { runTask } from "../../src/study/fitting/run-task.js";
import { taskOf } from "../../src/study/fitting/task.js";
import { ENGINE_VERSION } from "../../src/study/identity.js";
import { scenarios } from "../support/scenarios.js";
import { Workspace } from "../support/workspace.js";

// A line of pins.txt that changes means that ENGINE_VERSION must rise. Only then write the file again, by `npm run pin`.
test("the draws, and the keys under which they are stored, are those of this engine version", async () => {
  const short = { iterations: 300, burnIn: 100 };
  const covariates = [{ distribution: "uniform" }, { distribution: "bernoulli" }];
  const space = new Workspace({
    generators: {
      D2: scenarios.D2,
      two: {
        kernel: "lognormal",
        covariates,
        strata: [
          { mu: 1, zeta: 0.3, theta: [1, -1] },
          { mu: 3, zeta: 0.2, kernel: "loglogistic" },
        ],
      },
    },
    data: [
      { generator: "D2", n: 40, censoring: 0.2 },
      { generator: "two", n: 30, censoring: 0.3, censoringAxis: "time" },
    ],
    fit: [
      { ...short, variant: "paper", model: ["M0", "M1", "M2"], kernel: ["weibull", "loglogistic", "lognormal"] },
      {
        ...short,
        variant: "hyperpriors",
        prior: ["nig", "dp"],
        alphaShape: 2,
        alphaRate: 1,
        scalePrior: "learned",
        inverseGammaOn: ["variance", "scale"],
      },
      {
        ...short,
        variant: "estimators",
        prior: "py",
        alpha: "matched",
        standardize: true,
        estimator: ["vi-greedy", "binder", "binder-greedy"],
      },
      { ...short, variant: "best kernel", kernel: "all" },
      { ...short, variant: "inference", inference: ["intervals", "full"] },
      { ...short, variant: "joint", moves: "joint", resolution: 0.5 },
      { variant: "tempered", iterations: 30, burnIn: 10, moves: "tempered", kernel: "mixed", scalePrior: "learned" },
      { ...short, variant: "robust", preset: "robust", chains: 1, inference: "intervals" },
    ],
  });
  const study = await loadStudy(space.path("studies/s.yaml"));
  const lines = [`Engine ${ENGINE_VERSION}: each cell's key, the digest of its second replicate, and its settings.`];
  for (const cell of study.cells) {
    const [{ digest }] = await runTask(taskOf(study, [cell], 2));
    lines.push(`${cell.key} ${digest} ${cell.label}`);
  }
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("pins.txt");
});
