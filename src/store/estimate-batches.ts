// Medians need all their values in memory, so a large store's estimates are read in batches.

import { groupBy } from "../collections.js";
import { sum } from "../numeric/summaries.js";
import type { Db } from "./database.js";
import { ESTIMATES, nameLiteral } from "./in-view.js";
import type { StoredCell } from "./stored-study.js";

/** So many estimates fit DuckDB's memory limit with room to spare. */
const MOST_IN_BATCH = 1_200_000;

/** The names in runs whose sizes add up to `most` or less. A larger one stands alone. */
function packed(sizes: [name: string, size: number][], most: number): string[][] {
  const packs: string[][] = [];
  let room = 0;
  for (const [name, size] of sizes) {
    if (size > room || packs.length === 0) {
      packs.push([]);
      room = most;
    }
    packs[packs.length - 1].push(name);
    room -= size;
  }
  return packs;
}

/**
 * SQL conditions that share out these cells' estimates. Cells with the same data stay together, since their precision is
 * compared. If they have too many estimates, they are split by estimand.
 */
export async function estimateBatches(db: Db, cells: StoredCell[], most = MOST_IN_BATCH): Promise<string[]> {
  const dataKeys = new Map(cells.map(({ id, dataKey }) => [id, dataKey]));
  const all = await db.all<{ cell: number; parameter: string; size: number }>(
    `SELECT cell, parameter, count(*)::INTEGER AS size FROM ${ESTIMATES} GROUP BY ALL ORDER BY ALL`,
  );
  const counts = all.flatMap((count) => {
    const dataKey = dataKeys.get(count.cell);
    return dataKey === undefined ? [] : { ...count, dataKey };
  });
  const totals = (rows: typeof counts, by: "dataKey" | "parameter"): [string, number][] =>
    [...groupBy(rows, (row) => row[by])].map(([name, own]) => [name, sum(own.map(({ size }) => size))]);

  return packed(totals(counts, "dataKey"), most).flatMap((keys) => {
    const members = new Set(keys);
    const own = counts.filter(({ dataKey }) => members.has(dataKey));
    const inCells = `cell IN (${[...new Set(own.map(({ cell }) => cell))].join()})`;
    const estimands = packed(totals(own, "parameter"), most);
    if (estimands.length === 1) return inCells;
    return estimands.map((names) => `${inCells} AND parameter IN (${names.map(nameLiteral).join()})`);
  });
}
