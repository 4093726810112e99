// The rows of a block that share a label in a draw form a cell of the contingency table, and a loss needs Σ f(size) over
// the cells. Draws are held sixteen at a time, each in a lane of a batch.

export const LANES = 16;

export abstract class Batch {
  /** Σ f(size) over each draw's own blocks, which are the cells into which it divides the block of all rows. */
  ownTerms: StaticArray<f64> = new StaticArray<f64>(LANES);

  /** Adds to `sums[lane]` Σ f(size) over the cells of all the blocks, at least for the lanes `from`, …, `to` − 1. */
  abstract addCells(blocks: Blocks, from: i32, to: i32, sums: StaticArray<f64>): void;
}

/** A partition's rows, block by block. Blocks of one row add nothing to a loss, and are left out. */
export class Blocks {
  count: i32 = 0;
  /** Block b is `rows[starts[b]]`, …, `rows[starts[b + 1] − 1]`. */
  rows: StaticArray<i32>;
  starts: StaticArray<i32>;
  /** One number for each label. Zero between calls. */
  private perLabel: StaticArray<i32>;

  constructor(n: i32) {
    this.rows = new StaticArray<i32>(n);
    this.starts = new StaticArray<i32>(n / 2 + 1);
    this.perLabel = new StaticArray<i32>(n);
  }

  /** Sorts the rows by their labels, which lie below n. */
  set(labels: StaticArray<u16>): void {
    const rows = this.rows;
    const n = rows.length;
    const places = this.perLabel;

    // Count each label's rows.
    for (let row = 0; row < n; row++) places[labels[row]] += 1;

    // Turn each count into the place where its block begins. Single rows are put away after all the blocks.
    this.count = 0;
    let label = 0;
    for (let placed = 0, singles = n; placed < singles; label++) {
      const size = places[label];
      if (size === 1) places[label] = --singles;
      if (size < 2) continue;
      places[label] = placed;
      placed += size;
      this.count++;
      this.starts[this.count] = placed;
    }

    // Deal the rows out to their places.
    for (let row = 0; row < n; row++) {
      const place = places[labels[row]];
      rows[place] = row;
      places[labels[row]] = place + 1;
    }
    places.fill(0, 0, label);
  }
}
