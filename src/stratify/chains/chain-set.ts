// The chains of one model. They run for a given length, or in rounds that double until they have converged.
// Unless the user gave their length, chains that do not converge then start such rounds anew, with tempering.
import { type Location, locationOf } from "../../mixture/base-measure.js";
import type { ChainSettings } from "../../mixture/chain-settings.js";
import { Sampler } from "../../mixture/sampler.js";
import { type ChainLength, keptDraws } from "../../settings/rules.js";
import type { Dataset } from "../../survival/dataset.js";
import { type AnalysisSettings, chainPlan, firstRound, firstTemperedRound } from "../plan.js";
import { type Job, type Threads, uniqueId } from "../threads.js";
import { extentOf, type Rounds, type Worst, worstOf } from "./convergence.js";
import { every, joinSegments, type Recording, runSegment, type Segment, type Stretch, type Traces } from "./segment.js";

/** Chains that still disagree so much after so many sweeps are tempered at once. */
const STUCK = { rhat: 1.05, sweeps: 3000 };

/** A heat takes at most so many chains through at most so much of their burn-in, and needs at least so much. */
const HEAT = { chains: 2, sweeps: 200, fewestSweeps: 60 };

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

export const job: Job<ChainTask, Segment> = {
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

export class ChainSet implements Rounds {
  /** Each chain's kept draws. */
  segments: Segment[] = [];
  /** The settings, with the length that the chains have so far. */
  settings: AnalysisSettings;
  /** The prior of μ. */
  readonly location: Location;
  /** The sweeps that a chain may take. Tempering raises it. */
  mostSweeps: number;
  /** The sweeps that each chain had made when tempering began, if it has. */
  temperedAfter?: number;
  private readonly id: string;
  private knownWorst?: Worst;
  private latest: Segment[] = [];
  /** The sweeps of a heat, until the first round takes them over. */
  private heatSweeps = 0;

  constructor(
    name: string,
    readonly data: Dataset,
    readonly planned: AnalysisSettings,
    private readonly recording: Recording = "parameters",
  ) {
    this.id = uniqueId(name);
    this.settings = { ...planned, iterations: 0 };
    this.location = locationOf(data, planned);
    this.mostSweeps = planned.iterations;
  }

  get sweeps(): number {
    return this.settings.iterations + this.heatSweeps;
  }

  get isInHeat(): boolean {
    return this.settings.iterations === 0;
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

  extent(sweeps: number): string {
    return (this.temperedAfter === undefined ? "" : "tempering, ") + extentOf(this, sweeps);
  }

  private get canDouble(): boolean {
    return this.settings.iterations + 2 * this.latest[0].draws.count * this.settings.thin <= this.mostSweeps;
  }

  private get canTemper(): boolean {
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

  /** Runs the start of the first round's burn-in, and keeps the second half of it. */
  private async runHeat({ burnIn, recording }: Stretch, threads: Threads, onSweeps: (sweeps: number) => void) {
    const sweeps = Math.min(HEAT.sweeps, burnIn);
    const draws = Math.floor(sweeps / 2);
    const stretch = { burnIn: sweeps - draws, draws, thin: 1, recording, isTuning: true };
    const chains = Math.min(HEAT.chains, this.planned.chains);
    const tasks = Array.from({ length: chains }, (_, chain) => this.taskOf(chain, stretch));
    this.segments = await threads.run(job, tasks, (share) => onSweeps(share * sweeps));
    this.heatSweeps = sweeps;
  }

  /** Runs the next round. The draws of the last two rounds are kept, evenly spaced; earlier ones count as burn-in. */
  async runRound(threads: Threads, onSweeps: (sweeps: number) => void, isHeat = false): Promise<void> {
    const { planned, heatSweeps } = this;
    const stretch = this.beginRound();
    if (isHeat && stretch.burnIn >= HEAT.fewestSweeps) return this.runHeat(stretch, threads, onSweeps);
    const done = this.settings.iterations;
    const sweeps = sweepsOf(stretch);
    const tasks = Array.from({ length: planned.chains }, (_, chain) =>
      this.taskOf(chain, { ...stretch, burnIn: stretch.burnIn - (chain < HEAT.chains ? heatSweeps : 0) }),
    );
    const earlier = this.latest;
    this.latest = await threads.run(job, tasks, (share) => onSweeps(done + share * sweeps));
    this.segments = this.latest.map((segment, chain) =>
      earlier.length > 0 ? joinSegments([every(2, earlier[chain]), every(1, segment)]) : segment,
    );
    const iterations = done + sweeps;
    const burnIn = iterations - this.segments[0].draws.count * stretch.thin;
    this.settings = this.isOpenEnded ? { ...planned, iterations, burnIn, thin: stretch.thin } : planned;
    this.heatSweeps = 0;
    this.knownWorst = undefined;
  }
}
