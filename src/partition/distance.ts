import { Wasm } from "../numeric/wasm.js";
import { type Draws, drawAt } from "./draws.js";
import type { Loss } from "./losses.js";

/**
 * A loss's terms are rounded to multiples of 1 / GRID = 2⁻⁴⁸, whose sums below 32 are exact. So the loss between two
 * partitions does not depend on their labels or on the way it was counted, and it is exactly 0 if they are equal.
 */
const GRID = 0x1_0000_0000_0000;

/** How many draws `addDraws` takes at once: LANES in assembly/partition/batch.ts. */
const BATCH_SIZE = 16;

/** Instances to use again: for a few hundred rows, touching fresh memory can cost as much as the search itself. */
const spares: Wasm[] = [];
/** An instance with more memory than this is not kept. */
const SPARE_BYTES = 16 * 1024 * 1024;

/**
 * Measures the loss from a partition to many draws, each in O(n) time and memory. All labels lie below n and below 65,536.
 */
export class Distances {
  private readonly wasm = spares.pop() ?? new Wasm();
  /** Where the compiled code reads a partition, and where it writes its losses. */
  private readonly input: Uint16Array;
  private readonly output: Float64Array;

  constructor(
    draws: Draws,
    loss: Loss,
    /** The draws to measure to; by default, all in their order. `from` and `to` below are places in this list. */
    private readonly held: ArrayLike<number> = new Int32Array(draws.count).map((_, draw) => draw),
  ) {
    const { wasm } = this;
    const { n } = draws;
    const input = wasm.allocate(2 * n * BATCH_SIZE);
    const output = wasm.allocate(8 * held.length);
    const terms = loss(n).map((term) => Math.round(term * GRID) / GRID);
    wasm.call.startDistances(n, wasm.copy(terms));

    for (let first = 0; first < held.length; first += BATCH_SIZE) {
      const batch = wasm.labels(input, n * BATCH_SIZE);
      for (let place = 0; place < BATCH_SIZE; place++) {
        // The last batch is filled up with copies of the last draw, whose losses are never read.
        const draw = held[Math.min(first + place, held.length - 1)];
        batch.set(drawAt(draws, draw), place * n);
      }
      wasm.call.addDraws(input);
    }

    // Nothing is allocated from here on, so these views stay valid.
    this.input = wasm.labels(input, n);
    this.output = wasm.floats(output, held.length);
  }

  /** A partition's loss to each of the draws held at `from`, …, `to` − 1, as a view that the next call overwrites. */
  measure(labels: ArrayLike<number>, from = 0, to = this.held.length): Float64Array {
    this.input.set(labels);
    this.wasm.call.measureDistances(this.input.byteOffset, from, to, this.output.byteOffset);
    return this.output.subarray(from, to);
  }

  /** Adds a partition's loss to each draw held to `totals[draw]`. */
  addTo(totals: Float64Array, labels: ArrayLike<number>): void {
    const losses = this.measure(labels);
    for (let at = 0; at < losses.length; at++) totals[this.held[at]] += losses[at];
  }

  /** A partition's total loss to the draws held at `from`, …, `to` − 1. */
  total(labels: ArrayLike<number>, from = 0, to = this.held.length): number {
    const losses = this.measure(labels, from, to);
    let total = 0;
    for (let at = 0; at < losses.length; at++) total += losses[at];
    return total;
  }

  /** A partition's posterior expected loss: its mean loss to the draws held. */
  expected(labels: ArrayLike<number>): number {
    return this.total(labels) / this.held.length;
  }

  /** Hands the memory on to a later `Distances`, which saves time but is optional. This one must not be used again. */
  release(): void {
    if (this.wasm.call.memory.buffer.byteLength > SPARE_BYTES) return;
    this.wasm.call.releaseDistances();
    spares.push(this.wasm);
  }
}
