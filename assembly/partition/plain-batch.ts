import { unset } from "../unset";
import { Batch, Blocks, LANES } from "./batch";

/** Four counters for each label, shared by all plain batches. Zero between blocks. */
let labelCounters = unset<StaticArray<i32>>();

export function startPlainBatches(n: i32): void {
  // Only a block with twice as many rows as there are labels uses all four.
  labelCounters = new StaticArray<i32>(2 * n);
}

/** Draws with many labels, counted one draw at a time: a draw fits in the processor's cache, where sixteen may not. */
export class PlainBatch extends Batch {
  private draws: StaticArray<StaticArray<u16>> = new StaticArray<StaticArray<u16>>(LANES);

  /** Takes LANES draws, one after the other, f(0), …, f(n), and the largest label plus 1. */
  constructor(
    draws: StaticArray<u16>,
    private f: StaticArray<f64>,
    private used: i32,
  ) {
    super();
    const n = draws.length / LANES;
    for (let lane = 0; lane < LANES; lane++) this.draws[lane] = draws.slice<StaticArray<u16>>(lane * n, (lane + 1) * n);
  }

  addCells(blocks: Blocks, from: i32, to: i32, sums: StaticArray<f64>): void {
    for (let lane = from; lane < to; lane++) {
      const labels = this.draws[lane];
      for (let block = 0; block < blocks.count; block++) {
        const start = blocks.starts[block];
        const end = blocks.starts[block + 1];
        if (end - start >= 2 * this.used) sums[lane] += this.largeBlockTerm(labels, blocks.rows, start, end);
        else sums[lane] += this.smallBlockTerm(labels, blocks.rows, start, end);
      }
    }
  }

  /** Most rows of a block share one label, so each label has four counters: a single one would make every row wait. */
  private largeBlockTerm(labels: StaticArray<u16>, rows: StaticArray<i32>, start: i32, end: i32): f64 {
    const tally = labelCounters;
    const f = this.f;
    let at = start;
    for (; at + 4 <= end; at += 4) {
      increment(tally, 4 * i32(labels[rows[at]]));
      increment(tally, 4 * i32(labels[rows[at + 1]]) + 1);
      increment(tally, 4 * i32(labels[rows[at + 2]]) + 2);
      increment(tally, 4 * i32(labels[rows[at + 3]]) + 3);
    }
    for (; at < end; at++) increment(tally, 4 * i32(labels[rows[at]]));

    // Go through the labels, and empty their counters.
    let total: f64 = 0;
    for (let i = 0, last = 4 * this.used; i < last; i += 4) {
      total += f[tally[i] + tally[i + 1] + tally[i + 2] + tally[i + 3]];
      tally[i] = tally[i + 1] = tally[i + 2] = tally[i + 3] = 0;
    }
    return total;
  }

  private smallBlockTerm(labels: StaticArray<u16>, rows: StaticArray<i32>, start: i32, end: i32): f64 {
    const tally = labelCounters;
    const f = this.f;
    for (let at = start; at < end; at++) increment(tally, labels[rows[at]]);

    // Go through the rows again. A cell's first row empties its counter, so that its other rows add f(0) = 0.
    let total: f64 = 0;
    for (let at = start; at < end; at++) {
      const label = labels[rows[at]];
      total += f[tally[label]];
      tally[label] = 0;
    }
    return total;
  }
}

function increment(tally: StaticArray<i32>, index: i32): void {
  tally[index] += 1;
}
