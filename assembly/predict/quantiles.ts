// Quantiles of a value over the draws, without sorting them. A histogram tells which few values can hold a rank.

const BINS = 256;

@final
export class Quantiles {
  /** One for each draw, to be filled before `count`. They may be +∞. */
  readonly values: StaticArray<f64>;
  private readonly bins: StaticArray<u8>;
  private readonly counts: StaticArray<i32> = new StaticArray<i32>(BINS);
  private readonly near: StaticArray<f64>;

  constructor(private readonly size: i32) {
    this.values = new StaticArray<f64>(size);
    // The bins are searched sixteen at a time.
    this.bins = new StaticArray<u8>(size + 16);
    this.near = new StaticArray<f64>(size);
  }

  /** Makes the histogram, and returns the values' mean. */
  count(): f64 {
    const values = this.values;
    const counts = this.counts;
    const bins = this.bins;
    const size = this.size;
    let total: f64 = 0;
    let least = Infinity;
    let most = -Infinity;
    for (let i = 0; i < size; i++) {
      const value = values[i];
      total += value;
      if (value < least) least = value;
      if (value > most && value < Infinity) most = value;
    }
    counts.fill(0);
    const perBin = (BINS - 1) / (most - least);
    for (let i = 0; i < size; i++) {
      // Infinite values, and values that are all the same, go into the last bin.
      const place = (values[i] - least) * perBin;
      const bin = place >= 0 && place < BINS ? i32(place) : BINS - 1;
      bins[i] = u8(bin);
      counts[bin]++;
    }
    return total / size;
  }

  /** By linear interpolation, as R's default (type 7). */
  at(probability: f64): f64 {
    const position = probability * (this.size - 1);
    const rank = i32(position);
    const next = min(rank + 1, this.size - 1);

    // The bins that hold this rank and the next, and how many values lie before them.
    let first = 0;
    let before = 0;
    while (before + this.counts[first] <= rank) before += this.counts[first++];
    let last = first;
    for (let through = before + this.counts[first]; through <= next; ) through += this.counts[++last];

    const count = this.gather(first, last);
    const lower = this.select(rank - before, count);
    if (position === rank) return lower;
    let upper = Infinity;
    for (let i = next - before; i < count; i++) if (this.near[i] < upper) upper = this.near[i];
    return upper === lower ? lower : lower + (position - rank) * (upper - lower);
  }

  /** Copies the values of two bins to `near`, and returns their number. */
  private gather(first: i32, last: i32): i32 {
    let count = 0;
    for (let from = 0; from < this.size; from += 16) {
      const bins = v128.load(changetype<usize>(this.bins) + from);
      const isNear = v128.or(i8x16.eq(bins, i8x16.splat(i8(first))), i8x16.eq(bins, i8x16.splat(i8(last))));
      for (let found = i8x16.bitmask(isNear); found !== 0; found &= found - 1) {
        const i = from + ctz(found);
        if (i < this.size) this.near[count++] = this.values[i];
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
