// The loss between one anchored partition and any of many draws, each in O(n) time and memory. A loss is Σ f(size) over
// the blocks of both partitions, less 2 Σ f(size) over their intersections, with f(0) = f(1) = 0.
import { unset } from "../unset";
import { Batch, Blocks, LANES } from "./batch";
import { PlainBatch, startPlainBatches } from "./plain-batch";
import { startVectorBatches, suitsVectors, VectorBatch } from "./vector-batch";
import { largestLabel } from "./vectors";

let termOfSize = unset<StaticArray<f64>>();
let drawBatches = unset<Batch[]>();
/** The partition to measure from. While draws are added, it is the one block of all rows. */
let anchor = unset<Blocks>();
/** Σ f(size) over the anchor's intersections with each draw of a batch. */
let sharedTerms = unset<StaticArray<f64>>();

/** Takes the number of rows, and f(0), …, f(n). */
export function startDistances(n: i32, table: StaticArray<f64>): void {
  termOfSize = table;
  drawBatches = [];
  anchor = new Blocks(n);
  anchor.set(new StaticArray<u16>(n));
  sharedTerms = new StaticArray<f64>(LANES);
  startPlainBatches(n);
  startVectorBatches(n, table);
}

/** Takes the next LANES draws, one after the other, and may overwrite them. All are added before any is measured. */
export function addDraws(draws: StaticArray<u16>): void {
  const used = largestLabel(draws) + 1;
  if (suitsVectors(draws.length / LANES, used)) {
    const batch = new VectorBatch(draws, termOfSize, used);
    batch.countOwnBlocks(anchor);
    drawBatches.push(batch);
  } else {
    const batch = new PlainBatch(draws, termOfSize, used);
    batch.addCells(anchor, 0, LANES, batch.ownTerms);
    drawBatches.push(batch);
  }
}

/** Writes a partition's loss to each of the draws `from`, …, `to` − 1, at the draw's index in `out`. */
export function measureDistances(labels: StaticArray<u16>, from: i32, to: i32, out: StaticArray<f64>): void {
  anchor.set(labels);
  let anchorTerm: f64 = 0;
  for (let block = 0; block < anchor.count; block++)
    anchorTerm += termOfSize[anchor.starts[block + 1] - anchor.starts[block]];

  // `first` is the draw in a batch's first lane. The range may begin and end within a batch.
  const shared = sharedTerms;
  for (let first = from - (from % LANES); first < to; first += LANES) {
    const batch = drawBatches[first / LANES];
    const fromLane = max(from - first, 0);
    const toLane = min(to - first, LANES);
    for (let lane = 0; lane < LANES; lane++) shared[lane] = 0;
    batch.addCells(anchor, fromLane, toLane, shared);
    for (let lane = fromLane; lane < toLane; lane++) {
      out[first + lane] = anchorTerm + batch.ownTerms[lane] - 2 * shared[lane];
    }
  }
}

/** Frees all that this instance has allocated. From then on it is fit only for `startDistances`. */
export function releaseDistances(): void {
  heap.reset();
}
