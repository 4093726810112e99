// The paper's mixtures, which the Gibbs sampler fits, as families of models.
import { FRESH_ATOMS } from "../../../mixture/predictive.js";
import { drawMeasure } from "../../../mixture/random-measure.js";
import { Random } from "../../../numeric/random.js";
import { evenlySpaced, mean } from "../../../numeric/summaries.js";
import { drawAt } from "../../../partition/draws.js";
import type { Dataset } from "../../../survival/dataset.js";
import { ChainSet } from "../../chains/chain-set.js";
import { type Recording, type Segment, sampleOf } from "../../chains/segment.js";
import type { AnalysisSettings } from "../../plan.js";
import { alignerFor } from "../../strata/alignment.js";
import { distinctnessOf } from "../../strata/distinctness.js";
import { type Likeliest, likeliestCounts, likeliestStrata } from "../../strata/likeliest.js";
import type { Sample } from "../../strata/memberships.js";
import {
  type Family,
  type Grouping,
  plainTitleOf,
  type RowScores,
  type StrataModel,
  scoreRows,
  UNTIED,
  type VerdictKind,
} from "../family.js";
import { type SavedMixture, savedAtoms } from "./saved.js";

/** Saved draws hold about so many atoms, unless that leaves fewer draws than this. */
const SAVED = { atoms: 8000, fewestDraws: 200 };

export class MixtureModel implements StrataModel {
  readonly chains: ChainSet;
  readonly kind: VerdictKind;
  readonly title: string;
  /** What has been worked out from the chains, and after how many sweeps. */
  private known?: { sweeps: number; sample: Sample; estimates: Map<number, Likeliest> };

  /** A model in the verdict stands for `fewestStrata` or more, even if one is likelier. */
  constructor(
    data: Dataset,
    settings: AnalysisSettings,
    recording: Recording,
    private readonly fewestStrata = 1,
  ) {
    this.chains = new ChainSet(data, settings, recording);
    this.kind = settings.model === "M2" ? "different-effects" : "same-effects";
    this.title = plainTitleOf(this.kind, data);
  }

  get settings(): AnalysisSettings {
    return this.chains.settings;
  }

  get segments(): Segment[] {
    return this.chains.segments;
  }

  private get latest() {
    const { sweeps, segments } = this.chains;
    if (this.known?.sweeps !== sweeps) this.known = { sweeps, sample: sampleOf(segments, {}), estimates: new Map() };
    return this.known;
  }

  get sample(): Sample {
    return this.latest.sample;
  }

  /** The estimator `likeliest`, started from so many strata. */
  private startedFrom(count: number): Likeliest {
    const { sample, estimates } = this.latest;
    const estimate = estimates.get(count) ?? likeliestStrata(this.chains.data, sample, count);
    estimates.set(count, estimate);
    return estimate;
  }

  likeliest(chain?: number): Likeliest {
    const [count] = likeliestCounts(this.sample.states, this.fewestStrata);
    if (chain === undefined) return this.startedFrom(count);
    return likeliestStrata(this.chains.data, sampleOf([this.segments[chain]], {}), count);
  }

  rowScores(): RowScores {
    return scoreRows(
      this.segments.map(({ pointwise }) => pointwise),
      this.chains.data.y.length,
    );
  }

  grouping(): Grouping {
    const [best, next] = likeliestCounts(this.sample.states, 2).map((count) => this.startedFrom(count).memberships);
    const hasRival = next !== undefined && next.length !== best.length;
    return { count: best.length, distinctness: distinctnessOf(best), ...(hasRival && { rivalCount: next.length }) };
  }

  save(most: number, { labels, strata } = UNTIED): SavedMixture {
    const { settings, location } = this.chains;
    const { states, draws: partitions } = this.sample;
    const align = alignerFor(labels, strata);
    const random = new Random(`${settings.seed}/model`);
    const affordable = SAVED.atoms / (mean(states.map(({ clusters }) => clusters.length)) + FRESH_ATOMS);
    const count = Math.min(most, Math.max(SAVED.fewestDraws, Math.floor(affordable)));
    const draws = evenlySpaced([...states.keys()], count).map((draw) => {
      const { stratumOf } = align(drawAt(partitions, draw), states[draw].clusters.length);
      return savedAtoms(drawMeasure(states[draw], settings, location, random, FRESH_ATOMS), stratumOf);
    });
    return { form: "mixture", draws };
  }
}

/** The Gibbs sampler cannot allow for late entry. */
function gibbsFamily(name: string, modelFor: (covariates: number) => AnalysisSettings["model"] | undefined) {
  return {
    name,
    async start(data, settings) {
      const model = data.entry ? undefined : modelFor(data.covariates.length);
      return model && new MixtureModel(data, { ...settings, model }, "pointwise", 2);
    },
  } satisfies Family<MixtureModel>;
}

export const sameEffects = gibbsFamily("same-effects", (covariates) => (covariates > 0 ? "M1" : "M0"));
export const differentEffects = gibbsFamily("different-effects", (covariates) => (covariates > 0 ? "M2" : undefined));
