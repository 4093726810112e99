/** Partitions of n rows drawn from a posterior. Row i's label in draw s is `labels[s * n + i]`; labels run from 0. */
export interface Draws {
  n: number;
  count: number;
  labels: Uint16Array;
}

/** A partition, as each row's label. */
export type Labels = ArrayLike<number | string>;

/** One draw, as a view. */
export function drawAt({ n, labels }: Draws, draw: number): Uint16Array {
  return labels.subarray(draw * n, (draw + 1) * n);
}

/** Renames any labels 0, 1, 2, … in order of first appearance. */
export function canonical<T>(labels: ArrayLike<T>): Int32Array {
  const names = new Map<T, number>();
  return Int32Array.from({ length: labels.length }, (_, i) => {
    if (!names.has(labels[i])) names.set(labels[i], names.size);
    return names.get(labels[i]) as number;
  });
}

/** Two partitions of the same rows, with their blocks numbered from 0. */
export function numbered(a: Labels, b: Labels): [Int32Array, Int32Array] {
  if (a.length !== b.length) throw new RangeError(`The partitions have ${a.length} and ${b.length} rows.`);
  return [canonical(a), canonical(b)];
}

/** The rows of each block, in order of first appearance. */
export function blocksOf(labels: ArrayLike<number>): number[][] {
  const blocks: number[][] = [];
  canonical(labels).forEach((label, row) => {
    blocks[label] ??= [];
    blocks[label].push(row);
  });
  return blocks;
}
