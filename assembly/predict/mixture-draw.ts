// One draw of a mixing measure. src/mixture/predictive.ts has the same law, without the tables.
import { exp, log } from "../numeric/elementary";
import { expPair, loadPair, plusProduct, storePair } from "../numeric/pairs";
import { ByRow, byRow, combine, Draw, ROWS } from "./block";
import { FARTHEST, NARROWEST, search } from "./root-search";
import { SurvivalTable } from "./survival-table";

/** Below this, a table's survival has too few digits, and the kernels themselves are asked. */
const SMALL: f64 = 1e-6;

/** A row has w = its offset + `rate` × log time. */
@final
export class DrawAtom {
  readonly rate: f64;
  readonly offsetAtZero: f64;
  readonly offsets: ByRow = byRow();
  readonly weights: ByRow = byRow();
  /** For the row that was last asked about: its weight times its likelihood, up to a factor of the draw. */
  term: f64 = 0;

  /** Atoms with the same θ share its array. `stratum` counts from 1, and is 0 for none. */
  constructor(
    readonly weightAtZero: f64,
    readonly table: SurvivalTable,
    mu: f64,
    zeta: f64,
    readonly theta: StaticArray<f64>,
    readonly odds: StaticArray<f64> | null,
    readonly stratum: i32,
  ) {
    this.rate = table.kernel.slope / zeta;
    this.offsetAtZero = table.kernel.shift - this.rate * mu;
    this.offsets.fill(this.offsetAtZero);
    this.weights.fill(weightAtZero);
  }

  /** Equal ends are an exact time, whose density is that of the log. */
  logLikelihood(row: i32, lower: f64, upper: f64): f64 {
    const kernel = this.table.kernel;
    const offset = this.offsets[row];
    if (upper === Infinity) return kernel.logSurvival(offset + this.rate * lower);
    if (lower === upper) return kernel.logDensity(offset + this.rate * lower) + log(this.rate);
    if (lower === -Infinity) return kernel.logCdf(offset + this.rate * upper);
    return kernel.logInterval(offset + (this.rate * (lower + upper)) / 2, (this.rate * (upper - lower)) / 2);
  }
}

@final
export class MixtureDraw extends Draw {
  /** Each row's θ′x. */
  private readonly shifts: ByRow = byRow();
  private steepest: f64 = 0;
  /** If the covariates move all atoms alike, a row's median is that at x = 0, less its shift. */
  private movesAlike: bool = false;
  private medianAtZero: f64 = 0;

  /** The first `uncured` atoms can have the event, and the others are cured. */
  constructor(
    private readonly covariates: ByRow,
    private readonly atoms: StaticArray<DrawAtom>,
    private readonly uncured: i32,
  ) {
    super();
    let movesAlike = atoms[0].odds === null;
    for (let j = 0; j < uncured; j++) {
      this.steepest = max(this.steepest, atoms[j].rate);
      if (atoms[j].theta !== atoms[0].theta) movesAlike = false;
    }
    this.rows = ROWS;
    this.addUpCures();
    if (movesAlike) this.findMedianAtZero();
  }

  /** Until a block begins, every row stands at x = 0. */
  private findMedianAtZero(): void {
    const zeros = this.shifts;
    const medians = byRow();
    this.rows = 1;
    this.halvingTime(zeros, zeros, medians);
    this.medianAtZero = medians[0];
    this.movesAlike = true;
  }

  private addUpCures(): void {
    for (let row = 0; row < this.rows; row += 2) {
      let cure = f64x2.splat(0);
      for (let j = this.uncured; j < this.atoms.length; j++)
        cure = f64x2.add(cure, loadPair(this.atoms[j].weights, row));
      storePair(this.cures, row, cure);
    }
  }

  beginBlock(rows: i32): void {
    this.weigh(rows);
    const atoms = this.atoms;
    const shifts = this.shifts;
    for (let j = 0; j < this.uncured; j++) {
      const atom = atoms[j];
      if (j === 0 || atom.theta !== atoms[j - 1].theta)
        combine(this.covariates, atom.theta, 0, atom.theta.length, rows, shifts);
      const offsets = atom.offsets;
      const atZero = f64x2.splat(atom.offsetAtZero);
      const rate = f64x2.splat(atom.rate);
      for (let row = 0; row < rows; row += 2) storePair(offsets, row, plusProduct(atZero, rate, loadPair(shifts, row)));
    }
  }

  /** The part of `beginBlock` that gives the atoms their weights, if those depend on the covariates. */
  weigh(rows: i32): void {
    this.rows = rows;
    const atoms = this.atoms;
    if (atoms[0].odds === null) return;
    for (let j = 0; j < atoms.length; j++) {
      const odds = changetype<StaticArray<f64>>(atoms[j].odds);
      combine(this.covariates, odds, 0, odds.length, rows, atoms[j].weights);
    }
    for (let row = 0; row < rows; row += 2) {
      let top = loadPair(atoms[0].weights, row);
      for (let j = 1; j < atoms.length; j++) top = f64x2.pmax(top, loadPair(atoms[j].weights, row));
      let total = f64x2.splat(0);
      for (let j = 0; j < atoms.length; j++) {
        const atom = atoms[j];
        const weight = f64x2.mul(f64x2.splat(atom.weightAtZero), expPair(f64x2.sub(loadPair(atom.weights, row), top)));
        storePair(atom.weights, row, weight);
        total = f64x2.add(total, weight);
      }
      for (let j = 0; j < atoms.length; j++)
        storePair(atoms[j].weights, row, f64x2.div(loadPair(atoms[j].weights, row), total));
    }
    if (this.uncured < atoms.length) this.addUpCures();
  }

  /** Survival from the tables. Returns whether any row's is small. */
  private lookUp(logTimes: ByRow, out: ByRow): bool {
    const rows = this.rows;
    for (let row = 0; row < rows; row += 2) storePair(out, row, loadPair(this.cures, row));
    for (let j = 0; j < this.uncured; j++) {
      const atom = this.atoms[j];
      atom.table.addTo(out, atom.weights, atom.offsets, atom.rate, logTimes, rows, false);
    }
    const one = f64x2.splat(1);
    let least = one;
    for (let row = 0; row < rows; row += 2) {
      least = f64x2.pmin(least, loadPair(out, row));
      storePair(out, row, f64x2.pmin(one, loadPair(out, row)));
    }
    return v128.any_true(f64x2.lt(least, f64x2.splat(SMALL)));
  }

  survival(logTimes: ByRow, out: ByRow): void {
    if (!this.lookUp(logTimes, out)) return;
    for (let row = 0; row < this.rows; row++)
      if (out[row] < SMALL) out[row] = exp(this.logLikelihood(row, logTimes[row], Infinity));
  }

  logSurvival(logTimes: ByRow, out: ByRow): void {
    this.lookUp(logTimes, out);
    for (let row = 0; row < this.rows; row++)
      out[row] = out[row] < SMALL ? this.logLikelihood(row, logTimes[row], Infinity) : log(out[row]);
  }

  /** The log probability of an event between these log times. It leaves each atom's share of that in its `term`. */
  private logLikelihood(row: i32, lower: f64, upper: f64): f64 {
    const atoms = this.atoms;
    const ifCured = upper === Infinity ? 0 : -Infinity;
    let top = -Infinity;
    for (let j = 0; j < atoms.length; j++) {
      const atom = atoms[j];
      atom.term = log(atom.weights[row]) + (j < this.uncured ? atom.logLikelihood(row, lower, upper) : ifCured);
      top = max(top, atom.term);
    }
    if (top === -Infinity) return top;
    let total: f64 = 0;
    for (let j = 0; j < atoms.length; j++) {
      atoms[j].term = exp(atoms[j].term - top);
      total += atoms[j].term;
    }
    for (let j = 0; j < atoms.length; j++) atoms[j].term /= total;
    return top + log(total);
  }

  /** Adds each atom's weights to its stratum's list in `totals`. */
  addWeights(totals: ByRow): void {
    for (let j = 0; j < this.atoms.length; j++) {
      const weights = this.atoms[j].weights;
      for (let row = 0, at = this.atoms[j].stratum * ROWS; row < this.rows; row += 2, at += 2)
        storePair(totals, at, f64x2.add(loadPair(totals, at), loadPair(weights, row)));
    }
  }

  /** The same for one row, by Bayes' rule, given that its log time lies between these. */
  addPosterior(totals: ByRow, row: i32, lower: f64, upper: f64): void {
    const atoms = this.atoms;
    if (atoms.length === 1) totals[atoms[0].stratum * ROWS + row] += 1;
    else if (this.logLikelihood(row, lower, upper) > -Infinity)
      for (let j = 0; j < atoms.length; j++) totals[atoms[j].stratum * ROWS + row] += atoms[j].term;
  }

  halvingTime(logSoFar: ByRow, guesses: ByRow, out: ByRow): void {
    const rows = this.rows;
    // A bit for each row that is still sought in the tables.
    let sought = 0;
    for (let row = 0; row < rows; row++) {
      const isFromStart = logSoFar[row] === 0;
      if (isFromStart && this.movesAlike) {
        out[row] = this.medianAtZero - this.shifts[row];
        continue;
      }
      const half = isFromStart ? 0.5 : exp(logSoFar[row]) / 2;
      search.goals[row] = half - this.cures[row];
      if (half < SMALL) out[row] = this.timeInTail(row, logSoFar[row] - Math.LN2, guesses[row]);
      else if (half <= this.cures[row]) out[row] = Infinity;
      else {
        out[row] = guesses[row];
        sought |= 1 << row;
      }
    }
    for (let turn = 0; sought !== 0; turn++) {
      search.expansions.fill(0);
      for (let j = 0; j < this.uncured; j++) {
        const atom = this.atoms[j];
        atom.table.addTo(search.expansions, atom.weights, atom.offsets, atom.rate, out, rows, true);
      }
      for (let left = sought; left !== 0; left &= left - 1) {
        const row = ctz(left);
        if (search.advance(out, row, turn, this.steepest)) sought ^= 1 << row;
      }
    }
  }

  /** The log time of a log survival that is too small for the tables, by bisection. */
  private timeInTail(row: i32, logGoal: f64, guess: f64): f64 {
    if (this.cures[row] > 0 && log(this.cures[row]) >= logGoal) return Infinity;
    let below = guess - 0.125;
    let above = guess + 0.125;
    while (this.logLikelihood(row, below, Infinity) < logGoal && below > -FARTHEST) below -= above - below;
    while (this.logLikelihood(row, above, Infinity) > logGoal && above < FARTHEST) above += above - below;
    while (above - below > NARROWEST) {
      const middle = (below + above) / 2;
      if (this.logLikelihood(row, middle, Infinity) > logGoal) below = middle;
      else above = middle;
    }
    return above;
  }
}
