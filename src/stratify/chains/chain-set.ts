// The chains of one model. They run for a given length, or in rounds that double until they have converged.
// Unless the user gave their length, chains that do not converge then start such rounds anew, with tempering.
import { type Location, locationOf } from "../../mixture/base-measure.js";
import type { ChainSettings } from "../../mixture/chain-settings.js";
import { Sampler } from "../../mixture/sampler.js";
import { type ChainLength, keptDraws } from "../../settings/rules.js";
import type { Dataset } from "../../survival/dataset.js";
import { Interrupted } from "../job.js";
import { type AnalysisSettings, chainPlan, firstRound, firstTemperedRound } from "../plan.js";
import type { ThreadJob, Threads } from "../threads.js";
import { type Worst, worstOf } from "./convergence.js";
import { Rounds } from "./rounds.js";
import { every, joinSegments, type Recording, runSegment, type Segment, type Stretch, type Traces } from "./segment.js";

/** Chains that still disagree so much after so many sweeps are tempered at once. */
const STUCK = { rhat: 1.05, sweeps: 3000 };

/** A heat takes at most so many chains through at most so much of their burn-in, and needs at least so much. */
const HEAT = { chains: 2, sweeps: 200, fewestSweeps: 60 };

/** What stands in for chains that were stopped before their first sweep: one chain of so many sweeps × rows. */
const STAND_IN = { rowUpdates: 1e5, fewestSweeps: 20, mostSweeps: 200 };
/** An interrupted chain keeps at most so many draws, so that its results come soon. */
const MOST_WHEN_CUT = 200;

const MONITORED: (keyof Traces)[] = ["clusterCount", "largestCluster", "logLikelihood"];

interface ChainTask {
  /** The same for every stretch of one chain, and for no other chain. */
  id: string;
  data: Dataset;
  settings: ChainSettings;
  location: Location;
  seed: string;
  stretch: Stretch;
}

type Run = ReturnType<typeof runSegment>;

export const job: ThreadJob<ChainTask, Run> = {
  module: "stratify/chains/chain-set",
  sizeOf: ({ data, stretch }) => ({ rows: data.y.length, sweeps: sweepsOf(stretch) }),
  run({ id, data, settings, location, seed, stretch }, onSweep, held) {
    if (!held.has(id)) held.set(id, new Sampler(data, settings, seed, { location }));
    return runSegment(held.get(id) as Sampler, data.y.length, stretch, onSweep);
  },
};

const sweepsOf = ({ burnIn, draws, thin }: Stretch): number => burnIn + draws * thin;

/** The highest R-hat and the least bulk ESS of the chains' monitored quantities. */
export const worstOfTraces = (chains: readonly Traces[]): Worst =>
  worstOf(MONITORED.map((name) => chains.map((chain) => chain[name])));

export class ChainSet extends Rounds {
  /** Each chain's kept draws. */
  segments: Segment[] = [];
  /** The settings, with the length that the chains have so far. */
  settings: AnalysisSettings;
  /** The prior of μ. */
  readonly location: Location;
  /** The sweeps that a chain may take. Tempering raises it. */
  mostSweeps: number;
  isInHeat = true;
  readonly costs = { sweep: 3, overshoot: 1.4 };
  private knownWorst?: Worst;
  private latest: Segment[] = [];

  constructor(
    readonly data: Dataset,
    readonly planned: AnalysisSettings,
    private readonly recording: Recording = "parameters",
  ) {
    super();
    this.settings = { ...planned, iterations: 0 };
    this.location = locationOf(data, planned);
    this.mostSweeps = planned.iterations;
  }

  get sweeps(): number {
    return this.settings.iterations;
  }

  get worst(): Worst {
    this.knownWorst ??= worstOfTraces(this.segments.map(({ traces }) => traces));
    return this.knownWorst;
  }

  get isOpenEnded(): boolean {
    return this.planned.stop === "converged" || this.temperedAfter !== undefined;
  }

  get canGoOn(): boolean {
    return this.isInHeat || this.canDouble || this.canTemper;
  }

  get isBurningIn(): boolean {
    return this.isInHeat;
  }

  protected get keptSweeps(): number {
    const { chains, iterations, burnIn } = this.settings;
    return chains * (iterations - burnIn);
  }

  private get canDouble(): boolean {
    return this.settings.iterations + 2 * this.latest[0].draws.count * this.settings.thin <= this.mostSweeps;
  }

  protected override get canTemper(): boolean {
    return this.temperedAfter === undefined && this.planned.temperedSweeps > 0;
  }

  /** Chooses the next round: a first one, or one that is twice as long as the last and so keeps as many draws. */
  private beginRound(): Stretch {
    const { planned, recording, settings } = this;
    const n = this.data.y.length;
    const first = (length: ChainLength): Stretch => ({
      burnIn: length.burnIn,
      draws: keptDraws(length),
      thin: length.thin,
      recording,
    });
    if (this.latest.length === 0) return first(planned.stop === "converged" ? firstRound(planned, n) : planned);
    const isStuck = settings.iterations >= STUCK.sweeps && this.worst.rhat > STUCK.rhat;
    if (this.canDouble && !(isStuck && this.canTemper))
      return { burnIn: 0, draws: this.latest[0].draws.count, thin: 2 * settings.thin, recording };

    // The draws so far count as burn-in.
    this.latest = [];
    this.temperedAfter = settings.iterations;
    this.mostSweeps = settings.iterations + planned.temperedSweeps;
    return { ...first(firstTemperedRound(planned, n)), startsTempering: true };
  }

  private taskOf(chain: number, stretch: Stretch): ChainTask {
    const { data, location, planned } = this;
    return { id: `${this.id}/${chain}`, data, location, stretch, ...chainPlan(planned, data.y.length, chain) };
  }

  /** Takes these as the chains' draws: those of the last sweeps of so many. */
  private keep(segments: Segment[], iterations: number, thin: number): void {
    const burnIn = iterations - segments[0].draws.count * thin;
    this.segments = segments;
    this.settings = { ...this.planned, chains: segments.length, iterations, burnIn, thin };
    this.knownWorst = undefined;
  }

  /** Runs the start of the first round's burn-in, and keeps the second half of it. */
  private async runHeat(sweeps: number, chains: number, threads: Threads, onSweeps: (sweeps: number) => void) {
    const draws = Math.floor(sweeps / 2);
    const stretch = { burnIn: sweeps - draws, draws, thin: 1, recording: this.recording, isTuning: true };
    const tasks = Array.from({ length: chains }, (_, chain) => this.taskOf(chain, stretch));
    this.keep(await threads.run(job, tasks, this.pace.follow(0, sweeps, chains, onSweeps)), sweeps, 1);
  }

  /** The draws of the last two rounds are kept, evenly spaced; earlier ones count as burn-in. */
  private async runWhole(stretch: Stretch, threads: Threads, onSweeps: (sweeps: number) => void): Promise<void> {
    const { planned, latest: earlier } = this;
    // The first round takes over the sweeps of a heat.
    const [done, ofHeat] = this.isInHeat ? [0, this.sweeps] : [this.sweeps, 0];
    const iterations = done + sweepsOf(stretch);
    const tasks = Array.from({ length: planned.chains }, (_, chain) =>
      this.taskOf(chain, { ...stretch, burnIn: stretch.burnIn - (chain < HEAT.chains ? ofHeat : 0) }),
    );
    this.latest = await threads.run(job, tasks, this.pace.follow(done, iterations, planned.chains, onSweeps));
    const segments = this.latest.map((segment, chain) =>
      earlier.length > 0 ? joinSegments([every(2, earlier[chain]), every(1, segment)]) : segment,
    );
    this.keep(segments, iterations, stretch.thin);
    if (!this.isOpenEnded) this.settings = planned;
    this.isInHeat = false;
  }

  /** Of a first round that was interrupted, keeps the chains that came furthest, each with as many draws. */
  private keepCut(runs: Run[], thin: number): void {
    const [furthest] = runs.toSorted((a, b) => b.sweeps - a.sweeps);
    if (!this.isInHeat || !furthest || furthest.sweeps <= this.sweeps) return;
    const kept = runs.filter(
      ({ sweeps, draws }) => 2 * sweeps >= furthest.sweeps && 2 * draws.count >= furthest.draws.count,
    );
    const [count, iterations] = [
      Math.min(...kept.map(({ draws }) => draws.count)),
      Math.min(...kept.map(({ sweeps }) => sweeps)),
    ];
    const step = Math.ceil(count / MOST_WHEN_CUT);
    const segments = kept.map((run) => joinSegments([[run, every(step, run)[1].slice(-Math.floor(count / step))]]));
    // Draws that were made up after an interruption in the burn-in are not thinned.
    this.keep(segments, iterations, iterations < this.planned.burnIn + count * thin ? 1 : step * thin);
  }

  async runRound(threads: Threads, onSweeps: (sweeps: number) => void, isHeat = false): Promise<void> {
    if (!threads.isStopped) {
      const stretch = this.beginRound();
      const round =
        isHeat && stretch.burnIn >= HEAT.fewestSweeps
          ? this.runHeat(
              Math.min(HEAT.sweeps, stretch.burnIn),
              Math.min(HEAT.chains, this.planned.chains),
              threads,
              onSweeps,
            )
          : this.runWhole(stretch, threads, onSweeps);
      await round.catch((error) => this.keepCut(Interrupted.resultsOf<Run>(error), stretch.thin));
    }
    if (this.sweeps > 0) return;
    const { rowUpdates, fewestSweeps, mostSweeps } = STAND_IN;
    const sweeps = Math.min(mostSweeps, Math.max(fewestSweeps, Math.floor(rowUpdates / this.data.y.length)));
    await this.runHeat(sweeps, 1, threads, onSweeps);
  }
}
