// The rows as the tempered mixtures see them. Those need only be like the posterior, so right-censored rows that are
// nearly alike become one, and a smooth background stands in for the small clusters.
import { exp } from "../../numeric/elementary";
import { etaVarianceOf } from "../../sampler/base-measure";
import { spreadOf } from "../../sampler/coefficient-steps";
import { covariateCount, rowCount, rowCovariates } from "../../sampler/rows";
import { Reading, rowTiles, TILE_ROWS, Tile } from "./tiles";

/** Rows are pooled within cells of this many SDs of each covariate, and this much log time. */
const CELL: f64 = 0.25;

/** Roughly a row's likelihood under a cluster that is drawn from the prior. */
function backgroundOf(tile: Tile, i: i32): f64 {
  const variance = etaVarianceOf(tile.firstRow + i);
  const z = f64(tile.times[i]) / sqrt(variance);
  if (tile.reading === Reading.SURVIVAL) return 1 / (1 + exp(1.7 * z));
  const density = exp(-0.5 * z * z) / sqrt(2 * Math.PI * variance);
  return tile.reading === Reading.DENSITY ? density : min(1, density * f64(tile.widths[i]));
}

/** A hash of a row's cell. */
function cellOf(tile: Tile, i: i32): u64 {
  let hash = u64(i64(floor(f64(tile.times[i]) / CELL)));
  for (let l = 0; l < covariateCount; l++)
    hash =
      hash * 1_000_003 +
      u64(i64(floor(rowCovariates[(tile.firstRow + i) * covariateCount + l] / (CELL * spreadOf(l)))));
  return hash;
}

/** Adds row i of one tile to the mean of the rows that row `at` of another stands for. */
function pool(from: Tile, i: i32, to: Tile, at: i32): void {
  const share: f32 = 1 / ++to.counts[at];
  to.times[at] += share * (from.times[i] - to.times[at]);
  to.widths[at] = from.widths[i];
  to.background[at] += share * (f32(backgroundOf(from, i)) - to.background[at]);
  for (let l = 0; l < covariateCount; l++) {
    const mean = to.covariates[l * to.padded + at];
    to.covariates[l * to.padded + at] = mean + share * (from.covariates[l * from.padded + i] - mean);
  }
}

export function poolRows(): Tile[] {
  // Copy the other rows, and number the right-censored rows' cells.
  const pooled: Tile[] = [];
  const places = new Map<u64, i32>();
  for (let b = 0; b < rowTiles.length; b++) {
    const tile = rowTiles[b];
    if (tile.reading === Reading.SURVIVAL) {
      for (let i = 0; i < tile.count; i++) if (!places.has(cellOf(tile, i))) places.set(cellOf(tile, i), places.size);
      continue;
    }
    pooled.push(new Tile(tile.reading, rowCount, tile.count));
    for (let i = 0; i < tile.count; i++) pool(tile, i, pooled[b], i);
  }

  // Give each cell a row.
  const first = pooled.length;
  for (let place = 0; place < places.size; place += TILE_ROWS)
    pooled.push(new Tile(Reading.SURVIVAL, rowCount, min(TILE_ROWS, places.size - place)));
  for (let b = first; b < rowTiles.length; b++)
    for (let i = 0; i < rowTiles[b].count; i++) {
      const place = places.get(cellOf(rowTiles[b], i));
      pool(rowTiles[b], i, pooled[first + place / TILE_ROWS], place % TILE_ROWS);
    }
  return pooled;
}
