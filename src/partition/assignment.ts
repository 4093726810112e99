// Matching the blocks of one partition to those of another, one to one, so that they share the most rows.
import { extent, sum } from "../numeric/summaries.js";
import { type Labels, numbered } from "./draws.js";

/** For each block of one partition, the number of rows that it shares with each block of another that it meets. */
type Overlaps = Map<number, number>[];

const NONE = -1;

/** The share of rows whose labels agree once the blocks are matched one to one in the best way. */
export function matchedAccuracy(a: Labels, b: Labels): number {
  const [first, second] = numbered(a, b);
  const [blocks, places] = [first, second].map((labels) => Math.max(0, extent(labels)[1] + 1));
  // The search takes the side with fewer blocks one at a time, so many single rows on the other side cost little.
  if (blocks > places) return matchedAccuracy(b, a);

  const overlaps: Overlaps = Array.from({ length: blocks }, () => new Map());
  for (const [row, block] of first.entries())
    overlaps[block].set(second[row], (overlaps[block].get(second[row]) ?? 0) + 1);
  const shared = assign(overlaps, places).map((block, place) =>
    block === NONE ? 0 : (overlaps[block].get(place) ?? 0),
  );
  return sum(shared) / a.length;
}

/**
 * The Hungarian method, by shortest augmenting paths. Each block takes one of `places` blocks of the other partition, at
 * a cost of minus their overlap. Returns the holder of each place.
 */
function assign(overlaps: Overlaps, places: number): number[] {
  // The extra place at the end is where each new block starts.
  const start = places;
  const holder = new Array<number>(places + 1).fill(NONE);
  // Potentials keep every cost, less those of its block and its place, at or above zero; at zero for matched pairs.
  const blockPotential = new Float64Array(overlaps.length);
  const placePotential = new Float64Array(places + 1);

  for (let newcomer = 0; newcomer < overlaps.length; newcomer++) {
    const distance = new Float64Array(places).fill(Infinity);
    const cameFrom = new Int32Array(places);
    const visited = new Uint8Array(places + 1);
    holder[start] = newcomer;

    // Visit places in order of distance from the newcomer, until one is free.
    let place = start;
    while (holder[place] !== NONE) {
      visited[place] = 1;
      const block = holder[place];
      let nearest = NONE;
      for (let next = 0; next < places; next++) {
        if (visited[next]) continue;
        const cost = -(overlaps[block].get(next) ?? 0) - blockPotential[block] - placePotential[next];
        if (cost < distance[next]) {
          distance[next] = cost;
          cameFrom[next] = place;
        }
        const isNearer = nearest === NONE || distance[next] < distance[nearest];
        // Counts tie often, and among equals a free place ends the search at once.
        if (isNearer || (distance[next] === distance[nearest] && holder[next] === NONE)) nearest = next;
      }

      // Move the potentials so that the nearest place is at distance zero.
      const step = distance[nearest];
      for (let other = 0; other <= places; other++) {
        if (visited[other]) {
          blockPotential[holder[other]] += step;
          placePotential[other] -= step;
        } else {
          distance[other] -= step;
        }
      }
      place = nearest;
    }

    // Each block on the path moves on by one place, which seats the newcomer.
    for (; place !== start; place = cameFrom[place]) holder[place] = holder[cameFrom[place]];
  }
  return holder.slice(0, places);
}
