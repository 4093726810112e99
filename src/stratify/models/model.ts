// A fitted model as plain JSON: all that predictions for new rows need.
import { z } from "zod";
import { InputError } from "../../errors.js";
import type { Wasm } from "../../numeric/wasm.js";
import type { EngineDraws, SurvivalLaw } from "../../survival/law.js";
import { DIRECTIONS } from "../../survival/resolution.js";
import { type SavedDraws, savedDrawsSchema } from "./families.js";
import { flexibleDraws, flexibleFault, flexibleLaws } from "./flexible/saved.js";
import { mixtureDraws, mixtureFault, mixtureLaws, savedMixtureSchema } from "./mixture/saved.js";

/** Raise it, and go on reading the old one, when a saved model changes in a way that this code could not read. */
export const MODEL_FORMAT = 2;

const modelSchema = z.object({
  /** Format 1 has no `stack`. */
  format: z.union([z.literal(1), z.literal(MODEL_FORMAT)]),
  /** The coefficients are for (covariate − baseline) / scale. */
  covariates: z.array(z.object({ name: z.string(), baseline: z.number(), scale: z.number().positive() })),
  strata: z.int().min(0),
  /** The probability of intervals, unless another is asked for. */
  level: z.number().min(0.5).max(0.999),
  /** The unit that the fitted times were rounded to, and which way if that was given. */
  resolution: z.union([z.number().positive(), z.literal("none")]),
  rounded: z.enum(DIRECTIONS).optional(),
  /** The fit saw nobody after this time, nor, if all its rows entered late, before that one. */
  lastTime: z.number().positive().optional(),
  firstEntry: z.number().positive().optional(),
  /** Its fit was interrupted before the chains had finished. */
  provisional: z.literal(true).optional(),
  /** The reported model, which gives the strata. */
  ...savedMixtureSchema.omit({ form: true }).shape,
  /** If survival is predicted by an average of models: the draws of each, in proportion to its weight. */
  stack: z.array(savedDrawsSchema).min(1).optional(),
});

export type Model = z.infer<typeof modelSchema>;

/** Whether the reported model has a cured stratum. */
export const hasCure = ({ draws }: Model): boolean => draws.some((measure) => measure.some(({ cured }) => cured));

/** The average that predicts survival, if any does. Beside a cured stratum none does, as it could fall below the cure. */
export const stackOf = (model: Model): SavedDraws[] | undefined => (hasCure(model) ? undefined : model.stack);

/** The laws whose mean predicts survival. */
export function predictingLaws(model: Model): SurvivalLaw[] {
  const lawsOf = (part: SavedDraws): SurvivalLaw[] =>
    part.form === "mixture" ? mixtureLaws(part) : flexibleLaws(part);
  return stackOf(model)?.flatMap(lawsOf) ?? mixtureLaws(model);
}

/** Puts some saved draws into an engine. */
export function drawsIn(wasm: Wasm, part: SavedDraws, covariates: number): EngineDraws {
  return part.form === "mixture" ? mixtureDraws(wasm, part, covariates) : flexibleDraws(wasm, part);
}

/** What is wrong with a model that has the right shape, if anything. */
function faultOf(model: Model): string | undefined {
  const atoms = model.draws.flat();
  if (model.strata > atoms.length || atoms.some(({ stratum }) => (stratum ?? 0) > model.strata))
    return "its draws do not fit its strata";
  const { length } = model.covariates;
  const ofPart = (part: SavedDraws) =>
    part.form === "mixture" ? mixtureFault(part, length) : flexibleFault(part, length);
  return mixtureFault(model, length) ?? model.stack?.map(ofPart).find(Boolean);
}

/** A model that has been saved and read again, checked. `name` is what messages call it. */
export function checkModel(value: unknown, name = "The model"): Model {
  const format = (value as { format?: unknown } | null)?.format;
  if (typeof format === "number" && format > MODEL_FORMAT)
    throw new InputError(
      `${name} has model format ${format}, and this survstrata reads up to format ${MODEL_FORMAT}. Upgrade it.`,
    );
  const { data: model, error } = modelSchema.safeParse(value);
  if (!model) {
    const fault = typeof format === "number" ? "is damaged" : "is not one that survstrata made";
    throw new InputError(`${name} ${fault}: ${z.prettifyError(error).split("\n", 2).join(" ")}`);
  }
  const fault = faultOf(model);
  if (fault) throw new InputError(`${name} is damaged: ${fault}.`);
  return model;
}

/** Rows of covariates, in their own units, on the scale of a model's coefficients. */
export function onModelScale({ covariates }: Pick<Model, "covariates">, x: Float64Array): Float64Array {
  const p = covariates.length;
  return x.map((value, at) => (value - covariates[at % p].baseline) / covariates[at % p].scale);
}
