import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** Part `index` of `count`, from 1. */
export interface Shard {
  index: number;
  count: number;
}

/** A study's store, or that of one of its shards. */
export function storePath(results: string, name: string, shard?: Shard): string {
  return join(results, `${name}${shard ? `.shard-${shard.index}-of-${shard.count}` : ""}.duckdb`);
}

/** The shards that have a store in the results folder. */
export function shardsIn(results: string, name: string): (Shard & { store: string })[] {
  const shards = (existsSync(results) ? readdirSync(results) : []).flatMap((file) => {
    const [, study, index, count] = /^(.*)\.shard-(\d+)-of-(\d+)\.duckdb$/.exec(file) ?? [];
    return study === name ? [{ index: Number(index), count: Number(count), store: join(results, file) }] : [];
  });
  return shards.sort((a, b) => a.count - b.count || a.index - b.index);
}
