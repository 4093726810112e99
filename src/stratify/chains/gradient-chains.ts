// The chains of a model that has a gradient. They run for a given length, or in rounds until they converge.
import { HamiltonianChain } from "../../inference/hamiltonian.js";
import { type Likelihood, Target } from "../../inference/target.js";
import { Random } from "../../numeric/random.js";
import { evenlySpaced } from "../../numeric/summaries.js";
import type { ChainLength } from "../../settings/rules.js";
import type { Dataset } from "../../survival/dataset.js";
import { Interrupted } from "../job.js";
import { type RowScores, scoreRows } from "../models/family.js";
import { type AnalysisSettings, gradientLength, seedOfChain } from "../plan.js";
import type { ThreadJob, Threads } from "../threads.js";
import { type Worst, worstOf } from "./convergence.js";
import { Rounds } from "./rounds.js";

/** What a family learns from the data before its chains start. It is plain data, for passing between threads. */
export interface Start {
  variances: Float64Array;
  mode: Float64Array;
}

export interface PathsTask<Own extends Start> {
  id: string;
  seed: string;
  data: Dataset;
  start: Own;
  warmUp: number;
  draws: number;
  thin: number;
}

/** Some draws of one chain. `traces` has the log likelihood at each, and then whatever else must converge. */
export interface Paths {
  draws: Float64Array[];
  traces: number[][];
  acceptance: number;
}

/** Sweeps between two kept draws are joined into paths of at most so many. */
const LONGEST_PATH = 4;
/** The rows are scored by so many draws, or by as few as give so many draws × rows. */
const SCORING = { draws: 600, rowDraws: 1e7, fewest: 200 };

/** What stands in for chains that were stopped before they had a draw. */
const STAND_IN = { chains: 1, warmUp: 8, draws: 20, thin: 1 };

/** The job that runs one chain of a family for one round. */
export function chainJob<Own extends Start>(
  module: string,
  likelihoodOf: (data: Dataset, start: Own) => Likelihood,
): ThreadJob<PathsTask<Own>, Paths> {
  return {
    module,
    sizeOf: ({ data, warmUp, draws, thin }) => ({ rows: data.y.length, sweeps: warmUp + draws * thin }),
    run({ id, seed, data, start, warmUp, draws: count, thin }, onSweep, held) {
      // A thread's chains of one model share its likelihood, which holds a copy of the data.
      const [model] = id.split("/");
      if (!held.has(model)) held.set(model, new Target(likelihoodOf(data, start), start.variances));
      if (!held.has(id)) held.set(id, new HamiltonianChain(held.get(model) as Target, start.mode, new Random(seed)));
      const chain = held.get(id) as HamiltonianChain;

      chain.warmUp(warmUp, onSweep);
      const paths: Paths = { draws: [], traces: [[], ...chain.position.watched.map(() => [])], acceptance: 0 };
      for (let draw = 0; draw < count; draw++) {
        for (let left = thin; left > 0; left -= LONGEST_PATH) {
          const stretch = Math.min(left, LONGEST_PATH);
          paths.acceptance += (chain.advance(stretch) * stretch) / (count * thin);
          for (let sweep = 0; sweep < stretch; sweep++) onSweep();
        }
        const { parameters, logLikelihood, watched } = chain.position;
        paths.draws.push(parameters);
        for (const [j, value] of [logLikelihood, ...watched].entries()) paths.traces[j].push(value);
      }
      return paths;
    },
  };
}

/** A sweep here is one path of the gradient sampler, of the usual length. */
export class GradientChains<Own extends Start> extends Rounds {
  /** Each chain's draws since its warm-up, one in `thin`. */
  kept: Paths[] = [];
  sweeps = 0;
  worst: Worst = { rhat: Infinity, ess: 0 };
  readonly mostSweeps: number;
  readonly isOpenEnded: boolean;
  readonly isBurningIn = false;
  readonly costs = { sweep: 1, overshoot: 1.1 };
  private readonly plan: ReturnType<typeof gradientLength>;
  private thin = 1;

  constructor(
    private readonly name: string,
    private readonly job: ThreadJob<PathsTask<Own>, Paths>,
    private readonly data: Dataset,
    private readonly settings: AnalysisSettings,
    readonly start: Own,
  ) {
    super();
    this.plan = gradientLength(settings, data.y.length);
    this.mostSweeps = this.plan.mostSweeps;
    this.isOpenEnded = settings.stop === "converged";
  }

  private get count(): number {
    return this.kept[0]?.draws.length ?? 0;
  }

  protected get keptSweeps(): number {
    return this.kept.length * this.count * this.thin;
  }

  get isInHeat(): boolean {
    return this.count < this.plan.draws || this.thin < this.plan.thin;
  }

  /** The draws of the next round: what the first one lacks, or else half as many as it has. */
  private get nextDraws(): number {
    return this.isInHeat ? this.plan.draws - Math.floor(this.count / this.plan.thin) : Math.floor(this.plan.draws / 2);
  }

  /** A heat keeps every draw, however long the first round is. A chain that holds two rounds' worth gives up every other draw. */
  private get nextThin(): number {
    if (this.isInHeat) return this.plan.thin;
    return this.count >= 2 * this.plan.draws ? 2 * this.thin : this.thin;
  }

  get canGoOn(): boolean {
    return this.sweeps + this.nextDraws * this.nextThin <= this.mostSweeps;
  }

  get length(): ChainLength & { chains: number } {
    const { sweeps, count, thin } = this;
    return { chains: this.kept.length, iterations: sweeps, burnIn: sweeps - count * thin, thin };
  }

  /** The draws of all the chains, end to end. */
  get draws(): Float64Array[] {
    return this.kept.flatMap(({ draws }) => draws);
  }

  rowScores(likelihood: { pointwise(parameters: Float64Array): Float64Array }): RowScores {
    const n = this.data.y.length;
    const draws = evenlySpaced(this.draws, Math.max(SCORING.fewest, Math.min(SCORING.draws, SCORING.rowDraws / n) | 0));
    const pointwise = new Float32Array(draws.length * n);
    for (const [draw, parameters] of draws.entries()) pointwise.set(likelihood.pointwise(parameters), draw * n);
    return scoreRows([pointwise], n);
  }

  /** A round that is interrupted is lost. */
  async runRound(threads: Threads, onSweeps: (sweeps: number) => void, isHeat = false): Promise<void> {
    const round = {
      chains: this.settings.chains,
      warmUp: this.sweeps === 0 ? this.plan.warmUp : 0,
      draws: isHeat ? this.plan.heat : this.nextDraws,
      thin: isHeat ? 1 : this.nextThin,
    };
    if (!threads.isStopped) await this.run(round, threads, onSweeps).catch(Interrupted.resultsOf);
    if (this.sweeps === 0) await this.run(STAND_IN, threads, onSweeps);
  }

  private async run(
    { chains, warmUp, draws, thin }: typeof STAND_IN,
    threads: Threads,
    onSweeps: (sweeps: number) => void,
  ) {
    const { data, start, settings, sweeps: done } = this;
    const tasks = Array.from({ length: chains }, (_, chain) => {
      const seed = `${seedOfChain(settings, chain)}/${this.name}`;
      return { id: `${this.id}/${chain}`, seed, data, start, warmUp, draws, thin };
    });
    const sweeps = warmUp + draws * thin;
    const added = await threads.run(this.job, tasks, this.pace.follow(done, done + sweeps, chains, onSweeps));

    const step = thin / this.thin;
    const spaced = <T>(values: T[] = []): T[] =>
      values.filter((_, at) => at + 1 >= step && (values.length - 1 - at) % step === 0);
    this.kept = added.map(({ draws, traces, acceptance }, chain) => {
      const earlier = this.kept[chain];
      return {
        draws: [...spaced(earlier?.draws), ...draws],
        traces: traces.map((trace, j) => [...spaced(earlier?.traces[j]), ...trace]),
        acceptance,
      };
    });
    this.sweeps += sweeps;
    this.thin = thin;
    this.worst = worstOf(this.kept[0].traces.map((_, j) => this.kept.map(({ traces }) => traces[j])));
  }
}
