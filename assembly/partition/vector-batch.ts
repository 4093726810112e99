import { unset } from "../unset";
import { Batch, Blocks, LANES } from "./batch";
import { countEarlierMatches, countFourLabels, interleave, marksAboveOne } from "./vectors";

const MOST_LABELS = 80;
/** The most that a byte can count. */
const BYTE_MAX = 255;

/** Working space, shared by all vector batches: room for a batch's draws, and what one vector pass has counted. */
let spareDraws = unset<StaticArray<u16>>();
let passCounts = unset<StaticArray<u8>>();
/** The cells of a block that is too large to count in bytes, at LANES × label + lane. Zero between blocks. */
let cellSizes = unset<StaticArray<i32>>();
/** f(m + 1) − f(m), for the blocks that are compared row with row. */
let termGains = unset<StaticArray<f64>>();

export function startVectorBatches(n: i32, f: StaticArray<f64>): void {
  spareDraws = new StaticArray<u16>(LANES * n);
  passCounts = new StaticArray<u8>(LANES * 4);
  cellSizes = new StaticArray<i32>(LANES * MOST_LABELS);
  termGains = new StaticArray<f64>(min(MOST_LABELS, n));
  for (let size = 0; size < termGains.length; size++) termGains[size] = f[size + 1] - f[size];
}

/** Whether a vector pass for every four labels is cheaper than a plain pass for every lane. */
export function suitsVectors(n: i32, used: i32): bool {
  // With many rows a batch outgrows the processor's cache, and each pass costs more.
  return used <= (n <= 10_000 ? MOST_LABELS : MOST_LABELS / 2);
}

/** Draws with few labels, held side by side as bytes so that all sixteen are counted at once. */
export class VectorBatch extends Batch {
  /** A row's label in each draw, at LANES × row + lane. */
  private labels: StaticArray<u8>;
  /** No label from this one on has two rows in any draw, so those labels add nothing and are not counted. */
  private repeated: i32;

  /** Takes LANES draws, one after the other, which it overwrites; f(0), …, f(n); and the largest label plus 1. */
  constructor(
    draws: StaticArray<u16>,
    private f: StaticArray<f64>,
    used: i32,
  ) {
    super();
    this.labels = interleave(draws, spareDraws);
    this.repeated = used;
  }

  /** Sets `ownTerms` from the block of all rows, whose cells also show which labels need never be counted again. */
  countOwnBlocks(whole: Blocks): void {
    this.fillCells(whole.rows, 0, whole.rows.length);
    let last = LANES * this.repeated - 1;
    while (last > 0 && cellSizes[last] < 2) last--;
    this.collectCells(this.ownTerms);
    this.repeated = last / LANES + 1;
  }

  addCells(blocks: Blocks, _from: i32, _to: i32, sums: StaticArray<f64>): void {
    // Comparing a block's rows with each other is cheaper than counting labels if the rows are far fewer.
    const fewRows = max(2, this.repeated / 2);
    for (let block = 0; block < blocks.count; block++) {
      const start = blocks.starts[block];
      const end = blocks.starts[block + 1];
      if (end - start <= fewRows) {
        this.addRowByRow(blocks.rows, start, end, sums);
      } else if (end - start <= BYTE_MAX) {
        this.addFromBytes(blocks.rows, start, end, sums);
      } else {
        this.fillCells(blocks.rows, start, end);
        this.collectCells(sums);
      }
    }
  }

  /** Builds the cells up: a row that finds m earlier rows with its label adds f(m + 1) − f(m). */
  private addRowByRow(rows: StaticArray<i32>, start: i32, end: i32, sums: StaticArray<f64>): void {
    const matches = passCounts;
    const gain = termGains;
    for (let at = start + 1; at < end; at++) {
      countEarlierMatches(this.labels, rows, start, at, matches);
      for (let lane = 0; lane < LANES; lane++) sums[lane] += gain[matches[lane]];
    }
  }

  /** For a block whose cells' sizes all fit in bytes. */
  private addFromBytes(rows: StaticArray<i32>, start: i32, end: i32, sums: StaticArray<f64>): void {
    const sizes = passCounts;
    const f = this.f;
    for (let label = 0; label < this.repeated; label += 4) {
      countFourLabels(this.labels, rows, start, end, label, sizes);
      // Most cells have one row or none, and add nothing. Visit the others, which are the set bits, lowest first.
      for (let marks = marksAboveOne(sizes); marks !== 0; marks &= marks - 1) {
        const cell = i32(ctz(marks));
        sums[cell & (LANES - 1)] += f[sizes[cell]];
      }
    }
  }

  /** Counts a block in stretches of rows, and carries the bytes over to `cellSizes` before they can overflow. */
  private fillCells(rows: StaticArray<i32>, start: i32, end: i32): void {
    const bytes = passCounts;
    const sizes = cellSizes;
    for (let from = start; from < end; from += BYTE_MAX) {
      for (let label = 0; label < this.repeated; label += 4) {
        countFourLabels(this.labels, rows, from, min(from + BYTE_MAX, end), label, bytes);
        const wanted = LANES * min(4, this.repeated - label);
        for (let cell = 0; cell < wanted; cell++) sizes[LANES * label + cell] += bytes[cell];
      }
    }
  }

  /** Adds f(size) of each of `cellSizes` to its lane's sum, and empties it. */
  private collectCells(sums: StaticArray<f64>): void {
    const sizes = cellSizes;
    const f = this.f;
    for (let cell = 0, end = LANES * this.repeated; cell < end; cell++) {
      sums[cell & (LANES - 1)] += f[sizes[cell]];
      sizes[cell] = 0;
    }
  }
}
