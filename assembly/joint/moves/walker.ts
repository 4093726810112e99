// A finite mixture that takes Metropolis steps on a target.

import { CLUSTER_KERNELS } from "../../kernels";
import { RandomWalk } from "../../numeric/random-walk";
import { rowCount } from "../../sampler/rows";
import { chainRandom } from "../../sampler/state";
import { Mixture } from "../components";
import { logDensityOf } from "../surrogate/density";
import { activate, Target } from "../target";
import { proposeBirth, proposeDeath } from "./birth-death";
import { proposeCrossover } from "./crossover";
import { follow, Path } from "./dynamics";
import { proposeMerge, proposeSplit } from "./split-merge";

/** The kinds of move, and last the correction, in the order in which their acceptance rates are read. */
export enum Move {
  HAMILTONIAN,
  SPLIT,
  MERGE,
  KERNEL,
  CROSSOVER,
  BIRTH,
  DEATH,
  EXCHANGE,
  CORRECTION,
}

// These affect how fast a chain mixes, never the posterior.
const HAMILTONIAN_ACCEPTANCE: f64 = 0.8;
const LARGEST_STEP: f64 = 1.3;
const KERNEL_STEPS: f64 = 8;
/** On a path that changes the mixture, steps are shorter than Hamiltonian ones, and a little friction takes the heat away. */
const SLOWER: f64 = 0.7;
const PERSISTENCE: f64 = 0.97;

const DIRECT_MOVES = 20;

/** The share of the direct moves, which need no path, that are crossovers. Any other is a birth or a death. */
let crossoverShare: f64 = 0;

export function setCrossoverShare(share: f64): void {
  crossoverShare = share;
}

function drawDirectMove(): Move {
  if (chainRandom.uniform() < crossoverShare) return Move.CROSSOVER;
  return chainRandom.uniform() < 0.5 ? Move.BIRTH : Move.DEATH;
}

/** Changes the mixture into the proposal, and returns the log proposal ratio. */
function proposeDirectMove(move: Move, mixture: Mixture): f64 {
  if (move === Move.CROSSOVER) return proposeCrossover(mixture);
  return move === Move.BIRTH ? proposeBirth(mixture) : proposeDeath(mixture);
}

function stepsAbout(mean: f64): i32 {
  return 1 + i32(mean * (0.5 + chainRandom.uniform()));
}

@final
export class Walker {
  readonly mixture: Mixture = new Mixture();
  readonly proposal: Mixture = new Mixture();
  private readonly path: Path = new Path();
  /** The Hamiltonian move's holds the size of a leapfrog step, for every kind. The others only count. */
  readonly walks: StaticArray<RandomWalk> = new StaticArray<RandomWalk>(Move.CORRECTION + 1);

  constructor(
    public target: Target,
    private leapfrogSteps: f64,
  ) {
    for (let move = 0; move < this.walks.length; move++) this.walks[move] = new RandomWalk(0.6, HAMILTONIAN_ACCEPTANCE);
  }

  /** Tries a move along a path: Hamiltonian, a split, a merge or a change of kernel. True if it is accepted. */
  moveAlongPath(move: Move, tuning: bool): bool {
    activate(this.target);
    this.proposal.copy(this.mixture);
    return this.decide(move, this.proposePath(move), tuning);
  }

  /** Tries some moves that need no path, each of a random kind, which makes them reversible as a whole. */
  moveDirectly(tuning: bool): bool {
    activate(this.target);
    const proposal = this.proposal;
    let present = logDensityOf(this.mixture);
    let hasMoved = false;
    for (let i = 0; i < DIRECT_MOVES; i++) {
      const move = drawDirectMove();
      proposal.copy(this.mixture);
      const logRatio = proposeDirectMove(move, proposal);
      if (!(logRatio > -Infinity)) continue;
      const proposed = logDensityOf(proposal);
      if (!this.decide(move, proposed - present + logRatio, tuning)) continue;
      present = proposed;
      hasMoved = true;
    }
    return hasMoved;
  }

  /** Takes the proposal if its log acceptance ratio says so. */
  decide(move: Move, logRatio: f64, tuning: bool): bool {
    const isAccepted = this.walks[move].accept(logRatio, chainRandom, tuning);
    if (isAccepted) this.takeProposal();
    return isAccepted;
  }

  takeProposal(): void {
    this.mixture.copy(this.proposal);
  }

  /** Changes the proposal, and returns the log acceptance ratio. */
  private proposePath(move: Move): f64 {
    const proposal = this.proposal;
    const path = this.path;
    path.first = -1;
    path.stepSize = min(this.walks[Move.HAMILTONIAN].step, LARGEST_STEP) * (0.5 + 0.75 * chainRandom.uniform());
    if (move === Move.HAMILTONIAN) {
      path.steps = proposal.count === 1 ? 2 : stepsAbout(this.leapfrogSteps);
      path.persistence = 1;
      return follow(proposal, path);
    }
    path.stepSize *= SLOWER;
    path.persistence = PERSISTENCE;
    if (move === Move.KERNEL) {
      const changed = proposal.components[chainRandom.below(proposal.count)];
      changed.kernel = (changed.kernel + 1 + chainRandom.below(CLUSTER_KERNELS - 1)) % CLUSTER_KERNELS;
      path.steps = stepsAbout(KERNEL_STEPS);
      return follow(proposal, path);
    }
    // The more rows, the further it is from one cluster to two.
    path.steps = stepsAbout(min(4 + 1.5 * sqrt(this.target.power * f64(rowCount)), 120));
    return move === Move.SPLIT ? proposeSplit(proposal, path) : proposeMerge(proposal, path);
  }
}
