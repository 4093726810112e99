// A finite mixture's posterior. Its labels were summed out, so they are drawn afterwards for whatever reads partitions.
import { addDraw, emptyScores } from "../../../mixture/scores.js";
import { Random } from "../../../numeric/random.js";
import { evenlySpaced, isClearOfZero } from "../../../numeric/summaries.js";
import { quickLog } from "../../../numeric/wasm.js";
import type { Dataset } from "../../../survival/dataset.js";
import { chainJob, GradientChains } from "../../chains/gradient-chains.js";
import { type Segment, sampleOf } from "../../chains/segment.js";
import { type AnalysisSettings, type ReportedSettings, tunesGibbs } from "../../plan.js";
import { alignerFor } from "../../strata/alignment.js";
import { distinctnessOf } from "../../strata/distinctness.js";
import type { Likeliest } from "../../strata/likeliest.js";
import type { Sample } from "../../strata/memberships.js";
import { type Grouping, plainTitleOf, type RowScores, type StrataModel, UNTIED, type VerdictKind } from "../family.js";
import { type SavedMixture, savedAtoms } from "../mixture/saved.js";
import { atomsOf, indicesOf, parameterPlacesOf } from "./layout.js";
import { FiniteLikelihood, FiniteRows, type Memberships } from "./likelihood.js";
import type { Mode } from "./modes.js";
import { SHAPE_PENALTY } from "./single-kernel.js";

const likelihoodOf = (data: Dataset, { layout }: Mode) => new FiniteLikelihood(new FiniteRows(data, layout), layout);

export const job = chainJob<Mode>("stratify/models/finite/model", likelihoodOf);

/** Up to so many rows, doubt about the number of strata and their kernels matters, so the Gibbs mixtures go first. */
const SMALL_TABLE = 500;
/** The rows' probabilities of the strata are means over so many draws. */
const AVERAGED_DRAWS = 200;

/** The place of the largest of each row's chances. */
function likeliestOf(chances: Float64Array[]): Int32Array {
  return Int32Array.from(chances[0], (_, row) =>
    chances.reduce((best, own, k) => (own[row] > chances[best][row] ? k : best), 0),
  );
}

export class FiniteModel implements StrataModel {
  readonly chains: GradientChains<Mode>;
  readonly kind: VerdictKind;
  readonly hasCure: boolean;
  readonly goesFirst: boolean;
  private readonly likelihood: FiniteLikelihood;
  /** What has been worked out from the chains, and after how many sweeps. */
  private known?: { sweeps: number; memberships?: Memberships; segments?: Segment[]; sample?: Sample };

  constructor(
    name: string,
    private readonly data: Dataset,
    private readonly planned: AnalysisSettings,
    private readonly start: Mode,
  ) {
    const { layout } = start;
    this.kind = this.count === 1 ? "one-population" : layout.hasOwnEffects ? "different-effects" : "same-effects";
    this.hasCure = layout.kernels.includes("cured");
    this.goesFirst = this.hasCure || (data.y.length > SMALL_TABLE && !tunesGibbs(planned));
    this.likelihood = likelihoodOf(data, start);
    this.chains = new GradientChains(name, job, data, planned, start);
  }

  /** The number of its strata. */
  private get count(): number {
    return this.start.layout.kernels.length;
  }

  private get latest() {
    if (this.known?.sweeps !== this.chains.sweeps) this.known = { sweeps: this.chains.sweeps };
    return this.known;
  }

  /** Whether some covariate clearly has an effect on membership. */
  private get hasClearOdds(): boolean {
    const { draws } = this.chains;
    const odds = parameterPlacesOf(this.start.layout).strata.flatMap((places) => indicesOf(places.odds));
    return odds.some((place) => isClearOfZero(draws.map((parameters) => parameters[place])));
  }

  get title(): string {
    if (this.hasCure) return "strata, one of them cured";
    if (this.hasClearOdds) return "strata whose shares depend on the covariates";
    const title = plainTitleOf(this.kind, this.data);
    return this.count > 1 ? `${title} (finite mixture)` : title;
  }

  /** There is one way to estimate its strata and their intervals, whatever was planned. */
  get settings(): ReportedSettings {
    const { alphaPrior: _, ...planned } = this.planned;
    const { kernels, gammaShape, columns } = this.start.layout;
    const [kernel] = kernels;
    const settings: AnalysisSettings = {
      ...planned,
      ...this.chains.length,
      model: columns.length === 0 ? "M0" : this.kind === "same-effects" ? "M1" : "M2",
      estimator: "likeliest",
      intervals: "chain",
      temperedSweeps: 0,
    };
    if (this.count > 1 || kernel === "cured") return settings;
    return { ...settings, kernel, prior: "single", ...(gammaShape && { gammaShape }) };
  }

  rowScores(): RowScores {
    const { scores, roughRows } = this.chains.rowScores(this.likelihood);
    const penalty = this.start.layout.gammaShape === undefined ? 0 : SHAPE_PENALTY / scores.length;
    return { scores: scores.map((score) => score - penalty), roughRows };
  }

  private meanMemberships(all: Float64Array[]): Memberships {
    const draws = evenlySpaced(all, this.count === 1 ? 2 : AVERAGED_DRAWS);
    const zeros = () => Array.from({ length: this.count }, () => new Float64Array(this.data.y.length));
    const means = { before: zeros(), after: zeros() };
    for (const parameters of draws) {
      const own = this.likelihood.memberships(parameters);
      for (const when of ["before", "after"] as const)
        for (const [k, chances] of own[when].entries())
          for (let row = 0; row < chances.length; row++) means[when][k][row] += chances[row] / draws.length;
    }
    return means;
  }

  private get memberships(): Memberships {
    this.latest.memberships ??= this.meanMemberships(this.chains.draws);
    return this.latest.memberships;
  }

  /** A stratum that is the likeliest for fewer than two rows is not reported, and its rows go to their next. */
  likeliest(chain?: number): Likeliest {
    const { after } = chain === undefined ? this.memberships : this.meanMemberships(this.chains.kept[chain].draws);
    const first = likeliestOf(after);
    const memberships = after.filter((_, k) => first.filter((label) => label === k).length > 1);
    return { labels: likeliestOf(memberships), memberships };
  }

  grouping(): Grouping {
    const { before, after } = this.memberships;
    return {
      count: this.likeliest().memberships.length,
      distinctness: distinctnessOf(after, before),
      rivalCount: this.start.rivalCount,
      isImitator: this.hasClearOdds && !this.hasCure,
    };
  }

  /** One chain's draws, each with labels from their law given its parameters. */
  private segmentOf(chain: number): Segment {
    const { draws, traces, acceptance } = this.chains.kept[chain];
    const n = this.data.y.length;
    const random = new Random(`${this.planned.seed}/labels ${chain}`);
    const labels = new Uint16Array(draws.length * n);
    const marginal = emptyScores(n);
    const conditional = this.count === 1 ? marginal : emptyScores(n);
    const states = draws.map((parameters, draw) => {
      const { before, after, logLikelihoods: rows } = this.likelihood.memberships(parameters);
      addDraw(marginal, rows);
      const sizes = this.count === 1 ? [n] : new Array<number>(this.count).fill(0);
      if (this.count > 1) {
        for (let row = 0; row < n; row++) {
          let k = 0;
          for (let left = random.uniform() - after[0][row]; left > 0 && k + 1 < this.count; ) left -= after[++k][row];
          labels[draw * n + row] = k;
          sizes[k]++;
          // By Bayes' rule, this turns the row's likelihood into that under its own stratum.
          rows[row] += quickLog(after[k][row] / before[k][row]);
        }
        addDraw(conditional, rows);
      }
      const clusters = atomsOf(this.start.layout, parameters).map((atom, k) => ({ ...atom, size: sizes[k] }));
      return { clusters, alpha: 1, discount: -1, newWeight: 0, scale: 1 };
    });
    const [logLikelihood, largestCluster] = traces;
    return {
      draws: { n, count: draws.length, labels },
      states,
      traces: { clusterCount: draws.map(() => this.count), largestCluster, logLikelihood },
      conditional,
      marginal,
      pointwise: new Float32Array(),
      acceptance: { leapfrog: acceptance },
    };
  }

  get segments(): Segment[] {
    this.latest.segments ??= this.chains.kept.map((_, chain) => this.segmentOf(chain));
    return this.latest.segments;
  }

  get sample(): Sample {
    this.latest.sample ??= { ...sampleOf(this.segments, this.start.layout), lasting: this.lastingLabels };
    return this.latest.sample;
  }

  private get lastingLabels(): Uint16Array {
    return Uint16Array.from(likeliestOf(this.memberships.after));
  }

  save(most: number, { labels, strata } = UNTIED): SavedMixture {
    const { layout } = this.start;
    const stratumOf = strata > 0 ? alignerFor(labels, strata)(this.lastingLabels, this.count).stratumOf : [];
    const draws = evenlySpaced(this.chains.draws, most).map((draw) => savedAtoms(atomsOf(layout, draw), stratumOf));
    return { form: "mixture", ...(layout.gammaShape && { gammaShape: layout.gammaShape }), draws };
  }
}
