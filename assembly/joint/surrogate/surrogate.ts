// The surrogate likelihood: the large clusters' finite mixture, from splines, in single precision. It is within about
// 1e-5 of the exact one for each row, and several times as quick. joint/move.ts corrects for the difference.
import {
  addProduct,
  dotProduct,
  held,
  loadLanes,
  loadSplat,
  logLanes,
  splat,
  storeLanes,
  sumLanes,
} from "../../numeric/lanes";
import { covariateCount } from "../../sampler/rows";
import { unset } from "../../unset";
import { CENTRE, Component, LOG_ZETA, Mixture, MOST_COMPONENTS, ROOT, SLOPES } from "../components";
import { activeTarget } from "../target";
import { BINS_PER_Z, blendOf, lookUp, SURVIVAL_BINS, splineOf } from "./splines";
import { Reading, TILE_ROWS, Tile } from "./tiles";

/** No likelihood is taken to be smaller, so that every row has a total. */
const FLOOR: f64 = 1e-15;

function tileArray(): StaticArray<f32> {
  return new StaticArray<f32>(TILE_ROWS);
}

/** One component's terms for the rows of the present tile. */
@final
class TileTerms {
  spline: StaticArray<f32> = unset<StaticArray<f32>>();
  /** weight × likelihood is `factor` × value. */
  factor: f64 = 0;
  readonly values: StaticArray<f32> = tileArray();
  /** The value's derivative as the row's point on the spline is shifted, and as it is stretched from 0. */
  readonly shifts: StaticArray<f32> = tileArray();
  readonly stretches: StaticArray<f32> = tileArray();
}

export const componentTerms = new StaticArray<TileTerms>(MOST_COMPONENTS);
/** Each row's Σ weight × likelihood. */
export const rowTotals = tileArray();
const splinePoints = tileArray();
const lowerValues = tileArray();
const lowerShifts = tileArray();
const rowScratch = tileArray();
let scaledSlopes = unset<StaticArray<f32>>();

export function prepareSurrogate(): void {
  for (let j = 0; j < MOST_COMPONENTS; j++) componentTerms[j] = new TileTerms();
  scaledSlopes = new StaticArray<f32>(covariateCount);
}

/** Gives each component its spline. One that is changing its kernel has come `progress` of the way. */
export function chooseSplines(mixture: Mixture, progress: f64): void {
  for (let j = 0; j < mixture.count; j++) {
    const from = mixture.components[j].formerKernel;
    const to = mixture.components[j].kernel;
    if (from === to || progress === 1) componentTerms[j].spline = splineOf(to);
    else componentTerms[j].spline = progress === 0 ? splineOf(from) : blendOf(from, to, progress);
  }
}

/** Sets `splinePoints` to the rows' z under a component, in bins. */
function findPoints(tile: Tile, component: Component): void {
  const end = tile.padded;
  const out = splinePoints;
  const times = tile.times;
  const covariates = tile.covariates;
  const perTime = BINS_PER_Z / component.zeta;
  const scale = held(splat(perTime));
  const offset = held(splat(-perTime * component.position[CENTRE]));
  const slopes = scaledSlopes;
  for (let l = 0; l < covariateCount; l++) slopes[l] = f32(perTime * component.position[SLOPES + l]);

  // Sixteen rows at a time, whose sums stay in registers.
  for (let i = 0, count = covariateCount; i < end; i += 16) {
    let a = addProduct(offset, scale, loadLanes(times, i));
    let b = addProduct(offset, scale, loadLanes(times, i, 4));
    let c = addProduct(offset, scale, loadLanes(times, i, 8));
    let d = addProduct(offset, scale, loadLanes(times, i, 12));
    for (let l = 0, at = i; l < count; l++, at += end) {
      const slope = loadSplat(slopes, l);
      a = addProduct(a, slope, loadLanes(covariates, at));
      b = addProduct(b, slope, loadLanes(covariates, at, 4));
      c = addProduct(c, slope, loadLanes(covariates, at, 8));
      d = addProduct(d, slope, loadLanes(covariates, at, 12));
    }
    storeLanes(out, i, a);
    storeLanes(out, i + 4, b);
    storeLanes(out, i + 8, c);
    storeLanes(out, i + 12, d);
  }
}

/** Turns the terms of the survival at each range's upper end into those of S(lower) − S(upper). */
function subtractFromLowerEnds(tile: Tile, component: Component, terms: TileTerms): void {
  const end = tile.padded;
  const back = held(splat(-BINS_PER_Z / component.zeta));
  for (let i = 0; i < end; i += 4)
    storeLanes(splinePoints, i, addProduct(loadLanes(splinePoints, i), back, loadLanes(tile.widths, i)));
  lookUp(terms.spline, SURVIVAL_BINS, splinePoints, lowerValues, lowerShifts, rowScratch, end);
  for (let i = 0; i < end; i += 4) {
    storeLanes(terms.values, i, f32x4.sub(loadLanes(lowerValues, i), loadLanes(terms.values, i)));
    storeLanes(terms.shifts, i, f32x4.sub(loadLanes(lowerShifts, i), loadLanes(terms.shifts, i)));
    storeLanes(terms.stretches, i, f32x4.sub(loadLanes(rowScratch, i), loadLanes(terms.stretches, i)));
  }
}

/** What a component's values on a tile are multiplied by, to give weight × likelihood. */
export function factorOf(tile: Tile, component: Component): f64 {
  return tile.reading === Reading.DENSITY ? component.weight / component.zeta : component.weight;
}

/** Fills one component's terms for a tile. */
export function findTerms(tile: Tile, component: Component, terms: TileTerms): void {
  findPoints(tile, component);
  const firstBin = tile.reading === Reading.DENSITY ? 0 : SURVIVAL_BINS;
  lookUp(terms.spline, firstBin, splinePoints, terms.values, terms.shifts, terms.stretches, tile.padded);
  if (tile.reading === Reading.RANGE) subtractFromLowerEnds(tile, component, terms);
}

/** Sets `rowTotals` to the tile's background. */
export function startTotals(tile: Tile): void {
  const sums = rowTotals;
  const weight = held(splat(activeTarget.background));
  for (let i = 0, end = tile.padded; i < end; i += 4)
    storeLanes(sums, i, f32x4.mul(weight, loadLanes(tile.background, i)));
}

/** Raises the tile's values, which begin at `start`, to the floor, and adds them to `rowTotals`. */
export function addToTotals(tile: Tile, factor: f64, values: StaticArray<f32>, start: i32): void {
  const sums = rowTotals;
  const floor = held(splat(FLOOR));
  const factors = held(splat(factor));
  for (let i = 0, end = tile.padded; i < end; i += 4) {
    const value = f32x4.pmax(loadLanes(values, start + i), floor);
    storeLanes(values, start + i, value);
    storeLanes(sums, i, addProduct(loadLanes(sums, i), factors, value));
  }
}

/** Fills `componentTerms` and `rowTotals` for one tile. */
export function weighTile(tile: Tile, mixture: Mixture): void {
  startTotals(tile);
  for (let j = 0; j < mixture.count; j++) {
    const terms = componentTerms[j];
    findTerms(tile, mixture.components[j], terms);
    terms.factor = factorOf(tile, mixture.components[j]);
    addToTotals(tile, terms.factor, terms.values, 0);
  }
}

/** The tile's part of the log likelihood, from `rowTotals`. */
export function logTotalOf(tile: Tile): f64 {
  const sums = rowTotals;
  let logTotal: f64 = 0;
  // Single precision adds up four logs at a time, lest its rounding grow.
  for (let i = 0, end = tile.padded; i < end; i += 16) {
    let part = splat(0);
    for (let at = i; at < i + 16; at += 4)
      part = addProduct(part, loadLanes(tile.counts, at), logLanes(loadLanes(sums, at)));
    logTotal += sumLanes(part);
  }
  return activeTarget.power * logTotal;
}

/** Adds the tile's part of the gradient to a component's force. `rowTotals` holds each row's count / total. */
function addForce(tile: Tile, component: Component, terms: TileTerms): void {
  const end = tile.padded;
  const inverses = rowTotals;
  const pulls = rowScratch;
  const values = terms.values;
  const shifts = terms.shifts;
  const stretches = terms.stretches;
  let members = splat(0);
  let shift = splat(0);
  let stretch = splat(0);
  for (let i = 0; i < end; i += 4) {
    const inverse = loadLanes(inverses, i);
    const pull = f32x4.mul(loadLanes(shifts, i), inverse);
    storeLanes(pulls, i, pull);
    shift = f32x4.add(shift, pull);
    members = addProduct(members, loadLanes(values, i), inverse);
    stretch = addProduct(stretch, loadLanes(stretches, i), inverse);
  }

  // The chain rule, from a row's point on the spline to the coordinates.
  const force = component.force;
  const factor = activeTarget.power * terms.factor;
  const expectedRows = factor * sumLanes(members);
  const perTime = (factor * BINS_PER_Z) / component.zeta;
  force[ROOT] += (2 * expectedRows) / component.position[ROOT];
  force[LOG_ZETA] -= factor * sumLanes(stretch) + (tile.reading === Reading.DENSITY ? expectedRows : 0);
  force[CENTRE] -= perTime * sumLanes(shift);
  for (let l = 0; l < covariateCount; l++)
    force[SLOPES + l] += perTime * dotProduct(pulls, tile.covariates, l * end, end);
}

/** Adds the log likelihood's gradient to the components' forces. Returns the log likelihood if it is wanted, else 0. */
export function addLikelihoodForces(mixture: Mixture, wantsValue: bool): f64 {
  const tiles = activeTarget.tiles;
  let logLikelihood: f64 = 0;
  for (let b = 0; b < tiles.length; b++) {
    const tile = tiles[b];
    weighTile(tile, mixture);
    if (wantsValue) logLikelihood += logTotalOf(tile);
    const sums = rowTotals;
    const counts = tile.counts;
    for (let i = 0, end = tile.padded; i < end; i += 4)
      storeLanes(sums, i, f32x4.div(loadLanes(counts, i), loadLanes(sums, i)));
    for (let j = 0; j < mixture.count; j++) addForce(tile, mixture.components[j], componentTerms[j]);
  }
  return logLikelihood;
}
