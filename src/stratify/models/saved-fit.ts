// The file in which `fit` keeps its model, and how it is read again.
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { fileProblem, InputError } from "../../errors.js";
import { type Coding, codingSchema } from "../../input/coding.js";
import { checkModel, type Model } from "./model.js";

export const MODEL_FILE = "model.json";

/** All that predictions for a table need. */
export interface SavedFit {
  model: Model;
  /** How the fit's table was read. */
  coding: Coding;
  /** The longest follow-up in the fit's table. Survival beyond it is extrapolated. */
  lastTime?: number;
}

/** The contents of model.json. The model's `format` is that of the whole file. */
export function modelJson({ model: { draws, ...model }, coding, lastTime = model.lastTime }: SavedFit): string {
  return `${JSON.stringify({ ...model, coding, lastTime, draws })}\n`;
}

/** Why a folder has no model, and what to do. */
function absenceIn(folder: string): string {
  if (!existsSync(folder)) return `There is no folder ${folder}. Name the one that \`fit\` wrote.`;
  if (!statSync(folder).isDirectory()) return `${folder} is a file. Name first the folder that \`fit\` wrote.`;
  if (!existsSync(join(folder, "summary.json")))
    return `${folder} has no ${MODEL_FILE}. Name the folder that \`fit\` wrote.`;
  return (
    `${folder} has a fit's results but no ${MODEL_FILE}, which earlier releases of survstrata did not save. ` +
    "Run `fit` again to get one: the folder's summary.json lists the settings."
  );
}

function readJson(file: string): unknown {
  try {
    return JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
  } catch (error) {
    if (error instanceof SyntaxError) throw new InputError(`${file} is damaged: it is not JSON. Run \`fit\` again.`);
    throw fileProblem(file, error);
  }
}

/**
 * Reads the model that `survstrata fit` saved in a folder. Throws InputError if there is none, or if it is damaged.
 *
 * @example
 * const { model } = loadFit("reports/fit/trial");
 * const [{ median }] = predict(model, { covariates: { age: [60], "arm=treated": [1] } });
 */
export function loadFit(folder: string): SavedFit {
  const file = join(folder, MODEL_FILE);
  if (!existsSync(file)) throw new InputError(absenceIn(folder));
  const saved = readJson(file);
  const model = checkModel(saved, file);
  const { data: coding } = codingSchema.safeParse((saved as { coding?: unknown }).coding);
  const coded = coding?.covariates.flatMap((one) =>
    one.kind === "factor" ? one.levels.map((level) => `${one.column}=${level}`) : one.column,
  );
  const names = model.covariates.map(({ name }) => name);
  if (!coding || !isDeepStrictEqual(coded, names)) {
    throw new InputError(`${file} is damaged: it does not say how the fit's columns were read. Run \`fit\` again.`);
  }
  return { model, coding, lastTime: model.lastTime };
}
