// Quick bounds on a row's likelihood under four clusters, without a density's factor dw/dy. The allocation is compiled
// once for each of these two classes.
import { loadLanes, splat, storeLanes } from "../numeric/lanes";
import { ENTRY, laneGroups, SLOPE, TABLE } from "./cluster-lanes";
import { entriesOf, lowerBound, lowerBounds, PER_UNIT, TO_SURVIVAL, upperBounds } from "./envelope";
import { halfWidths } from "./rows";

/** For a row whose likelihood is one curve at one point: an exact, left-censored or right-censored row. */
@final
export class PointBounds {
  /** The upper bounds for a group. It leaves in the ENTRY field what `lower` needs. */
  upper(list: StaticArray<f32>, group: i32, _row: i32, points: v128): v128 {
    const entries = entriesOf(points, loadLanes(list, group, TABLE));
    storeLanes(list, group + ENTRY, entries);
    return upperBounds(entries);
  }

  lower(lane: i32): f32 {
    return lowerBound(reinterpret<i32>(laneGroups[lane + ENTRY]));
  }
}

/** Beyond this half-width, in bins, a difference of survival bounds is tighter than the density's extremes. */
const WIDE: f64 = 6;

/** For an interval, whose likelihood is the density's mean over it. Here the ENTRY field holds the lower bound itself. */
@final
export class IntervalBounds {
  upper(list: StaticArray<f32>, group: i32, row: i32, points: v128): v128 {
    const tables = loadLanes(list, group, TABLE);
    const half = f32x4.mul(loadLanes(list, group, SLOPE), splat(halfWidths[row]));
    const starts = f32x4.sub(points, half);
    const ends = f32x4.add(points, half);

    // The density is highest at the interval's point nearest to 0. Its log is concave, so its mean is at least
    // the geometric mean of its ends.
    const nearest = f32x4.pmin(f32x4.pmax(starts, splat(0)), ends);
    let upper = upperBounds(entriesOf(nearest, tables));
    let lower = f32x4.mul(
      f32x4.sqrt(lowerBounds(entriesOf(starts, tables))),
      f32x4.sqrt(lowerBounds(entriesOf(ends, tables))),
    );

    const isWide = f32x4.gt(half, splat(WIDE));
    if (v128.any_true(isWide)) {
      const survival = f32x4.add(tables, f32x4.splat(TO_SURVIVAL));
      const atStarts = entriesOf(starts, survival);
      const atEnds = entriesOf(ends, survival);
      const perWidth = f32x4.div(splat(PER_UNIT / 2), half);
      upper = v128.bitselect(f32x4.mul(f32x4.sub(upperBounds(atStarts), lowerBounds(atEnds)), perWidth), upper, isWide);
      const difference = f32x4.mul(f32x4.sub(lowerBounds(atStarts), upperBounds(atEnds)), perWidth);
      lower = v128.bitselect(f32x4.pmax(lower, difference), lower, isWide);
    }
    storeLanes(list, group + ENTRY, lower);
    return upper;
  }

  lower(lane: i32): f32 {
    return laneGroups[lane + ENTRY];
  }
}
