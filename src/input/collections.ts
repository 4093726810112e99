/** The indices of the values that pass a test. */
export function which<T>(values: ArrayLike<T>, test: (value: T, index: number) => boolean): number[] {
  const indices: number[] = [];
  for (let i = 0; i < values.length; i++) if (test(values[i], i)) indices.push(i);
  return indices;
}

/** The values at these indices. */
export function pick<T>(values: ArrayLike<T>, indices: readonly number[]): T[] {
  return indices.map((i) => values[i]);
}

/** How often each value occurs, in order of first appearance. */
export function tally<T>(values: Iterable<T>): Map<T, number> {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** Alphabetical order, with runs of digits taken as numbers. */
export const naturalOrder = new Intl.Collator("en", { numeric: true }).compare;
