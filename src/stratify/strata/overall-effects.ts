// A covariate's effect on who is in a stratum and its effect within one, taken together. Each can be unclear when their sum is not.
import { log } from "../../numeric/elementary.js";
import { evenlySpaced, mean, quantiles, rounded } from "../../numeric/summaries.js";
import { covariateColumn, type Dataset } from "../../survival/dataset.js";
import { recordedTime } from "../../survival/kaplan-meier.js";
import { comparedValues } from "../models/flexible/findings.js";
import { mixtureLaws } from "../models/mixture/saved.js";
import { type Model, onModelScale } from "../models/model.js";
import type { Interval } from "../posterior.js";
import { columnsByCovariate, intervalOf } from "./who-belongs.js";

export interface OverallEffects {
  /** About three quarters of the events have happened by then. Survival is to this time, from the first entry. */
  time: number;
  /** Two values of each covariate in its own units, the survival at each, and the second survival less the first. */
  effects: { covariate: string; values: number[]; survival: number[]; difference: Interval }[];
}

const DRAWS = 400;

/** The other covariates are at their means. `data` has them in their own units. */
export function overallEffects(model: Model, data: Dataset): OverallEffects {
  const laws = mixtureLaws({ ...model, draws: evenlySpaced(model.draws, DRAWS) });
  const [late] = quantiles(
    data.y.filter((_, row) => data.event[row]),
    [0.75],
  );
  const time = rounded(recordedTime(late), model.firstEntry ? 4 : 2);
  const means = Float64Array.from(data.covariates, (_, l) => mean(covariateColumn(data, l)));
  const survivals = (x: Float64Array): number[] =>
    laws.map((law) => {
      const survivalAt = law.survival(onModelScale(model, x));
      return survivalAt(log(time)) / (model.firstEntry ? survivalAt(log(model.firstEntry)) : 1);
    });

  const effects = [...columnsByCovariate(data).values()].flatMap((columns) =>
    columns.map((l) => {
      // A factor's level is set against its reference, so its other dummies are 0.
      const others = means.map((value, k) => (columns.includes(k) ? 0 : value));
      const values = comparedValues(covariateColumn(data, l));
      const [first, second] = values.map((value) => survivals(others.with(l, value)));
      const difference = intervalOf(
        second.map((survival, draw) => survival - first[draw]),
        model.level,
      );
      return { covariate: data.covariates[l], values, survival: [mean(first), mean(second)], difference };
    }),
  );
  return { time, effects };
}
