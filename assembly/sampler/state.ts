// The prior on partitions and the random stream, which all the moves share. Every chain has its own module instance.

import { createMeasure } from "../measures";
import { MassPrior, MixingMeasure } from "../measures/measure";
import { Random } from "../numeric/random";
import { unset } from "../unset";
import { rowCount } from "./rows";

export let mixingMeasure = unset<MixingMeasure>();
export let chainRandom = unset<Random>();

export function setMeasure(index: i32, alpha: f64, discount: f64, alphaShape: f64, alphaRate: f64): void {
  mixingMeasure = createMeasure(index, rowCount, alpha, discount, new MassPrior(alphaShape, alphaRate));
}

export function setSeed(words: StaticArray<u32>): void {
  chainRandom = new Random(words);
}
