// Chooses a finite mixture for a data set: its number of strata, their kernels, and whether their effects differ.
import { exp, log } from "../../../numeric/elementary.js";
import { dot } from "../../../numeric/linear.js";
import { Random } from "../../../numeric/random.js";
import { mean, sum, variance } from "../../../numeric/summaries.js";
import type { Dataset } from "../../../survival/dataset.js";
import { kernelNames } from "../../../survival/kernels.js";
import { type Plateau, plateauOf } from "../../../survival/plateau.js";
import type { AnalysisSettings } from "../../plan.js";
import { closestPair, LEAST_APART, sizeable } from "../../strata/distinctness.js";
import type { ThreadJob } from "../../threads.js";
import type { FiniteLayout, MixtureParts, StratumPart } from "./layout.js";
import { highest, type Mode, ModeFinder, partsAt, REFERENCE } from "./modes.js";
import { bestPopulation, usualPopulation } from "./single-kernel.js";

const MOST_STRATA = 6;
/** A further stratum, or effects of their own, must raise the log marginal likelihood by this much. */
const WORTH_ADDING = 3;
/** A gain within so much of that is a close call. */
const CLOSE = 2;
/** Two strata whose log marginal likelihood is further below one population's are not worth sampling. */
const WORTH_SAMPLING = -3;
/** Of the rows that reach the end of follow-up, a cured stratum must hold this share. */
const LEAST_CURED = 0.8;
/** A stratum in which a smaller share has the event is as good as cured. */
const RARE_EVENTS = 0.1;

/** The two halves of a stratum, some way apart in time, and in each effect by so much. */
function halvesOf(whole: StratumPart, apart: number, effects: number[]): StratumPart[] {
  return [-1, 1].map((side) => ({
    ...whole,
    mu: whole.mu + side * apart,
    logZeta: whole.logZeta - 0.3,
    logOdds: whole.logOdds - Math.LN2,
    theta: whole.theta.map((value, j) => value + side * effects[j]),
  }));
}

/** The same mixture, with its first stratum as the reference again. */
function rebased({ logZeta, theta, strata }: MixtureParts): MixtureParts {
  const [first] = strata;
  const less = (values: number[], base: number[]): number[] => values.map((value, j) => value - base[j]);
  return {
    logZeta: logZeta + first.logZeta,
    theta: theta.map((value, j) => value + first.theta[j]),
    strata: strata.map((part) => ({
      ...part,
      logZeta: part.logZeta - first.logZeta,
      logOdds: part.logOdds - first.logOdds,
      theta: less(part.theta, first.theta),
      odds: less(part.odds, first.odds),
    })),
  };
}

class Search {
  private readonly finder: ModeFinder;
  private readonly random: Random;
  private readonly mayDiffer: boolean;
  private readonly plateau: Plateau;

  constructor(
    private readonly data: Dataset,
    private readonly settings: AnalysisSettings,
  ) {
    this.finder = new ModeFinder(data, settings);
    this.random = new Random(`${settings.seed}/search`);
    this.mayDiffer = settings.model === "M2" && data.covariates.length > 0;
    this.plateau = plateauOf(data);
  }

  /** Whether every stratum has enough rows and can be told from the others, and a cured one accounts for the plateau. */
  private isSound({ layout, mode }: Mode): boolean {
    const { y } = this.data;
    const { before, after } = this.finder.likelihoodOf(layout).memberships(mode);
    if (!after.every((chances) => sum(chances) >= sizeable(y.length))) return false;
    if (after.length > 2 && closestPair(after, before).distinctness < LEAST_APART) return false;
    const cured = after[layout.kernels.indexOf("cured")];
    const end = log(this.plateau.to) - 1e-9;
    return !cured || mean(cured.filter((_, row) => y[row] >= end && !this.data.event[row])) >= LEAST_CURED;
  }

  /** Tries each stratum in turn under each kernel that the settings allow. */
  private withBestKernels(start: Mode): Mode {
    const { kernel } = this.settings;
    let best = start;
    for (const [k, own] of start.layout.kernels.entries()) {
      if (own === "cured") continue;
      const under = (name: FiniteLayout["kernels"][number]): Mode =>
        this.finder.climb({ ...best.layout, kernels: best.layout.kernels.with(k, name) }, partsAt(best), 2);
      best =
        kernel === "mixed" ? highest([best, ...kernelNames.filter((name) => name !== own).map(under)]) : under(kernel);
    }
    return best;
  }

  /** The mixture that some rough parts lead to, with its variances learned, if that is sound. */
  private settled(layout: FiniteLayout, rough: MixtureParts): Mode | undefined {
    const near = this.withBestKernels(this.finder.climb(layout, rough, 4));
    const learned = this.finder.learn(near.layout, partsAt(near));
    return this.isSound(learned) ? learned : undefined;
  }

  /** The best mixture with one more stratum. Each stratum is split by its times, and also by its effects. */
  private withOneMore(simpler: Mode): Mode | undefined {
    const parts = partsAt(simpler);
    const { kernels, columns } = simpler.layout;
    const tries = parts.strata.flatMap((whole, k) => {
      if (kernels[k] === "cured") return [];
      const zeta = exp(parts.logZeta + whole.logZeta);
      const byEffects = columns.map(() => (0.7 * zeta * this.random.normal()) / Math.sqrt(columns.length));
      const splits = [
        halvesOf(
          whole,
          0.7 * zeta,
          columns.map(() => 0),
        ),
        ...(this.mayDiffer ? [halvesOf(whole, 0, byEffects)] : []),
      ];
      const layout: FiniteLayout = {
        ...simpler.layout,
        kernels: kernels.toSpliced(k, 1, "loglogistic", "loglogistic"),
        hasOwnEffects: this.mayDiffer,
      };
      return splits.map((halves) =>
        this.finder.climb(layout, rebased({ ...parts, strata: parts.strata.toSpliced(k, 1, ...halves) }), 4),
      );
    });
    const best = highest(tries);
    return this.settled(best.layout, partsAt(best));
  }

  /** Adds strata while that is worth it. */
  private grown(start: Mode): Mode {
    let best = start;
    while (best.layout.kernels.length < MOST_STRATA) {
      const larger = this.withOneMore(best);
      if (!larger) break;
      const margin = larger.height - best.height - WORTH_ADDING;
      const [chosen, other] = margin > 0 ? [larger, best] : [best, larger];
      best = { ...chosen, ...(Math.abs(margin) < CLOSE && { rivalCount: other.layout.kernels.length }) };
      if (margin <= 0) break;
    }
    return best;
  }

  /** Gives up the strata's own effects, unless they are worth having. */
  private simplified(best: Mode): Mode {
    if (!best.layout.hasOwnEffects) return best;
    const shared = this.finder.learn({ ...best.layout, hasOwnEffects: false }, partsAt(best));
    return shared.height > best.height - WORTH_ADDING && this.isSound(shared) ? { ...best, ...shared } : best;
  }

  /** The best mixture of two strata or more. One with a cured stratum needs a plateau, and then wins unless it is clearly worse. */
  best(): Mode | undefined {
    const uncured = this.withoutCure();
    const cures = this.plateau.isShown ? [this.fromPlateau(), uncured && this.withLongestCured(uncured)] : [];
    const found = cures.filter((mode) => mode !== undefined);
    const cured = found.length > 0 ? this.grown(highest(found)) : undefined;
    const isOutdone = cured && uncured && uncured.height > cured.height + WORTH_ADDING && !this.hidesCure(uncured);
    const best = isOutdone ? uncured : (cured ?? uncured);
    return best && this.simplified(best);
  }

  /** Whether a stratum hardly ever has the event. Its effects can then be bent at will to hold a few odd rows. */
  private hidesCure({ layout, mode }: Mode): boolean {
    const { after } = this.finder.likelihoodOf(layout).memberships(mode);
    return after.some((chances) => dot(chances, this.data.event) < RARE_EVENTS * sum(chances));
  }

  /** The same mixture, but that the stratum which lives longest is cured. */
  private withLongestCured(mode: Mode): Mode | undefined {
    const parts = partsAt(mode);
    const order = [...parts.strata.keys()].sort((a, b) => parts.strata[a].mu - parts.strata[b].mu);
    const kernels = order.map((k) => mode.layout.kernels[k]).with(-1, "cured");
    const layout = { ...mode.layout, kernels, hasOwnEffects: mode.layout.hasOwnEffects && kernels.length > 2 };
    return this.settled(layout, rebased({ ...parts, strata: order.map((k) => parts.strata[k]) }));
  }

  private withoutCure(): Mode | undefined {
    const usual = usualPopulation(this.finder);
    const single = this.finder.learn(usual.layout, partsAt(usual));
    const two = this.withOneMore(single);
    return two && two.height > single.height + WORTH_SAMPLING ? this.grown(two) : undefined;
  }

  /** One stratum with the events' own mean and spread, and a cured one with the plateau as its share. */
  private fromPlateau(): Mode | undefined {
    const { data, finder, plateau } = this;
    const { centre, scale } = finder.scales.time;
    const y = data.y.filter((_, row) => data.event[row] === 1).map((logTime) => (logTime - centre) / scale);
    const strata = [
      { ...REFERENCE, mu: mean(y) },
      { ...REFERENCE, logOdds: log(plateau.survival / (1 - plateau.survival)) },
    ];
    const layout: FiniteLayout = { ...finder.scales, kernels: ["loglogistic", "cured"], hasOwnEffects: false };
    return this.settled(layout, { logZeta: log(variance(y) || 1) / 2, theta: [], strata });
  }
}

export type FiniteFamily = "plain" | "finite";

export const job: ThreadJob<{ family: FiniteFamily; data: Dataset; settings: AnalysisSettings }, Mode | undefined> = {
  module: "stratify/models/finite/search",
  run: ({ family, data, settings }) =>
    family === "plain" ? bestPopulation(new ModeFinder(data, settings)) : new Search(data, settings).best(),
};
