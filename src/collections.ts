// What Node 20 lacks for arrays and maps.

/** A Map or a WeakMap. */
type Lookup<Key, Value> = Pick<Map<Key, Value>, "has" | "get"> & { set(key: Key, value: Value): unknown };

/** The value under a key. The first time that it is asked for, `make` gives it. */
export function cached<Key, Value>(map: Lookup<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}

/** The items by their key, with the keys in order of first appearance. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) cached(groups, keyOf(item), () => []).push(item);
  return groups;
}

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

/** The reverse of `pick`: puts the values at these indices of `target`, and returns it. */
export function scatter(values: ArrayLike<number>, indices: readonly number[], target: Float64Array): Float64Array {
  for (const [at, i] of indices.entries()) target[i] = values[at];
  return target;
}

/** How often each value occurs, in order of first appearance. */
export function tally<T>(values: Iterable<T>): Map<T, number> {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** Alphabetical order, with runs of digits taken as numbers. */
export const naturalOrder = new Intl.Collator("en", { numeric: true }).compare;
