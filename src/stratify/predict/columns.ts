// The columns that predictions add to a table, and the job that fills them for a batch of rows.
import { rounded } from "../../numeric/summaries.js";
import type { Dataset } from "../../survival/dataset.js";
import { hasCure, type Model } from "../models/model.js";
import type { ThreadJob } from "../threads.js";
import { Forecast, type Numbers } from "./forecast.js";
import type { Predicted, PredictOptions } from "./predict.js";

interface Column {
  name: string;
  cellOf(numbers: Numbers): number | undefined;
}

/** All that decides the columns and their numbers. */
export interface ColumnRequest extends Pick<PredictOptions, "times" | "rmst" | "level"> {
  model: Model;
  hasFollowUp: boolean;
}

/** More digits would show only the noise of the draws. */
const DIGITS = 4;

function withInterval(name: string, pick: (numbers: Numbers) => Predicted | null | undefined): Column[] {
  return [
    { name, cellOf: (numbers) => pick(numbers)?.estimate },
    { name: `${name}_lower`, cellOf: (numbers) => pick(numbers)?.lower },
    { name: `${name}_upper`, cellOf: (numbers) => pick(numbers)?.upper },
  ];
}

/** Programs may read the columns by their places, so a new kind goes last. */
export function predictedColumns({ model, times = [], rmst = [], hasFollowUp }: ColumnRequest): Column[] {
  const probability = (label: number): Column => ({
    name: `stratum_${label + 1}_probability`,
    cellOf: ({ strata }) => strata[label],
  });
  const fromNow = [
    ...times.flatMap((time, at) =>
      withInterval(`conditional_survival_${time}`, ({ conditionalSurvival }) => conditionalSurvival?.[at]),
    ),
    ...withInterval("remaining_median", ({ remainingMedian }) => remainingMedian),
  ];
  return [
    ...times.flatMap((time, at) => withInterval(`survival_${time}`, ({ survival }) => survival[at])),
    ...withInterval("median", ({ median }) => median),
    ...Array.from({ length: model.strata }, (_, label) => probability(label)),
    ...(hasFollowUp ? fromNow : []),
    ...(hasCure(model) ? withInterval("cure_probability", ({ cure }) => cure) : []),
    ...rmst.flatMap((horizon, at) => withInterval(`rmst_${horizon}`, (numbers) => numbers.rmst[at])),
  ];
}

/** The request comes as JSON, which is quick to send, and which a thread reads only for its first batch. */
export const job: ThreadJob<{ request: string; rows: Dataset }, Float64Array> = {
  module: "stratify/predict/columns",

  /** The rows' cells, one row after another. An empty one is NaN. */
  run({ request, rows }, _onSweep, held) {
    if (!held.has("forecast")) {
      const asked: ColumnRequest = JSON.parse(request);
      held.set("forecast", { forecast: new Forecast(asked.model, asked), columns: predictedColumns(asked) });
    }
    const { forecast, columns } = held.get("forecast") as { forecast: Forecast; columns: Column[] };
    const cells = new Float64Array(rows.y.length * columns.length);
    let at = 0;
    for (const numbers of forecast.predict(rows)) {
      for (const { cellOf } of columns) cells[at++] = rounded(cellOf(numbers) ?? Number.NaN, DIGITS);
    }
    return cells;
  },
};
