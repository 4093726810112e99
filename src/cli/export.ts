import { once } from "node:events";
import { createWriteStream } from "node:fs";
import { extname } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "../errors.js";
import { drawReplicates } from "../run/replicates.js";
import { type Extract, tablesOf, viewNames, writeParquet, writeTableParquet } from "../store/export.js";
import { storePath } from "../store/paths.js";
import { replicateTable } from "../study/data/data-table.js";
import { studyName } from "../study/file/locate.js";
import { inSlice, parseSlice } from "../study/grid/slices.js";
import { toCsv } from "../table/csv.js";
import type { Table } from "../table/table.js";
import { replaceFile } from "../table/write-file.js";
import { command, remark } from "./command.js";
import type { OpenedStudy } from "./common.js";
import { openStudy, protectInputs, readStudyIn, studyIfAny } from "./common.js";
import { cell, countFlag, results, studyTarget, textFlag } from "./flags.js";
import { warnIfOutdated, warnOfWildEstimates } from "./warnings.js";

/** One replicate's data set, made again from its seed. */
async function drawnTable({ study, cells }: OpenedStudy, replicate: number): Promise<Table> {
  const other = cells.find(({ dataKey }) => dataKey !== cells[0].dataKey);
  if (other)
    throw new InputError(
      `These cells have different data sets, such as ${cells[0].label} and ${other.label}. Name one with --cell.`,
    );
  const [drawn] = await drawReplicates(study, [cells[0]], replicate);
  if (drawn instanceof Error) throw new InputError(`${cells[0].label}, replicate ${replicate}. ${drawn.message}`);
  return replicateTable(drawn);
}

/** The endings that each format's file may have. The first chooses the format, and the others need --format. */
const endings = { csv: [".csv", ".txt", ".dat"], parquet: [".parquet", ".pq", ".parq"] };
type Format = keyof typeof endings;

/** The format to write. It refuses a file whose ending promises another. */
function formatOf(given: Format | undefined, out: string | undefined): Format {
  const ending = extname(out ?? "").toLowerCase();
  const format = given ?? (ending === ".parquet" ? "parquet" : "csv");
  if (format === "parquet" && !out) throw new InputError("Parquet needs a file: add --out FILE.");
  if (ending === "" || ending === endings[format][0] || (given && endings[format].includes(ending))) return format;
  throw new InputError(
    given
      ? `--format ${given} does not go with a file that ends in ${ending}. End --out in ${endings[given][0]}.`
      : `export writes CSV or Parquet, so --out cannot be ${out}. End it in .csv or .parquet.`,
  );
}

/** The CSV text of each table in turn, with one header for all. */
async function* csvPieces(tables: AsyncIterable<Table> | Table[]): AsyncGenerator<string> {
  let header = true;
  for await (const table of tables) {
    yield toCsv(table, { header });
    header = false;
  }
}

/** Writes CSV to a file, or else to standard output for as long as somebody reads it. */
async function writeCsv(tables: AsyncIterable<Table> | Table[], out: string | undefined): Promise<void> {
  if (out) return replaceFile(out, (draft) => pipeline(csvPieces(tables), createWriteStream(draft)));
  for await (const text of csvPieces(tables)) {
    if (process.stdout.destroyed) return;
    if (!process.stdout.write(text)) await once(process.stdout, "drain").catch(() => {});
  }
}

export const exportCommand = command({
  name: "export",
  target: studyTarget,
  describe: "Write fits, summaries or a replicate's data set as CSV or Parquet",
  flags: {
    what: {
      ...textFlag("what", "A view of the store, or a data set"),
      choices: [...viewNames, "data"],
      default: "fits",
    },
    format: { ...textFlag("format", "[default: by the ending of --out, else csv]"), choices: ["csv", "parquet"] },
    out: textFlag("out", "The file to write [default: CSV on standard output]"),
    cell,
    replicate: countFlag("replicate", "Only this replicate [default: all; 1 for a data set]", 1e6),
    results,
  },
  examples: [
    ["quick --out fits.parquet", "Every fit"],
    ["quick --what summary", "Means and Monte Carlo SEs"],
    ["quick --what data --cell generator=D2,n=90,censoring=0.2 --replicate 3", "One data set"],
  ],
  async run(target, { what, format, out, cell, replicate, results }) {
    if (replicate && ["summary", "coverage", "tests"].includes(what))
      throw new InputError(`--what ${what} is over all replicates, so it takes no --replicate.`);
    const store = storePath(results, studyName(target));
    const opened = what === "data" ? await openStudy(target, { results, cell }) : undefined;
    const study = opened?.study ?? (await studyIfAny(target));
    protectInputs(study?.inputs ?? [], out);
    const parquet = formatOf(format as Format | undefined, out) === "parquet";

    if (opened) {
      const table = await drawnTable(opened, replicate ?? 1);
      if (parquet && out) await replaceFile(out, (draft) => writeTableParquet(table, draft));
      else await writeCsv([table], out);
    } else {
      const exported = await readStudyIn(store, async (db, { cells }) => {
        const ids = cell?.flatMap((text) => inSlice(cells, parseSlice(cells, text)).map(({ id }) => id));
        const extract = { view: what, cells: ids, replicate } as Extract;
        if (parquet && out) await replaceFile(out, (draft) => writeParquet(db, extract, draft));
        else await writeCsv(tablesOf(db, extract), out);
        return ids;
      });
      if (["summary", "estimates", "coverage"].includes(what)) await warnOfWildEstimates(store, exported);
    }
    if (out) remark(`Wrote ${out}.`);
    await warnIfOutdated(study, store);
    return 0;
  },
});
