// Races every family's model. Each has a short heat, and goes on only for as long as the verdict needs it.
import { sum } from "../../numeric/summaries.js";
import type { Dataset } from "../../survival/dataset.js";
import { hasConverged, SETTLED_RHAT } from "../chains/convergence.js";
import { type AnyCandidate, families } from "../models/families.js";
import type { Grouping, RowScores, StrataModel } from "../models/family.js";
import { plainRegression } from "../models/finite/family.js";
import { type FlexibleModel, flexiblePopulation } from "../models/flexible/family.js";
import type { AnalysisSettings } from "../plan.js";
import { type OnProgress, secondsSince } from "../progress.js";
import type { Threads } from "../threads.js";
import { forecastFromHeats, forecastFromPace } from "./forecast.js";
import { type Contender, decide, gainOf } from "./rule.js";

/** A model that is not reported gives only its score. It starts no round after so many sweeps, or sweeps × rows. */
const ENOUGH_FOR_A_SCORE = { sweeps: 3000, rowUpdates: 1.5e6 };
/** A score is a mean, which needs less of the chains than an interval does. */
const GOOD_FOR_A_SCORE = { rhat: 1.05, ess: 100 };
/** A heat's scores are rough, so a model leaves the race there only if it loses by so many margins of doubt. */
const HEAT_MARGINS = 2;

/** One family's model, with its scores after its latest round. */
export interface Entrant<Model = AnyCandidate> extends RowScores {
  family: string;
  model: Model;
  /** What it took to score its heat. Only forecasts read it. */
  scoringSeconds?: number;
}

export type Challenger = Entrant<StrataModel> & Contender;

const hasStrata = (entrant: Entrant): entrant is Entrant<StrataModel> => entrant.model.kind !== "one-population";

export class Contest {
  readonly entrants: Entrant[];
  /** The entrants with strata. */
  challengers: Challenger[] = [];
  winner?: Challenger;
  rivals: (Challenger | undefined)[] = [];
  /** Those that would win if the scores were as far off as a heat's can be. */
  private outsiders: (Challenger | undefined)[] = [];
  private allowsStrata = true;

  private constructor(
    readonly data: Dataset,
    private readonly settings: AnalysisSettings,
    readonly plain: Entrant<StrataModel>,
    readonly flexible: Entrant<FlexibleModel>,
    others: Entrant[],
  ) {
    const rank = ({ model }: Entrant): number => (model.goesFirst ? 0 : 1);
    this.entrants = [plain, flexible, ...others.toSorted((a, b) => rank(a) - rank(b))];
  }

  /** Finds where each family's chains will start on some prepared data. Once stopped, it waits only for the first two. */
  static async start(data: Dataset, settings: AnalysisSettings, threads: Threads): Promise<Contest> {
    const [flexible, plain, ...others] = await Promise.all([
      flexiblePopulation.start(data, settings, threads),
      plainRegression.start(data, settings, threads),
      ...families.map((family) => Promise.race([family.start(data, settings, threads), threads.stopped])),
    ]);
    const enter = <Model>(family: string, model: Model) => ({
      family,
      model,
      scores: new Float64Array(),
      roughRows: 0,
    });
    return new Contest(
      data,
      settings,
      enter(plainRegression.name, plain),
      enter(flexiblePopulation.name, flexible),
      others.flatMap((model, at) => (model ? [enter(families[at].name, model)] : [])),
    );
  }

  /** Whether the settings let an entrant be reported, or predict. Under M1 the strata must share their effects. */
  mayWin({ model: { kind } }: Entrant): boolean {
    if (kind === "one-population") return true;
    return this.allowsStrata && (this.settings.model !== "M1" || kind !== "different-effects");
  }

  private judge(): void {
    const withStrata = this.entrants.filter(hasStrata);
    this.challengers = withStrata.map((entrant) => {
      let grouping: Grouping | undefined;
      return {
        ...entrant,
        overPlain: gainOf(entrant.scores, this.plain.scores),
        overFlexible: gainOf(entrant.scores, this.flexible.scores),
        grouping: () => (grouping ??= entrant.model.grouping()),
      };
    });
    const allowed = this.challengers.filter((challenger) => this.mayWin(challenger));
    ({ winner: this.winner, rivals: this.rivals } = decide(allowed));
    this.outsiders = decide(allowed, HEAT_MARGINS).rivals;
  }

  /** Whether scores as far off as a heat's can be could give another finding. */
  get isOpen(): boolean {
    return this.outsiders.length > 0;
  }

  /** Whether a slightly different score of this entrant's could change the finding. */
  matters({ model }: Entrant): boolean {
    const close = [this.winner, ...this.rivals, ...(model.chains.isInHeat ? this.outsiders : [])];
    return model.kind === "one-population" || close.some((challenger) => challenger?.model === model);
  }

  private wouldReport(entrant: Entrant): boolean {
    return this.winner ? this.winner.model === entrant.model : !hasStrata(entrant);
  }

  /** What is reported runs until it converges, and all that matters in a close contest until its score is good. The rest need only settle. */
  private needsRound(entrant: Entrant): boolean {
    const { model } = entrant;
    if (model.chains.sweeps === 0) return true;
    const { canGoOn, sweeps, worst, isInHeat } = model.chains;
    if (!canGoOn || !this.matters(entrant)) return false;
    const isClear = this.winner !== undefined && !this.isOpen;
    if (isInHeat) return hasStrata(entrant) || !isClear || worst.rhat > SETTLED_RHAT;
    if (hasConverged(worst)) return false;
    if (this.wouldReport(entrant)) return true;
    if (worst.rhat <= GOOD_FOR_A_SCORE.rhat && worst.ess >= GOOD_FOR_A_SCORE.ess) return false;
    const { sweeps: most, rowUpdates } = ENOUGH_FOR_A_SCORE;
    const isAffordable = sweeps < Math.min(most, rowUpdates / this.data.y.length);
    return isAffordable && (this.rivals.length > 0 || worst.rhat > SETTLED_RHAT);
  }

  /** The entrants that need another round: at first, all. */
  get due(): Entrant[] {
    return this.entrants.filter((entrant) => this.needsRound(entrant));
  }

  /** Runs a round of each of these entrants side by side, and judges anew. An entrant's first round is its heat. */
  async runRound(entrants: Entrant[], threads: Threads, onProgress: OnProgress): Promise<void> {
    const reached = new Map(this.entrants.map(({ model }) => [model, model.chains.sweeps]));
    const most = sum(this.entrants.map(({ model }) => model.chains.mostSweeps));
    const isFirst = this.plain.scores.length === 0;
    const reported = this.entrants.filter((entrant) => this.wouldReport(entrant));
    const run = async (entrant: Entrant): Promise<void> => {
      const { chains, title } = entrant.model;
      const onSweeps = (sweeps: number): void => {
        if (sweeps === reached.get(entrant.model)) return;
        reached.set(entrant.model, sweeps);
        onProgress(sum([...reached.values()]) / most, `${title}, ${chains.extent(sweeps)}`, chains.isOpenEnded, {
          left: isFirst ? forecastFromHeats(entrants, threads) : forecastFromPace(entrants, reported, threads),
        });
      };
      const before = chains.sweeps;
      await chains.runRound(threads, onSweeps, before === 0);
      // A round that was interrupted may have added nothing.
      if (chains.sweeps === before) return;
      const sampled = performance.now();
      Object.assign(entrant, entrant.model.rowScores());
      entrant.scoringSeconds ??= secondsSince(sampled);
    };
    await Promise.all(entrants.map(run));
    this.judge();
  }

  /** Sets every challenger aside, whatever its score. */
  ruleOutStrata(): void {
    this.allowsStrata = false;
    this.judge();
  }
}
