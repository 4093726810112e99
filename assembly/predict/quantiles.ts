// Each row's mean and quantiles of a value over the draws, without a sort. A histogram tells which few can hold a rank.
import { ROUNDER } from "../numeric/elementary";
import { loadPair, storePair } from "../numeric/pairs";
import { ByRow, byRow, ROWS } from "./block";

const BINS = 128;

@final
export class Quantiles {
  /** For each draw, the rows' values, to be filled before `count`. They may be +∞. */
  readonly values: StaticArray<ByRow>;
  readonly means: ByRow = byRow();
  /** For each row: the bin of each draw, and the number of draws in each bin. */
  private readonly bins: StaticArray<u8>;
  private readonly counts: StaticArray<i32> = new StaticArray<i32>(ROWS * BINS);
  private readonly near: StaticArray<f64>;

  constructor(private readonly size: i32) {
    this.values = new StaticArray<ByRow>(size);
    // The bins are searched sixteen at a time.
    this.bins = new StaticArray<u8>(ROWS * size + 16);
    this.near = new StaticArray<f64>(size);
    for (let d = 0; d < size; d++) this.values[d] = byRow();
  }

  /** Finds the means, and makes the histograms. */
  count(rows: i32): void {
    const size = this.size;
    const bins = this.bins;
    const counts = this.counts;
    const values = this.values;
    const infinity = f64x2.splat(Infinity);
    const last = f64x2.splat(BINS - 1);
    const rounder = f64x2.splat(ROUNDER);
    counts.fill(0);
    for (let row = 0; row < rows; row += 2) {
      let total = f64x2.splat(0);
      let least = infinity;
      let most = f64x2.neg(infinity);
      for (let d = 0; d < size; d++) {
        const pair = loadPair(values[d], row);
        total = f64x2.add(total, pair);
        least = f64x2.pmin(least, pair);
        // Less itself, an infinite value is NaN, which `pmax` passes over.
        most = f64x2.pmax(most, f64x2.add(pair, f64x2.sub(pair, pair)));
      }
      storePair(this.means, row, f64x2.div(total, f64x2.splat(size)));

      // Infinite values, and values that are all the same, go into the last bin.
      const perUnit = f64x2.div(last, f64x2.abs(f64x2.sub(most, least)));
      for (let d = 0; d < size; d++) {
        const place = f64x2.pmin(last, f64x2.mul(f64x2.sub(loadPair(values[d], row), least), perUnit));
        const rounded = f64x2.add(place, rounder);
        const left = i32x4.extract_lane(rounded, 0);
        const right = i32x4.extract_lane(rounded, 2);
        bins[row * size + d] = u8(left);
        bins[(row + 1) * size + d] = u8(right);
        counts[row * BINS + left]++;
        counts[(row + 1) * BINS + right]++;
      }
    }
  }

  /** By linear interpolation, as R's default (type 7). */
  at(row: i32, probability: f64): f64 {
    const position = probability * (this.size - 1);
    const rank = i32(position);
    const next = min(rank + 1, this.size - 1);

    // The bins that hold this rank and the next, and how many values lie before them.
    const counts = this.counts;
    let first = row * BINS;
    let before = 0;
    while (before + counts[first] <= rank) before += counts[first++];
    let last = first;
    for (let through = before + counts[first]; through <= next; ) through += counts[++last];

    const count = this.gather(row, first - row * BINS, last - row * BINS);
    const lower = this.select(rank - before, count);
    if (position === rank) return lower;
    let upper = Infinity;
    for (let i = next - before; i < count; i++) if (this.near[i] < upper) upper = this.near[i];
    return upper === lower ? lower : lower + (position - rank) * (upper - lower);
  }

  /** Copies the values of two bins to `near`, and returns their number. */
  private gather(row: i32, first: i32, last: i32): i32 {
    let count = 0;
    for (let from = 0; from < this.size; from += 16) {
      const bins = v128.load(changetype<usize>(this.bins) + row * this.size + from);
      const isNear = v128.or(i8x16.eq(bins, i8x16.splat(i8(first))), i8x16.eq(bins, i8x16.splat(i8(last))));
      for (let found = i8x16.bitmask(isNear); found !== 0; found &= found - 1) {
        const d = from + ctz(found);
        if (d < this.size) this.near[count++] = this.values[d][row];
      }
    }
    return count;
  }

  /** Hoare's selection among the first `count` of `near`. It leaves the greater values after the rank. */
  private select(rank: i32, count: i32): f64 {
    const near = this.near;
    for (let left = 0, right = count - 1; left < right; ) {
      const pivot = near[rank];
      let i = left;
      let j = right;
      while (i <= j) {
        while (near[i] < pivot) i++;
        while (near[j] > pivot) j--;
        if (i > j) break;
        const swapped = near[i];
        near[i++] = near[j];
        near[j--] = swapped;
      }
      if (j < rank) left = i;
      if (rank < i) right = j;
    }
    return near[rank];
  }
}
