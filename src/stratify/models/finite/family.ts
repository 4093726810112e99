// The finite mixtures as families of models. The plain regression is the one with a single stratum.
import type { Dataset } from "../../../survival/dataset.js";
import type { AnalysisSettings } from "../../plan.js";
import type { Threads } from "../../threads.js";
import type { Family } from "../family.js";
import { FiniteModel } from "./model.js";
import { type FiniteFamily, job } from "./search.js";

async function search(family: FiniteFamily, data: Dataset, settings: AnalysisSettings, threads: Threads) {
  const [mode] = await threads.run(job, [{ family, data, settings }]);
  return mode && new FiniteModel(family, data, settings, mode);
}

export const plainRegression = {
  name: "plain",
  // One population always has a mode.
  start: async (...given) => (await search("plain", ...given)) as FiniteModel,
} satisfies Family<FiniteModel>;

export const finiteMixture: Family<FiniteModel> = {
  name: "finite",
  start: (...given) => search("finite", ...given),
};
