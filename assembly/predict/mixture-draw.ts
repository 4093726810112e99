// One draw of a mixing measure. src/mixture/predictive.ts has the same law, without the tables.
import { exp, log } from "../numeric/elementary";
import { Predictor } from "../numeric/vectors";
import { Draw } from "./draw";
import { Expansion, SurvivalTable } from "./survival-table";

/** Below this, a table's survival has too few digits, and the kernels themselves are asked. */
const SMALL: f64 = 1e-6;
/** Halley's step cubes the error, so one that moves no atom's w by more than this is the last. */
const LAST_STEP: f64 = 3e-3;
/** No double is the exponential of a greater log time. */
const FARTHEST: f64 = 1e4;

/** The current row has w = `offset` + `rate` × log time. */
@final
export class Atom {
  readonly rate: f64;
  readonly offsetAtZero: f64;
  readonly logWeightAtZero: f64;
  offset: f64;
  /** For the current row: its weight, and its log up to a constant of the draw. */
  weight: f64;
  logWeight: f64;
  /** The log of that weight times the likelihood of what was last asked about. */
  logTerm: f64 = 0;

  /** Atoms with the same θ share its array. `stratum` counts from 1, and is 0 for none. */
  constructor(
    weight: f64,
    readonly table: SurvivalTable,
    mu: f64,
    zeta: f64,
    readonly theta: StaticArray<f64>,
    readonly odds: StaticArray<f64> | null,
    readonly stratum: i32,
  ) {
    this.rate = table.kernel.slope / zeta;
    this.offset = this.offsetAtZero = table.kernel.shift - this.rate * mu;
    this.weight = weight;
    this.logWeight = this.logWeightAtZero = log(weight);
  }

  /** Equal ends are an exact time, whose density is that of the log. */
  logLikelihood(lower: f64, upper: f64): f64 {
    const kernel = this.table.kernel;
    if (upper === Infinity) return kernel.logSurvival(this.offset + this.rate * lower);
    if (lower === upper) return kernel.logDensity(this.offset + this.rate * lower) + log(this.rate);
    if (lower === -Infinity) return kernel.logCdf(this.offset + this.rate * upper);
    return kernel.logInterval(this.offset + (this.rate * (lower + upper)) / 2, (this.rate * (upper - lower)) / 2);
  }
}

@final
export class MixtureDraw extends Draw {
  readonly hasOdds: bool;
  private readonly sum: Expansion = new Expansion();
  private steepest: f64 = 0;
  /** If the covariates move all atoms alike, the median is that at x = 0, less the row's `shift`, θ′x. */
  private movesAlike: bool = false;
  private medianAtZero: f64 = 0;
  private shift: f64 = 0;
  /** The constant by which the atoms' log weights are too large. */
  private logTotal: f64 = 0;

  /** The first `uncured` atoms can have the event, and the others are cured. */
  constructor(
    private readonly covariates: Predictor,
    private readonly atoms: StaticArray<Atom>,
    private readonly uncured: i32,
  ) {
    super();
    this.hasOdds = atoms[0].odds !== null;
    this.movesAlike = !this.hasOdds;
    for (let j = 0; j < uncured; j++) {
      this.steepest = max(this.steepest, atoms[j].rate);
      if (atoms[j].theta !== atoms[0].theta) this.movesAlike = false;
    }
    this.addUpCure();
    if (this.movesAlike) this.medianAtZero = this.timeAt(0.5 - this.cure, 0);
  }

  private addUpCure(): void {
    this.cure = 0;
    for (let j = this.uncured; j < this.atoms.length; j++) this.cure += this.atoms[j].weight;
  }

  beginRow(): void {
    const atoms = this.atoms;
    let shift: f64 = 0;
    for (let j = 0; j < this.uncured; j++) {
      const atom = atoms[j];
      if (j === 0 || atom.theta !== atoms[j - 1].theta) shift = this.covariates.valueIn(0, atom.theta);
      atom.offset = atom.offsetAtZero + atom.rate * shift;
    }
    this.shift = shift;
    if (this.hasOdds) this.weigh();
  }

  /** The part of `beginRow` that gives the atoms their weights. */
  weigh(): void {
    const atoms = this.atoms;
    let top = -Infinity;
    for (let j = 0; j < atoms.length; j++) {
      const atom = atoms[j];
      atom.logWeight = atom.logWeightAtZero + this.covariates.valueIn(0, changetype<StaticArray<f64>>(atom.odds));
      if (atom.logWeight > top) top = atom.logWeight;
    }
    let total: f64 = 0;
    for (let j = 0; j < atoms.length; j++) {
      const atom = atoms[j];
      atom.weight = exp(atom.logWeight - top);
      total += atom.weight;
    }
    const share = 1 / total;
    for (let j = 0; j < atoms.length; j++) atoms[j].weight *= share;
    this.logTotal = top + log(total);
    this.addUpCure();
  }

  private tabulatedSurvival(logTime: f64): f64 {
    let total = this.cure;
    for (let j = 0; j < this.uncured; j++) {
      const atom = this.atoms[j];
      total += atom.weight * atom.table.survival(atom.offset + atom.rate * logTime);
    }
    return min(1, total);
  }

  survival(logTime: f64): f64 {
    const value = this.tabulatedSurvival(logTime);
    return value > SMALL ? value : exp(this.logLikelihood(logTime, Infinity));
  }

  logSurvival(logTime: f64): f64 {
    const value = this.tabulatedSurvival(logTime);
    return value > SMALL ? log(value) : this.logLikelihood(logTime, Infinity);
  }

  /** The log probability of an event between these log times. It leaves each atom's part in its `logTerm`. */
  private logLikelihood(lower: f64, upper: f64): f64 {
    const atoms = this.atoms;
    const ifCured = upper === Infinity ? 0 : -Infinity;
    let top = -Infinity;
    for (let j = 0; j < atoms.length; j++) {
      const atom = atoms[j];
      atom.logTerm = atom.logWeight - this.logTotal + (j < this.uncured ? atom.logLikelihood(lower, upper) : ifCured);
      if (atom.logTerm > top) top = atom.logTerm;
    }
    if (top === -Infinity) return top;
    let total: f64 = 0;
    for (let j = 0; j < atoms.length; j++) total += exp(atoms[j].logTerm - top);
    return top + log(total);
  }

  /** Adds each stratum's probability to its total, given that the row's log time lies between these: Bayes' rule. */
  addStrata(totals: StaticArray<f64>, lower: f64, upper: f64): void {
    const atoms = this.atoms;
    if (atoms.length === 1 || (lower === -Infinity && upper === Infinity)) {
      for (let j = 0; j < atoms.length; j++) totals[atoms[j].stratum] += atoms[j].weight;
      return;
    }
    const logTotal = this.logLikelihood(lower, upper);
    if (logTotal === -Infinity) return;
    for (let j = 0; j < atoms.length; j++) totals[atoms[j].stratum] += exp(atoms[j].logTerm - logTotal);
  }

  halvingTime(logSoFar: f64, guess: f64): f64 {
    if (logSoFar === 0 && this.movesAlike) return this.medianAtZero - this.shift;
    const half = exp(logSoFar) / 2;
    if (half < SMALL) return this.tailTimeAt(logSoFar - Math.LN2, guess);
    return this.timeAt(half - this.cure, guess);
  }

  /** The log time at which the uncured atoms' part of survival is `goal`. */
  private timeAt(goal: f64, guess: f64): f64 {
    if (goal <= 0) return Infinity;
    const sum = this.sum;
    let below = -Infinity;
    let above = Infinity;
    let reach: f64 = 1;
    let at = guess;
    for (let turn = 0; above - below > 1e-11 && abs(at) < FARTHEST; turn++) {
      sum.value = sum.first = sum.second = 0;
      for (let j = 0; j < this.uncured; j++) {
        const atom = this.atoms[j];
        atom.table.addTo(sum, atom.weight, atom.offset + atom.rate * at, atom.rate);
      }
      // Halley's step is Newton's, corrected for the bend. Where that correction is large, neither can be trusted.
      const excess = sum.value - goal;
      const square = sum.first * sum.first;
      const bend = 0.5 * excess * sum.second;
      const step = (excess * sum.first) / (bend - square);
      const isSound = abs(bend) < 0.8 * square && sum.first < 0;
      if (isSound && abs(step) * this.steepest < LAST_STEP) return at + step;

      below = select(at, below, excess > 0);
      above = select(above, at, excess > 0);
      at += step;
      if (isSound && abs(step) < reach && at > below && at < above && turn < 30) continue;
      // Otherwise halve the bracket, or go twice as far as before to find one.
      at = above === Infinity ? below + reach : below === -Infinity ? above - reach : (below + above) / 2;
      reach *= 2;
    }
    return at;
  }

  /** The same for a log survival that is too small for the tables, by bisection. */
  private tailTimeAt(logGoal: f64, guess: f64): f64 {
    if (this.cure > 0 && log(this.cure) >= logGoal) return Infinity;
    let below = guess - 0.125;
    let above = guess + 0.125;
    while (this.logLikelihood(below, Infinity) < logGoal && below > -FARTHEST) below -= above - below;
    while (this.logLikelihood(above, Infinity) > logGoal && above < FARTHEST) above += above - below;
    for (let turn = 0; turn < 56 && above - below > 1e-11; turn++) {
      const middle = (below + above) / 2;
      if (this.logLikelihood(middle, Infinity) > logGoal) below = middle;
      else above = middle;
    }
    return above;
  }
}
