import type { SurvivalTable } from "../../input/survival-table.js";
import { MODEL_FILE, modelJson } from "../../stratify/models/saved-fit.js";
import type { Stratification } from "../../stratify/stratify.js";
import { toCsv } from "../../table/csv.js";
import { type Document, folded, list, text } from "../page/document.js";
import { assignmentTable } from "./assignments.js";
import { analysisBlocks } from "./blocks.js";

/** What a fit's folder needs of the table that was fitted. */
export type FittedTable = Omit<SurvivalTable, "time" | "resolution">;

/** Where a result came from: the file's name and hash, and the version of survstrata. */
type Origin = { file: string; sha256: string | null; version: string };

/** JSON with one line for each array of numbers. */
function compactJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2).replace(/\[\n[\s\d.,e+\-nul]*\]/g, (list) => list.replace(/\s+/g, ""))}\n`;
}

/** The page of `survstrata fit`, with strata.csv, summary.json and model.json. */
export function fitDocument(result: Stratification, table: FittedTable, origin: Origin): Document {
  const { labels: _labels, probabilities: _probabilities, used: _used, model, ...rest } = result;
  const warnings = [...table.warnings, ...result.warnings];
  const notes = [...new Set([...table.notes, ...result.notes])];
  const dropped = table.rows.length - new Set(table.used).size;
  const input = { ...origin, time: table.timeName, rows: table.rows.length, dropped };
  const summary = { provisional: result.provisional, input, ...rest, warnings, notes };
  const saved = { model, coding: table.coding };
  const reading = [
    ...list(table.notes),
    text(
      `Beside this page, strata.csv has each row's stratum, summary.json every estimate, and model.json what survstrata predict needs. Made by survstrata ${origin.version}.`,
    ),
    ...folded("Input and settings", [{ kind: "code", text: compactJson({ input, settings: result.settings }) }]),
  ];
  const ownNotes = result.notes.filter((note) => !table.notes.includes(note));
  const options = { timeName: table.timeName, coding: table.coding, robust: "--preset robust" };
  return {
    title: `${result.provisional ? "Provisional strata" : "Strata"} of ${origin.file}`,
    blocks: [...analysisBlocks({ ...result, warnings, notes: ownNotes }, table.data, options), ...reading],
    files: {
      "strata.csv": toCsv(assignmentTable(result, table)),
      "summary.json": compactJson(summary),
      [MODEL_FILE]: modelJson(saved),
    },
  };
}
