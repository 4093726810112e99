// Predictions for the rows of a file, as further columns of it.
import { InputError } from "../../errors.js";
import { type NewRowOptions, readNewRows } from "../../input/new-rows.js";
import { subset } from "../../survival/dataset.js";
import { addedColumns } from "../../table/added-columns.js";
import type { Table, Value } from "../../table/table.js";
import type { SavedFit } from "../models/saved-fit.js";
import { Threads } from "../threads.js";
import { type ColumnRequest, job, predictedColumns } from "./columns.js";
import { checkPredictOptions, type PredictOptions } from "./predict.js";
import { MedianTally, modelWarnings, rangeWarnings } from "./range-warnings.js";

/** What to predict, and how to read the table. */
export interface PredictTableOptions extends PredictOptions, NewRowOptions {
  /** Threads. The numbers do not depend on it. The default is 1. */
  workers?: number;
}

/** Every row of the file as text, followed by its predictions. Those of a row that was left out are null. */
export interface PredictedTable extends Table {
  /** The index in `rows` of each row that has predictions. */
  used: number[];
  /** How the table was read, and which medians are extrapolated or never reached, in plain sentences. */
  notes: string[];
  /** What the user may not have meant. */
  warnings: string[];
}

/** The same, with its rows yet to be predicted. The notes on medians are added after the last batch. */
export interface PredictedBatches extends Omit<PredictedTable, "rows"> {
  batches: AsyncIterable<Value[][]>;
}

/** A thread predicts so many rows at a time, and is worth starting for so many. */
const ROWS = { batch: 1000, thread: 4000 };

/** Reads and checks the whole table, and predicts its rows as they are asked for. */
export async function predictBatches(
  fit: SavedFit,
  file: string,
  options: PredictTableOptions,
): Promise<PredictedBatches> {
  checkPredictOptions(options);
  const { times, rmst, level, workers = 1, onProgress, optionName = String, ...reading } = options;
  if (!Number.isInteger(workers) || workers < 1)
    throw new InputError(`${optionName("workers")} must be a whole number of at least 1, not ${workers}.`);
  const model = { ...fit.model, lastTime: fit.lastTime ?? fit.model.lastTime };
  const table = await readNewRows(file, fit.coding, { ...reading, optionName });
  const { header, rows, used, data, time, notes, hasFollowUp } = table;
  const request: ColumnRequest = { model, times, rmst, level, hasFollowUp };
  const names = predictedColumns(request).map(({ name }) => name);

  async function* batches(): AsyncGenerator<Value[][]> {
    const count = Math.min(workers, Math.ceil(rows.length / ROWS.thread));
    const threads = new Threads(count);
    const sent = JSON.stringify(request);
    const placeInData = new Int32Array(rows.length).fill(-1);
    for (const [i, row] of used.entries()) placeInData[row] = i;
    const tally = new MedianTally(model.lastTime);
    const [median, remaining] = ["median", "remaining_median"].map((name) => names.indexOf(name));

    const start = (first: number): Promise<Float64Array[]> => {
      const places = placeInData.subarray(first, first + ROWS.batch).filter((i) => i >= 0);
      const result = threads.run(job, [{ request: sent, rows: subset(data, [...places]) }]);
      // If the reader stops early, nobody waits for this batch, and closing the threads rejects it.
      result.catch(() => {});
      return result;
    };

    /** A batch of the file's rows, with the cells of those that were predicted. */
    const joined = (first: number, cells: Float64Array): Value[][] => {
      let at = 0;
      return rows.slice(first, first + ROWS.batch).map((own, k) => {
        const i = placeInData[first + k];
        const added = names.map(() => (i < 0 ? Number.NaN : cells[at++]));
        if (i >= 0) tally.add(added[median], added[remaining], time[i]);
        return [...own, ...added.map((value) => (Number.isNaN(value) ? null : value))];
      });
    };

    try {
      // Each thread has a batch in hand, and another waiting, while an earlier one is written.
      const started: Promise<Float64Array[]>[] = [];
      const ahead = count === 1 ? 1 : 2 * count;
      for (let first = 0, next = 0; first < rows.length; first += ROWS.batch) {
        for (; started.length < ahead && next < rows.length; next += ROWS.batch) started.push(start(next));
        const [cells] = await started.splice(0, 1)[0];
        onProgress?.(first / rows.length);
        yield joined(first, cells);
      }
      notes.push(...tally.sentences());
    } finally {
      await threads.close();
    }
  }

  return {
    columns: [...header, ...addedColumns(header, names, "predicted_")],
    batches: batches(),
    used,
    notes,
    warnings: [...modelWarnings(model), ...table.warnings, ...rangeWarnings({ ...fit, model }, table, options)],
  };
}

/**
 * What `survstrata predict` writes: a table's rows with their predictions, to four significant digits. The file is read
 * as the fit's own was. The options are those of `predict` and of `readNewRows`, and `workers`.
 * Rejects with InputError for a missing column or an unseen level.
 *
 * @example
 * const { columns, rows } = await predictTable(loadFit("reports/fit/trial"), "new.csv", { times: [365, 730] });
 */
export async function predictTable(
  fit: SavedFit,
  file: string,
  options: PredictTableOptions = {},
): Promise<PredictedTable> {
  const { batches, ...table } = await predictBatches(fit, file, options);
  const rows: Value[][] = [];
  for await (const batch of batches) rows.push(...batch);
  return { ...table, rows };
}
