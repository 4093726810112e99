// The one place that says which of a generator's data the built-in models cannot use.
import { delayedEntryProblem } from "../../settings/rules.js";
import type { Cell } from "../study.js";
import type { Columns } from "./columns.js";
import type { Replicate } from "./replicate.js";

/** The fewest rows that can be fitted. */
export const FEWEST_ROWS = 3;

function covariateProblem(columns: Columns = {}): string | undefined {
  for (const [name, column] of Object.entries(columns)) {
    if (column.some((value) => typeof value === "string")) return `a covariate, "${name}", that is a factor or text`;
    if (!column.every(Number.isFinite)) return `missing or infinite values of the covariate "${name}"`;
  }
  return undefined;
}

/** What the data have that no built-in model can use, if anything. The columns of `table` are no obstacle. */
function obstacleIn({ data, further = {}, heldOut }: Replicate): string | undefined {
  if (further.causes) return "several causes of the event";
  if (data.y.length < FEWEST_ROWS) return `fewer than ${FEWEST_ROWS} rows`;
  return covariateProblem(further.covariates) ?? covariateProblem(heldOut?.further?.covariates);
}

/** Why a cell's built-in model cannot fit a generator's data, if it cannot. */
export function refusalOf({ settings }: Cell, sample: Replicate): string | undefined {
  const gives = `Generator ${settings.generator} gives`;
  const obstacle = obstacleIn(sample);
  if (obstacle) {
    const advice = "Fit these data with methods of your own, or change the generator.";
    return `${gives} ${obstacle}, which the built-in model ${settings.model} cannot use. ${advice}`;
  }
  const problem = sample.data.entry && delayedEntryProblem(settings, (name) => `${name}:`);
  return problem && `${gives} entry times. ${problem}`;
}
