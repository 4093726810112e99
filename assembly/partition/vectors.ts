// The vector loops over sixteen draws at once. They count in integers, which come out the same on every machine.
// A vector comparison gives −1 where it holds, so subtracting it counts.
import { loadLanes, storeLanes } from "../numeric/lanes";
import { LANES } from "./batch";

export function largestLabel(draws: StaticArray<u16>): i32 {
  let tops = i16x8.splat(0);
  for (let at = 0, end = draws.length; at < end; at += 8) tops = i16x8.max_u(tops, loadLanes(draws, at));
  // Fold the upper half onto the lower, until two numbers are left.
  tops = i16x8.max_u(tops, i64x2.shuffle(tops, tops, 1, 0));
  tops = i16x8.max_u(tops, i64x2.shr_u(tops, 32));
  return max<i32>(i16x8.extract_lane_u(tops, 0), i16x8.extract_lane_u(tops, 1));
}

/** Turns draws that lie one after the other into bytes at LANES × row + lane. It overwrites both of its arguments. */
export function interleave(draws: StaticArray<u16>, spare: StaticArray<u16>): StaticArray<u8> {
  // Each riffle doubles the number of draws that are side by side.
  riffle(draws, spare);
  riffle(spare, draws);
  riffle(draws, spare);
  riffle(spare, draws);
  const labels = new StaticArray<u8>(draws.length);
  for (let at = 0, end = draws.length; at < end; at += LANES) {
    storeLanes(labels, at, i8x16.narrow_i16x8_u(loadLanes(draws, at), loadLanes(draws, at + 8)));
  }
  return labels;
}

/** Deals the two halves of `from` alternately into `to`, as a riffle does cards. */
function riffle(from: StaticArray<u16>, to: StaticArray<u16>): void {
  const half = from.length / 2;
  for (let at = 0; at < half; at += 8) {
    const left = loadLanes(from, at);
    const right = loadLanes(from, half + at);
    storeLanes(to, 2 * at, i16x8.shuffle(left, right, 0, 8, 1, 9, 2, 10, 3, 11));
    storeLanes(to, 2 * at + 8, i16x8.shuffle(left, right, 4, 12, 5, 13, 6, 14, 7, 15));
  }
}

/** Writes, for each lane, how many of `rows[start]`, …, `rows[at − 1]` have the label of `rows[at]`: at most 255. */
export function countEarlierMatches(
  labels: StaticArray<u8>,
  rows: StaticArray<i32>,
  start: i32,
  at: i32,
  out: StaticArray<u8>,
): void {
  const own = loadLanes(labels, LANES * rows[at]);
  let matches = i8x16.splat(0);
  for (let earlier = start; earlier < at; earlier++) {
    matches = i8x16.sub(matches, i8x16.eq(own, loadLanes(labels, LANES * rows[earlier])));
  }
  storeLanes(out, 0, matches);
}

/**
 * Writes how many of `rows[start]`, …, `rows[end − 1]` have the label `first` + k, at LANES × k + lane for k below 4.
 * There are at most 255 rows.
 */
export function countFourLabels(
  labels: StaticArray<u8>,
  rows: StaticArray<i32>,
  start: i32,
  end: i32,
  first: i32,
  out: StaticArray<u8>,
): void {
  // V8 would rebuild a splat for every row, but keeps a loaded vector in a register: so these pass through memory.
  for (let k = 0; k < 4; k++) storeLanes(out, k * LANES, i8x16.splat(i8(first + k)));
  const label0 = loadLanes(out, 0);
  const label1 = loadLanes(out, LANES);
  const label2 = loadLanes(out, 2 * LANES);
  const label3 = loadLanes(out, 3 * LANES);

  let count0 = i8x16.splat(0);
  let count1 = i8x16.splat(0);
  let count2 = i8x16.splat(0);
  let count3 = i8x16.splat(0);
  for (let at = start; at < end; at++) {
    const row = loadLanes(labels, LANES * rows[at]);
    count0 = i8x16.sub(count0, i8x16.eq(row, label0));
    count1 = i8x16.sub(count1, i8x16.eq(row, label1));
    count2 = i8x16.sub(count2, i8x16.eq(row, label2));
    count3 = i8x16.sub(count3, i8x16.eq(row, label3));
  }
  storeLanes(out, 0, count0);
  storeLanes(out, LANES, count1);
  storeLanes(out, 2 * LANES, count2);
  storeLanes(out, 3 * LANES, count3);
}

/** A bit for each of 64 counts, set where the count is above 1. */
export function marksAboveOne(counts: StaticArray<u8>): u64 {
  return marksFrom(counts, 0) | marksFrom(counts, 16) | marksFrom(counts, 32) | marksFrom(counts, 48);
}

/** The bits for the sixteen counts from `first` on, in their place. */
function marksFrom(counts: StaticArray<u8>, first: i32): u64 {
  const above = i8x16.gt_u(loadLanes(counts, first), i8x16.splat(1));
  return u64(i8x16.bitmask(above)) << u64(first);
}
