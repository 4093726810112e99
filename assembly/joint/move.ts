// The joint move: all the large clusters at once, with the labels of their rows summed out. Where clusters overlap,
// labels and parameters hold each other in place, and this frees them.
//
// A move draws the clusters' weights, makes a reversible step on the surrogate density of the resulting finite mixture,
// and then draws the labels anew and corrects for the surrogate.
import { exp } from "../numeric/elementary";
import { mixesKernels } from "../sampler/base-measure";
import { commonTheta } from "../sampler/common-move";
import { rowCount } from "../sampler/rows";
import { chainRandom } from "../sampler/state";
import { unset } from "../unset";
import { Mixture } from "./components";
import { adopt, gatherLargeClusters, prepareLabels, rowsLeftOut } from "./labels";
import { prepareDeaths } from "./moves/birth-death";
import { prepareCrossovers } from "./moves/crossover";
import { Move, setCrossoverShare, Walker } from "./moves/walker";
import { preparePrior } from "./prior";
import { prepareSurrogate } from "./surrogate/surrogate";
import { prepareTiles, rowTiles } from "./surrogate/tiles";
import { activate, Target } from "./target";
import { advanceReplicas, beginExchange, createReplicas, replicas } from "./tempering";

// These affect how fast a chain mixes, never the posterior.
const LEAPFROG_STEPS: f64 = 12;
/** The share of its Hamiltonian moves that a lone component makes. */
const LONE_HAMILTONIAN_SHARE: f64 = 0.3;

export let makesJointMoves = false;
/** The chances that a sweep has each kind of move, and a round of tempering. */
let hamiltonianChance: f64 = 0;
let splitMergeChance: f64 = 0;
let kernelChance: f64 = 0;
let birthDeathChance: f64 = 0;
let temperChance: f64 = 0;
/** The least weight of a cluster in a Hamiltonian move, a birth or a death. The other moves take only heavier ones. */
let leastWeight: f64 = 0;

let chainWalker = unset<Walker>();
/** The large clusters before the move. */
let chainMixture = unset<Mixture>();

export function startJointMoves(
  weight: f64,
  hamiltonianMoves: f64,
  splitsAndMerges: f64,
  kernelChanges: f64,
  birthsAndDeaths: f64,
  crossovers: f64,
): void {
  makesJointMoves = true;
  leastWeight = weight;
  hamiltonianChance = hamiltonianMoves;
  splitMergeChance = splitsAndMerges;
  kernelChance = mixesKernels ? kernelChanges : 0;
  birthDeathChance = birthsAndDeaths;
  setCrossoverShare(prepareCrossovers() ? crossovers : 0);
  chainWalker = new Walker(new Target(rowTiles), LEAPFROG_STEPS);
  chainMixture = new Mixture();
  prepareTiles();
  prepareSurrogate();
  preparePrior();
  prepareLabels();
  prepareDeaths();
}

/** Sets the chance that a sweep has a round of tempering. The hottest replica's μ has this mean and variance. */
export function startTempering(chance: f64, mean: f64, variance: f64): void {
  if (!makesJointMoves) return;
  temperChance = chance;
  if (replicas.length === 0) createReplicas(sqrt(1.5 * leastWeight), mean, variance);
}

export function jointRate(move: i32): f64 {
  return makesJointMoves ? chainWalker.walks[move].rate() : NaN;
}

/** Gives the walker the clusters whose weights' roots reach the least one. False if there is no move to make. */
function begin(leastRoot: f64): bool {
  const target = chainWalker.target;
  activate(target);
  target.leastRoot = leastRoot;
  if (!gatherLargeClusters(chainMixture)) return false;
  // The surrogate does not see the small clusters, so the common θ moves only if they hold few rows.
  target.movesCommon = commonTheta.length > 0 && f64(rowsLeftOut) <= 0.05 * f64(rowCount) * chainRandom.uniform();
  chainWalker.mixture.copy(chainMixture);
  return true;
}

/** Gives the chain the walker's mixture, if the exact likelihood agrees. */
function finish(tuning: bool): bool {
  activate(chainWalker.target);
  const isAdopted = adopt(chainMixture, chainWalker.mixture, chainWalker.target.movesCommon);
  chainWalker.walks[Move.CORRECTION].record(isAdopted, tuning);
  return isAdopted;
}

/** The least weight is random, so that no size is a lasting barrier. */
function drawLeastRoot(logFactor: f64): f64 {
  return sqrt(leastWeight * exp(logFactor + 1.5 * chainRandom.uniform()));
}

function tryPathMove(move: Move, tuning: bool): void {
  if (!begin(drawLeastRoot(move === Move.HAMILTONIAN ? 0 : 1))) return;
  // A lone component has no labels to sum out, so it moves less often. This move keeps the count, which makes that fair.
  const isLone = move === Move.HAMILTONIAN && chainMixture.count === 1;
  if (isLone && chainRandom.uniform() > LONE_HAMILTONIAN_SHARE) return;
  if (chainWalker.moveAlongPath(move, tuning)) finish(tuning);
}

function tryDirectMoves(tuning: bool): void {
  if (!begin(drawLeastRoot(0))) return;
  chainWalker.target.movesCommon = false;
  if (chainWalker.moveDirectly(tuning)) finish(tuning);
}

/** Moves the replicas, and proposes an exchange with the coolest. */
function temper(tuning: bool): void {
  const first = replicas[0];
  const canExchange = begin(first.target.leastRoot);
  chainWalker.target.movesCommon = first.target.movesCommon;
  advanceReplicas(chainWalker.target, rowsLeftOut, tuning);
  if (canExchange && beginExchange(chainWalker, first, tuning) && finish(tuning)) first.takeProposal();
}

/** Makes at most one move of each kind. The clusters' log likelihoods must be up to date. */
export function moveJointly(tuning: bool): void {
  if (temperChance > 0 && chainRandom.uniform() < temperChance) temper(tuning);
  if (chainRandom.uniform() < splitMergeChance)
    tryPathMove(chainRandom.uniform() < 0.5 ? Move.SPLIT : Move.MERGE, tuning);
  if (chainRandom.uniform() < kernelChance) tryPathMove(Move.KERNEL, tuning);
  if (chainRandom.uniform() < birthDeathChance) tryDirectMoves(tuning);
  if (chainRandom.uniform() < hamiltonianChance) tryPathMove(Move.HAMILTONIAN, tuning);
}
