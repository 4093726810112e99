// The tables that `fit` and `predict` are timed on: public cohorts, and made-up ones of any size.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { Random } from "../src/numeric/random.js";
import { evenlySpaced, rounded } from "../src/numeric/summaries.js";
import { toCsv } from "../src/table/csv.js";

/** A CSV file with the columns `time` and `event`. */
export interface Cohort {
  name: string;
  file: string;
  rows: number;
  covariates: string[];
}

/** The names of the tables in a folder. */
export function cohortsIn(folder: string): string[] {
  return readdirSync(folder).flatMap((file) => (file.endsWith(".csv") ? parse(file).name : []));
}

/** A copy of a table, with at most so many of its rows. Its covariates are x1, x2 and so on, or else all other columns. */
export function copyCohort(from: string, name: string, folder: string, most: number): Cohort {
  const [header, ...lines] = readFileSync(join(from, `${name}.csv`), "utf8")
    .trim()
    .split(/\r?\n/);
  const others = header.replaceAll('"', "").split(",").slice(2);
  const numbered = others.filter((column) => /^x\d+$/.test(column));
  const kept = evenlySpaced(lines, most);
  const file = join(folder, `${name}.csv`);
  writeFileSync(file, [header, ...kept, ""].join("\n"));
  return { name, file, rows: kept.length, covariates: numbered.length > 0 ? numbered : others };
}

/** Each draws a log time, given standard normal covariates. */
const LAWS = {
  plain: ([a, b], random) => 1.8 - 0.4 * a + 0.3 * b + random.normal(),
  curved: ([a, b], random) => 2.1 + (Math.log(-Math.log(random.uniform())) - 0.3 * a - 0.35 * a * a - 0.4 * b) / 1.4,
  strata: ([a, b], random) => (random.uniform() < 0.35 ? 0.3 * a : 1.8 - 0.3 * a) + 0.2 * b + 0.45 * random.normal(),
  membership: ([a, , c], random) =>
    (random.uniform() * (1 + Math.exp(0.5 - 1.5 * c)) < 1 ? 0.3 + 0.4 * a : 1.6 - 0.3 * a) + 0.5 * random.normal(),
} satisfies Record<string, (x: number[], random: Random) => number>;

export type Population = keyof typeof LAWS;
export const populations = Object.keys(LAWS) as Population[];

/** A made-up cohort, followed for between 3 and 18. Only the first three covariates can matter. New rows have no times. */
export function makeCohort(
  name: Population,
  size: { rows: number; covariates: number },
  folder: string,
  areNew = false,
): Cohort {
  const random = new Random(`${name} ${areNew}`);
  const covariates = Array.from({ length: size.covariates }, (_, l) => `x${l + 1}`);
  const rows = Array.from({ length: size.rows }, () => {
    const x = covariates.map(() => rounded(random.normal(), 6));
    if (areNew) return x;
    const [time, end] = [Math.exp(LAWS[name](x, random)), 3 + 15 * random.uniform()];
    return [Math.min(time, end), Number(time <= end), ...x];
  });
  const file = join(folder, `${areNew ? "new-" : ""}${name}.csv`);
  writeFileSync(file, toCsv({ columns: areNew ? covariates : ["time", "event", ...covariates], rows }));
  return { name, file, rows: size.rows, covariates };
}
