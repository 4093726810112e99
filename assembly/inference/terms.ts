// A linear predictor over all the rows of a data set. It takes them in blocks of eight, which fill four vectors, so that
// neither its values nor its gradient need a sum across lanes.
import { expPair, plusProduct } from "../numeric/pairs";

export const TERM_ROWS = 8;
/** The bytes of one column in one block. */
const COLUMN: usize = 64;

@final
export class Terms {
  /** For the current block's rows: the predictor, its exponential, and the log likelihood's derivative in it. */
  readonly values: StaticArray<f64> = new StaticArray<f64>(TERM_ROWS);
  readonly factors: StaticArray<f64> = new StaticArray<f64>(TERM_ROWS);
  readonly derivatives: StaticArray<f64> = new StaticArray<f64>(TERM_ROWS);
  /** Each coefficient's gradient so far, in two lanes. */
  private readonly totals: StaticArray<f64>;
  /** The current block's first entry in the matrix. */
  private first: i32 = 0;

  constructor(
    /** Block by block, and within a block column by column. It has `columns` of them, and the first `width` are used. */
    private readonly matrix: StaticArray<f64>,
    private readonly columns: i32,
    private readonly width: i32,
    /** The place of its first coefficient among the parameters. */
    private readonly start: i32,
  ) {
    this.totals = new StaticArray<f64>(2 * width);
  }

  /** Computes `values` for the block that starts at this row, and clears `derivatives`. */
  beginBlock(row: i32, parameters: StaticArray<f64>): void {
    this.first = row * this.columns;
    if (!ASC_NO_ASSERT) assert(row % TERM_ROWS === 0 && this.first + TERM_ROWS * this.width <= this.matrix.length);
    if (!ASC_NO_ASSERT) assert(this.start + this.width <= parameters.length);
    let column = changetype<usize>(this.matrix) + (usize(this.first) << 3);
    let coefficient = changetype<usize>(parameters) + (usize(this.start) << 3);
    const zero = f64x2.splat(0);
    let a = zero;
    let b = zero;
    let c = zero;
    let d = zero;
    for (const end = column + usize(this.width) * COLUMN; column < end; column += COLUMN, coefficient += 8) {
      const factor = v128.load64_splat(coefficient);
      a = plusProduct(a, factor, v128.load(column));
      b = plusProduct(b, factor, v128.load(column, 16));
      c = plusProduct(c, factor, v128.load(column, 32));
      d = plusProduct(d, factor, v128.load(column, 48));
    }
    storeBlock(this.values, a, b, c, d);
    storeBlock(this.derivatives, zero, zero, zero, zero);
  }

  /** Computes `factors` from `values`. */
  exponentiate(): void {
    for (let at: usize = 0; at < COLUMN; at += 16)
      v128.store(changetype<usize>(this.factors) + at, expPair(v128.load(changetype<usize>(this.values) + at)));
  }

  /** Adds the block's `derivatives`, times each column, to the totals. */
  endBlock(): void {
    const derivatives = changetype<usize>(this.derivatives);
    const a = v128.load(derivatives);
    const b = v128.load(derivatives, 16);
    const c = v128.load(derivatives, 32);
    const d = v128.load(derivatives, 48);
    let column = changetype<usize>(this.matrix) + (usize(this.first) << 3);
    let total = changetype<usize>(this.totals);
    for (const end = column + usize(this.width) * COLUMN; column < end; column += COLUMN, total += 16) {
      const low = plusProduct(f64x2.mul(a, v128.load(column)), b, v128.load(column, 16));
      const high = plusProduct(f64x2.mul(c, v128.load(column, 32)), d, v128.load(column, 48));
      v128.store(total, f64x2.add(v128.load(total), f64x2.add(low, high)));
    }
  }

  /** Writes the totals into a gradient, and clears them. */
  writeTotals(gradient: StaticArray<f64>): void {
    for (let j = 0; j < this.width; j++) gradient[this.start + j] = this.totals[2 * j] + this.totals[2 * j + 1];
    this.totals.fill(0);
  }

  /** Writes the gradient of the one row at this place in the block. */
  writeRow(place: i32, gradient: StaticArray<f64>): void {
    for (let j = 0; j < this.width; j++)
      gradient[this.start + j] = this.derivatives[place] * this.matrix[this.first + TERM_ROWS * j + place];
  }
}

function storeBlock(block: StaticArray<f64>, a: v128, b: v128, c: v128, d: v128): void {
  const address = changetype<usize>(block);
  v128.store(address, a);
  v128.store(address, b, 16);
  v128.store(address, c, 32);
  v128.store(address, d, 48);
}
