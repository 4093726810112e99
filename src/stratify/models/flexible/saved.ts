// Draws of the flexible population, as a saved model holds them.
import { z } from "zod";
import type { Wasm } from "../../../numeric/wasm.js";
import { FlexibleDraws, FlexibleLaw } from "./law.js";
import { Frame, layoutSchema, placesOf } from "./layout.js";

export const savedFlexibleSchema = z.object({
  form: z.literal("flexible"),
  layout: layoutSchema,
  /** The parameters of each draw, in the layout's order. */
  draws: z.array(z.array(z.number())).min(1),
});

export type SavedFlexible = z.infer<typeof savedFlexibleSchema>;

/** What is wrong, if the draws do not fit their layout, or so many covariates. */
export function flexibleFault({ layout, draws }: SavedFlexible, covariates: number): string | undefined {
  const { size } = placesOf(layout);
  const { length } = layout.covariates;
  const used = [
    ...layout.curves.map(({ covariate }) => covariate),
    ...layout.pairs.flatMap(({ first, second }) => [first, second]),
  ];
  const isWhole =
    (length === 0 || length === covariates) &&
    used.every((covariate) => covariate < length) &&
    layout.knots.every((knot, k) => k === 0 || knot > layout.knots[k - 1]) &&
    draws.every((parameters) => parameters.length === size);
  if (!isWhole) return "the draws of its flexible population do not fit their layout";
}

export function flexibleLaws({ layout, draws }: SavedFlexible): FlexibleLaw[] {
  const frame = new Frame(layout);
  return draws.map((parameters) => new FlexibleLaw(frame, parameters));
}

export function flexibleDraws(wasm: Wasm, { layout, draws }: SavedFlexible): FlexibleDraws {
  const loaded = new FlexibleDraws(wasm, new Frame(layout));
  for (const parameters of draws) loaded.add(parameters);
  return loaded;
}
