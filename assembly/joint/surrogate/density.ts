// The target's log density at a mixture. Most proposals change only one or two components, so each component's
// likelihoods are remembered for as long as there is room.
import { covariateCount } from "../../sampler/rows";
import { Component, LOG_ZETA, Mixture, MOST_COMPONENTS, SLOPES } from "../components";
import { logPriorOf } from "../prior";
import { activeTarget } from "../target";
import { splineOf } from "./splines";
import { addToTotals, componentTerms, factorOf, findTerms, logTotalOf, startTotals } from "./surrogate";
import { Tile } from "./tiles";

/** A component's values on some tiles, end to end. Its weight plays no part in them. */
@final
class Column {
  readonly component: Component = new Component();
  readonly values: StaticArray<f32>;
  lastUse: f64 = 0;

  constructor(public tiles: Tile[]) {
    let length = 0;
    for (let b = 0; b < tiles.length; b++) length += tiles[b].padded;
    this.values = new StaticArray<f32>(length);
  }

  isOf(component: Component): bool {
    const known = this.component;
    for (let i = LOG_ZETA; i < SLOPES + covariateCount; i++)
      if (known.position[i] !== component.position[i]) return false;
    return known.kernel === component.kernel;
  }

  fill(component: Component): void {
    this.component.copy(component);
    const terms = componentTerms[0];
    terms.spline = splineOf(component.kernel);
    for (let b = 0, at = 0; b < this.tiles.length; at += this.tiles[b++].padded) {
      findTerms(this.tiles[b], component, terms);
      memory.copy(changetype<usize>(this.values) + 4 * at, changetype<usize>(terms.values), 4 * this.tiles[b].padded);
    }
  }
}

const cachedColumns: Column[] = [];
/** The present mixture's. */
const mixtureColumns = new StaticArray<Column>(MOST_COMPONENTS);
let columnUses: f64 = 0;

/** A component's column: a remembered one, or a new one while there are fewer than `room`, or the one longest unused. */
function columnOf(component: Component, room: i32): Column {
  let oldest: Column | null = null;
  let count = 0;
  for (let c = 0; c < cachedColumns.length; c++) {
    const column = cachedColumns[c];
    if (column.tiles !== activeTarget.tiles) continue;
    if (column.isOf(component)) return column;
    if (!oldest || column.lastUse < oldest.lastUse) oldest = column;
    count++;
  }
  if (!oldest || count < room) {
    oldest = new Column(activeTarget.tiles);
    cachedColumns.push(oldest);
  }
  oldest.fill(component);
  return oldest;
}

export function logDensityOf(mixture: Mixture): f64 {
  for (let j = 0; j < mixture.count; j++) {
    mixtureColumns[j] = columnOf(mixture.components[j], 2 * mixture.count + 2);
    mixtureColumns[j].lastUse = ++columnUses;
  }
  let logDensity = logPriorOf(mixture);
  const tiles = activeTarget.tiles;
  for (let b = 0, at = 0; b < tiles.length; at += tiles[b++].padded) {
    const tile = tiles[b];
    startTotals(tile);
    for (let j = 0; j < mixture.count; j++)
      addToTotals(tile, factorOf(tile, mixture.components[j]), mixtureColumns[j].values, at);
    logDensity += logTotalOf(tile);
  }
  return logDensity;
}
