// Hamiltonian Monte Carlo, in coordinates in which the posterior is roughly a standard normal.
import { exp } from "../numeric/elementary.js";
import { dot, solveLower, solveLowerTransposed } from "../numeric/linear.js";
import type { Random } from "../numeric/random.js";
import type { Position, Target } from "./target.js";

const WANTED_ACCEPTANCE = 0.8;
/** A path of π/2 would give independent draws of a normal law. Lengths vary about that, so that none is periodic. */
const PATH = { shortest: 1, longest: 2.4, mostSteps: 48 };
/** The precision is averaged over so many of the warm-up's draws. */
const PRECISION_DRAWS = 4;

export class HamiltonianChain {
  position: Position;
  stepSize = 0.25;
  private factor: Float64Array;

  /** It starts from a draw of Laplace's approximation, taken back towards the mode if the posterior is far lower there. */
  constructor(
    private readonly target: Target,
    mode: Float64Array,
    private readonly random: Random,
  ) {
    this.factor = target.precisionFactor(mode);
    const noise = solveLowerTransposed(
      this.factor,
      mode.map(() => random.normal()),
    );
    this.position = target.at(mode);
    for (let share = 1; share > 0.1; share /= 2) {
      const tried = target.at(mode.map((value, j) => value + share * noise[j]));
      if (!(tried.logPosterior > this.position.logPosterior - 2 * mode.length)) continue;
      this.position = tried;
      break;
    }
  }

  /**
   * One path of leapfrog steps, accepted or not. Returns the chance that it had. A path that is `stretch` times as long
   * goes further along a slow direction than so many usual ones do.
   */
  advance(stretch = 1): number {
    const { target, factor, random, position: start } = this;
    const momentum = start.parameters.map(() => random.normal());
    const energy = dot(momentum, momentum) / 2 - start.logPosterior;
    const length = stretch * (PATH.shortest + (PATH.longest - PATH.shortest) * random.uniform());
    // Shorter steps now and then let the chain out of places where the posterior is sharper than usual.
    const usualStep = this.stepSize * (0.6 + 0.6 * random.uniform());
    const steps = Math.min(stretch * PATH.mostSteps, Math.ceil(length / usualStep));
    const stepSize = stretch > 1 ? usualStep * (random.uniform() < 0.75 ? 0.7 : 0.2) : usualStep;

    const push = ({ gradient }: Position, time: number): void => {
      const force = solveLower(factor, gradient);
      for (let j = 0; j < force.length; j++) momentum[j] += time * force[j];
    };
    let here = start;
    push(here, stepSize / 2);
    for (let step = 1; step <= steps; step++) {
      const next = solveLowerTransposed(factor, momentum);
      for (let j = 0; j < next.length; j++) next[j] = here.parameters[j] + stepSize * next[j];
      here = target.at(next);
      if (!Number.isFinite(here.logPosterior)) return 0;
      push(here, step < steps ? stepSize : stepSize / 2);
    }

    const chance = Math.min(1, exp(energy + here.logPosterior - dot(momentum, momentum) / 2)) || 0;
    if (random.uniform() < chance) this.position = here;
    return chance;
  }

  /** Tunes the step size throughout, and halfway takes the precision anew from where the chain has been. */
  warmUp(paths: number, onPath: () => void): void {
    const visited: Float64Array[] = [];
    const spacing = Math.ceil(paths / 2 / PRECISION_DRAWS);
    for (let path = 1, tuned = 0; path <= paths; path++) {
      this.stepSize *= exp((2 * (this.advance() - WANTED_ACCEPTANCE)) / (4 + tuned++ / 3));
      this.stepSize = Math.min(1, this.stepSize);
      onPath();
      if (path % spacing !== 0 || visited.length === PRECISION_DRAWS) continue;
      visited.push(this.position.parameters);
      if (visited.length < PRECISION_DRAWS) continue;
      this.factor = this.target.precisionFactor(...visited);
      tuned = 0;
    }
  }
}
