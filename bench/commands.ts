// What a user waits for: whole commands, in processor time, beside those of a second checkout. Some take
// many minutes, so each row is printed as soon as it is measured.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../src/errors.js";
import { quantiles, sum } from "../src/numeric/summaries.js";
import { packagePath } from "../src/package-path.js";
import type { Verdict } from "../src/stratify/verdict/verdict.js";
import { shown } from "../src/table/plain-text.js";
import type { Value } from "../src/table/table.js";
import { fixed } from "../src/text.js";
import { geometricMean } from "./geometric-mean.js";
import { type Cohort, cohortsIn, copyCohort, makeCohort, populations } from "./tables.js";
import { HERE, survstrata, type Timed, timed } from "./timed.js";

export interface Options {
  against?: string;
  benchmark: string;
  /** The names of the rows to measure, where not all are wanted. */
  only?: string[];
  /** No table has more rows than this. */
  rows: number;
  repeats: number;
}

/** Prints the headings, and returns what prints a row. The first column is text, and the others are aligned on the right. */
function startTable(...headings: string[]): (...row: Value[]) => void {
  const pad = (text: string, j: number) => (j === 0 ? text.padEnd(24) : text.padStart(Math.max(7, headings[j].length)));
  const print = (...row: Value[]) => console.log(row.map(shown).map(pad).join("  "));
  print(...headings);
  return print;
}

function chosen<Name extends string>(names: readonly Name[], { only }: Options): Name[] {
  const found = names.filter((name) => !only || only.includes(name));
  if (found.length === 0) throw new InputError(`--only names none of this suite's rows: ${names.join(", ")}.`);
  return found;
}

function otherCheckout({ against }: Options): string {
  if (against === undefined) throw new InputError("This suite needs --against, a second built checkout.");
  if (!existsSync(join(against, "dist/cli/main.js"))) throw new InputError(`${against} is not a built checkout.`);
  return against;
}

function benchmarkFolder({ benchmark }: Options): string {
  if (existsSync(benchmark)) return benchmark;
  throw new InputError(
    `There is no ${benchmark}. Name with --benchmark the tables of studies/examples/export-benchmark.R.`,
  );
}

const times = (ratio: number): string => `${fixed(ratio, 2)}×`;
/** Both sides' seconds, and how many times as fast this one is. */
const compared = (here: number, other: number): Value[] => [fixed(here, 1), fixed(other, 1), times(other / here)];

/** The default robust fit, into the folder `out`. */
async function fit(checkout: string, { file, covariates }: Cohort, folder: string, out = "fit") {
  const table = [file, "--time=time", "--event=event", `--covariates=${covariates}`];
  const run = await timed(survstrata(checkout, "fit", ...table, "--preset=robust", `--out=${out}`), folder);
  const { verdict }: { verdict: Verdict } = JSON.parse(readFileSync(join(folder, out, "summary.json"), "utf8"));
  return { ...run, verdict };
}

/** Fits a cohort here and there. */
async function fitBoth(cohort: Cohort, other: string, folder: string) {
  const [here, there] = [await fit(HERE, cohort, folder, "here"), await fit(other, cohort, folder, "other")];
  const cells = [...compared(here.processor, there.processor), here.verdict.strata, there.verdict.strata];
  return { ratio: there.processor / here.processor, cells };
}
const BOTH = ["here, s", "other, s", "speed", "strata", "other's"];

/** Two cohorts of R's package survival and two of the benchmark's, with R's own models beside them for scale. */
export async function benchRobust(options: Options, folder: string): Promise<void> {
  const other = otherCheckout(options);
  const isFromR = (name: string) => name === "nwtco" || name === "rotterdam";
  const names = chosen(["gbsg", "metabric", "rotterdam", "nwtco"], options);
  const sources = names.map((name) => (isFromR(name) ? join(folder, "from-r") : benchmarkFolder(options)));
  await timed(["Rscript", packagePath("studies/examples/export-cohorts.R"), "from-r"], folder);

  const print = startTable("robust fit", "rows", ...BOTH, "coxph, s", "ranger's 100 trees, s");
  const ratios: number[] = [];
  for (const [k, name] of names.entries()) {
    const cohort = copyCohort(sources[k], name, folder, options.rows);
    const { ratio, cells } = await fitBoth(cohort, other, folder);
    const { stdout } = await timed(
      ["Rscript", packagePath("bench/peers.R"), cohort.file, ...cohort.covariates],
      folder,
    );
    const [cox, forest] = stdout.split(" ").map(Number);
    ratios.push(ratio);
    print(name, cohort.rows, ...cells, fixed(cox, 3), fixed(forest, 1));
  }
  print("geometric mean", "", "", "", times(geometricMean(ratios)));
}

export async function benchSmall(options: Options, folder: string): Promise<void> {
  const other = otherCheckout(options);
  const rows = Math.min(500, options.rows);
  const print = startTable(`robust fit of ${rows} rows`, ...BOTH);
  for (const name of chosen(populations, options))
    print(name, ...(await fitBoth(makeCohort(name, { rows, covariates: 3 }, folder), other, folder)).cells);
}

/** How many of the cells in one file's columns the other file, whose further columns come last, has differently. */
function differingCells(files: string[]): number {
  const [theirs, ours] = files.map((file) => readFileSync(file, "utf8").split("\n"));
  const differing = theirs.map((line, row) => {
    const cells = ours[row].split(",");
    return line.split(",").filter((cell, j) => cell !== cells[j]).length;
  });
  return sum(differing);
}

/** The other checkout predicts from its own fit. This one predicts from that fit too, and from its own of the same table. */
export async function benchPredict(options: Options, folder: string): Promise<void> {
  const other = otherCheckout(options);
  const rows = Math.min(100_000, options.rows);
  const print = startTable(
    `predict ${rows} rows`,
    "here, s",
    "other, s",
    "speed",
    "peak MB",
    "other's",
    "cells that differ",
  );
  for (const name of chosen(populations, options)) {
    await fitBoth(makeCohort(name, { rows: Math.min(1000, rows), covariates: 5 }, folder), other, folder);
    const { file } = makeCohort(name, { rows, covariates: 5 }, folder, true);
    const predict = (checkout: string, model: string, out: string, ...flags: string[]) =>
      timed(survstrata(checkout, "predict", model, file, "--times=2,5", `--out=${out}`, ...flags), folder);
    // An earlier release has one thread, and no flag for it.
    const hasWorkers = (await timed(survstrata(other, "predict", "--help"), folder)).stdout.includes("--workers");
    const theirs = await predict(other, "other", "theirs.csv", ...(hasWorkers ? ["--workers=1"] : []));
    const beside = ({ processor, megabytes }: Timed) => [
      ...compared(processor, theirs.processor),
      ...[megabytes, theirs.megabytes].map((peak) => fixed(peak, 0)),
    ];
    const fromTheirs = await predict(HERE, "other", "ours.csv", "--workers=1");
    const differing = differingCells(["theirs.csv", "ours.csv"].map((out) => join(folder, out)));
    print(`${name}, other's fit`, ...beside(fromTheirs), differing);
    print(`${name}, own fit`, ...beside(await predict(HERE, "here", "ours.csv", "--workers=1")));
  }
}

const FORECASTS = "forecast / time left: least, median, most";
const spreadOf = (ratios: number[]): string =>
  ratios.length > 0
    ? quantiles(ratios, [0, 0.5, 1])
        .map((ratio) => fixed(ratio, 2))
        .join("  ")
    : "";

/** Rows, and covariates. */
const SIZES = ["5000x10", "15000x10", "50000x10", "5000x30", "5000x100"];

export async function benchScaling(options: Options, folder: string): Promise<void> {
  const print = startTable("robust fit of two strata", "seconds", "µs a value", "peak MB", "strata", FORECASTS);
  for (const size of chosen(SIZES, options)) {
    const [most, covariates] = size.split("x").map(Number);
    const rows = Math.min(most, options.rows);
    const { processor, megabytes, verdict, forecasts } = await fit(
      HERE,
      makeCohort("strata", { rows, covariates }, folder),
      folder,
    );
    const perValue = fixed((1e6 * processor) / (rows * covariates), 0);
    print(
      `${rows} × ${covariates}`,
      fixed(processor, 1),
      perValue,
      fixed(megabytes, 0),
      verdict.strata,
      spreadOf(forecasts),
    );
  }
}

/** Every cohort of the benchmark, with the convergence of the model that the verdict is for. */
export async function benchCohorts(options: Options, folder: string): Promise<void> {
  const source = benchmarkFolder(options);
  const print = startTable("robust fit", "rows", "seconds", "R-hat", "ESS", "strata", "verdict");
  for (const name of chosen(cohortsIn(source), options)) {
    const cohort = copyCohort(source, name, folder, options.rows);
    const { processor, verdict } = await fit(HERE, cohort, folder);
    const [{ family, rhat, ess }] = verdict.models.filter(({ chosen }) => chosen);
    const found = verdict.evidence === "none" ? family : `${family}, ${verdict.evidence}`;
    print(name, cohort.rows, fixed(processor, 1), fixed(rhat, 3), fixed(ess, 0), verdict.strata, found);
  }
}

/** One replicate of each of the paper's cells. The checkouts take turns, and each one's quickest run counts. */
export async function benchGrid(options: Options, folder: string): Promise<void> {
  const checkouts = [HERE, otherCheckout(options)];
  const print = startTable("the paper's grid", "here, s", "other, s", "speed");
  const totals = [0, 0];
  for (const slice of chosen(["n=90", "n=150", "n=300"], options)) {
    const quickest = [Infinity, Infinity];
    for (let repeat = 0; repeat < options.repeats; repeat++) {
      for (const [side, checkout] of checkouts.entries()) {
        const flags = [`--cell=${slice}`, "--replicates=1", "--workers=1", `--results=${slice}-${side}-${repeat}`];
        const { processor } = await timed(survstrata(checkout, "study", "sim-paper", "--no-report", ...flags), folder);
        quickest[side] = Math.min(quickest[side], processor);
      }
    }
    for (const side of [0, 1]) totals[side] += quickest[side];
    print(slice, ...compared(quickest[0], quickest[1]));
  }
  print("all", ...compared(totals[0], totals[1]));
}
