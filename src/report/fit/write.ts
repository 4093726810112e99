// Writes a fit's folder, for the command and for the library.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../errors.js";
import { type IntervalData, type SurvivalData, toDataset } from "../../input/arrays.js";
import type { Coding } from "../../input/coding.js";
import type { SurvivalTable } from "../../input/survival-table.js";
import { extent, sum } from "../../numeric/summaries.js";
import { packageVersion } from "../../package-path.js";
import { MODEL_FILE, modelJson } from "../../stratify/models/saved-fit.js";
import type { Stratification } from "../../stratify/stratify.js";
import { toCsv } from "../../table/csv.js";
import { counted } from "../../text.js";
import { type Document, folded, list, text } from "../page/document.js";
import { writeDocument } from "../page/write.js";
import { assignmentTable } from "./assignments.js";
import { analysisBlocks } from "./blocks.js";

/** What a fit's folder needs of the table that was fitted. */
type FittedTable = Omit<SurvivalTable, "time" | "resolution">;

/** Where a result came from: the file's name and hash, and the version of survstrata. */
type Origin = { file: string; sha256: string | null; version: string };

/** JSON with one line for each array of numbers. */
function compactJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2).replace(/\[\n[\s\d.,e+\-nul]*\]/g, (list) => list.replace(/\s+/g, ""))}\n`;
}

/** The page of `survstrata fit`, with strata.csv, summary.json and model.json. */
function fitDocument(result: Stratification, table: FittedTable, origin: Origin): Document {
  const { labels: _labels, probabilities: _probabilities, used: _used, model, ...rest } = result;
  const warnings = [...table.warnings, ...result.warnings];
  const notes = [...new Set([...table.notes, ...result.notes])];
  const dropped = table.rows.length - new Set(table.used).size;
  const input = { ...origin, time: table.timeName, rows: table.rows.length, dropped };
  const summary = { provisional: result.provisional, input, ...rest, warnings, notes };
  const reading = [
    ...list(table.notes),
    text(
      `Beside this page, strata.csv has each row's stratum, summary.json every estimate, and model.json what survstrata predict needs. Made by survstrata ${origin.version}.`,
    ),
    ...folded("Input and settings", { kind: "code", text: compactJson({ input, settings: result.settings }) }),
  ];
  const ownNotes = result.notes.filter((note) => !table.notes.includes(note));
  const options = { timeName: table.timeName, coding: table.coding, robust: "--preset robust" };
  return {
    title: `${result.provisional ? "Provisional strata" : "Strata"} of ${origin.file}`,
    blocks: [...analysisBlocks({ ...result, warnings, notes: ownNotes }, table.data, options), ...reading],
    files: {
      "strata.csv": toCsv(assignmentTable(result, table)),
      "summary.json": compactJson(summary),
      [MODEL_FILE]: modelJson({ model, coding: table.coding }),
    },
  };
}

export interface WriteFitOptions {
  /** What the page's title and summary.json call the data, such as the file's name. */
  name?: string;
  /** The hash of that file, for summary.json. */
  sha256?: string | null;
  /** Hears what is wrong with a figure, and that a finished fit was kept. The default is `console.warn`. */
  warn?: (message: string) => void;
}

const OUTCOME = ["time", "event", "lower", "upper", "entry"];

/** Arrays as the table that has them for its columns, under their own names. */
function tableOfArrays(arrays: SurvivalData | IntervalData, { settings, model }: Stratification): FittedTable {
  const { resolution, rounded } = model;
  const { used, ...data } = toDataset(arrays, { resolution: settings.resolution, rounded });
  const outcome = Object.entries(arrays).filter(([name, values]) => values && OUTCOME.includes(name));
  const covariates = Object.entries(arrays.covariates ?? {});
  const columns: [string, ArrayLike<number | boolean | null>][] = [...outcome, ...covariates];
  const header = columns.map(([name]) => name);
  const cell = (value: number | boolean | null): string =>
    Number.isFinite(Number(value ?? NaN)) ? `${Number(value)}` : "";
  const rows = Array.from(columns[0][1], (_, row) => columns.map(([, values]) => cell(values[row])));
  const status = { column: "event", events: ["1"], censored: ["0"], othersCensored: false, blankCensored: false };
  const coding: Coding = {
    covariates: covariates.map(([column, values]) => ({ kind: "number", column, range: extent(values) })),
    ...("time" in arrays
      ? { times: { kind: "duration", time: ["time"] }, status }
      : { times: { kind: "interval", lower: "lower", upper: "upper" }, status: null }),
    ...(data.entry && { entry: "entry" }),
    resolution,
    rounded,
    missing: [],
  };
  return { data, timeName: "time", header, rows, used: used ?? [...rows.keys()], coding, notes: [], warnings: [] };
}

/** Whether a folder holds the results of a fit that ran to its end. A provisional summary says so at its start. */
function holdsFinishedFit(folder: string): boolean {
  const summary = join(folder, "summary.json");
  return existsSync(summary) && !/^\{\s*"provisional": true/.test(readFileSync(summary, "utf8"));
}

/**
 * Writes a fit's page, figures, strata.csv, summary.json and model.json, as the command `fit` does. `source` is the table
 * or the arrays that were fitted. Resolves to the page's path. Provisional results never replace a finished fit: they then go
 * to the folder `provisional` inside it.
 *
 * @example
 * const table = await readSurvivalTable("trial.csv", { time: "months", event: "died" });
 * await writeFit("reports/trial", await stratifyDataset(table.data), table, { name: "trial.csv" });
 */
export async function writeFit(
  folder: string,
  result: Stratification,
  source: SurvivalTable | SurvivalData | IntervalData,
  { name = "the data", sha256 = null, warn = console.warn }: WriteFitOptions = {},
): Promise<string> {
  if (typeof folder !== "string" || folder === "") throw new InputError("writeFit needs a folder's path first.");
  if (!result?.model) throw new InputError("writeFit needs the whole result of stratify or stratifyDataset.");
  if (!source || "y" in source)
    throw new InputError("writeFit needs the arrays that were fitted, or the whole table that readSurvivalTable gave.");
  const table = "coding" in source ? source : tableOfArrays(source, result);

  const outline = (n: number, events: number, names: readonly string[]): string =>
    `${counted(n, "row")}, ${counted(events, "event")} and the covariates ${JSON.stringify(names)}`;
  const given = outline(table.data.y.length, sum(table.data.event), table.data.covariates);
  const names = result.covariates.map((covariate) => covariate.name);
  const fitted = outline(result.n, result.events, names);
  if (given !== fitted)
    throw new InputError(`These are not the data that were fitted: they have ${given}, and the fit has ${fitted}.`);
  let target = folder;
  while (result.provisional && holdsFinishedFit(target)) target = join(target, "provisional");
  if (target !== folder)
    warn(`${folder} holds a finished fit, which is kept. The provisional results go to ${target}.`);
  return writeDocument(target, fitDocument(result, table, { file: name, sha256, version: packageVersion() }), warn);
}
