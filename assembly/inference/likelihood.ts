// What every model with a gradient has in common: the walk over the rows, block by block. src/stratify/models/
// engine-likelihood.ts calls it, and is handed each object as its address.
import { OuterProducts } from "./outer-products";
import { TERM_ROWS, Terms } from "./terms";

/** Standardised log times, in the order of assembly/sampler/rows.ts: exact, interval, left-censored, right-censored. */
@final
export class Times {
  constructor(
    readonly y: StaticArray<f64>,
    readonly halfWidths: StaticArray<f64>,
    /** −∞ for a row that was at risk from the start. */
    readonly entries: StaticArray<f64>,
    readonly firstLeft: i32,
    readonly firstRight: i32,
  ) {}
}

export abstract class Likelihood {
  private products: OuterProducts | null = null;

  constructor(
    protected readonly times: Times,
    /** All its linear predictors. */
    private readonly terms: StaticArray<Terms>,
  ) {}

  /** Takes new parameters. Returns false if the prior rules them out. */
  protected abstract set(parameters: StaticArray<f64>): bool;
  /**
   * Writes the log likelihood of the block's rows, from `first` up to `end`, and their derivatives: into the terms, and for any
   * other parameter into `gradient`, at once or in `finish`.
   */
  protected abstract addBlock(first: i32, end: i32, gradient: StaticArray<f64>, pointwise: StaticArray<f64>): void;
  protected finish(_gradient: StaticArray<f64>): void {}
  /** Writes in the same way a vector g of one row, such that the sum of gg′ estimates the Fisher information. False, and nothing written, if it has none. */
  protected abstract inform(row: i32, vector: StaticArray<f64>): bool;

  protected beginBlock(first: i32, parameters: StaticArray<f64>): void {
    for (let t = 0; t < this.terms.length; t++) this.terms[t].beginBlock(first, parameters);
  }

  /** The log likelihood. It writes its gradient, and each row's part. */
  evaluate(parameters: StaticArray<f64>, gradient: StaticArray<f64>, pointwise: StaticArray<f64>): f64 {
    const n = pointwise.length;
    gradient.fill(0);
    if (!this.set(parameters)) return -Infinity;
    for (let first = 0; first < n; first += TERM_ROWS) {
      this.beginBlock(first, parameters);
      this.addBlock(first, min(n, first + TERM_ROWS), gradient, pointwise);
      for (let t = 0; t < this.terms.length; t++) this.terms[t].endBlock();
    }
    for (let t = 0; t < this.terms.length; t++) this.terms[t].writeTotals(gradient);
    this.finish(gradient);
    let total: f64 = 0;
    for (let row = 0; row < n; row++) total += pointwise[row];
    return total;
  }

  /** The information, as estimated from every `stride`-th block. Unlike the Hessian, it is never indefinite. */
  information(parameters: StaticArray<f64>, stride: i32): StaticArray<f64> {
    const n = this.times.y.length;
    if (!this.products) this.products = new OuterProducts(parameters.length);
    const products = this.products as OuterProducts;
    products.matrix.fill(0);
    this.set(parameters);
    for (let first = 0; first < n; first += stride * TERM_ROWS) {
      this.beginBlock(first, parameters);
      for (let row = first; row < min(n, first + TERM_ROWS); row++) {
        if (!this.inform(row, products.next)) continue;
        for (let t = 0; t < this.terms.length; t++) this.terms[t].writeRow(row - first, products.next);
        products.add();
      }
    }
    products.flush();
    return products.matrix;
  }
}
