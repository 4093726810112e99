// The flexible population as a family of models.
import { evenlySpaced, rounded } from "../../../numeric/summaries.js";
import type { Dataset } from "../../../survival/dataset.js";
import { chainJob, GradientChains } from "../../chains/gradient-chains.js";
import type { AnalysisSettings } from "../../plan.js";
import type { Candidate, Family, RowScores } from "../family.js";
import { FlexibleLikelihood } from "./likelihood.js";
import { type FlexiblePrior, job as learning } from "./priors.js";
import type { SavedFlexible } from "./saved.js";

const likelihoodOf = (data: Dataset, { layout }: FlexiblePrior) => new FlexibleLikelihood(data, layout);

export const job = chainJob<FlexiblePrior>("stratify/models/flexible/family", likelihoodOf);

export class FlexibleModel implements Candidate<SavedFlexible> {
  readonly chains: GradientChains<FlexiblePrior>;
  readonly kind = "one-population";
  readonly title: string;
  private readonly likelihood: FlexibleLikelihood;

  constructor(data: Dataset, settings: AnalysisSettings, prior: FlexiblePrior) {
    this.chains = new GradientChains("flexible", job, data, settings, prior);
    this.title = `one population, flexible ${data.covariates.length > 0 ? "regression" : "shape"}`;
    this.likelihood = likelihoodOf(data, prior);
  }

  rowScores(): RowScores {
    return this.chains.rowScores(this.likelihood);
  }

  save(most: number): SavedFlexible {
    const draws = evenlySpaced(this.chains.draws, most).map((draw) => Array.from(draw, (value) => rounded(value, 6)));
    return { form: "flexible", layout: this.chains.start.layout, draws };
  }
}

export const flexiblePopulation = {
  name: "flexible",
  async start(data, settings, threads) {
    const [prior] = await threads.run(learning, [{ data }]);
    return new FlexibleModel(data, settings, prior);
  },
} satisfies Family<FlexibleModel>;
