// Whole fits, with the VI search, on the paper's nine generator × model cells; and a peer on the same data sets.

import { execSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runChain } from "../src/mixture/chain.js";
import { type ChainSettings, chainSettingsOf } from "../src/mixture/chain-settings.js";
import { effectiveSampleSize } from "../src/mixture/diagnostics.js";
import { mean, sum } from "../src/numeric/summaries.js";
import { estimators } from "../src/partition/estimators.js";
import type { Settings } from "../src/settings/table.js";
import { dataTable } from "../src/study/data/data-table.js";
import { loadStudy } from "../src/study/file/load.js";
import { replicateOf, taskOf } from "../src/study/fitting/task.js";
import { inSlice, parseSlice } from "../src/study/grid/slices.js";
import type { Dataset } from "../src/survival/dataset.js";
import { toCsv } from "../src/table/csv.js";
import type { Table } from "../src/table/table.js";
import { fixed, shellWord } from "../src/text.js";

interface Timing {
  seconds: number;
  searchSeconds: number;
  ess: number;
}

interface Row {
  settings: Settings;
  ours: Timing;
  peer?: Timing;
}

/** One fit's time. */
function timeFit(data: Dataset, settings: ChainSettings, seed: string): Timing {
  const started = performance.now();
  const { draws, clusterCounts } = runChain(data, settings, seed);
  const sampled = performance.now();
  estimators.vi(draws);
  const ended = performance.now();
  return {
    seconds: (ended - started) / 1000,
    searchSeconds: (ended - sampled) / 1000,
    ess: effectiveSampleSize([clusterCounts]),
  };
}

/** A peer may end its output with a line of JSON: its own `seconds`, without start-up, and its kept `clusterCounts`. */
function timePeer(command: string, file: string, { model, kernel, iterations, burnIn }: ChainSettings): Timing {
  const started = performance.now();
  const output = execSync(`${command} ${shellWord(file)} ${model} ${kernel} ${iterations} ${burnIn} 1`, {
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  const wall = (performance.now() - started) / 1000;
  const last = output.trim().split("\n").at(-1) ?? "";
  const told: Partial<Timing> & { clusterCounts?: number[] } = last.startsWith("{") ? JSON.parse(last) : {};
  return {
    seconds: told.seconds ?? wall,
    searchSeconds: told.searchSeconds ?? Number.NaN,
    ess: told.clusterCounts ? effectiveSampleSize([told.clusterCounts]) : Number.NaN,
  };
}

const average = (timings: Timing[]): Timing => ({
  seconds: mean(timings.map(({ seconds }) => seconds)),
  searchSeconds: mean(timings.map(({ searchSeconds }) => searchSeconds)),
  ess: mean(timings.map(({ ess }) => ess)),
});

/** The mean fit of each group of cells. */
function tableOf(heading: string, groups: [string, Row[]][]): Table {
  const peered = groups[0][1][0].peer !== undefined;
  const rows = groups.map(([name, members]) => {
    const ours = average(members.map((row) => row.ours));
    const peer = average(members.flatMap((row) => row.peer ?? []));
    const updates =
      sum(members.map(({ settings }) => Number(settings.n) * Number(settings.iterations))) / members.length;
    return [
      ...[
        name,
        fixed(1000 * ours.seconds, 0),
        fixed((1e9 * ours.seconds) / updates, 0),
        `${fixed((100 * ours.searchSeconds) / ours.seconds, 0)}%`,
      ],
      ...[fixed(ours.ess, 0), fixed(ours.ess / ours.seconds, 0)],
      ...(peered ? [fixed(peer.seconds, 1), fixed(peer.ess, 0), `${fixed(peer.seconds / ours.seconds, 0)}×`] : []),
    ];
  });
  return {
    columns: [
      heading,
      "ms/fit",
      "ns/row-update",
      "VI search",
      "ESS",
      "ESS/s",
      ...(peered ? ["peer s/fit", "peer ESS", "ratio"] : []),
    ],
    rows,
  };
}

export async function benchFits(
  options: {
    cell?: string;
    repeats: number;
    write?: string;
    peer?: string;
  },
  scratch: string,
): Promise<Table[]> {
  const study = await loadStudy("sim-paper");
  const grid = inSlice(study.cells, { n: [90, 300], censoring: [0.2] });
  const cells = options.cell ? inSlice(grid, parseSlice(grid, options.cell)) : grid;
  const folder = options.write ?? scratch;
  mkdirSync(folder, { recursive: true });
  const rows = cells.map((cell, i): Row => {
    const { settings } = cell;
    const { data } = replicateOf(taskOf(study, [cell], 1));
    const chain = chainSettingsOf(settings, data.y.length);
    const file = join(folder, `${settings.generator}-${settings.n}.csv`);
    writeFileSync(file, toCsv(dataTable(data)));
    console.error(`${i + 1}/${cells.length} ${cell.label}`);
    if (i === 0) timeFit(data, chain, "warm-up");
    const ours = average(
      Array.from({ length: options.repeats }, (_, repeat) => timeFit(data, chain, `bench ${repeat}`)),
    );
    return { settings, ours, peer: options.peer ? timePeer(options.peer, file, chain) : undefined };
  });
  const by = (name: (settings: Settings) => string): [string, Row[]][] =>
    [...new Set(rows.map(({ settings }) => name(settings)))].map((group) => [
      group,
      rows.filter(({ settings }) => name(settings) === group),
    ]);
  return [
    tableOf(
      "cell",
      by(({ generator, model, n, kernel }) => `${generator}/${model} n=${n} ${kernel}`),
    ),
    tableOf("mean over", [
      ...by(({ generator, model }) => `${generator}/${model}`),
      ...by(({ kernel, n }) => `${kernel} n=${n}`),
      ["all", rows],
    ]),
  ];
}
