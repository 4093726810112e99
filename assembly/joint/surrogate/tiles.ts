// The rows once more, for SIMD: in single precision, by column, whitened, and in tiles that fit the fastest cache.
import { muMean } from "../../sampler/base-measure";
import { covariateMeans, scratchTheta, whiten } from "../../sampler/coefficient-steps";
import { observedLogTimes } from "../../sampler/common-move";
import {
  covariateCount,
  firstInterval,
  firstLeft,
  firstRight,
  halfWidths,
  rowCount,
  rowCovariates,
} from "../../sampler/rows";

export const TILE_ROWS = 256;
/** An interval with a smaller half-width counts as exact here. */
const NEARLY_EXACT: f64 = 0.025;
/** Stands for the width of a left-censored row. */
const ENDLESS: f64 = 1e6;

/** How a row's likelihood is read from the splines: the density, a difference of survivals, or the survival. */
export enum Reading {
  DENSITY,
  RANGE,
  SURVIVAL,
}

/** Consecutive rows with one reading. Its arrays are padded with zeros to a multiple of 16. */
@final
export class Tile {
  readonly padded: i32;
  /** Log times less the prior mean of μ; for a range, its upper end. */
  readonly times: StaticArray<f32>;
  /** How far below that a range starts. */
  readonly widths: StaticArray<f32>;
  /** Covariate l of the tile's row i is at l × padded + i. */
  readonly covariates: StaticArray<f32>;
  /** How many rows each stands for. A row of a small cluster counts 0. */
  readonly counts: StaticArray<f32>;
  /** Each row's likelihood under the small clusters, where those are stood in for, as in pooled.ts. */
  readonly background: StaticArray<f32>;

  constructor(
    public reading: Reading,
    public firstRow: i32,
    public count: i32,
  ) {
    const padded = (count + 15) & ~15;
    this.padded = padded;
    this.times = new StaticArray<f32>(padded);
    this.widths = new StaticArray<f32>(padded);
    this.covariates = new StaticArray<f32>(covariateCount * padded);
    this.counts = new StaticArray<f32>(padded);
    this.background = new StaticArray<f32>(padded);
  }

  fill(): void {
    for (let i = 0; i < this.count; i++) {
      const row = this.firstRow + i;
      const toUpperEnd = this.reading === Reading.RANGE ? halfWidths[row] : 0;
      this.times[i] = f32(observedLogTimes[row] + toUpperEnd - muMean);
      this.widths[i] = f32(row < firstLeft ? 2 * halfWidths[row] : ENDLESS);
      for (let l = 0; l < covariateCount; l++)
        scratchTheta[l] = rowCovariates[row * covariateCount + l] - covariateMeans[l];
      whiten(scratchTheta);
      for (let l = 0; l < covariateCount; l++) this.covariates[l * this.padded + i] = f32(scratchTheta[l]);
    }
  }
}

export const rowTiles: Tile[] = [];

function addTiles(reading: Reading, from: i32, to: i32): void {
  for (let row = from; row < to; row += TILE_ROWS) {
    const tile = new Tile(reading, row, min(TILE_ROWS, to - row));
    tile.fill();
    rowTiles.push(tile);
  }
}

export function prepareTiles(): void {
  let firstWide = firstInterval;
  while (firstWide < firstLeft && halfWidths[firstWide] < NEARLY_EXACT) firstWide++;
  addTiles(Reading.DENSITY, 0, firstWide);
  addTiles(Reading.RANGE, firstWide, firstRight);
  addTiles(Reading.SURVIVAL, firstRight, rowCount);
}
